using MskRock.Generator.Tests.Harness;

namespace MskRock.Generator.Tests;

/// <summary>What the generator tells the runtime about a problem, where a wrong claim would give wrong numbers without a sign.</summary>
public class AnalysisTests
{
    private const string Members = """
        int Dimension { get; } = 4;
        double k = 2, last; bool on = true; double[] scratch = new double[4]; double[][] rows = [[1]]; double[]? lazy;
        static double total; [ThreadStatic] static double[]? mine;
        readonly Random random = new(); readonly List<double> log = []; readonly Dictionary<int, double[]> pool = [];
        readonly IWorker worker = new Worker(); Action<double[]> callback = _ => { };
        double Counted => ++last;
        double[] Scratch() => scratch;
        ref double Slot() => ref scratch[0];
        static void Fill(Span<double> target) => target[0] = 1;
        static double[] Fresh() => new double[4];
        protected virtual void Hook() { }
        class Derived : Problem { protected override void Hook() => last = 1; }
        interface IWorker { void Run(); }
        class Worker : IWorker { double own; public void Run() => own++; public void Tally() => total++; }
        class Wrapper(double[] memory) { public void Run() => memory[0] = 1; }
        """;

    [Theory]
    [InlineData("scratch[0] = x[0];")]
    [InlineData("total += x[0];")]
    [InlineData("x.CopyTo(scratch);")]
    [InlineData("Fill(scratch);")]
    [InlineData("Array.Clear(scratch);")]
    [InlineData("Span<double> part = scratch.AsSpan()[1..]; part[0] = 1;")]
    [InlineData("double[] memory = Scratch(); memory[0] = 1;")]
    [InlineData("Slot() = 1;")]
    [InlineData("ref double slot = ref scratch[0]; slot = 1;")]
    [InlineData("var (a, b) = (scratch, rows); a[0] = 1;")]
    [InlineData("if (lazy is { } memory) memory[0] = 1;")]
    [InlineData("if (pool.TryGetValue(0, out var memory)) memory[0] = 1;")]
    [InlineData("foreach (double[] row in rows) row[0] = 1;")]
    [InlineData("double[] a = new double[1]; for (int i = 0; i < 2; i++) { a[0] = 1; a = scratch; }")]
    [InlineData("lazy ??= new double[4];")]
    [InlineData("log?.Add(x[0]);")]
    [InlineData("dx[0] = random.NextDouble();")]
    [InlineData("dx[0] = Counted;")]
    [InlineData("Hook();")]
    [InlineData("worker.Run();")]
    [InlineData("new Worker().Tally();")]
    [InlineData("new Wrapper(scratch).Run();")]
    [InlineData("callback(scratch);")]
    public void WriteToSharedMemoryForcesOneThread(string body)
    {
        Build build = Generate(body);
        Assert.Contains(build.Findings, finding => finding.Id == "MSK011");
        Assert.Contains("ChangesSharedState = true", build.Text("Api"), StringComparison.Ordinal);
        Assert.DoesNotContain("HasConstantJacobian", build.Text("Api"), StringComparison.Ordinal);
    }

    [Fact]
    public void ScratchArrayIsNeverUsedByTwoThreadsAtOnce()
    {
        CompiledProblem problem = new Build("""
            [SdeProblem(Dimension = 1)] partial class Problem
            {
                readonly double[] scratch = new double[1];
                void Diffusion(ReadOnlySpan<double> x, Span<double> g)
                {
                    scratch[0] = x[0];
                    System.Threading.Thread.Sleep(1);
                    g[0] = scratch[0];
                }
            }
            """).Problems()[0];
        double[] means = [.. new[] { 1, 4 }.Select(threads =>
            problem.SolveEnsemble([1], 1, 32, new SolverOptions { StepSize = 0.25, MaxDegreeOfParallelism = threads }).Mean(^1)[0])];
        Assert.Equal(means[0], means[1]);
    }

    [Theory]
    [InlineData("double y = scratch[0]; y += k; dx[0] = y;")]
    [InlineData("scratch.CopyTo(dx);")]
    [InlineData("double[] copy = Fresh(); Fill(copy); Fill(dx);")]
    [InlineData("double[] copy = (double[])scratch.Clone(); copy[0] = 1;")]
    [InlineData("double[] copy = new double[scratch.Length]; copy[0] = scratch[0];")]
    [InlineData("double[] copy = [scratch[0], k]; copy[0] = 1;")]
    [InlineData("mine ??= new double[4]; mine[0] = 1;")]
    [InlineData("new Worker().Run();")]
    [InlineData("var (a, b) = (k, last); (a, b) = (b, a);")]
    public void PrivateMemoryKeepsAllThreads(string body) =>
        Assert.DoesNotContain("ChangesSharedState", Generate(body).Text("Api"), StringComparison.Ordinal);

    [Theory]
    [InlineData("dx[0] = -k * (x[0] - x[1]) / k + Math.Sin(t);", true)]
    [InlineData("for (int i = 1; i < x.Length; i++) if (on) dx[i] += scratch[i] * x[i - 1];", true)]
    [InlineData("dx[1..][0] = k * x[1..][0];", true)]
    [InlineData("dx[0] = Math.FusedMultiplyAdd(k, x[0], x[1]) + (t > 1 ? k : 0);", true)]
    [InlineData("dx[0] = x[0] % k;", false)]
    [InlineData("dx[0] = Math.Floor(x[0]);", false)]
    [InlineData("dx[0] = t > 1 ? x[0] : 0;", false)]
    [InlineData("dx[0] = x[0] * x[1];", false)]
    [InlineData("dx[0] = t * x[0];", false)]
    [InlineData("dx[0] = k / x[0];", false)]
    [InlineData("dx[0] = Math.Abs(x[0]);", false)]
    [InlineData("if (t > 1) dx[0] = x[0];", false)]
    [InlineData("dx[0] = x[1] > 0 ? x[0] : 0;", false)]
    [InlineData("dx[0] = x[0]; dx[0] *= x[0];", false)]
    [InlineData("double p = 1; for (int i = 0; i < x.Length; i++) { dx[i] = p * x[i]; p = x[i]; }", false)]
    [InlineData("dx[1..][0] = x[0] * x[1];", false)]
    [InlineData("dx[0] = x[1..][0] * x[0];", false)]
    [InlineData("dx[0] = x[(int)t];", false)]
    public void JacobianIsCalledConstantOnlyIfItIs(string body, bool isConstant) =>
        Assert.Equal(isConstant, Generate(body).Text("Api").Contains("Fast = new DriftShape { HasConstantJacobian", StringComparison.Ordinal));

    [Theory]
    [InlineData("dx[1] = x[3];", "FastIndices = [1, 3]")]
    [InlineData("dx[1] = dx[2] + x[1];", "FastIndices = [1, 2]")]
    public void FastIndicesAreWhatFastTouches(string body, string expected) =>
        Assert.Contains(expected, Generate(body).Text("Api"), StringComparison.Ordinal);

    [Theory]
    [InlineData("if (k > 0) g[0] = k * Math.Sqrt(x[0]);", true)]
    [InlineData("g[0] = on ? Math.Sqrt(x[0]) : 0;", true)]
    [InlineData("if (x[1] > 0) g[0] = Math.Sqrt(x[0]);", true)]
    [InlineData("if (x[0] > -1) g[0] = Math.Sqrt(x[0]);", true)]
    [InlineData("if (x[0] > 0) return; g[0] = Math.Sqrt(x[0]);", true)]
    [InlineData("if (x[0] > 0 || on) g[0] = Math.Sqrt(x[0]);", true)]
    [InlineData("double y = x[0]; if (y > 0) { y -= 1; g[0] = Math.Sqrt(y); }", true)]
    [InlineData("double y = 1; for (int i = 0; i < x.Length; i++) { g[i] = Math.Sqrt(y); y = x[i]; }", true)]
    [InlineData("g[0] = Math.Sqrt(1 + k * x[0] * x[0]);", true)]
    [InlineData("g[0] = Math.Log(Math.Max(x[0], 0));", true)]
    [InlineData("g[0] = MathF.Sqrt((float)x[0]);", true)]
    [InlineData("g[0] = Math.Sqrt(2 * k) * x[0];", false)]
    [InlineData("g[0] = Math.Sqrt(0.5 * (x[0] * x[0] + 1)) + Math.Pow(Math.Max(x[1], 0), 1.5);", false)]
    [InlineData("for (int i = 0; i < x.Length; i++) g[i] = x[i] > 0 ? Math.Sqrt(x[i]) : 0;", false)]
    [InlineData("if (x[0] < 0 || x[0] > k) return; g[0] = Math.Sqrt(x[0] * (k - x[0]));", false)]
    [InlineData("double y = x[0]; if (y < 0) y = 0; g[0] = Math.Sqrt(y);", false)]
    public void NoiseIsRestrictedUnlessItsRootsAreProvedSafe(string body, bool isRestricted) => Assert.Equal(
        isRestricted,
        Generate("", $"void Diffusion(ReadOnlySpan<double> x, Span<double> g) {{ {body} }}").Text("Api")
            .Contains("NoiseIsRestricted = true", StringComparison.Ordinal));

    [Theory]
    [InlineData("dx[0] = Math.Sign(x[1]);", true)]
    [InlineData("double top = x[0]; dx[1] = Math.Clamp(1, 0, top);", true)]
    [InlineData("if (x[0] < 0) throw new InvalidOperationException();", true)]
    [InlineData("dx[0] = scratch[(int)x[0]];", true)]
    [InlineData("dx[(int)x[0]] = 1;", true)]
    [InlineData("double y = x[0]; while (y > 1) y -= 1; dx[0] = y;", true)]
    [InlineData("callback([x[0]]);", true)]
    [InlineData("if (k < 0) throw new InvalidOperationException();", false)]
    [InlineData("dx[0] = Math.Sign(t - k) * Math.Clamp(x[0], 0, 1);", false)]
    [InlineData("for (int i = 0; i < x.Length; i++) dx[i] = x[i] > 0 ? scratch[i] : 0;", false)]
    public void TermMayThrowIfTheStateCanMakeIt(string body, bool mayThrow) =>
        Assert.Equal(mayThrow, Generate(body).Text("Api").Contains("MayThrow = true", StringComparison.Ordinal));

    private static Build Generate(string body, string more = "")
    {
        var build = new Build($$"""
            [SdeProblem] partial class Problem
            {
                {{Members}}
                {{more}}
                void Fast(double t, ReadOnlySpan<double> x, Span<double> dx) { {{body}} }
                void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = last * x[0];
            }
            """);
        Assert.Contains("ProblemShape", build.Text("Api"), StringComparison.Ordinal);
        return build;
    }
}
