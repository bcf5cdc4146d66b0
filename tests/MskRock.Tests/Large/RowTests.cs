using MskRock.CompilerServices;
using MskRock.Paths;
using MskRock.Rows;
using MskRock.Runs;
using MskRock.Simd;

namespace MskRock.Tests.Large;

/// <summary>One long path is taken by rows. That must change no bit of what the user's own methods and the generated steps give.</summary>
public class RowTests
{
    private static readonly Dictionary<string, Func<(IProblem Problem, int Dimension)>> Problems = new()
    {
        ["ring"] = () => (new Ring(5003), 5003),
        ["ring on threads"] = () => (new Ring(100_003), 100_003),
        ["plate"] = () => (new Plate(67, 41), 2 * 67 * 41),
        ["plate on threads"] = () => (new Plate(301, 470), 2 * 301 * 470),
        ["web"] = () => (new Web(7001, 300), 7001),
        ["web on threads"] = () => (new Web(100_000, 9000), 100_000),
        ["rod without noise"] = () => (new UnevenRod([.. Enumerable.Range(0, 3000).Select(i => 2 + Math.Sin(i))]), 3000),
        ["wide stencils"] = () => (new WideStencils(1501), 3002),
        ["chain"] = () => (new Chain(), 2500),
    };

    public static IEnumerable<object[]> Schemes => Problems.Keys.SelectMany(name => new object[][]
    {
        [name, Method.MskRock, NoiseDamping.Chebyshev],
        [name, Method.MskRock, NoiseDamping.Averaged],
        [name, Method.SkRock, NoiseDamping.Chebyshev],
        [name, Method.SecondOrder, NoiseDamping.Chebyshev],
    });

    [Theory]
    [MemberData(nameof(Schemes))]
    public void AStepHasTheBitsOfTheGeneratedOne(string name, Method method, NoiseDamping damping)
    {
        (IProblem problem, int n) = Problems[name]();
        Kernels kernels = problem.CreateSolver().Kernels;
        IKernel whole = kernels.Scalar();
        var options = new SolverOptions { StepSize = 0.1, Method = method, NoiseDamping = damping, Stages = new(35, 4), MaxDegreeOfParallelism = 3 };
        Run run = kernels.Prepare(Wave(n, 1), 0, 1, options);
        Assert.Equal(Step(whole), Step(Assert.IsType<RowKernel>(kernels.Scalar(run))));

        double[] Step(IKernel kernel)
        {
            StepPlan plan = run.Scheme.CreatePlan(1, 4);
            plan.SetStages<OneLane>(1, 35, 4);
            double[] result = new double[2 * n];
            kernel.Advance(plan, 0.3, 0.1, 1, run.Start, Wave(run.Shape.NoiseDimension, 0.3), result.AsSpan(0, n), result.AsSpan(n));
            Assert.True(Array.TrueForAll(result, double.IsFinite));
            return result;
        }
    }

    [Fact]
    public void TermsHaveTheBitsOfTheUsersMethods()
    {
        (var plate, var web, var wide) = (new Plate(67, 41), new Web(7001, 300), new WideStencils(1501));
        Check(plate, plate.Dimension, 1, (x, dx) => plate.Slow(1, x, dx));
        Check(plate, plate.Dimension, 6, (x, dx) => plate.Slow(6, x, dx));
        Check(web, web.Dimension, 0, (x, dx) => web.Slow(x, dx));
        Check(wide, wide.Dimension, 0, (x, dx) => wide.Slow(x, dx));

        static void Check(IProblem problem, int n, double t, Action<double[], double[]> slow)
        {
            Kernels kernels = problem.CreateSolver().Kernels;
            (double[] x, double[] expected, double[] actual) = (Wave(n, 1), new double[n], new double[n]);
            Run run = kernels.Prepare(x, 0, 1, new() { StepSize = 1 });
            slow(x, expected);
            Assert.IsType<RowKernel>(kernels.Scalar(run)).EvaluateSlow(t, x, actual);
            Assert.Equal(expected, actual);
        }
    }

    [Theory]
    [InlineData(NoiseStream.Portable)]
    [InlineData(NoiseStream.Fast)]
    public void APathDoesNotDependOnTheThreads(NoiseStream stream)
    {
        var ring = new Ring(140_001);
        Solution Solve(int threads) =>
            ring.Solve(Wave(ring.Dimension, 1), 0, 3, new() { StepSize = 1, NoiseStream = stream, MaxDegreeOfParallelism = threads });
        (Solution one, Solution four) = (Solve(1), Solve(4));
        Assert.Equal(one.Final.ToArray(), four.Final.ToArray());
        Assert.Equal(one.Statistics.Tally, four.Statistics.Tally);
    }

    [Theory]
    [InlineData(NoiseStream.Portable)]
    [InlineData(NoiseStream.Fast)]
    public void RowsAndLanesGiveTheSameEnsemble(NoiseStream stream)
    {
        var ring = new Ring(8300);
        Ensemble Solve(bool lanes) =>
            ring.SolveEnsemble(Wave(ring.Dimension, 1), 0, 2, 32, new() { StepSize = 1, NoiseStream = stream, Vectorize = lanes });
        (Ensemble onLanes, Ensemble byRows) = (Solve(true), Solve(false));
        Assert.Equal(onLanes.Mean(^1).ToArray(), byRows.Mean(^1).ToArray());
        Assert.Equal(onLanes.Statistics.MeanSlowRadius, byRows.Statistics.MeanSlowRadius);
    }

    [Theory]
    [InlineData(NoiseStream.Portable)]
    [InlineData(NoiseStream.Fast)]
    public void OneDriftTakesAtMost120BytesAnUnknown(NoiseStream stream)
    {
        var line = new Line(400_000);
        double[] start = Wave(line.Dimension, 1);
        long before = GC.GetAllocatedBytesForCurrentThread();
        line.Solve(start, 0, 20, new() { StepSize = 1, NoiseStream = stream, MaxDegreeOfParallelism = 1 });
        Assert.InRange((GC.GetAllocatedBytesForCurrentThread() - before) / (double)line.Dimension, 80, 120);
    }

    [Fact]
    public void ALoopThatOverrunsTheStateThrowsAsWritten() => Assert.Throws<IndexOutOfRangeException>(
        () => new UnevenRod([.. Enumerable.Repeat(1.0, 3000)], overrun: 1).Solve(new double[3000], 0, 1, new() { StepSize = 1 }));

    [Theory]
    [InlineData(1)]
    [InlineData(40)]
    public void AStencilThatOverrunsTheStateThrowsAsWritten(int overrun) =>
        Assert.Throws<IndexOutOfRangeException>(() => new WideStencils(1501, overrun).Solve(new double[3002], 0, 1, new() { StepSize = 1 }));

    private static double[] Wave(int n, double size) => [.. Enumerable.Range(0, n).Select(i => size * Math.Sin(i * i % 97))];
}
