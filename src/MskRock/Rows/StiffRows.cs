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

    // The sizes of rows are counted in classes, four to a factor of two. Those from the smallest to the largest fit a byte.
    private const int ClassBits = 2;
    private const double Smallest = 0.9, Largest = 1UL << 63;

    // A step's inner stages are about this multiple of the stages that it would take with one rate.
    private const double InnerSurplus = 1.9;

    // An inner stage costs as much as so many rows, before it does any.
    private const int RowsOfAStage = 64;

    // A small system loses its lanes to a split, and must gain more than they would.
    private const double LeastGain = 1.25, LeastGainOverLanes = 4;
    private static readonly double[] Signs = [.. Enumerable.Range(0, 2 * Window.MostComponents).Select(i => (long)ComponentSet.Scramble(i) < 0 ? -1.0 : 1)];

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
        return limit < 0 ? null : RowSets.Joined(RowSets.Touched(shape, terms.Slow!, Above(classes, limit)));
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
        double* memory = (double*)NativeMemory.AllocZeroed((nuint)n, 4 * sizeof(double));
        try
        {
            Span<double> here = new(memory, n), moved = new(memory + n, n), there = new(memory + (2L * n), n), changes = new(memory + (3L * n), n);
            var passes = new Passes<OneLane>(run.Scheme.Team);
            Vectors<OneLane> vectors = new(OfLanes(changes), OfLanes(here), OfLanes(there));
            double shift = ShiftFor(OfLanes(run.Start));
            kernel.EvaluateSlow(run.StartTime, run.Start, here);
            for (int probe = 1; probe <= FirstProbes || (probe <= Probes && limit >= 0); probe++)
            {
                Move(run.Start, shift, probe, moved);
                kernel.EvaluateSlow(run.StartTime, moved, there);
                passes.Run<Raise>(run.Scheme.All.Indices, vectors);
                if (probe is FirstProbes or Probes)
                {
                    Classify(changes, 1 / (shift * mild), classes);
                    limit = BestLimit(classes);
                }
            }

            return limit;
        }
        finally
        {
            NativeMemory.Free(memory);
        }

        static Span<OneLane> OfLanes(Span<double> values) => MemoryMarshal.Cast<double, OneLane>(values);
    }

    [MethodImpl(Jit.Hot)]
    private static double ShiftFor(ReadOnlySpan<OneLane> x) => Shift * ((double)LaneSet.Largest(x) is > 0 and double largest ? largest : 1);

    [MethodImpl(Jit.Hot)]
    private static bool[] Above(byte[] classes, int limit)
    {
        bool[] above = new bool[classes.Length];
        for (int i = 0; i < classes.Length; i++)
        {
            above[i] = classes[i] > limit;
        }

        return above;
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

    // Each window takes its signs from a random place in the table.
    private static void Move(ReadOnlySpan<double> x, double shift, int probe, Span<double> moved)
    {
        for (int start = 0; start < x.Length; start += Window.MostComponents)
        {
            (int place, int length) = ((int)((ComponentSet.Scramble(start + probe) >> 32) % Window.MostComponents), Math.Min(Window.MostComponents, x.Length - start));
            Updates.MultiplyAdd(shift, Signs.AsSpan(place, length), x.Slice(start, length), moved.Slice(start, length));
        }
    }

    // A size's class is its exponent and the first bits of its fraction.
    [MethodImpl(Jit.Hot)]
    private static void Classify(ReadOnlySpan<double> changes, double scale, Span<byte> classes)
    {
        for (int i = 0; i < classes.Length; i++)
        {
            double size = double.ClampNative(changes[i] * scale, Smallest, Largest);
            classes[i] = (byte)(((BitConverter.DoubleToInt64Bits(size) - BitConverter.DoubleToInt64Bits(1)) >> (52 - ClassBits)) + 1);
        }
    }

    // Keeps each row's largest finite change, and clears the output for the next probe.
    private readonly struct Raise : IPass
    {
        [MethodImpl(Jit.Inline)]
        public static void At<V>(ref V change, ref V here, ref V there, ref V d, ref V e, V weight, in Numbers<V> numbers, ref Totals<V> totals)
            where V : unmanaged, ILanes<V>
        {
            V size = V.Abs(there - here);
            (change, there) = (V.Max(change, size & (size < V.Of(double.MaxValue))), default);
        }
    }
}
