namespace MskRock.Tests.Failures;

/// <summary>Scaling a component by a power of two is exact, so any verdict that changes shows a norm that depends on units.</summary>
public partial class ScaledUnitsTests
{
    private static readonly SolverOptions Options = new() { StepSize = 0.02, Seed = 5, KeepPaths = true, OnWarning = _ => { } };

    public static TheoryData<Trouble, Method> Cases => new()
    {
        { Trouble.Wall, Method.MskRock }, { Trouble.Wall, Method.SkRock }, { Trouble.Cubic, Method.MskRock },
        { Trouble.Cubic, Method.SecondOrder }, { Trouble.Switch, Method.MskRock }, { Trouble.Switch, Method.SkRock },
        { Trouble.Coupling, Method.MskRock }, { Trouble.Coupling, Method.SecondOrder },
    };

    public enum Trouble
    {
        Wall,
        Cubic,
        Switch,
        Coupling,
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void VerdictsDoNotChangeWithAComponentsUnits(Trouble trouble, Method method)
    {
        Ensemble plain = Solve(1, 1);
        Assert.True(plain.Statistics.RetriedSteps > 0 || plain.Statistics.MaxStages > 1, "The guards had nothing to do.");
        foreach ((double a, double b) in new (double, double)[] { (Math.ScaleB(1, 40), 1), (1, Math.ScaleB(1, 40)), (Math.ScaleB(1, -70), 1024) })
        {
            Ensemble scaled = Solve(a, b);
            Assert.Equal(Work(plain), Work(scaled));
            Assert.All(Enumerable.Range(0, 12), path => Assert.Equal(plain.PathState(path, ^1)[0], scaled.PathState(path, ^1)[0] / a));
        }

        Ensemble Solve(double a, double b) => new Scaled(trouble, a, b).SolveEnsemble([0.5 * a, b], 0, 2, 12, Options with { Method = method });

        static (long, long, long, long) Work(Ensemble run) =>
            (run.FailedPaths, run.Statistics.Steps, run.Statistics.RetriedSteps, run.Statistics.FastEvaluations);
    }

    /// <summary>The state is (a·u, b·v).</summary>
    [SdeProblem(Dimension = 2)]
    private sealed partial class Scaled(Trouble trouble, double a, double b)
    {
        private void Fast(ReadOnlySpan<double> x, Span<double> dx)
        {
            (double u, double v) = (x[0] / a, x[1] / b);
            dx[0] = a * (trouble == Trouble.Wall ? (u < 0 ? -1e5 * u : 0)
                : trouble == Trouble.Cubic ? -300 * u * u * u - 100 * (u - v)
                : trouble == Trouble.Switch ? -1e4 * (u - (v < 0.5 ? 3 : 1))
                : -1e5 * (u - v));
        }

        private void Slow(ReadOnlySpan<double> x, Span<double> dx)
        {
            (double u, double v) = (x[0] / a, x[1] / b);
            dx[0] = trouble == Trouble.Wall ? -a : 0;
            dx[1] = b * (trouble == Trouble.Coupling ? 400 * (2 - u) : -v * v * v - 0.1 * u - 0.3);
        }

        private void Diffusion(ReadOnlySpan<double> x, Span<double> g) =>
            (g[0], g[1]) = (trouble == Trouble.Wall ? a : 0, trouble == Trouble.Cubic ? 3 * b : 0.05 * b);
    }
}
