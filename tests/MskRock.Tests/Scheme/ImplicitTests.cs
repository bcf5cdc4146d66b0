using System.Runtime.InteropServices;
using MskRock.CompilerServices;
using MskRock.Simd;

namespace MskRock.Tests.Scheme;

public partial class ImplicitTests
{
    private static readonly SolverOptions Quiet = new() { OnWarning = _ => { } }, Options = Quiet with { Method = Method.LinearlyImplicit };

    [Fact]
    public void WithoutNoiseTheOrderIsThree()
    {
        // x' = −2t·x² is solved by 1/(1 + t²).
        double Error(double h) => Math.Abs(new Hyperbola().Solve([1], 0, 2, Options with { StepSize = h }).Final[0] - 0.2);
        Assert.Equal(3, Math.Log2(Error(1.0 / 64) / Error(1.0 / 128)), 0.1);
    }

    [Fact]
    public void TheStepIsItsRationalFunctionAndIsStableInMeanSquare()
    {
        for (double z = -1e-3; z > -1e12; z *= 1.3)
        {
            // Order 3, a fourfold pole at 2 and a zero at infinity leave only this function. The noise is at the edge of stability.
            double drift = Step(z, 0), noise = Step(z, 1) - drift;
            Assert.Equal((1 - z + Math.Pow(z, 3) / 6) / Math.Pow(1 - z / 2, 4), drift, 1e-14);
            Assert.InRange(drift * drift + noise * noise, 0, 1 + 1e-9);
        }

        static double Step(double z, double dW)
        {
            double[] x = [1];
            new LinearTest(0.75 * z, 0.25 * z, Math.Sqrt(-2 * z)).CreateStepper(Options).Step(0, 1, x, [dW]);
            return x[0];
        }
    }

    [Fact]
    public void WithNoiseTheStrongOrderIsAHalf()
    {
        const int paths = 4000;
        double[] exact = [.. Enumerable.Range(0, paths).Select(path => Math.Sinh(0.5 + new BrownianPath(3, path, 0, 1).At(1)[0] / Math.Sqrt(2)))];
        double Error(double h)
        {
            Ensemble ensemble = new Sinh().SolveEnsemble([0], 0, 1, paths, Options with { StepSize = h, Seed = 3, KeepPaths = true });
            return Math.Sqrt(exact.Select((value, path) => Math.Pow(ensemble.PathState(path, ^1)[0] - value, 2)).Average());
        }

        Assert.Equal(0.5, Math.Log2(Error(1.0 / 16) / Error(1.0 / 256)) / 4, 0.05);
    }

    [Theory]
    [InlineData(1e-2)]
    [InlineData(1e-5)]
    public void ThePlanTakesItWhereStagesWouldBeMillions(double tolerance)
    {
        // Robertson's problem at t = 1e11, from the test set of Mazzia and Magherini. Its rates reach 1e4 throughout.
        Solution path = new Robertson().Solve([1, 0, 0], 0, 1e11, Quiet with { Tolerance = tolerance, SaveAt = [40] });
        Assert.Equal((Method.LinearlyImplicit, Verdict.Verified), (path.Statistics.Method, path.Accuracy.Verdict));
        Assert.Equal(1, path.State(0)[0] / 0.7158271, tolerance);
        Assert.Equal(1, path.State(0)[1] / 9.185535e-6, tolerance);
        Assert.Equal(2.0833401e-8, path.Final[0], tolerance * 1e-3);
        Assert.Equal(1, path.Final[0] + path.Final[1] + path.Final[2], 1e-6);
        Assert.InRange(path.Statistics.Steps, 1, 5000);
    }

    [Fact]
    public void ADriftThatCannotBeReadTakesDifferences()
    {
        var problem = new Ode(3, (t, y, dy) => (dy[1], dy[2]) = (-3e7 * y[1] * y[1], 3e7 * y[1] * y[1]), (t, y, dy) => dy[1] = -(dy[0] = -0.04 * y[0] + 1e4 * y[1] * y[2]));
        Solution path = problem.Solve([1, 0, 0], 0, 40, Options with { Tolerance = 1e-3 });
        Assert.Equal(1, path.Final[0] / 0.7158271, 1e-3);
        Assert.Equal(1, path.Final[1] / 9.185535e-6, 1e-3);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void TheGeneratedJacobianIsThatOfDifferences(bool isOn)
    {
        // A step this long changes by several percent if one entry is left out.
        var (problem, random) = (new Assorted(isOn), new Random(2));
        for (int trial = 0; trial < 20; trial++)
        {
            double[] x = [.. Enumerable.Range(0, 3).Select(_ => 0.2 + random.NextDouble())], byDifferences = [.. x];
            problem.CreateStepper(Options).Step(0.3, 0.25, x, []);
            new Ode(3, problem.Fast, problem.Slow).CreateStepper(Options).Step(0.3, 0.25, byDifferences, []);
            Assert.All(x.Zip(byDifferences), pair => Assert.Equal(pair.Second, pair.First, 1e-4));
        }
    }

    [Fact]
    public void AStiffModeGetsItsSpreadAtACostThatHardlyGrows()
    {
        const int paths = 4000;
        Ensemble ensemble = new OrnsteinUhlenbeck(1e12).SolveEnsemble([3], 0, 1, paths, Quiet with { Seed = 5 });
        Assert.Equal((Method.LinearlyImplicit, Verdict.Verified), (ensemble.Statistics.Method, ensemble.Accuracy.Verdict));
        Assert.Equal(1, ensemble.StandardDeviation(^1)[0], 0.05 + 4 / Math.Sqrt(2 * paths));
        Assert.InRange(ensemble.Grid.Steps, 1, 1000);
    }

    [Fact]
    public void AModeThatIsTooFastForAnyRampIsNotVerified()
    {
        Ensemble ensemble = new OrnsteinUhlenbeck(1e20).SolveEnsemble([3], 0, 1, 64, Quiet);
        Assert.NotEqual(Verdict.Verified, ensemble.Accuracy.Verdict);
        Assert.Contains("spreads may be far too small", Assert.Single(ensemble.Warnings));
    }

    [Theory]
    [InlineData(1e-3)]
    [InlineData(1e-7)]
    public void AnOscillationThatGrowsFromATinyStartIsNotDamped(double offset)
    {
        // The radius about (1, 1) obeys r' = r − r³, so it is 1 in the end, after 160 turns.
        Solution path = new Hopf().Solve([1 + offset, 1], 0, 25, Options);
        Assert.Equal(1, double.Hypot(path.Final[0] - 1, path.Final[1] - 1), 0.02);
    }

    [Fact]
    public void AnOscillationDoesNotFadeOverHundredsOfPeriods()
    {
        Solution path = new Harmonic(1).Solve([1, 0], 0, 3000, Options);
        Assert.Equal(Math.Cos(3000), path.Final[0], 0.01);
    }

    [Fact]
    public void AGrowingModeIsFollowedAndNotDamped()
    {
        // At a fixed step the steps are halved until they see it. A stepper cannot halve, and says so.
        Solution path = new LinearTest(10, 0, 0).Solve([1e-30], 0, 4, Options with { StepSize = 4 });
        Assert.InRange(Math.Log(path.Final[0] / 1e-30), 39, 42);
        double[] x = [1];
        Assert.Contains("smaller step", Assert.Throws<SolverException>(() => new LinearTest(10, 0, 0).CreateStepper(Options).Step(0, 4, x, [0])).Message);
        Assert.Equal([1], x);
    }

    [Fact]
    public void AnInfiniteSlopeAtTheStartDoesNoHarm()
    {
        // The second component is the integral of √t.
        Solution path = new RootOfTime().Solve([0, 0], 0, 1, Options with { Tolerance = 1e-4 });
        Assert.Equal(2.0 / 3, path.Final[1], 1e-4);
    }

    [Fact]
    public void LanesAndSteppersGiveThePathsOfScalarCode()
    {
        SolverOptions options = Options with { StepSize = 0.125, Seed = 9, KeepPaths = true };
        Ensemble many = new Cubic().SolveEnsemble([1, 1, 0], 0, 2, 37, options);
        Assert.True(many.Statistics.RetriedSteps > 0);
        Assert.All(Enumerable.Range(0, 37), k =>
            Assert.Equal(new Cubic().Solve([1, 1, 0], 0, 2, options with { FirstPath = k }).Final.ToArray(), many.PathState(k, ^1).ToArray()));

        var random = new Random(1);
        double[] states = [.. Enumerable.Range(0, 33).Select(_ => random.NextDouble())], alone = [.. states], dW = [.. states.Select(x => (x - 0.5) / 100)];
        Cubic.Stepper stepper = new Cubic().CreateStepper(Options);
        Assert.Equal(0, stepper.StepMany(0, 1e-3, states, dW).Length);
        for (int row = 0; row < states.Length; row += 3)
        {
            stepper.Step(0, 1e-3, alone.AsSpan(row, 3), dW.AsSpan(row, 3));
        }

        Assert.Equal(alone, states);
    }

    [Fact]
    public void AStateThatOnlyTooLongAStepReachesMayThrow()
    {
        // The solution is 1/(1 + 1000·t)², but a long step would overshoot zero.
        var problem = new Ode(1, slow: (t, x, dx) => dx[0] = x[0] >= 0 ? -2000 * Math.Pow(x[0], 1.5) : throw new InvalidOperationException());
        Assert.Equal(1 / 1001.0 / 1001, problem.Solve([1], 0, 1, Options).Final[0], 1e-5);
        Assert.Equal(0, new Ode(1, slow: (t, x, dx) => dx[0] = x[0] >= 0 ? -200 * x[0] : throw new InvalidOperationException()).Solve([1], 0, 1, Options).Final[0], 1e-5);
    }

    [Fact]
    public void TheFactorsSolveTheSystemWithTheSameBitsAsAListAndAsCode()
    {
        Check<OneLane>();
        Check<VectorLanes>();
        Check<WideLanes>();

        // A ring with chords fills in, lacks its diagonal in one row, and has more sums than one piece of code holds.
        static void Check<T>()
            where T : unmanaged, ILanes<T>
        {
            const int size = 40;
            const double shift = 9;
            int[][] pattern = [.. Enumerable.Range(0, size).Select(i => new[] { i == 5 ? 6 : i, (i + 1) % size, 7 * i % size, (i + 29) % size }.Distinct().Order().ToArray())];
            var elimination = new Elimination(pattern);
            double[] cells = new double[elimination.Cells * T.Count], b = [.. Enumerable.Range(0, size * T.Count).Select(k => Math.Cos(k))];
            Enumerable.Range(0, elimination.Entries * T.Count).Select(k => Math.Sin(k * k)).ToArray().CopyTo(cells, 0);
            double[] Solve()
            {
                Span<T> all = MemoryMarshal.Cast<double, T>(cells.AsSpan());
                Assert.Equal((1 << T.Count) - 1, T.Where(elimination.Decompose(all, shift)));
                b.CopyTo(cells, elimination.RightSide * T.Count);
                elimination.Solve(ref all[0]);
                return cells.AsSpan(elimination.Solution * T.Count, b.Length).ToArray();
            }

            double[] y = Solve();
            for (int k = 0; k < b.Length; k++)
            {
                (int row, int lane) = Math.DivRem(k, T.Count);
                int first = pattern.Take(row).Sum(each => each.Length);
                double product = pattern[row].Select((column, j) => Math.Sin(Math.Pow((first + j) * T.Count + lane, 2)) * y[column * T.Count + lane]).Sum();
                Assert.Equal(0, product - shift * y[k] + b[k], 1e-14);
            }

            Assert.Equal(y, Enumerable.Range(0, CellSums.RunsAsAList + 1).Select(_ => Solve()).Aggregate((_, last) => last));
        }
    }

    [Fact]
    public void ARoughPassThatRunsAwayDoesNotMisleadTheNext()
    {
        // Untried steps pass the poles at 1.01 and −0.01, and end near 1e13. The explicit scheme stays between them.
        double[] start = [0.43, 0.8, 0.55];
        SolverOptions options = Quiet with { SaveAt = [.. Enumerable.Range(1, 19).Select(k => 5.0 * k)] };
        (Solution own, Solution other) = (new Seesaw().Solve(start, 0, 100, options), new Seesaw().Solve(start, 0, 100, options with { Method = Method.SecondOrder }));
        Assert.Equal((Method.LinearlyImplicit, Verdict.Verified), (own.Statistics.Method, own.Accuracy!.Verdict));
        Assert.Equal(other.Final[0], own.Final[0], 0.01);
        Assert.InRange(own.Statistics.Steps, 1, 2 * other.Statistics.Steps);
    }

    [Fact]
    public void AModeThatCouldGrowCostsNoStepsWhileItIsAbsent()
    {
        (Solution absent, Solution seeded) = (new Invasion().Solve([1, 0], 0, 1, Options), new Invasion().Solve([1, 1e-30], 0, 1, Options));
        Assert.Equal(Math.Exp(-1), absent.Final[0], 1e-4);
        Assert.InRange(absent.Statistics.Steps, 1, 100);
        Assert.Equal(1, seeded.Final[1], 0.01);
    }

    [Fact]
    public void WhatItCannotTakeIsRefused()
    {
        Assert.Contains("Leave Stages out", Assert.Throws<ArgumentException>(() => new Sinh().Solve([0], 0, 1, Options with { Stages = new(3, 2) })).Message);
        Assert.Contains("100 components", Assert.Throws<ArgumentException>(() => new Ode(101).Solve(new double[101], 0, 1, Options)).Message);
    }

    [SdeProblem(Dimension = 3)]
    private sealed partial class Assorted(bool isOn)
    {
        public void Fast(double t, ReadOnlySpan<double> x, Span<double> dx) => dx[0] = isOn ? -3 * Math.Tanh(x[0] * x[1]) : Math.Cos(t) / (1 + x[2]);

        public void Slow(double t, ReadOnlySpan<double> x, Span<double> dx)
        {
            for (int i = 0; i < 3; i++)
            {
                dx[i] = Math.Exp(-x[(i + 1) % 3]) - Math.Pow(Math.Abs(x[i]), 2.5);
            }

            if (isOn && x[2] < 5)
            {
                dx[1] *= Math.Max(x[0], -1) * Math.Sin(t + x[2]);
            }
        }
    }

    [SdeProblem(Dimension = 1)]
    private sealed partial class Hyperbola
    {
        private static void Slow(double t, ReadOnlySpan<double> x, Span<double> dx) => dx[0] = -2 * t * x[0] * x[0];
    }

    [SdeProblem(Dimension = 3)]
    private sealed partial class Robertson
    {
        private static void Slow(ReadOnlySpan<double> y, Span<double> dy)
        {
            (dy[0], dy[2]) = (-0.04 * y[0] + 1e4 * y[1] * y[2], 3e7 * y[1] * y[1]);
            dy[1] = -dy[0] - dy[2];
        }
    }

    [SdeProblem(Dimension = 3)]
    private sealed partial class Seesaw
    {
        private static void Slow(ReadOnlySpan<double> x, Span<double> dx)
        {
            dx[0] = 0.1 * x[1] - 0.1 * x[0] / (0.2 + x[0]);
            dx[1] = (1 - x[1]) / (1.01 - x[1]) - 1.5 * x[2] * x[1] / (0.01 + x[1]);
            dx[2] = 6 * x[0] * (1 - x[2]) / (1.01 - x[2]) - 2.5 * x[2] / (0.01 + x[2]);
        }
    }

    [SdeProblem(Dimension = 2)]
    private sealed partial class Invasion
    {
        private static void Slow(ReadOnlySpan<double> x, Span<double> dx) => (dx[0], dx[1]) = (-x[0], 1e4 * x[1] * (1 - x[1]));
    }

    [SdeProblem(Dimension = 2)]
    private sealed partial class Hopf
    {
        private static void Slow(ReadOnlySpan<double> x, Span<double> dx)
        {
            double u = x[0] - 1, v = x[1] - 1, growth = 1 - u * u - v * v;
            (dx[0], dx[1]) = (growth * u - 40 * v, growth * v + 40 * u);
        }
    }

    [SdeProblem(Dimension = 2)]
    private sealed partial class RootOfTime
    {
        private static void Slow(ReadOnlySpan<double> x, Span<double> dx) => (dx[0], dx[1]) = (1, Math.Sqrt(x[0]));
    }
}
