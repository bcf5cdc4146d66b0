namespace MskRock.Benchmarks.Workloads;

/// <summary>A string with friction, shaken by noise. Displacements and velocities take turns in the state.</summary>
[SdeProblem]
internal sealed partial class DampedWave(int unknowns)
{
    private const double Tension = 400, Friction = 1.5;

    public int Dimension => unknowns;

    public double[] InitialState => [.. Enumerable.Range(0, unknowns).Select(i => i % 2 == 0 ? 2 + Math.Sin(6 * Math.PI * i / unknowns) : 0)];

    private static void Drift(ReadOnlySpan<double> x, Span<double> dx)
    {
        for (int k = 1; k < (x.Length / 2) - 1; k++)
        {
            int i = 2 * k;
            dx[i] = x[i + 1];
            dx[i + 1] = (Tension * (x[i - 2] + x[i + 2] - (2 * x[i]))) - (Friction * x[i + 1]);
        }
    }

    private static void Diffusion(ReadOnlySpan<double> x, Span<double> g)
    {
        for (int k = 1; k < (x.Length / 2) - 1; k++)
        {
            g[(2 * k) + 1] = 0.01;
        }
    }
}
