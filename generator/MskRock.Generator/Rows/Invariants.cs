using MskRock.Generator.Ir;
using MskRock.Generator.Support;

namespace MskRock.Generator.Rows;

/// <summary>
/// Moves what is the same in every turn before a part's loop, since the JIT would read members again after each store. A member that
/// throws there fails the trace, and so is never read by rows.
/// </summary>
internal static class Invariants
{
    public static Part Hoist(Part part, NameSupply names)
    {
        HashSet<Local> inner = [part.Loop!.Counter, .. part.Body.Flatten().Select(Walk.Target).OfType<Local>()];
        HashSet<Local> assigned = [.. part.Body.Flatten().OfType<Assign>().Select(assign => assign.Local)];
        List<Statement> prelude = [.. part.Prelude];
        Dictionary<Expression, Local> known = [];

        // Members go first, so that each has a declaration of its own for the trace to try.
        EquatableArray<Statement> body = part.Body.Substitute(node => node is Uniform && node.Type != IrType.Argument ? Name(node) : null);
        body = body.Replace<Declare>(MoveOut);
        body = body.Substitute(node => node.Type == IrType.Real && node.Operands.Count > 0 && !node.Operands.All(each => each.IsConstant()) ? Name(node) : null);
        return part with { Prelude = [.. prelude], Body = body };

        IEnumerable<Statement> MoveOut(Declare declare)
        {
            if (assigned.Contains(declare.Local) || !IsInvariant(declare.Value))
            {
                return [declare];
            }

            prelude.Add(declare);
            inner.Remove(declare.Local);
            return [];
        }

        Local? Name(Expression value)
        {
            if (IsInvariant(value) && !known.ContainsKey(value))
            {
                prelude.Add(new Declare(known[value] = new(value.Type, names.Fresh(NameFor(value))), value));
            }

            return known.TryGetValue(value, out Local? local) ? local : null;
        }

        // An index or a divisor may be sound only under a test within the turn.
        bool IsInvariant(Expression value) => !value.Nodes().Any(node => node switch
        {
            Local local => inner.Contains(local),
            Uniform uniform => uniform.Arguments.Any(argument => argument.Type == IrType.Integer) || uniform.Arguments.Count > 1,
            Binary { Operator: "/" or "%" } => node.Type != IrType.Real,
            Call call => MathFunctions.Find(call.Function, call.Arguments.Count) is { MayThrow: true },
            _ => node is Element,
        });
    }

    private static string NameFor(Expression value)
    {
        string member = value is Uniform uniform ? uniform.Format.Split('.')[^1].Replace("MskRockParameter_", "").TrimStart('@', '_') : "";
        return member.Length > 0 && char.IsLetter(member[0]) && member.All(char.IsLetterOrDigit) ? char.ToLowerInvariant(member[0]) + member.Substring(1) : "constant";
    }
}
