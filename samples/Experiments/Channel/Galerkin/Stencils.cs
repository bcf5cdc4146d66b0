using Experiments.Channel.Meshing;
using Placed = (Experiments.Channel.Galerkin.Shape Shape, Experiments.Channel.Meshing.Point Offset);

namespace Experiments.Channel.Galerkin;

/// <summary>Elements with the same surroundings share a stencil, so the coefficients stay in the cache on a mesh of any size.</summary>
internal static class Stencils
{
    /// <summary>The number of each element's stencil, and the stencils.</summary>
    public static (int[] Numbers, double[][,] Distinct) Of(Mesh mesh)
    {
        (int[] numbers, List<double[,]> distinct) = (new int[mesh.Count], []);
        var known = new Dictionary<(Shape, Placed, Placed, Placed), int>();
        for (int element = 0; element < mesh.Count; element++)
        {
            var surroundings = (Shape.Of(mesh[element]), Across(mesh, element, 0), Across(mesh, element, 1), Across(mesh, element, 2));
            if (!known.TryGetValue(surroundings, out numbers[element]))
            {
                known[surroundings] = numbers[element] = distinct.Count;
                distinct.Add(InteriorPenalty.Stencil(mesh, element));
            }
        }

        return (numbers, [.. distinct]);
    }

    /// <summary>Where a neighbour's coefficients start. A wall's block is zero, so it may multiply the element's own, and needs no branch.</summary>
    public static int Offset(Mesh mesh, int element, int edge) =>
        Basis.Size * (mesh.Neighbour(element, edge) is var other and not Mesh.Wall ? other : element);

    private static Placed Across(Mesh mesh, int element, int edge) => mesh.Neighbour(element, edge) is var other and not Mesh.Wall
        ? (Shape.Of(mesh[other]), Shape.Snap(mesh[other].A - mesh[element].A))
        : default;
}
