using MskRock.Generator.Analysis;
using MskRock.Generator.Ir;
using MskRock.Generator.Schemes;
using MskRock.Generator.Support;

namespace MskRock.Generator.Passes;

/// <summary>In a method that takes one step, declares the plan's numbers where they are first needed. Until then they would only crowd the registers.</summary>
internal static class Sinking
{
    public static EquatableArray<Statement> Apply(EquatableArray<Statement> method) => method.OfType<Declare>().Reverse()
        .Where(declare => !declare.Value.Nodes().Any(Hazards.MayThrow))
        .Aggregate(method, (body, declare) => Place(declare, [.. body.Where(statement => !ReferenceEquals(statement, declare))]));

    private static bool Uses(Declare declare, params IEnumerable<Statement> statements) => statements.UsedLocals().Contains(declare.Local);

    private static EquatableArray<Statement> Place(Declare declare, List<Statement> block)
    {
        int first = Math.Max(0, block.FindIndex(statement => Uses(declare, statement)));
        Statement? within = Uses(declare, block.Skip(first + 1)) ? null : block[first] switch
        {
            StepLoop loop => new StepLoop(Place(declare, [.. loop.Body])),
            If branch when branch.Condition == Plan.AveragesNoise => new If(branch.Condition, IfUsed(branch.Then), IfUsed(branch.Else)),
            _ => null,
        };
        if (within is null)
        {
            block.Insert(first, declare);
        }
        else
        {
            block[first] = within;
        }

        return [.. block];

        EquatableArray<Statement> IfUsed(EquatableArray<Statement> part) => Uses(declare, part) ? Place(declare, [.. part]) : part;
    }
}
