using MskRock.Generator.Ir;
using MskRock.Generator.Support;

namespace MskRock.Generator.Rows;

/// <summary>A local that holds the runtime's <c>RowStencil</c>, and the index at its centre.</summary>
internal sealed record Stencil(string Name, Expression Centre);

/// <summary>Finds a vector loop's reads of the state that lie a few components apart, and lets them share their loads.</summary>
internal static class Stencils
{
    private const int Reach = 7;

    public static Part Find(Part part, NameSupply names)
    {
        if (part.VectorBody is not { } body)
        {
            return part;
        }

        var facts = new TurnFacts(part);
        List<Stencil> stencils = [];
        Dictionary<Expression, Expression> shifted = [];
        foreach (IGrouping<Expression, (Element Read, (Expression Base, int Constant) Index)> neighbours in body.Nodes().OfType<Element>().Distinct()
            .Where(read => read.Array == Arrays.State && facts.OffsetOf(read.Index) is { } offset && CannotThrow(offset))
            .Select(read => (Read: read, Index: Split(facts.OffsetOf(read.Index)!, part.Loop!.Counter))).GroupBy(each => each.Index.Base))
        {
            // The base itself is the likeliest to start on a cache line.
            int least = neighbours.Select(each => each.Index.Constant).OrderBy(constant => Math.Abs((long)constant)).First();
            int centre = least is >= -Reach and <= Reach ? 0 : least;
            List<(Element Read, int Offset)> near = [.. neighbours
                .Where(each => Math.Abs((long)each.Index.Constant - centre) <= Reach).Select(each => (each.Read, each.Index.Constant - centre))];
            if (near.Select(each => each.Offset).Distinct().Count() > 1)
            {
                Expression index = centre == 0 ? neighbours.Key : Add(neighbours.Key, centre, new IntegerConstant(unchecked(Math.Sign(centre) * centre)));
                stencils.Add(new(names.Fresh("near"), index));
                near.ForEach(each => shifted[each.Read] = new Coefficient(stencils[^1].Name, FormattableString.Invariant($"At({each.Offset})")));
            }
        }

        return part with { Stencils = [.. stencils], VectorBody = body.Substitute(node => shifted.TryGetValue(node, out Expression? read) ? read : null) };
    }

    private static Binary Add(Expression index, int sign, Expression term) => new(IrType.Integer, sign > 0 ? "+" : "-", index, term);

    // The centre is computed before the loop, outside the branches that may guard it.
    private static bool CannotThrow(Expression offset) =>
        offset.Nodes().All(node => node is IntegerConstant or Local or Length or Binary { Operator: "+" or "-" or "*" });

    // Adds an offset's terms to an index, but for its constants.
    private static (Expression Base, int Constant) Split(Expression offset, Expression index, int sign = 1)
    {
        if (offset is not Binary { Operator: "+" or "-" } sum)
        {
            return offset is IntegerConstant constant ? (index, sign * constant.Value) : (Add(index, sign, offset), 0);
        }

        (index, int first) = Split(sum.Left, index, sign);
        (index, int second) = Split(sum.Right, index, sum.Operator == "+" ? sign : -sign);
        return (index, first + second);
    }
}
