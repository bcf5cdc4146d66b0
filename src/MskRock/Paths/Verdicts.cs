using MskRock.Errors;
using MskRock.Runs;
using MskRock.Simd;
using MskRock.Stages;

namespace MskRock.Paths;

/// <summary>Why a step was rejected.</summary>
internal enum Cause
{
    NotFinite,
    Undefined,
    Ruined,
    Sudden,
    Uncovered,
    Growth,
    Oscillation,
    BadBound,
    TooManyStages,
    FixedStages,
}

/// <summary>Each lane's latest cause of rejection, and whether halving may still cure it.</summary>
internal sealed class Verdicts(Scheme scheme, int width)
{
    // Limits for one step of the grid. Closing in on a jump ruins one step at each depth; a relapse is one at a depth already seen.
    private const int MostHalvings = 48, MostRetries = 4096, MostRelapses = 12;
    private readonly (Cause Cause, double Figure)[] latest = new (Cause, double)[width];
    private readonly (int Retries, int Relapses, int Deepest)[] effort = new (int, int, int)[width];

    /// <summary>The lanes that halving cannot help.</summary>
    public int Hopeless { get; set; }

    public static string Explain(Cause cause, double figure, int component) => Require.Text(cause switch
    {
        Cause.NotFinite =>
            $"component {component} became NaN or infinite, however small the step. Either the solution blows up, or a method left its domain (such as the square root of a negative number). Check the equations, or end earlier.",
        Cause.Undefined =>
            $"a method returns NaN just past this time, however small the step. It left its domain (such as the square root of a negative number): check the equations, or guard the argument with Math.Max.",
        Cause.Oscillation =>
            $"the problem is oscillatory, with eigenvalues near ±{figure:G3}i, and this method is unsuited to that: it changes the amplitude and the phase at every step. Use a StepSize well below 1/(ω²·(t1 − t0)) for that frequency ω, or another solver.",
        Cause.BadBound =>
            $"FastSpectralRadius or SlowSpectralRadius returned NaN, infinity or a negative number. Return a finite bound, or remove the method to have the radius estimated.",
        Cause.TooManyStages =>
            $"StepSize times the spectral radius is {figure:G3}, which needs more than {StageRule.MostStages:N0} stages or {StageRule.MostEvaluations:N0} fast evaluations a step. Reduce StepSize, or check whether component {component} blows up.",
        Cause.FixedStages =>
            (FormattableString)$"the fixed stage counts are far too few for this stiffness. Raise Stages, leave them to be chosen, or reduce StepSize.",
        _ =>
            $"the step was halved to the limit on retries, and was still unstable. The solution probably blows up; component {component} is the largest. Check the equations, or end earlier. If it does not, reduce StepSize or move the stiffest terms into Fast.",
    });

    public void Record<T>(int lanes, Cause cause, T figures)
        where T : unmanaged
    {
        foreach (int lane in LaneSet.Each(lanes))
        {
            latest[lane] = (cause, LaneSet.At(ref figures, lane));
            Hopeless |= cause == Cause.TooManyStages ? 1 << lane : 0;
        }
    }

    /// <summary>Counts a retry of a step that has been halved so often already, and says whether it is within the limits.</summary>
    public bool MayRetry(int lane, int halvings)
    {
        (int retries, int relapses, int deepest) = halvings == 0 ? (0, 0, -1) : effort[lane];
        relapses += halvings <= deepest && latest[lane].Cause is Cause.NotFinite or Cause.Ruined ? 1 : 0;
        effort[lane] = (retries + 1, relapses, Math.Max(deepest, halvings));
        return halvings < MostHalvings && retries < MostRetries && relapses <= MostRelapses && ((Hopeless >> lane) & 1) == 0;
    }

    public void RecordNotFinite(int lanes, ReadOnlySpan<double> states)
    {
        foreach (int lane in LaneSet.Each(lanes))
        {
            latest[lane] = (Cause.NotFinite, Worst(states, lane));
        }
    }

    /// <summary>Describes the end of a path whose last good state is in <paramref name="states"/>.</summary>
    public SolverException Failure(int lane, long path, double t, ReadOnlySpan<double> states)
    {
        (Cause cause, double figure) = latest[lane];
        int component = cause is Cause.NotFinite or Cause.Undefined && figure >= 0 ? (int)figure : Worst(states, lane);
        string hint = cause is Cause.NotFinite or Cause.Undefined && scheme.Forbidden.Length > 0 ? " Fast also gets NaN if it reads outside FastIndices." : "";
        hint += cause is Cause.NotFinite or Cause.Ruined && scheme.IsMultirate ? " If Method.SkRock succeeds, the split is unstable: change which terms are fast." : "";
        return new SolverException(Require.Text($"Path {path} failed at t = {t:G9}: {Explain(cause, figure, component)}{hint}"), t, component, path);
    }

    // The first component that is not finite, or else the largest.
    private int Worst(ReadOnlySpan<double> states, int lane)
    {
        int worst = lane;
        for (int at = lane; at < states.Length && double.IsFinite(states[worst]); at += width)
        {
            worst = Math.Abs(states[at]) <= Math.Abs(states[worst]) ? worst : at;
        }

        return worst / width;
    }
}
