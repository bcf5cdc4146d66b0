namespace MskRock.Events;

/// <summary>How one level moves near a state.</summary>
/// <param name="Variance">What the noise adds to it in a unit of time.</param>
/// <param name="Drift">Its mean speed.</param>
/// <param name="Relaxation">The rate at which the drift takes back what the noise has done to it.</param>
internal readonly record struct Motion<T>(T Variance, T Drift, T Relaxation);

/// <summary>Measures what the noise does to the events' levels, by moving the state along it.</summary>
internal sealed class Roughness<T>(LaneKernel<T> kernel, ProblemShape shape)
    where T : unmanaged, ILanes<T>
{
    // The directions are rows of a Hadamard matrix. They are exact for as many Wiener processes, and an estimate for more.
    private const int DirectionsOfASurvey = 8, MostDirections = 64;

    // A probe moves by this share of a step's noise or drift.
    private const double Reach = 1e-4;
    private readonly T[] increments = new T[shape.NoiseDimension], levels = new T[shape.Events.Length], moved = new T[shape.Events.Length];
    private readonly T[] probe = new T[shape.Dimension], kick = new T[shape.Dimension], force = new T[shape.Dimension];

    /// <summary>After <see cref="Measure"/>, the likeliest way for noise to raise the level by 1.</summary>
    public T[] Direction { get; } = new T[shape.Dimension];

    /// <summary>Estimates each level's <see cref="Motion{T}.Variance"/>, on some lanes.</summary>
    [MethodImpl(Jit.Hot)]
    public void Survey(double t, double h, ReadOnlySpan<T> x, Span<T> variances, int lanes)
    {
        (double size, int directions) = (Reach * Math.Sqrt(h), Directions(DirectionsOfASurvey));
        kernel.Conditions(kernel.Clamped(t), x, levels, lanes);
        for (int direction = 0; direction < directions; direction++)
        {
            Kick(direction, t, size, x, lanes);
            for (int e = 0; e < variances.Length; e++)
            {
                T slope = Finite((moved[e] - levels[e]) / T.Of(size));
                variances[e] = (variances[e] & T.Mask(direction == 0 ? ~lanes : ~0)) + (Finite(slope * slope / T.Of(directions)) & T.Mask(lanes));
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    public Motion<T> Measure(int e, double t, double h, ReadOnlySpan<T> x, int lanes)
    {
        (double size, int directions, T squares) = (Reach * Math.Sqrt(h), Directions(MostDirections), default);
        kernel.Conditions(kernel.Clamped(t), x, levels, lanes);
        Array.Clear(Direction);
        for (int direction = 0; direction < directions; direction++)
        {
            Kick(direction, t, size, x, lanes);
            T change = Finite(moved[e] - levels[e]);
            squares += change * change;
            for (int i = 0; i < x.Length; i++)
            {
                Direction[i] += change * kick[i];
            }
        }

        T nudge = T.Sqrt(Finite(squares / T.Of(directions)));
        for (int i = 0; i < x.Length; i++)
        {
            Direction[i] = Finite(Direction[i] / squares);
            probe[i] = x[i] + (nudge * Direction[i]);
        }

        kernel.Drift(t, probe, kick, lanes);
        kernel.Drift(t, x, force, lanes);
        for (int i = 0; i < x.Length; i++)
        {
            kick[i] -= force[i];
        }

        T slope = nudge / T.Of(size);
        return new(slope * slope, Speed(e, t, Reach * h, x, force, lanes), Finite((default(T) - Speed(e, t, h, x, kick, lanes)) / nudge));
    }

    [MethodImpl(Jit.Inline)]
    private static T Finite(T value) => value & (T.Abs(value) <= T.Of(double.MaxValue));

    private int Directions(int most) => (int)BitOperations.RoundUpToPowerOf2((uint)Math.Min(increments.Length, most));

    // Takes the levels after a little noise.
    [MethodImpl(Jit.Hot)]
    private void Kick(int direction, double t, double size, ReadOnlySpan<T> x, int lanes)
    {
        for (int j = 0; j < increments.Length; j++)
        {
            double length = Math.CopySign(size, (double)Workspace<OneLane>.Irregular(j));
            increments[j] = T.Of(BitOperations.PopCount((uint)(direction & j)) % 2 == 0 ? length : -length);
        }

        Array.Clear(kick);
        kernel.Diffusion(t, x, increments, kick, lanes);
        for (int i = 0; i < kick.Length; i++)
        {
            probe[i] = x[i] + (kick[i] = Finite(shape.NoiseIsDiagonal ? kick[i] * increments[i] : kick[i]));
        }

        kernel.Conditions(kernel.Clamped(t), probe, moved, lanes);
    }

    // How fast a velocity moves a level.
    [MethodImpl(Jit.Hot)]
    private T Speed(int e, double t, double duration, ReadOnlySpan<T> x, T[] velocity, int lanes)
    {
        for (int i = 0; i < x.Length; i++)
        {
            probe[i] = x[i] + (T.Of(duration) * Finite(velocity[i]));
        }

        kernel.Conditions(kernel.Clamped(t), probe, moved, lanes);
        return Finite((moved[e] - levels[e]) / T.Of(duration));
    }
}
