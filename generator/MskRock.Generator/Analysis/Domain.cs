using MskRock.Generator.Ir;

namespace MskRock.Generator.Analysis;

/// <summary>Finds a bare √x and its like, which a step that overshoots zero would turn into NaN.</summary>
internal static class Domain
{
    /// <summary>A call under a condition counts as guarded by the user.</summary>
    public static bool IsRestricted(IReadOnlyList<Statement> body)
    {
        HashSet<Local> assigned = [.. body.Flatten().OfType<Assign>().Select(assign => assign.Local)], nonNegative = [];
        foreach (Declare declare in body.Flatten().OfType<Declare>().Where(each => !assigned.Contains(each.Local) && IsNonNegative(each.Value)))
        {
            nonNegative.Add(declare.Local);
        }

        return body.Where(statement => statement is not If).Flatten().SelectMany(Walk.Operands).Any(Restricts);

        bool Restricts(Expression expression) => expression switch
        {
            Conditional => false,
            Call { Function: "Pow", Arguments: [_, RealConstant power] } when power.Value == Math.Floor(power.Value) => expression.Operands.Any(Restricts),
            Call { Function: "Sqrt" or "Log" or "Log2" or "Log10" or "Pow" } call when !IsNonNegative(call.Arguments[0]) => true,
            Call { Function: "Asin" or "Acos" or "Acosh" or "Atanh" } => true,
            _ => expression.Operands.Any(Restricts),
        };

        // Parameters are taken to be positive: if one is not, the first step fails all the same.
        bool IsNonNegative(Expression expression) => expression switch
        {
            RealConstant constant => constant.Value >= 0,
            Uniform or Conversion or Time or Call { Function: "Abs" or "Exp" or "Sqrt" or "Cosh" } => true,
            Local local => nonNegative.Contains(local),
            Call { Function: "Max" } call => call.Arguments.Any(IsNonNegative),
            Binary { Operator: "*" } square when square.Left == square.Right => true,
            Binary { Operator: "+" or "*" or "/" } binary => IsNonNegative(binary.Left) && IsNonNegative(binary.Right),
            _ => false,
        };
    }
}
