using MskRock.Generator.Analysis;
using MskRock.Generator.Ir;
using MskRock.Generator.Passes;

namespace MskRock.Generator.Emit;

/// <summary>Prints statements in a kernel's number type. A branch that only some lanes take assigns only to those lanes.</summary>
internal class StatementPrinter(CodeWriter code, NumberType number, Uniformity uniformity, Bindings bindings, bool indicesAreSafe)
{
    private const int LongestNestedChain = 4;
    private readonly Dictionary<string, Code?> declaredUnder = [];
    private readonly HashSet<string> readOnlyArrays = [Arrays.State, Arrays.Increments];
    private readonly LookupPrinter lookups = new(code, number, uniformity);

    public LanePrinter Expressions { get; } = new(code, number, uniformity, bindings, indicesAreSafe);

    protected CodeWriter Writer => code;

    protected NumberType Number => number;

    public void Print(IEnumerable<Statement> statements, Code? active = null)
    {
        List<Statement> list = [.. statements];
        for (int i = 0; i < list.Count; i++)
        {
            if (list[i] is Declare counter && i + 1 < list.Count && list[i + 1] is While loop && Counts(counter.Local, loop, list.Skip(i + 2)))
            {
                string step = Assignment(counter.Local, ((Assign)loop.Body[^1]).Value, null);
                string header = $"for ({Declaration(counter, active)}; {Expressions.Scalar.Print(loop.Condition)}; {step})";
                code.Block(header, () => Print(loop.Body.Take(loop.Body.Count - 1), active));
                i++;
            }
            else
            {
                Print(list[i], active);
            }
        }
    }

    // Whether the loop ends by stepping a scalar that nothing after it needs, by an amount that its body does not declare.
    private bool Counts(Local counter, While loop, IEnumerable<Statement> rest) =>
        loop.Body is [.., Assign step] && step.Local == counter && !Expressions.IsVector(counter) && !Expressions.IsVector(loop.Condition)
        && step.Value.Nodes().All(node => node is not (Local or Length) || node == counter) && !rest.UsedLocals().Contains(counter);

    protected virtual void Print(Statement statement, Code? active)
    {
        switch (statement)
        {
            case Declare or Assign when lookups.IsNeeded(statement.Target()!):
                lookups.Set(statement.Target()!, statement.Operands()[0], active, declares: statement is Declare);
                break;
            case Declare declare:
                code.Line(Declaration(declare, active) + ";");
                break;
            case Assign assign:
                bool masked = Expressions.IsVector(assign.Local) && declaredUnder[assign.Local.Name] != active;
                code.Line(Assignment(assign.Local, assign.Value, active, masked) + ";");
                break;
            case Store store:
                code.Line(Assignment(new Element(store.Array, store.Index), store.Value, active, masked: true) + ";");
                break;
            case DeclareArray array:
                code.Line(ScalarPrinter.ArrayName(array.Array) + ".Clear();");
                break;
            case DeclareSlice slice:
                readOnlyArrays.UnionWith(readOnlyArrays.Contains(slice.Source) ? [slice.Array] : []);
                string type = $"{(readOnlyArrays.Contains(slice.Array) ? "ReadOnlySpan" : "Span")}<{number.Name}>";
                Code part = Code.Invoke(ScalarPrinter.ArrayName(slice.Source) + ".Slice", slice.Operands().Select(Expressions.Scalar.Print));
                code.Line($"{type} {ScalarPrinter.ArrayName(slice.Array)} = {part};");
                break;
            case Throw failure:
                code.Line($"throw {Expressions.Scalar.Print(failure.Exception)};");
                break;
            case If branch when IsLongChain(branch):
                code.Comment("A chain of branches, which is left once every path has taken one.");
                code.Block("do", () => Chain(branch, active), "} while (false);");
                break;
            case If { Then.Count: 0, Else.Count: > 0 } branch:
                Print(new If(Not(branch.Condition), branch.Else, []), active);
                break;
            case If branch when Expressions.IsVector(branch.Condition):
                MaskedBranch(branch, active);
                break;
            case If branch:
                Branch(branch, active);
                break;
            case While loop:
                Loop(loop, active);
                break;
            case Half half:
                Expressions.Scalar.Half = "." + half.Member;
                Print(half.Body, active);
                break;
            case Comment comment:
                code.Comment(comment.Text);
                break;
            case Invoke call:
                IEnumerable<Code> arguments =
                    call.Arguments.Select(each => each.Type == IrType.Real ? Expressions.Print(each) : Expressions.Scalar.Print(each));
                code.Line(Code.Invoke(call.Method, arguments) + ";");
                break;
            default:
                throw new ArgumentOutOfRangeException(nameof(statement), statement.GetType().Name);
        }
    }

    // Only equality has an opposite that also holds for NaN.
    private static Expression Not(Expression condition) => condition switch
    {
        Unary { Operator: "!" } negation => negation.Operand,
        Binary { Operator: "==" or "!=" } test => new Binary(test.Type, test.Operator == "==" ? "!=" : "==", test.Left, test.Right),
        _ => new Unary("!", condition),
    };

    private Code OnLanes(Expression value, Code? active) => lookups.IsNeeded(value) ? lookups.Gather(value, active) : Expressions.Print(value, active);

    private Code Value(Expression target, Expression value, Code? active) =>
        Expressions.IsVector(target) ? OnLanes(value, active) : Expressions.Scalar.Print(value);

    private string Declaration(Declare declare, Code? active)
    {
        declaredUnder[declare.Local.Name] = active;
        string type = Expressions.IsVector(declare.Local) ? number.Name : declare.Local.Type.Name;
        return $"{type} {Expressions.Scalar.Print(declare.Local)} = {Value(declare.Local, declare.Value, active)}";
    }

    private string Assignment(Expression target, Expression value, Code? active, bool masked = false)
    {
        Code name = Expressions.Scalar.Print(target);
        return value switch
        {
            _ when masked && active is { } mask => $"{name} = {Expressions.Select(mask, OnLanes(value, active), name)}",
            Binary { Operator: "+" or "-", Right: IntegerConstant { Value: 1 } } step when step.Left == target =>
                name + step.Operator + step.Operator,
            Binary { Operator: "+" or "-" or "*" or "/" } update when update.Left == target && update.Type != IrType.Single =>
                $"{name} {update.Operator}= {Value(target, update.Right, active)}",
            _ => $"{name} = {Value(target, value, active)}",
        };
    }

    private void Branch(If branch, Code? active)
    {
        code.Block($"if ({Expressions.Scalar.Print(branch.Condition)})", () => Print(branch.Then, active));
        while (branch.Else is [If next] && !Expressions.IsVector(next.Condition))
        {
            code.Continuation($"else if ({Expressions.Scalar.Print(next.Condition)})", () => Print(next.Then, active));
            branch = next;
        }

        if (branch.Else.Count > 0)
        {
            code.Continuation("else", () => Print(branch.Else, active));
        }
    }

    private void MaskedBranch(If branch, Code? active)
    {
        Code skipped = TakenBranch(branch, active);
        if (branch.Else.Count > 0)
        {
            code.Block($"if ({Expressions.Any(skipped)})", () => Print(branch.Else, skipped));
        }
    }

    // Returns the mask of the other lanes, which is declared only if there is something for them to do.
    private Code TakenBranch(If branch, Code? active)
    {
        int serial = code.NextNumber();
        Code taken = new("mask" + serial), skipped = new("otherMask" + serial);
        code.Line($"{number.Name} {taken} = {LanePrinter.Both(active, OnLanes(branch.Condition, active))};");
        code.Block($"if ({Expressions.Any(taken)})", () => Print(branch.Then, taken));
        code.Lines(branch.Else.Count == 0 ? "" : $"{number.Name} {skipped} = {LanePrinter.Both(active, Code.Prefixed("~", taken))};");
        return skipped;
    }

    // Plain `else if` needs no help, but each mask, and each statement before a test, would nest the rest one level deeper.
    private bool IsLongChain(If branch)
    {
        int levels = 0;
        for (; branch.Else is [.., If next] && levels <= LongestNestedChain; branch = next)
        {
            levels += branch.Else.Count > 1 || Expressions.IsVector(branch.Condition) ? 1 : 0;
        }

        return levels > LongestNestedChain;
    }

    private void Chain(If branch, Code? active)
    {
        for (; branch.Else is [.., If next]; branch = next)
        {
            if (Expressions.IsVector(branch.Condition))
            {
                active = TakenBranch(branch, active);
                code.Lines($"if (!{Expressions.Any(active.Value)}) break;\n");
            }
            else
            {
                code.Block($"if ({Expressions.Scalar.Print(branch.Condition)})", () =>
                {
                    Print(branch.Then, active);
                    code.Lines(branch.Then is [.., Throw] ? "" : "break;");
                });
            }

            Print(branch.Else.Take(branch.Else.Count - 1), active);
        }

        Print(branch, active);
    }

    private void Loop(While loop, Code? active)
    {
        if (!Expressions.IsVector(loop.Condition))
        {
            code.Block($"while ({Expressions.Scalar.Print(loop.Condition)})", () => Print(loop.Body, active));
            return;
        }

        Code looping = new("mask" + code.NextNumber());
        code.Line($"{number.Name} {looping} = {LanePrinter.Both(active, OnLanes(loop.Condition, active))};");
        code.Block($"while ({Expressions.Any(looping)})", () =>
        {
            Print(loop.Body, looping);
            code.Line($"{looping} &= {OnLanes(loop.Condition, looping)};");
        });
    }
}
