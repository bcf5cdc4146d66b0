using MskRock.CompilerServices;
using MskRock.Generator.Tests.Harness;

namespace MskRock.Generator.Tests;

/// <summary>The times in (0, 10) at which a term jumps or kinks, worked out by hand, are among those that the generator lists.</summary>
public class BreakpointTests
{
    private const double Pi = Math.PI;

    private const string Members = """

        #pragma warning disable CS0649
        public double start = 1.5, period = 4; public int calls, count = 2; public bool off; public double[] doses = [2, 5.5];
        public double[]? none; public (double At, double Size)[] plan = [(3, 1), (7, 2)]; public Func<double, double> other = y => y;
        static double Pulse(double t, double from) { double since = t - from; if (since < 0) return 0; return since < 0.5 ? 1 : 0; }
        protected virtual double Input(double t) => t > start ? 1 : 0;
        """;

    private static readonly (string Body, double[] Times)[] Cases =
    [
        ("dx[0] = t > 1 && t < 1.05 ? 20 : 0;", [1, 1.05]),
        ("if (2 * (t - start) / period >= 1) dx[0] = 1;", [3.5]),
        ("dx[0] = Math.Max(t - 1, 0) + Math.Min(3, t) + Math.Abs(5 - t) + Math.Sign(t - 6) + Math.Clamp(t, start, 8);",
            [1, 1.5, 3, 5, 6, 8]),
        ("dx[0] = Math.Abs(t - 5) < start ? 1 : 0;", [3.5, 5, 6.5]),
        ("dx[0] = t switch { < 2 => 0, < 3 => 1, _ => 2 };", [2, 3]),
        ("dx[0] = (t - 2) * (t - 3) < 0 ? 1 : 0;", [2, 3]),
        ("dx[0] = Math.Exp(-t) < 0.5 || t * t > 9 ? 1 : 0;", [Math.Log(2), 3]),
        ("dx[0] = Pulse(t, start) + Pulse(t, period);", [1.5, 2, 4, 4.5]),
        ("double u = t; if (x[0] > 0) u -= 2; dx[0] = u > 1 ? 1 : 0;", [1, 3]),
        ("double at = 1; if (x[0] > 0) at = 2; if (t > at) dx[0] = 1;", [1, 2]),
        ("double at = 1; if (!off) at = 2; double u = t - at; at = 5; if (u > 1 && t < at) dx[0] = 1;", [3, 5]),
        ("foreach (double dose in doses) dx[0] += Pulse(t, dose);", [2, 2.5, 5.5, 6]),
        ("foreach (var (at, size) in plan) { if (t < at) break; dx[0] += size; }", [3, 7]),
        ("for (int i = 0; i < x.Length; i++) if (t > doses[i]) dx[i] = 1;", [2, 5.5]),
        ("for (int i = 1; i <= count; i++) if (t > i * period) dx[0]++;", [4, 8]),
        ("int i = 0; while (i < doses.Length && doses[i] <= t) i++; dx[0] = i;", [2, 5.5]),
        ("int i = 0; while (doses[i] <= t) i++; dx[0] = i;", [2, 5.5]),
        ("double last = -9; foreach (double dose in doses) if (dose <= t) last = dose; dx[0] = t - last < 1 ? 1 : 0;", [2, 3, 5.5, 6.5]),
        ("int i = 0; while (i < count && doses[i] <= t) i++; if (i > 0 && t < doses[i - 1] + 1) dx[0] = 1;", [2, 3, 5.5, 6.5]),
        ("double next = start; while (next < t) next += period; dx[0] = next;", [1.5, 5.5, 9.5]),
        ("ReadOnlySpan<double> times = [1, period]; foreach (double at in times) if (t > at) dx[0]++;", [1, 4]),
        ("if (none != null && t > none[0] || t > 20 && t > doses[2] || t > 1) dx[0] = 1;", [1]),
        ("dx[0] = t % period < start ? 1 : 0;", [1.5, 4, 5.5, 8, 9.5]),
        ("dx[0] = t - period * Math.Floor(t / period) < 1 ? 1 : 0;", [1, 4, 5, 8, 9]),
        ("dx[0] = t - (int)(t / 4) * 4 < 1 ? 1 : 0;", [1, 4, 5, 8, 9]),
        ("double u = t; while (u >= period) u -= period; dx[0] = u < 1 ? 1 : 0;", [1, 4, 5, 8, 9]),
        ("dx[0] = t % 7 % 3 < 1 ? 1 : 0;", [1, 3, 4, 6, 7, 8]),
        ("dx[0] = Math.Ceiling((t - 1) / 3) + Math.Round(t / 5);", [1, 2.5, 4, 7, 7.5]),
        ("dx[0] = doses[(int)(t / 6)];", [6]),
        ("dx[0] = Math.Sin(t) > 0.5 ? 1 : 0;", [Pi / 6, 5 * Pi / 6, 13 * Pi / 6, 17 * Pi / 6]),
        ("dx[0] = Math.Max(0, start * Math.Cos(2 * Math.PI * t / 8));", [2, 6]),
        ("dx[0] = Math.Ceiling(Math.Sin(t) / 2);", [Pi, 2 * Pi, 3 * Pi]),

        // These are not translated.
        ("calls++; if (t > start) dx[0] = other(x[0]);", [1.5]),
        ("dx[0] = other(t < period ? 1 : 0) + Input(t);", [1.5, 4]),
        ("try { int k = 0; dx[k++] = Pulse(t, 3); } finally { }", [3, 3.5]),
        ("dx[0] = System.Linq.Enumerable.Sum(doses, dose => Pulse(t, dose));", [2, 2.5, 5.5, 6]),
        ("dx[0] = MathF.Floor((float)t / 4);", [4, 8]),
    ];

    private static readonly Lazy<List<CompiledProblem>> Problems = new(() => new Build(string.Concat(Cases.Select((each, i) => $$"""
        [SdeProblem(Dimension = 2)] partial class Known{{i}} { {{Members}} {{Term("Slow", each.Body)}} }
        [SdeProblem] partial class Unknown{{i}} { int Dimension { get; } = 2; {{Members}} {{Term("Diffusion", each.Body)}} }

        """))).Problems());

    public static TheoryData<string> Bodies => [.. Cases.Select(each => each.Body)];

    [Theory]
    [MemberData(nameof(Bodies))]
    public void EveryJumpAndKinkIsListed(string body)
    {
        int index = Array.FindIndex(Cases, each => each.Body == body);
        AssertListed(Cases[index].Times, Problems.Value[2 * index]);
        AssertListed(Cases[index].Times, Problems.Value[(2 * index) + 1]);
    }

    [Fact]
    public void ModelFileHasThemToo()
    {
        const string Model = """
            => A; piecewise(3, time >= start && time <= start + 0.25, 0)
            A => B; dark * A
            B => ; dark * B
            dark := piecewise(1, time - period * floor(time / period) < 1, 0)
            A = 1; B = 0; start = 2.5; period = 4
            """;
        var build = new Build("""[ReactionNetwork("model.txt")] partial class Network;""", Model);
        AssertListed([1, 2.5, 2.75, 4, 5, 8, 9], new CompiledProblem(build.Assembly.GetType("Network")!));
    }

    [Theory]
    [InlineData("dx[0] = Math.Sin(t) * Math.Exp(-t / period);")]
    [InlineData("for (int i = 0; i < count; i++) dx[i] = x[i] > start ? t : Math.Abs(x[i] - t);")]
    public void TermThatIsSmoothInTimeListsNone(string body) => Assert.DoesNotContain(
        "Breakpoints",
        new Build($"[SdeProblem(Dimension = 2)] partial class Problem {{ {Members} {Term("Slow", body)} }}").Text("Api"),
        StringComparison.Ordinal);

    private static void AssertListed(double[] times, CompiledProblem problem)
    {
        var list = new BreakpointList(0, 10, 1000);
        problem.Shape.Breakpoints!(list);
        Assert.All(times, time => Assert.Contains(list.Times, listed => Math.Abs(listed - time) < 1e-14));

        // A few needless ones are allowed, but not so many that they would pass by chance.
        int inside = list.Times.Where(time => time is > 0 and < 10).Select(time => Math.Round(time, 9)).Distinct().Count();
        Assert.InRange(inside, 1, 2 * times.Length);
    }

    private static string Term(string name, string body) => $"void {name}(double t, ReadOnlySpan<double> x, Span<double> dx) {{ {body} }}";
}
