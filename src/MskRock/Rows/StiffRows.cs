namespace MskRock.Rows;

/// <summary>
/// Splits one drift by the sizes of its Jacobian's rows at the start. Any split gives the same equation, and the guards follow both
/// radii, so a poor one costs only time.
/// </summary>
internal static class StiffRows
{
    // Among so many vectors of random signs, one nearly matches the signs of any short row.
    private const int Probes = 16;
    private const double Shift = 1.0 / (1 << 12);

    // The sizes of rows are counted in classes, so many to a factor of two.
    private const int ClassesPerOctave = 4;

    // A step's inner stages are about this multiple of the stages that it would take with one rate.
    private const double InnerSurplus = 1.9;

    // An inner stage costs as much as so many rows, before it does any.
    private const int RowsOfAStage = 64;

    // A small system loses its lanes to a split, and must gain more than they would.
    private const double LeastGain = 1.25, LeastGainOverLanes = 4;

    /// <summary>The stiff rows and their neighbours, or null if a split would not pay or is not wanted.</summary>
    public static bool[]? Find(Run run, IKernel kernel, RowTerms terms)
    {
        ProblemShape shape = run.Shape;
        if (!terms.MaySplit || run.Options.Method != Method.MskRock || run.Scheme.FixedStages is not null || shape.Dimension <= RowsOfAStage)
        {
            return null;
        }

        // Below this size, a row needs one stage.
        double mild = run.Scheme.Rule.OuterLimit(1) / (run.Options.StepSize > 0 ? Math.Min(run.Options.StepSize, run.Length) : run.Length);
        double[] sizes = Sizes(kernel, run.StartTime, run.Start);
        int[] counts = new int[ClassOf(double.MaxValue) + 1];
        Array.ForEach(sizes, size => counts[ClassOf(size)]++);

        // Stages go as the root of the largest size that they cover.
        int top = Array.FindLastIndex(counts, count => count > 0), best = top;
        double least = shape.Dimension / (shape.Dimension > Window.MostComponents ? LeastGain : LeastGainOverLanes);
        for (int limit = top - 1, fast = RowsOfAStage; limit >= 0; limit--)
        {
            fast += counts[limit + 1];
            double cost = (shape.Dimension * Math.Pow(2, 0.5 * (limit - top) / ClassesPerOctave)) + (InnerSurplus * fast);
            (best, least) = cost < least ? (limit, cost) : (best, least);
        }

        return best == top ? null : RowSets.Joined(RowSets.Touched(shape, terms.Slow!, Array.ConvertAll(sizes, size => ClassOf(size) > best)));

        int ClassOf(double size) => size > mild ? (int)Math.Ceiling(ClassesPerOctave * (Math.Log2(size) - Math.Log2(mild))) : 0;
    }

    /// <summary>The problem with its one drift as two. What was known of the whole holds for each, but for its radius.</summary>
    public static ProblemShape Split(ProblemShape whole)
    {
        DriftShape drift = whole.Slow!;
        DriftShape Part() => new() { HasConstantJacobian = drift.HasConstantJacobian, MayHaveNarrowFeatures = drift.MayHaveNarrowFeatures, UsesTime = drift.UsesTime };
        return whole with { Fast = Part(), Slow = Part() };
    }

    // Estimates the sum of the absolute values in each row.
    private static double[] Sizes(IKernel kernel, double t, double[] x)
    {
        double[] sizes = new double[x.Length], here = new double[x.Length], moved = new double[x.Length], there = new double[x.Length];
        double shift = Shift * (x.Max(Math.Abs) is > 0 and double largest ? largest : 1);
        kernel.EvaluateSlow(t, x, here);
        for (int probe = 0; probe < Probes; probe++)
        {
            for (int i = 0; i < x.Length; i++)
            {
                (moved[i], there[i]) = (x[i] + (((Scramble(i) >> (48 + probe)) & 1) == 0 ? shift : -shift), 0);
            }

            kernel.EvaluateSlow(t, moved, there);
            for (int i = 0; i < x.Length; i++)
            {
                sizes[i] = Math.Abs(there[i] - here[i]) / shift is var size && size > sizes[i] && size < double.MaxValue ? size : sizes[i];
            }
        }

        return sizes;
    }

    private static ulong Scramble(int component)
    {
        ulong bits = ((ulong)component + 1) * 0x9E3779B97F4A7C15;
        return (bits ^ (bits >> 32)) * 0xBF58476D1CE4E5B9;
    }
}
