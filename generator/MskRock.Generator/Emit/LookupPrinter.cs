using MskRock.Generator.Analysis;
using MskRock.Generator.Ir;

namespace MskRock.Generator.Emit;

/// <summary>Prints the loops over lanes that <see cref="Lookups"/> need. A lane outside <c>active</c> evaluates nothing, so it cannot throw.</summary>
internal sealed class LookupPrinter(CodeWriter code, NumberType number, Uniformity uniformity)
{
    private readonly ScalarPrinter scalar = new(new Bindings(IsOfOneLane: true), uniformity);

    public bool IsNeeded(Expression value) => number.IsVector && uniformity.Obstacle is not null && !value.Nodes().All(uniformity.FitsLanes);

    /// <summary>Prints a loop that computes a real or a condition, and returns the name of its vector.</summary>
    public Code Gather(Expression value, Code? active)
    {
        Code name = new("gathered" + code.NextNumber()), each = scalar.Print(value);
        code.Line($"{number.Name} {name} = {number.Zero};");
        EachLane($"Lanes.Slot(ref {name}, lane) = {(value.Type == IrType.Boolean ? Code.Invoke("Lanes.Mask", each) : each)};", active);
        return name;
    }

    /// <summary>Prints the declaration of an integer that differs between lanes, or an assignment to it.</summary>
    public void Set(Local integer, Expression value, Code? active, bool declares)
    {
        if (declares)
        {
            code.Line($"LaneIntegers {Identifiers.OfLocal(integer.Name)} = default;");
        }

        EachLane($"{scalar.Print(integer)} = {scalar.Print(value)};", active);
    }

    private void EachLane(string statement, Code? active) => code.Block($"for (int lane = 0; lane < {number.Name}.Count; lane++)", () =>
    {
        if (active is null)
        {
            code.Line(statement);
        }
        else
        {
            code.Block($"if (Lanes.IsSet({active}[lane]))", () => code.Line(statement));
        }
    });
}
