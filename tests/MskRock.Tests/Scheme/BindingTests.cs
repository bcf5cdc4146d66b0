using System.Reflection;

namespace MskRock.Tests.Scheme;

/// <summary>The short stages of bindings against the same terms behind delegates, which take the paper's stages on every species.</summary>
public partial class BindingTests
{
    private const int Species = 13;
    private static readonly double[] Start = [3, 500, 1, 400, 2, 7, 30, 25, 0.5, 1, 90, 4, 2];

    private delegate void Term(ReadOnlySpan<double> x, Span<double> dx);

    /// <summary>States have either reactant as the rare one, or both below zero. Constants may be zero or negative.</summary>
    [Theory]
    [InlineData(1, 2, NoiseDamping.Averaged)]
    [InlineData(3, 14, NoiseDamping.Averaged)]
    [InlineData(2, 40, NoiseDamping.Chebyshev)]
    [InlineData(5, 1100, NoiseDamping.Averaged)]
    public void AStepIsThatOfTheStages(int s, int m, NoiseDamping damping)
    {
        var options = new SolverOptions { Stages = new(s, m), NoiseDamping = damping };
        var random = new Random(m);
        for (int trial = 0; trial < 70; trial++)
        {
            // A negative amount may grow at the reaction's rate, so those trials are mild.
            (bool isMild, double floor) = (trial % 2 == 0, trial % 3 == 0 ? double.NegativeInfinity : 0);
            double rate = s * s * (isMild ? 2 : (m * m) - 1);
            var problem = new Binders { On = rate * new[] { 1, 1, 1e-3, 0, -1 / rate }[trial % 5], Off = trial % 7 == 0 ? 0 : rate, Floor = floor };
            double[] quick = [.. Start.Select(_ => 0.1 * (random.NextDouble() + (isMild ? -0.7 : 0.2)))];
            foreach (int pair in new[] { 0, 3, 6, 9 })
            {
                quick[pair + random.Next(2)] += isMild && random.Next(2) == 0 ? 0 : 5;
            }

            double[] staged = [.. quick];
            double[] dW = [.. Start.Select(_ => 0.01 * random.NextDouble())];
            problem.CreateStepper(options).Step(0, 0.01, quick, dW);
            new CalledBinders(problem.Fast, problem.Slow).CreateStepper(options).Step(0, 0.01, staged, dW);
            Assert.All(quick.Zip(staged), pair => Assert.Equal(pair.Second, pair.First, 2e-14 * s * s * m * m));
        }
    }

    /// <summary>Rare species wander below zero, and the lanes' stage counts differ.</summary>
    [Theory]
    [InlineData(0.02)]
    [InlineData(1)]
    public void LanesGiveTheBitsOfOnePath(double scale)
    {
        var options = new SolverOptions { StepSize = 0.01, Seed = 3, KeepPaths = true, NoiseDamping = NoiseDamping.Averaged, OnWarning = _ => { } };
        var problem = new Binders { On = 300, Off = 100, Noise = 30 * scale };
        double[] start = [.. Start.Select(amount => scale * Math.Min(amount, 10))];
        Ensemble lanes = problem.SolveEnsemble(start, 0, 0.5, 19, options), single = problem.SolveEnsemble(start, 0, 0.5, 19, options with { Vectorize = false });
        Assert.Equal(0, lanes.FailedPaths);
        Assert.All(Enumerable.Range(0, 19), path => Assert.Equal(single.PathState(path, ^1).ToArray(), lanes.PathState(path, ^1).ToArray()));
    }

    /// <summary>Without this, the others would pass on the general stages.</summary>
    [Fact]
    public void TheProblemIsReadAsBindings() => Assert.Contains(
        typeof(Binders).GetNestedTypes(BindingFlags.NonPublic).SelectMany(type => type.GetMethods(BindingFlags.NonPublic | BindingFlags.Static)),
        method => method.Name == "Guarded");

    [Fact]
    public void AnAbsentReactantMakesNothingAndASumIsKept()
    {
        var stepper = new Binders { On = 1e4, Off = 1e3, Noise = 0 }.CreateStepper();
        double[] x = [.. Start], dW = new double[Species];

        // The first reactant has an inflow, and the second has none.
        (x[0], x[1], x[2]) = (0, 0, 0);
        for (int k = 0; k < 300; k++)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            stepper.Step(0, k < 100 ? 1e-7 * (k + 1) : 1e-4 * (1 + (k % 9)), x, dW);
            Assert.True(k < 120 || GC.GetAllocatedBytesForCurrentThread() == before);
        }

        Assert.Equal([0, 0], x[1..3]);
        Assert.Equal(Start[3] + Start[5], x[3] + x[5], 1e-10);
    }

    [SdeProblem(Dimension = Species)]
    private sealed partial class Binders
    {
        public double On { get; init; }

        public double Off { get; init; }

        public double Floor { get; init; }

        public double Noise { get; init; } = 1;

        public void Fast(ReadOnlySpan<double> x, Span<double> dx)
        {
            double plain = Pair(On, x[0], x[1]), reversible = Pair(On / 2, x[4], x[3]) - (Off * x[5]);
            double doubled = Pair(0.3, x[6], x[7]) * On, fed = ((On * x[10] * x[9]) - (Off * x[12]) - x[11]) * 1e-6;
            (dx[0], dx[1], dx[2]) = (-plain, -plain, plain);
            (dx[3], dx[4], dx[5]) = (-reversible, -reversible, reversible);
            (dx[6], dx[7], dx[8]) = (-2 * doubled, -2 * doubled, doubled);
            (dx[9], dx[10], dx[11]) = (-fed, -fed, 3 * fed);
        }

        public void Slow(ReadOnlySpan<double> x, Span<double> dx) =>
            (dx[0], dx[4], dx[6], dx[7], dx[9], dx[11], dx[12]) = (2 - x[0], x[8] - x[4], x[2], 1, x[5], -x[11], x[10] - x[12]);

        private void Diffusion(ReadOnlySpan<double> x, Span<double> g)
        {
            for (int i = 0; i < Species; i++)
            {
                g[i] = Noise;
            }
        }

        private double Pair(double constant, double a, double b) => a < Floor && b < Floor ? 0 : constant * a * b;
    }

#pragma warning disable MSK010 // The generator must not see the terms.
    [SdeProblem(Dimension = Species)]
    private sealed partial class CalledBinders(Term fast, Term slow)
    {
        private void Fast(ReadOnlySpan<double> x, Span<double> dx) => fast(x, dx);

        private void Slow(ReadOnlySpan<double> x, Span<double> dx) => slow(x, dx);

        private void Diffusion(ReadOnlySpan<double> x, Span<double> g) => g.Fill(1);
    }
}
