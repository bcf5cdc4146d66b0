using MskRock.CompilerServices;
using MskRock.Generator.Tests.Harness;
using MskRock.Paths;
using MskRock.Rows;
using MskRock.Runs;
using MskRock.Simd;

namespace MskRock.Generator.Tests;

/// <summary>A term by rows gives the bits of the user's method, or else is not taken so, and says why.</summary>
public class RowFormTests
{
    private const int Cells = 2600, RandomBodies = 12;
    private const string Each = "for (int i = 1; i < n - 1; i++)";

    private static readonly string[] OnVectors =
    [
        "for (int i = 0; i < n; i++) dx[i] = x[(i + n - 1) % n] + x[i / 2] * 0 + k[i];",
        "for (int i = 0, last = x.Length - 1; i <= last; i++) { if (i == 0 || i == last) continue; dx[i] = x[i + 1] - x[i - 1]; }",
        $"{Each} dx[i] = k[i] > 0.5 ? x[i - 1] : x[i + 1];",
        $"{Each} {{ int from = wall[i] ? i : i - 1; dx[i] = x[from] * t; }}",
        $"{Each} {{ double sum = 0; for (int j = -1; j <= 1; j++) sum += k[j + 1] * x[i + j]; dx[i] = sum; }}",
        $"{Each} {{ dx[i - 1] += x[i]; dx[i + 1] -= 0.3 * x[i]; dx[i] *= 1.1; }}",
        "for (int i = 0; i < n / 2; i++) (dx[i], dx[n / 2 + i]) = (x[n / 2 + i], -x[i]);",
        $"bool on = x[3] > 0; {Each} if (on && i > 40 && x[i] > x[i - 40]) dx[i] = Math.Abs(x[i] - i);",
        $"if (t > 1) {{ {Each} dx[i] = 1; }} else {{ dx[5] = x[n - 1]; {Each} dx[i] -= x[i]; }}",
        $"if (n < 3) throw new InvalidOperationException(); if (n > 9000) return; {Each} dx[i] = Flux(x, i + 1) - Flux(x, i);",
        "for (int a = 0; a < 13; a++) for (int b = 1; b < 10; b++) for (int c = 0; c < 20; c++) dx[(a * 10 + b) * 20 + c] = a * x[(a * 10 + b - 1) * 20 + c];",
        "x.CopyTo(dx); dx.Slice(100, 50).Fill(2); dx[^1] = 0;",
        "for (int turns = 0; turns < n; turns++) { double trace = x[turns], firstRow = 2, At = 3, endTurn = 4; dx[turns] = trace * firstRow + At - endTurn; }",
        $"{Each} {{ double stage = x[i], total = 2, nextRow = 3; dx[i] = stage; dx[i] += total * nextRow; }}",
        $"{Each} dx[i] = x[i]; for (int i = 700; i < 1500; i++) dx[i] = 2 * x[i + 1]; dx[1030] += 1;",
        $"{Each} {{ double sum = 0; for (int j = i * i / n; j < (i + 1) * (i + 1) / n + 1 && j < n; j++) sum += k[j] * x[i - 1] + j; dx[i] = sum; }}",
        "for (int i = 0; i < 500; i++) { double sum = 0; for (int j = 5 * i; j < 5 * i + 2 + i / 170; j++) sum += k[j] * x[i + j - 5 * i]; dx[i] = sum; }",
        "for (int i = 0; i < 800; i++) { double s = x[i]; for (int j = 0; j < i / 21 % 3; j++) s += 1; for (int j = i / 21 % 3; j < 2; j++) s *= 3; dx[i] = s; }",
        "for (int i = 0; i < 800; i++) dx[i] = k[i < 200 ? 3 * i : n - i] * x[i] + k[i / 300] * (i > 700 ? k[2 * i] : 1);",
        $"{Each} dx[i] = k[i * i / n] * x[i] + k[i];",
        $"{Each} dx[i] = absent is null ? x[i] : 0;",
    ];

    private static readonly string[] ByRows =
    [
        $"{Each} dx[i] = Math.Sin(0.01 * i) * x[i] + single[i];",
        "for (int i = 0; i < n; i += 2) { dx[i] = x[i + 1]; dx[i + 1] = -x[i]; }",
        "for (int i = 0; i < n; i++) dx[order[i]] += x[i];",
        "foreach (int i in order) dx[i] = x[order[i]] * k[order[i]];",
        "for (int i = 0; i < n; i++) for (int j = order[i] % 3; j < 4; j++) dx[Math.Min(i + j, n - 1)] += x[i];",
        "for (int i = 0; i < n; i++) dx[n - 1 - i] = x[i];",
    ];

    // The generator finds rows, but the trace gives them up.
    private static readonly string[] GivenUp =
    [
        $"{Each} dx[i] = n < 0 ? absent!.Length : x[i];",
        "for (int i = 0; i < n / 2; i++) { dx[i + n / 4] += x[i]; dx[i + 600] *= 0.5; }",
    ];

    private static readonly (string Body, string Reason)[] Whole =
    [
        ($"double sum = 0; {Each} sum += x[i]; {Each} dx[i] = sum - x[i];", "from turn to turn"),
        ($"double left = 0; {Each} {{ dx[i] = x[i] - left; left = x[i]; }}", "from turn to turn"),
        ($"{Each} {{ if (k[i] > 0.99) break; dx[i] = x[i]; }}", "from turn to turn"),
        ("int i = 0; for (; i < n - 1; i++) dx[i] = x[i]; dx[i] = 1;", "from turn to turn"),
        ($"{Each} dx[i] = dx[i - 1] + x[i];", "reads one component of its output"),
        ("for (int i = n - 1; i >= 0; i--) dx[i] = x[i];", "does not count upwards"),
        ($"{Each} dx[i] = k[(int)Math.Abs(x[i])];", "depends on the state"),
        ($"Span<double> f = stackalloc double[2]; {Each} {{ f[0] = x[i]; dx[i] = f[0]; }}", "local array"),
    ];

    private static readonly string[] Bodies =
        [.. OnVectors, .. ByRows, .. GivenUp, .. Whole.Select(each => each.Body), .. Enumerable.Range(0, RandomBodies).Select(seed => RandomBody(new(seed)))];

    private static readonly Lazy<Build> Compiled = new(() => new(Build.Compile(Bodies.Select((body, number) => Build.Parse(Source(body, number), $"{number}")))));

    public static TheoryData<string> All => [.. Bodies];

    [Theory]
    [MemberData(nameof(All))]
    public void RowsAreFoundWhereTheyAreSound(string body)
    {
        int number = Array.IndexOf(Bodies, body);
        object problem = Activator.CreateInstance(Compiled.Value.Assembly.GetType($"Problem{number}")!)!;
        double[] x = [.. Enumerable.Range(0, Cells).Select(i => Math.Sin(i * i % 101))], expected = new double[Cells], actual = new double[Cells];
        problem.GetType().GetMethod("Slow")!.CreateDelegate<Drift>(problem)(0.5, x, expected);

        Kernels kernels = ((IProblem)problem).CreateSolver().Kernels;
        Run run = kernels.Prepare(x, 0, 1, new() { StepSize = 1 });
        var kernel = kernels.Scalar(run);
        kernel.EvaluateSlow(0.5, x, actual);
        Assert.Equal(expected, actual);

        // In a step, the term's last pass is also the stage's.
        var plan = run.Scheme.CreatePlan(1, 4);
        plan.SetStages<OneLane>(1, 5, 2);
        kernels.Scalar().Advance(plan, 0.5, 0.01, 1, x, [], expected, []);
        kernel.Advance(plan, 0.5, 0.01, 1, x, [], actual, []);
        Assert.Equal(expected, actual);

        string reason = Array.Find(Whole, each => each.Body == body).Reason;
        Assert.Equal(reason is null && !GivenUp.Contains(body), kernel is RowKernel);
        string said = string.Concat(Compiled.Value.Findings.Where(each => each.Id == "MSK016" && each.Location.GetLineSpan().Path == $"{number}"));
        Assert.True(reason is null ? said == "" : said.Contains(reason, StringComparison.Ordinal), said);
        if (OnVectors.Contains(body) || ByRows.Contains(body))
        {
            string text = string.Concat(Compiled.Value.Generated.Where(tree => tree.ToString().Contains($"MskRockSlowRows(global::Problem{number} ", StringComparison.Ordinal)));
            Assert.Equal(OnVectors.Contains(body), text.Contains("AreStraight", StringComparison.Ordinal));
        }
    }

    private delegate void Drift(double t, ReadOnlySpan<double> x, Span<double> dx);

    private static string Source(string body, int number) => Build.Usings + $$"""
        using System.Linq;
        [SdeProblem] sealed partial class Problem{{number}}
        {
            readonly int n = {{Cells}};
            readonly double[] k = Enumerable.Range(0, {{Cells}}).Select(i => Math.Abs(Math.Sin(0.02 * i))).ToArray();
            readonly float[] single = Enumerable.Range(0, {{Cells}}).Select(i => 0.1f * i).ToArray();
            readonly bool[] wall = Enumerable.Range(0, {{Cells}}).Select(i => i % 70 == 0).ToArray();
            readonly int[] order = Enumerable.Range(0, {{Cells}}).Select(i => i ^ 5).ToArray();
            readonly double[]? absent = Array.Empty<double[]>().FirstOrDefault();
            int Dimension => n;
            double Flux(ReadOnlySpan<double> x, int face) { if (face == 1) return 0; return k[face] * (x[face] - x[face - 1]); }
            public void Slow(double t, ReadOnlySpan<double> x, Span<double> dx) { {{body}} }
        }
        """;

    private static string RandomBody(Random random)
    {
        return string.Concat(Enumerable.Range(0, 3).Select(_ => $"for (int i = 2; i < n - 2; i++) {{ double v = {Value(2)}; {Statement(2)} {Statement(1)} }} "));

        string Any(params string[] choices) => choices[random.Next(choices.Length)];

        string Index() => Any("i", "i - 1", "i + 2", "(i + 30) % n", "order[i]", "7", "wall[i] ? i : i + 1", "Math.Max(i - 50, 0)");

        string Test(int depth) => depth == 0 ? Any("i > 1030", "wall[i]", "k[i] < 0.4", $"x[{Index()}] > 0", "t < 1", "i % 90 == 3")
            : Any(Test(0), $"({Test(0)} && {Test(depth - 1)})", $"({Test(0)} || !({Test(depth - 1)}))", $"(({Test(0)}) ^ ({Test(0)}))");

        string Value(int depth) => depth == 0 ? Any($"x[{Index()}]", $"x[{Index()}]", $"k[{Index()}]", "t", "0.3 * i", "(double)(i / 40)")
            : Any($"({Value(depth - 1)} - {Value(depth - 1)})", $"{Value(depth - 1)} * {Value(0)}", $"({Test(1)} ? {Value(depth - 1)} : {Value(0)})", $"Math.Max({Value(0)}, {Value(0)})");

        string Statement(int depth) => depth == 0 ? Any($"dx[i] += v * {Value(1)};", $"dx[i + 1] -= {Value(1)};", $"dx[i] = {Value(0)} + v;")
            : Any(Statement(0), $"if ({Test(1)}) {{ v += {Value(0)}; }} {Statement(0)}", $"if ({Test(1)}) {{ {Statement(depth - 1)} }} else {{ {Statement(0)} }}");
    }
}
