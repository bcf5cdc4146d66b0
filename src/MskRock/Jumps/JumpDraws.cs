namespace MskRock.Jumps;

/// <summary>
/// The random numbers of jumps: <see cref="SplitMix"/> on lanes. A draw depends only on its position, so a path can
/// stop anywhere and go on with the same one. Stored results name them by seed, so they must never change.
/// </summary>
internal static class JumpDraws
{
    /// <summary>The distance from one draw to the next.</summary>
    public const ulong Stride = unchecked(2 * SplitMix.Golden);

    private const ulong Purpose = 0x4A756D7073;

    /// <summary>The position of a path's first draw, or of the first of one of its channels.</summary>
    public static ulong Start(ulong seed, long number) => SplitMix.Start(seed ^ Purpose, number);

    /// <summary>
    /// Gives rows of exponential waits of mean <paramref name="scale"/>, and of uniform choices. A row has one for each of the positions,
    /// which then move on by <paramref name="stride"/>.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static void Fill(Span<Vector<ulong>> positions, ulong stride, double scale, Span<double> allWaits, Span<double> allChoices)
    {
        // Two short loops overlap more of their rounds than one long one.
        Span<Vector<double>> waits = MemoryMarshal.Cast<double, Vector<double>>(allWaits), choices = MemoryMarshal.Cast<double, Vector<double>>(allChoices);
        for (int v = 0; v < positions.Length; v++)
        {
            Vector<ulong> position = positions[v], step = Vector.Create(stride);
            for (int k = v; k < waits.Length; k += positions.Length, position += step)
            {
                (waits[k], choices[k]) = (Uniform(position), Uniform(position + Vector.Create(SplitMix.Golden)));
            }

            positions[v] = position;
        }

        foreach (ref Vector<double> wait in waits)
        {
            wait = Exponential(wait) * scale;
        }
    }

    /// <summary>One wait of mean 1.</summary>
    [MethodImpl(Jit.Hot)]
    public static double Wait(ulong position) => Exponential(Uniform(Vector.Create(position)))[0];

    [MethodImpl(Jit.Inline)]
    private static Vector<double> Exponential(Vector<double> uniform) => -Log.Of(new VectorLanes(Vector<double>.One - uniform)).Value;

    [MethodImpl(Jit.Inline)]
    private static Vector<double> Uniform(Vector<ulong> position) =>
        (Vector.AsVectorDouble(SplitMix.Mix(position) >>> 12) | Vector<double>.One) - Vector<double>.One;
}
