namespace MskRock.Events;

/// <summary>Measures the variance that the noise adds to each event's level in a unit of time, by moving the state along the noise.</summary>
internal sealed class Roughness<T>
    where T : unmanaged, ILanes<T>
{
    // The directions are rows of a Hadamard matrix. They are exact for this many Wiener processes, and an estimate for more.
    private const int MostDirections = 8;

    // A probe moves by this share of a step's noise.
    private const double Reach = 1e-4;
    private readonly LaneKernel<T> kernel;
    private readonly int directions;
    private readonly T[] increments, probe, moved;

    public Roughness(LaneKernel<T> kernel, ProblemShape shape)
    {
        (this.kernel, directions) = (kernel, (int)BitOperations.RoundUpToPowerOf2((uint)Math.Min(shape.NoiseDimension, MostDirections)));
        (increments, probe, moved) = (new T[shape.NoiseDimension], new T[shape.Dimension], new T[shape.Events.Length]);
    }

    /// <summary>Sets some lanes of <paramref name="rates"/>, given the levels at x.</summary>
    [MethodImpl(Jit.Hot)]
    public void Measure(double t, double h, ReadOnlySpan<T> x, ReadOnlySpan<T> levels, Span<T> rates, int lanes)
    {
        (double size, bool isDiagonal) = (Reach * Math.Sqrt(h), kernel.Scheme.Shape.NoiseIsDiagonal);
        foreach (ref T rate in rates)
        {
            rate &= T.Mask(~lanes);
        }

        for (int direction = 0; direction < directions; direction++)
        {
            for (int j = 0; j < increments.Length; j++)
            {
                double length = Math.CopySign(size, (double)Workspace<OneLane>.Irregular(j));
                increments[j] = T.Of(BitOperations.PopCount((uint)(direction & j)) % 2 == 0 ? length : -length);
            }

            Array.Clear(probe);
            kernel.Diffusion(t, x, increments, probe, lanes);
            for (int i = 0; i < probe.Length; i++)
            {
                probe[i] = x[i] + Finite(isDiagonal ? probe[i] * increments[i] : probe[i]);
            }

            kernel.Conditions(kernel.Clamped(t), probe, moved, lanes);
            for (int e = 0; e < rates.Length; e++)
            {
                T slope = (moved[e] - levels[e]) / T.Of(size);
                rates[e] += Finite(slope * slope / T.Of(directions)) & T.Mask(lanes);
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private static T Finite(T value) => value & (T.Abs(value) <= T.Of(double.MaxValue));
}
