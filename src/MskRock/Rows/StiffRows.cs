namespace MskRock.Rows;

/// <summary>
/// Splits one drift by the sizes of its Jacobian's rows at the start. Any split gives the same equation, and the guards follow both
/// radii, so a poor one costs only time.
/// </summary>
internal static class StiffRows
{
    // Among so many vectors of random signs, one nearly matches the signs of any short row. A few show whether to go on.
    private const int Probes = 16, FirstProbes = 3;
    private const double Shift = 1.0 / (1 << 12);

    // The sizes of rows are counted in classes, four to a factor of two. That of the largest fits a byte.
    private const int ClassBits = 2;
    private const double Largest = 1UL << 63;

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
        byte[] classes = new byte[shape.Dimension];
        int limit = Survey(run, kernel, mild, classes);
        return limit < 0 ? null : RowSets.Joined(RowSets.Touched(shape, terms.Slow!, Array.ConvertAll(classes, each => each > limit)));
    }

    /// <summary>The problem with its one drift as two. What was known of the whole holds for each, but for its radius.</summary>
    public static ProblemShape Split(ProblemShape whole)
    {
        DriftShape drift = whole.Slow!;
        DriftShape Part() => new() { HasConstantJacobian = drift.HasConstantJacobian, MayHaveNarrowFeatures = drift.MayHaveNarrowFeatures, UsesTime = drift.UsesTime };
        return whole with { Fast = Part(), Slow = Part() };
    }

    // Sorts the rows into classes by the sum of their absolute values, and returns the last slow class, or −1.
    private static unsafe int Survey(Run run, IKernel kernel, double mild, byte[] classes)
    {
        // The collector would keep these vectors until after the run has made its own.
        (int n, int limit) = (classes.Length, -1);
        double* memory = (double*)NativeMemory.AllocZeroed((nuint)n, 3 * sizeof(double));
        try
        {
            Span<double> here = new(memory, n), moved = new(memory + n, n), there = new(memory + (2L * n), n);
            double shift = Shift * (Math.Max(run.Start.Max(), -run.Start.Min()) is > 0 and double largest ? largest : 1);
            kernel.EvaluateSlow(run.StartTime, run.Start, here);
            for (int probe = 0; probe < FirstProbes || (probe < Probes && limit >= 0); probe++)
            {
                Move(run.Start, shift, probe, moved);
                there.Clear();
                kernel.EvaluateSlow(run.StartTime, moved, there);
                Raise(classes, here, there, 1 / (shift * mild));
                limit = probe + 1 < FirstProbes ? limit : BestLimit(classes);
            }

            return limit;
        }
        finally
        {
            NativeMemory.Free(memory);
        }
    }

    // Stages go as the root of the largest size that they cover.
    private static int BestLimit(byte[] classes)
    {
        (int rows, int[] counts) = (classes.Length, new int[byte.MaxValue + 1]);
        for (int size = classes.Min(), last = classes.Max(); size <= last; size++)
        {
            counts[size] = classes.AsSpan().Count((byte)size);
        }

        (int top, int best) = (Array.FindLastIndex(counts, count => count > 0), -1);
        double least = rows / (rows > Window.MostComponents ? LeastGain : LeastGainOverLanes);
        for (int limit = top - 1, fast = RowsOfAStage; limit >= 0; limit--)
        {
            fast += counts[limit + 1];
            double cost = (rows * Math.Pow(2, 0.5 * (limit - top) / (1 << ClassBits))) + (InnerSurplus * fast);
            (best, least) = cost < least ? (limit, cost) : (best, least);
        }

        return best;
    }

    [MethodImpl(Jit.Hot)]
    private static void Move(ReadOnlySpan<double> x, double shift, int probe, Span<double> moved)
    {
        for (int i = 0; i < x.Length; i++)
        {
            moved[i] = x[i] + BitConverter.UInt64BitsToDouble(BitConverter.DoubleToUInt64Bits(shift) | (ComponentSet.Scramble(i) << probe >> 63 << 63));
        }
    }

    // A size's class is its exponent and the first bits of its fraction. Nothing branches on it, since it is random.
    [MethodImpl(Jit.Hot)]
    private static void Raise(Span<byte> classes, ReadOnlySpan<double> here, ReadOnlySpan<double> there, double scale)
    {
        for (int i = 0; i < classes.Length; i++)
        {
            double size = Math.Abs(there[i] - here[i]) * scale;
            size = double.MinNative(double.IsFinite(size) ? size : 0, Largest);
            long rise = ((BitConverter.DoubleToInt64Bits(size) - BitConverter.DoubleToInt64Bits(1)) >> (52 - ClassBits)) + 1 - classes[i];
            classes[i] += (byte)(rise & ~(rise >> 63));
        }
    }
}
