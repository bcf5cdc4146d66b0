namespace MskRock.Runs;

/// <summary>Draws each path's start with <see cref="SolverOptions.RandomStart"/>. One thread uses it.</summary>
internal sealed class RandomStarts(Run run, Action<Random, Span<double>> draw)
{
    private readonly PathRandom random = new(PathRandom.Purpose.Start);
    private readonly double[] x = new double[run.Start.Length];

    public static RandomStarts? For(Run run) => run.Options.RandomStart is { } draw ? new(run, draw) : null;

    /// <summary>Valid until the next call. Runs without noise serve the plan, and all follow one typical start.</summary>
    public ReadOnlySpan<double> Of(long path)
    {
        run.Start.CopyTo(x, 0);
        draw(run.IsNoiseless ? random.Reset(0, 0) : random.Reset(run.Options.Seed, path), x);
        return Require.FirstNotFinite(x) is >= 0 and int bad
            ? throw new InvalidOperationException(Require.Text($"RandomStart set x[{bad}] to {x[bad]}. Every value must be finite."))
            : x;
    }
}
