using System.Numerics;

namespace MskRock.Coverage;

internal delegate Ensemble Solver(ReadOnlySpan<double> x0, double t0, double t1, long paths, SolverOptions options, CancellationToken cancellation);

/// <summary>A problem, with the exact mean and spread of each component at its end.</summary>
internal sealed record Case(string Name, Solver Solver, double[] Start, double End, Func<(double Mean, double Spread)[]> Exact)
{
    public static Case[] All =>
    [
        new("stiff-pair", new StiffPair().SolveEnsemble, [1, 1], 1, OfTheStiffPair),
        new("geometric", new GeometricMotion().SolveEnsemble, [1], 1, () => [(Math.E, Math.E * Math.Sqrt(Math.Exp(0.25) - 1))]),
        new("square-root", new SquareRootProcess().SolveEnsemble, [0.05], 5, OfTheSquareRoot),
        new("double-well", new DoubleWell().SolveEnsemble, [1], 20, OfTheDoubleWell),
        new("rotation", new Rotation().SolveEnsemble, [1, 0], 5, OfTheRotation),

        // On slow scales u² − 1 is white noise of the intensity 2/λ.
        new("squared-noise", new SquaredNoise().SolveEnsemble, [0, 0], 3, () =>
            [(0, 1), (1 - Math.Exp(-3), Math.Sqrt((1 - Math.Exp(-6)) / SquaredNoise.Rate))]),
    ];

    public Ensemble Solve(long paths, SolverOptions options) => Solver(Start, 0, End, paths, options with { OnWarning = _ => { } }, default);

    // The Lyapunov equation in the eigenvectors (−λ, 1) of the drift, whose eigenvalues have the sum −k and the product k.
    private static (double, double)[] OfTheStiffPair()
    {
        double k = StiffPair.Rate, fast = -(k + Math.Sqrt((k * k) - (4 * k))) / 2;
        double[] rates = [fast, k / fast], noises = [StiffPair.FastNoise, StiffPair.SlowNoise];
        int[] both = [0, 1];
        double Vector(int component, int mode) => component == 0 ? -rates[mode] : 1;
        double Inverse(int mode, int component) => (component == 0 ? 1 : rates[1 - mode]) / (rates[1 - mode] - rates[mode]);
        double Covariance(int a, int b) => both.Sum(j => Inverse(a, j) * Inverse(b, j) * noises[j] * noises[j])
            * (Math.Exp(rates[a] + rates[b]) - 1) / (rates[a] + rates[b]);
        return Array.ConvertAll(both, i => (
            both.Sum(a => Vector(i, a) * Math.Exp(rates[a]) * (Inverse(a, 0) + Inverse(a, 1))),
            Math.Sqrt(both.Sum(a => both.Sum(b => Vector(i, a) * Vector(i, b) * Covariance(a, b))))));
    }

    private static (double, double)[] OfTheSquareRoot()
    {
        const double start = 0.05, rate = SquareRootProcess.Rate, level = SquareRootProcess.Level, sigma = SquareRootProcess.Sigma;
        double left = Math.Exp(-5 * rate);
        return [(level + ((start - level) * left), sigma * Math.Sqrt((1 - left) * ((start * left) + (level * (1 - left) / 2)) / rate))];
    }

    // The Fokker–Planck equation as a chain of jumps between neighbours, in detailed balance. Its error is of second order in the spacing.
    private static (double, double)[] OfTheDoubleWell()
    {
        const int half = 220, steps = 200_000;
        const double spacing = 0.01, diffusion = DoubleWell.Sigma * DoubleWell.Sigma / 2, share = diffusion * 20 / steps / (spacing * spacing);
        double[] x = [.. Enumerable.Range(-half, (2 * half) + 1).Select(i => i * spacing)];
        double[] uphill = [.. x.Zip(x[1..], (left, right) => Math.Exp((Potential(left) - Potential(right)) / (2 * diffusion)))];
        double[] p = new double[x.Length];
        p[half + 100] = 1;
        for (int step = 0; step < steps; step++)
        {
            double inflow = 0;
            for (int i = 0; i < x.Length; i++)
            {
                double outflow = i < uphill.Length ? share * ((uphill[i] * p[i]) - (p[i + 1] / uphill[i])) : 0;
                (p[i], inflow) = (p[i] + inflow - outflow, outflow);
            }
        }

        double mean = x.Zip(p, (at, weight) => at * weight).Sum();
        return [(mean, Math.Sqrt(x.Zip(p, (at, weight) => (at - mean) * (at - mean) * weight).Sum()))];

        static double Potential(double x) => (x * x * x * x / 4) - (x * x / 2);
    }

    private static (double, double)[] OfTheRotation()
    {
        (Complex mean, double square) = (Complex.Exp(5 * new Complex(-0.125, 10)), Complex.Exp(5 * new Complex(-0.5, 20)).Real);
        return
        [
            (mean.Real, Math.Sqrt(((1 + square) / 2) - (mean.Real * mean.Real))),
            (mean.Imaginary, Math.Sqrt(((1 - square) / 2) - (mean.Imaginary * mean.Imaginary))),
        ];
    }
}
