using MskRock.Generator.Analysis;
using MskRock.Generator.Ir;
using MskRock.Generator.Schemes;
using MskRock.Generator.Support;
using static MskRock.Generator.Schemes.Notation;

namespace MskRock.Generator.Passes;

/// <summary>
/// Gives each component of a small field a local, writes out its updates, and pastes the terms that compute it. It follows which
/// components are zero, such as those that a term does not write. Other fields are left to <see cref="SpanPlacement"/>.
/// </summary>
internal sealed class LocalPlacement(ProblemAnalysis analysis)
{
    private readonly HashSet<Expression> declared = [];
    private HashSet<Expression> zeros = [];

    private IEnumerable<int> All => analysis.AllInLocals ? Enumerable.Range(0, analysis.Problem.Dimension.Constant!.Value) : [];

    /// <summary>Returns the loop over the steps of a block, with what comes before it.</summary>
    public static EquatableArray<Statement> Place(IEnumerable<Statement> step, ProblemAnalysis analysis)
    {
        var placement = new LocalPlacement(analysis);
        List<Statement> loads = [.. placement.All.Select(i => placement.Write(Field.Start, i, InMemory(Field.Start, i)))];
        return [.. loads, new StepLoop(placement.Place(step))];
    }

    private static Element InMemory(Field field, int i) => new(field.Span, new IntegerConstant(i));

    private bool IsLocal(Field field) => !field.IsInput && IsWrittenOut(field.Extent == Extent.Fast);

    private bool IsWrittenOut(bool isFast) => isFast ? analysis.InnerInLocals : analysis.AllInLocals;

    private IEnumerable<int> Components(bool isFast) => isFast ? analysis.Fast!.Touched ?? [] : All;

    private Expression At(Field field, int i) => IsLocal(field) ? new Local(IrType.Real, field.Name + i) : InMemory(field, i);

    private Expression Read(Expression value, int i) =>
        value.Substitute(leaf => leaf is not Field field ? leaf : zeros.Contains(At(field, i)) ? Zero : At(field, i));

    private Statement Write(Field field, int i, Expression value)
    {
        Expression target = At(field, i);
        if (!value.Is(0))
        {
            zeros.Remove(target);
        }
        else if (!zeros.Add(target))
        {
            // It is zero already, and an assignment to itself is dead code.
            value = target;
        }

        return declared.Add(target) ? Define(target, value) : Set(target, value);
    }

    private EquatableArray<Statement> Place(IEnumerable<Statement> statements) => statements.SelectMany(Place).ToEquatable();

    private IEnumerable<Statement> Place(Statement statement)
    {
        switch (statement)
        {
            case Update update when update.Value == update.Target:
                return [];
            case Update update when IsWrittenOut(update.IsFast):
                return [.. Components(update.IsFast).Select(i => Write(update.Target, i, Read(update.Value, i)))];
            case Evaluate call when IsLocal(call.Result):
                (IEnumerable<Statement> pasted, Func<int, Expression> output) = Paste(call);
                return [.. pasted, .. Components(call.Result.Extent == Extent.Fast).Select(i => Write(call.Result, i, output(i)))];
            case Evaluate call:
                zeros.Clear();
                zeros.UnionWith(call.Term.Writes is { } writes && analysis.InnerInLocals
                    ? Components(isFast: true).Except(writes).Select(i => At(call.Result, i))
                    : []);
                return [call];
            case Output result when analysis.AllInLocals:
                IEnumerable<Statement> stores = All.Select(i => Set(InMemory(result.Field, i), Read(result.Field, i)));
                return result.Field == Field.End ? [.. stores, .. Place(new Update(Field.Start, Field.End))] : [.. stores];
            case Recurrence inner when analysis.InnerInLocals:
                return [Place(inner)];
            case Subroutine part:
                return analysis.AllInLocals ? Place(part.Body) : [part with { Body = Place(part.Body) }];
            case StageLoop loop:
                return [loop with { Body = PlaceLoop(loop.Body) }];
            case If branch:
                HashSet<Expression> before = [.. zeros];
                EquatableArray<Statement> then = Place(branch.Then);
                (HashSet<Expression> afterThen, zeros) = (zeros, before);
                EquatableArray<Statement> otherwise = Place(branch.Else);
                zeros.IntersectWith(afterThen);
                return [new If(branch.Condition, then, otherwise)];
            case Update update when update.Value is not Binary { Operator: "*" } product || product.Left != update.Target:
                zeros.RemoveWhere(place => place is Element element && element.Array == update.Target.Span);
                zeros.UnionWith(update.Value is Field source && analysis.InnerInLocals
                    ? [.. Components(isFast: true).Where(i => zeros.Contains(At(source, i))).Select(i => At(update.Target, i))]
                    : []);
                return [update];
            default:
                return [statement];
        }
    }

    // A loop may run any number of times, so nothing that it changes is known inside it or after it.
    private EquatableArray<Statement> PlaceLoop(EquatableArray<Statement> body)
    {
        zeros.ExceptWith(body.OfType<Update>().SelectMany(update => All.Select(i => At(update.Target, i))));
        HashSet<Expression> unchanged = [.. zeros.OfType<Local>()];
        EquatableArray<Statement> placed = Place(body);
        zeros = unchanged;
        return placed;
    }

    private Recurrence Place(Recurrence inner)
    {
        Unknown whole = inner.Unknowns[0];
        (IEnumerable<Statement> pasted, Func<int, Expression> output) = Paste((Evaluate)inner.Evaluation[0]);
        EquatableArray<Unknown> unknowns = [.. Components(isFast: true).Select(i => new Unknown(role => At((Field)whole.Variable(role), i))
        {
            Origin = Read(whole.Origin, i),
            Force = output(i),
            Frozen = Read(whole.Frozen, i),
            Kick = Read(whole.Kick, i),
        })];
        return inner with { Evaluation = [.. pasted], Unknowns = unknowns, Results = Place(inner.Results) };
    }

    private (IEnumerable<Statement> Statements, Func<int, Expression> Output) Paste(Evaluate call)
    {
        InlinedTerm term = call.Term.Inlined!;
        var pasting = new Pasting(call, i => At(call.Point, i));
        return (pasting.Bind(term.Statements), i => term.Outputs.TryGetValue(i, out Expression? value) ? pasting.Bind(value) : Zero);
    }
}
