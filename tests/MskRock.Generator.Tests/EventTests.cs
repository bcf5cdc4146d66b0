using MskRock.CompilerServices;
using MskRock.Generator.Tests.Harness;

namespace MskRock.Generator.Tests;

/// <summary>What kernels and shapes say of <c>[SdeEvent]</c> methods.</summary>
public class EventTests
{
    private const string Drift = "void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = 1;";

    private static readonly Lazy<CaseFile> Events = new(() => new CaseFile("Events"));

    private static readonly Lazy<CaseFile> Mistakes = new(() =>
        new CaseFile("EventMistakes", members => $"[SdeProblem(Dimension = 1)] partial class Problem {{ {Drift}\n{members} }}"));

    private static readonly (string Level, bool IsOnTimeAlone, double[] Times)[] Levels =
    [
        ("t - Dose", true, [2.5]),
        ("t % 4 - 1", true, [1, 4, 5, 8, 9]),
        ("Math.Sin(Math.PI * t / 4)", true, [4, 8]),
        ("(t - 2) * (7 - t)", true, [2, 7]),
        ("t >= Dose ? 1 : -1", true, [2.5]),
        ("t - Dose + other(0) * 0 + (t > 3 ? 0 : -9)", true, [3]),
        ("t - x[1]", true, []),
        ("t - x[0]", false, []),
        ("t > Dose ? x[0] - 1 : -1", false, [2.5]),
        ("Math.Min(t - 6, x[0])", false, [6]),
        ("other(x[1])", false, []),
    ];

    private static readonly Lazy<List<CompiledProblem>> Timed = new(() => new Build(string.Concat(Levels.Select((each, i) => $$"""
        [SdeProblem(Dimension = 2)] partial class Problem{{i}}
        {
            public double Dose = 2.5; public Func<double, double> other = y => y; {{Drift}}
            [SdeEvent] double Hit(double t, ReadOnlySpan<double> x) => {{each.Level}};
        }
        """))).Problems());

    public static TheoryData<string> EventCases => CaseFile.TitlesOf("Events");

    public static TheoryData<string> MistakeCases => CaseFile.TitlesOf("EventMistakes");

    public static TheoryData<string> LevelCases => [.. Levels.Select(each => each.Level)];

    // The scalar kernel calls the user's own methods.
    [Theory]
    [MemberData(nameof(EventCases))]
    public void LanesGiveWhatTheMethodsGive(string title)
    {
        Events.Value.AssertFindings(title);
        foreach (CompiledProblem problem in Events.Value.Problems(title))
        {
            Assert.Equal(title == "a handler that counts" ? 1 : 3, problem.Kernels.Count);
            var random = new Random(1);
            foreach ((IKernel kernel, int width) in problem.Kernels)
            {
                double[] x = [.. Enumerable.Range(0, 3 * width).Select(_ => (2 * random.NextDouble()) - 1)];
                double[][] together = Results(problem, kernel, width, x);
                for (int lane = 0; lane < width; lane++)
                {
                    double[] Lane(double[] values) => [.. values.Where((_, i) => i % width == lane)];
                    Assert.Equal(Results(problem, problem.Kernels[0].Kernel, 1, Lane(x)), together.Select(Lane));
                }
            }
        }
    }

    [Fact]
    public void EventsComeInTheOrderOfTheirDeclarations()
    {
        CompiledProblem neuron = Events.Value.Problems("with and without the time")[0];
        Assert.Equal(
            [("Spike", false, true), ("Silenced", true, false), ("Never", false, true)],
            neuron.Shape.Events.Select(each => (each.Name, each.Stops, each.HasHandler)));
        Assert.Equal([[1.75, -2.5, -1], [0, 4, 5], [2, 3, 5], [2, 3, 5]], Results(neuron, neuron.Kernels[0].Kernel, 1, [2, 3, 5]));
        Assert.Equal(
            ["First", "Second", "Third"], Events.Value.Problems("inherited, overridden and static")[0].Shape.Events.Select(each => each.Name));
    }

    [Fact]
    public void EventsCountAmongWhatMayThrowOrChangeSharedState()
    {
        Assert.False(Events.Value.Problems("with and without the time")[0].Shape.MayThrow);
        Assert.True(Events.Value.Problems("a condition that is not translated")[0].Shape.MayThrow);
        Assert.True(Events.Value.Problems("a handler that counts")[0].Shape.ChangesSharedState);
    }

    [Theory]
    [MemberData(nameof(MistakeCases))]
    public void MistakeIsReportedAtItsPlace(string title) => Mistakes.Value.AssertFindings(title);

    [Fact]
    public void MistakesCauseNoErrorsFromTheCompiler() => Assert.Empty(Mistakes.Value.Build.Complaints.Select(Build.Describe));

    [Theory]
    [MemberData(nameof(LevelCases))]
    public void TimesInALevelAreBreakpoints(string level)
    {
        int index = Array.FindIndex(Levels, each => each.Level == level);
        ProblemShape shape = Timed.Value[index].Shape;
        var list = new BreakpointList(0, 10, 1000);
        shape.Breakpoints?.Invoke(list);
        Assert.Equal(Levels[index].IsOnTimeAlone, shape.Events[0].IsOnTimeAlone);
        Assert.Equal(
            Levels[index].Times, list.Times.Select(time => Math.Round(time, 12)).Where(time => time is > 0 and < 10).Distinct().Order());
    }

    [Fact]
    public void EachPathLandsOnTheTimesThatItsOwnStateNames()
    {
        CompiledProblem problem = new Build("""
            [SdeProblem(Dimension = 2)] partial class Problem
            {
                void Slow(double t, ReadOnlySpan<double> x, Span<double> dx) => dx[0] = t % 1 > x[1] && t % 1 < x[1] + 1e-3 ? 1e3 : 0;
                [SdeEvent] double Instant(double t, ReadOnlySpan<double> x) => -Math.Abs(t - x[1]);
            }
            """).Problems()[0];
        var options = new SolverOptions { StepSize = 0.25, RandomStart = (random, x) => x[1] = 0.1 + (0.8 * random.NextDouble()) };
        Ensemble ensemble = problem.SolveEnsemble([0, 0], 3, 11, options);
        Assert.Equal(3, ensemble.Mean(^1)[0], 1e-5);
        Assert.Equal(1, ensemble.Event("Instant").MeanCount(^1));
        Assert.Equal(ensemble.Mean(^1)[1], ensemble.Event("Instant").MeanFirstTime, 1e-14);
    }

    [Fact]
    public void EveryPartOfAnEventTellsProblemsApart()
    {
        const string Source = "public double Limit = 1, Reset = 0; [SdeEvent] double Hit(ReadOnlySpan<double> x) => x[0] - Limit; "
            + "void OnHit(Span<double> x) => x[0] = Reset;";
        string[] variants =
        [
            "", Source, Source.Replace("[SdeEvent]", "[SdeEvent(Stops = true)]"), Source.Replace("Hit", "Miss"),
            Source.Replace("] -", "] +"), Source.Replace("] =", "] +="), Source.Replace("= 1,", "= 2,"), Source.Replace("= 0;", "= 3;"),
        ];
        var build = new Build(
            string.Concat(variants.Select((each, i) => $"[SdeProblem(Dimension = 1)] partial class P{i} {{ {Drift} {each} }}")));
        Assert.Distinct(build.Problems().Select(problem =>
        {
            var identity = new ProblemIdentity();
            problem.Shape.Describe!(identity);
            return string.Join(';', identity.Facts.Skip(1));
        }));
    }

    // The levels, and then the state after each event's handler.
    private static double[][] Results(CompiledProblem problem, IKernel kernel, int width, double[] x)
    {
        double[][] results = [new double[problem.Shape.Events.Length * width], .. problem.Shape.Events.Select(_ => x.ToArray())];
        ((IEventKernel)kernel).EvaluateConditions(0.5, x, results[0]);
        for (int i = 1; i < results.Length; i++)
        {
            ((IEventKernel)kernel).Handle(i - 1, 0.5, results[i], []);
        }

        return results;
    }
}
