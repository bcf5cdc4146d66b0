using MskRock.Generator.Ir;
using MskRock.Generator.Networks.Description;

namespace MskRock.Generator.Networks.Equations;

/// <summary>Values that a file leaves out.</summary>
internal static class Gaps
{
    /// <summary>Returns a value that the equation needs, unless it rests on a gap.</summary>
    public static Expression Refuse(Expression value)
    {
        Expression cause = value;
        while (cause.Operands.FirstOrDefault(operand => operand.Reads(Inputs.Missing)) is { } operand)
        {
            cause = operand;
        }

        return cause is Missing { Gap: Omitted lack }
            ? throw new ModelException(NetworkDiagnostics.MissingValue, lack.Position, lack.Complaint)
            : value;
    }
}
