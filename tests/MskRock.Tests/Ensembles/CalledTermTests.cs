using System.Numerics;
using MskRock.Tests.Problems;

namespace MskRock.Tests.Ensembles;

/// <summary>A method that is not translated is called for each lane, and its problem keeps its lanes and its blocks.</summary>
public partial class CalledTermTests
{
    private static readonly SolverOptions Options =
        new() { StepSize = 0.01, Seed = 3, KeepPaths = true, MaxDegreeOfParallelism = 1, OnWarning = _ => { } };

    [Fact]
    public void DelegateGivesTheMomentsOfItsEquationOnLanes()
    {
        Ensemble ensemble = SameOnLanesAsInScalarCode(options => new Driven(y => -y).SolveEnsemble([1], 0, 1, 2003, options));
        double spread = 0.3 * Math.Sqrt((1 - Math.Exp(-2)) / 2);
        Assert.Equal(Math.Exp(-1), ensemble.Mean(^1)[0], 4 * spread / Math.Sqrt(2003));
        Assert.Equal(spread, ensemble.StandardDeviation(^1)[0], 4 * spread / Math.Sqrt(2 * 2003));
    }

    // Each step has one stage. Judging each alone would take at least one more call.
    [Fact]
    public void DelegateIsCalledAboutOnceInAStep()
    {
        Statistics work = new Driven(y => -y).SolveEnsemble([1], 0, 10, 8, Options).Statistics;
        Assert.InRange(work.SlowEvaluations, work.Steps, 1.2 * work.Steps);
    }

    [Fact]
    public void ExceptionAtAStateThatOnlyABadBlockReachesEndsNoRun()
    {
        int thrown = 0;
        var problem = new Driven(y => Math.Abs(y) < 1e4 ? Wall(y) : throw new InvalidOperationException($"Call {++thrown} is out of range."));
        Ensemble ensemble = SameOnLanesAsInScalarCode(options => problem.SolveEnsemble([0], 0, 4, 61, options));
        Assert.NotEqual(0, thrown);
        Assert.Equal(61, ensemble.Paths);
        Assert.InRange(ensemble.Mean(^1)[0], -0.1, 0.1);
    }

    [Fact]
    public void TableIsNeverLookedUpForALaneThatABadBlockLost() =>
        Assert.Equal(61, SameOnLanesAsInScalarCode(options => new Tabulated().SolveEnsemble([0], 0, 4, 61, options)).Paths);

    // A loop such as `while (angle > π) angle -= 2π` would never end on what a whole unstable block leads to.
    [Fact]
    public void MethodIsNotShownAStateThatHasRunAway()
    {
        double largest = 0;
        new Driven(y => Wall(y) + (0 * (largest = Math.Max(largest, Math.Abs(y))))).SolveEnsemble([0], 0, 4, 61, Options);
        Assert.InRange(largest, 1e3, 1e6);
    }

    [Fact]
    public void ExceptionOnOnePathReachesTheCaller() => Assert.Throws<FormatException>(
        () => new Driven(y => y < 0.5 ? -y : throw new FormatException()).SolveEnsemble([0], 0, 4, 61, Options));

    [Fact]
    public void HandlerIsCalledOnceForEachFiring()
    {
        long firings = 0;
        var problem = new Resetting(y => y - 1, () => firings++);
        Ensemble ensemble = SameOnLanesAsInScalarCode(options => problem.SolveEnsemble([0], 0, 2, 13, options));
        Assert.InRange(ensemble.Event("Full").MeanCount(^1), 3, 5);
        Assert.InRange(firings, 2 * 13 * 3, 2 * 13 * 6);

        // What a run calls to tell its problem from others is the same at any width.
        long both = firings;
        problem.SolveEnsemble([0], 0, 2, 13, Options with { Vectorize = false });
        Assert.Equal(both, 2 * (firings - both));
    }

    [Fact]
    public void FastIsCalledWithItsOwnComponentsAndMayNotStray()
    {
        static Ensemble Solve(double strayFrom, SolverOptions options) => new IndexedOde(
            3, [1], (t, x, dx) => (dx[1], dx[2]) = (-1e4 * x[1], t > strayFrom ? 1 : 0), (t, x, dx) => (dx[0], dx[1]) = (-x[0], 1e4))
            .SolveEnsemble([1, 0, 0], 0, 1, 9, options with { RandomStart = (random, x) => x[1] = random.NextDouble() });
        Assert.Equal(1, SameOnLanesAsInScalarCode(options => Solve(2, options)).Mean(^1)[1], 1e-3);
        Assert.Contains("writes component 2", Assert.Throws<ArgumentException>(() => Solve(0.5, Options)).Message);
    }

    [Fact]
    public void LanesAreCountedOnlyWhereTheyRan()
    {
        var problem = new Driven(y => -y);
        Ensemble first = problem.SolveEnsemble([1], 0, 1, 16, Options), second = problem.SolveEnsemble([1], 0, 1, 16, Options with { FirstPath = 16 });
        using var file = new MemoryStream();
        second.Save(file);
        file.Position = 0;
        Ensemble loaded = Ensemble.Load(file);

        Assert.Equal(1, problem.Solve([1], 0, 1, Options).Statistics.Lanes);
        Assert.Equal(1, new Ode(1000, slow: (t, x, dx) => dx[0] = 1).SolveEnsemble(new double[1000], 0, 0.1, 8, Options).Statistics.Lanes);
        Assert.Equal(0, loaded.Statistics.Lanes);
        Assert.Equal(first.Statistics.Lanes, Ensemble.Merge(loaded, first).Statistics.Lanes);
    }

    // A step that suits the inside throws a path from one wall ever further beyond the other.
    private static double Wall(double y) => -y - (1e4 * (y - Math.Clamp(y, -0.4, 0.4)));

    private static Ensemble SameOnLanesAsInScalarCode(Func<SolverOptions, Ensemble> solve)
    {
        (Ensemble lanes, Ensemble scalar) = (solve(Options), solve(Options with { Vectorize = false }));
        Assert.InRange(lanes.Statistics.Lanes, Vector.IsHardwareAccelerated ? Vector<double>.Count : 1, 8);
        Assert.Equal(1, scalar.Statistics.Lanes);
        Assert.Equal(Bytes(scalar), Bytes(lanes));
        return lanes;
    }

    private static byte[] Bytes(Ensemble ensemble)
    {
        using var file = new MemoryStream();
        ensemble.Save(file);
        return file.ToArray();
    }

    [SdeProblem(Dimension = 1)]
    private sealed partial class Driven(Func<double, double> drift)
    {
        private void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = drift(x[0]);

        private static void Diffusion(ReadOnlySpan<double> x, Span<double> g) => g[0] = 0.3;
    }

    [SdeProblem(Dimension = 1)]
    private sealed partial class Tabulated
    {
        private readonly double[] gains = [1, 1];

        private void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = gains[(int)(Math.Abs(x[0]) / 5e3)] * Wall(x[0]);

        private static void Diffusion(ReadOnlySpan<double> x, Span<double> g) => g[0] = 0.3;
    }

    [SdeProblem(Dimension = 1)]
    private sealed partial class Resetting(Func<double, double> level, Action count)
    {
        private static void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = 2;

        private static void Diffusion(ReadOnlySpan<double> x, Span<double> g) => g[0] = 0.3;

        [SdeEvent]
        private double Full(ReadOnlySpan<double> x) => level(x[0]);

        private void OnFull(Span<double> x)
        {
            count();
            x[0] = 0;
        }
    }
}
