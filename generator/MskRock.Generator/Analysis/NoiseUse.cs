using MskRock.Generator.Ir;

namespace MskRock.Generator.Analysis;

/// <summary>Finds the Wiener processes that move a problem, so that a stream need draw no others.</summary>
internal static class NoiseUse
{
    // A longer list would only swell the source.
    private const int MostListed = 1024;

    /// <summary>Those processes in rising order, if they are known and some but not all act; otherwise null.</summary>
    public static int[]? Active(ProblemAnalysis analysis)
    {
        if (analysis.Diffusion is not { Body: not null, Writes: not null } diffusion
            || (analysis.Problem.NoiseDimension ?? analysis.Problem.Dimension).Constant is not int all
            || diffusion.Outline.Flatten().Any(statement => statement is DeclareSlice))
        {
            return null;
        }

        List<Expression> indices = analysis.TakesIncrements(diffusion)
            ? [.. diffusion.Outline.Nodes().OfType<Element>().Where(read => read.Array == Arrays.Increments).Select(read => read.Index)]
            : [.. diffusion.Outline.Flatten().OfType<Store>().Where(store => store.Array == Arrays.Output && !store.Value.Is(0)).Select(store => store.Index)];
        int[] active = [.. indices.OfType<IntegerConstant>().Select(index => index.Value).Where(i => i >= 0 && i < all).Distinct().OrderBy(i => i)];
        return indices.TrueForAll(index => index is IntegerConstant) && active.Length is > 0 and <= MostListed && active.Length < all ? active : null;
    }
}
