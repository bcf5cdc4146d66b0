namespace MskRock.Stability;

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
    Amplified,
    BadBound,
    TooManyStages,
    FixedStages,
    Unsettled,
}

/// <summary>Each lane's latest cause of rejection, and what to tell the user if it ends the path.</summary>
internal sealed class Rejections(Scheme scheme, int width)
{
    private readonly (Cause Cause, double Figure)[] latest = new (Cause, double)[width];

    /// <summary>The lanes that halving cannot help.</summary>
    public int Hopeless { get; set; }

    public static string Explain(Cause cause, double figure, string component) => cause switch
    {
        Cause.NotFinite =>
            $"{component} became NaN or infinite, however small the step. Either the solution blows up, or a method left its domain "
            + "(such as the square root of a negative number). Check the equations, or end earlier.",
        Cause.Undefined =>
            $"a method returns NaN for {component} just past this time, however small the step. It left its domain (such as the square "
            + "root of a negative number): check the equations, or guard the argument with Math.Max.",
        Cause.Oscillation =>
            Require.Text($"the problem is oscillatory, with eigenvalues near ±{figure:G3}i, and steps of this size change the amplitude ")
            + "and the phase. Leave StepSize out to have it chosen, or use one well below 1/(ω²·(t1 − t0)) for that frequency ω.",
        Cause.Amplified =>
            "steps of this size amplify a mode that shorter ones do not, most likely an oscillation. Use a step well below its period, or "
            + "call Solve without a StepSize to have one chosen.",
        Cause.BadBound =>
            "FastSpectralRadius or SlowSpectralRadius returned NaN, infinity or a negative number. Return a finite bound, or remove "
            + "the method to have the radius estimated.",
        Cause.TooManyStages =>
            Require.Text($"the step times the spectral radius is {figure:G3}, which needs more than {StageRule.MostStages:N0} stages or ")
            + Require.Text($"{StageRule.MostEvaluations:N0} fast evaluations a step. Reduce StepSize, or check whether {component} blows up."),
        Cause.FixedStages =>
            "the fixed stage counts are far too few for this stiffness. Raise Stages, leave them to be chosen, or reduce StepSize.",
        _ =>
            $"the step was halved to the limit on retries, and was still unstable. The solution probably blows up; {component} is the "
            + "largest. Check the equations, or end earlier. If it does not, reduce StepSize or Tolerance, or move the stiffest terms "
            + "into Fast.",
    };

    public Cause CauseOf(int lane) => latest[lane].Cause;

    public void Record<T>(int lanes, Cause cause, T figures)
        where T : unmanaged
    {
        foreach (int lane in LaneSet.Each(lanes))
        {
            latest[lane] = (cause, LaneSet.At(ref figures, lane));
        }

        Hopeless |= cause is Cause.TooManyStages or Cause.Amplified ? lanes : 0;
    }

    /// <summary>Blames the first of some values that is not finite.</summary>
    public void Blame<T>(int lanes, Cause cause, ReadOnlySpan<T> values)
        where T : unmanaged
    {
        foreach (int lane in LaneSet.Each(lanes))
        {
            latest[lane] = (cause, Worst(MemoryMarshal.Cast<T, double>(values), lane));
        }
    }

    /// <summary>Returns the lanes on which a term's values are NaN.</summary>
    [MethodImpl(Jit.Hot)]
    public int BlameNaN<T>(int lanes, ReadOnlySpan<T> values)
        where T : unmanaged, ILanes<T>
    {
        T size = default;
        foreach (T value in values)
        {
            size += T.Abs(value);
        }

        Blame(lanes &= ~T.Where(size >= default(T)), Cause.Undefined, values);
        return lanes;
    }

    /// <summary>Returns the lanes whose steps end where the diffusion is NaN.</summary>
    [MethodImpl(Jit.Inline)]
    public int BlameNoise<T>(LaneKernel<T> kernel, double t, ReadOnlySpan<T> end, ReadOnlySpan<T> dW, Span<T> scratch, int lanes)
        where T : unmanaged, ILanes<T>
    {
        if (!scheme.Shape.NoiseIsRestricted || lanes == 0)
        {
            return 0;
        }

        scratch.Clear();
        kernel.Diffusion(t, end, dW, scratch, lanes);
        return BlameNaN<T>(lanes, scratch);
    }

    /// <summary>Describes the end of a path whose last good state is in <paramref name="states"/>.</summary>
    public SolverException Failure(int lane, long path, double t, ReadOnlySpan<double> states)
    {
        (Cause cause, double figure) = latest[lane];
        bool isNaN = cause is Cause.NotFinite or Cause.Undefined;
        int component = isNaN ? (int)figure : Worst(states, lane);
        string hint = isNaN && scheme.Forbidden.Length > 0 ? " Fast also gets NaN if it reads outside FastIndices." : "";
        hint += cause is Cause.NotFinite or Cause.Ruined && scheme.IsMultirate
            ? " If Method.SkRock succeeds, the split is unstable: change which terms are fast."
            : "";
        return SolverException.OfAPath(path, t, component, Explain(cause, figure, scheme.NameOf(component)) + hint);
    }

    /// <summary>Describes a single step that failed, whose last try ended in <paramref name="end"/>.</summary>
    public SolverException FailureOfAStep(double t, ReadOnlySpan<double> end)
    {
        ((Cause cause, double figure), int component) = (latest[0], Worst(end, 0));
        string name = scheme.NameOf(component), outcome = double.IsFinite(end[component]) ? Require.Text($"took {name} to {end[component]:G3}") : $"made {name} NaN or infinite";
        string explanation = cause switch
        {
            Cause.Amplified or Cause.BadBound or Cause.TooManyStages or Cause.FixedStages => Explain(cause, figure, name),
            Cause.Oscillation => Require.Text($"a mode oscillates at a rate near {figure:G3}, and steps this long make it grow. Use a step well below its period."),
            _ when scheme.Jacobian is not null =>
                $"the drift is too far from linear over it, or a mode grows too fast, and it {outcome}. Use a smaller step, or use Advance or Solve, which can shorten theirs.",
            _ when scheme.FixedStages is not null => $"it was unstable, and {outcome}. Use a smaller step, raise Stages, or leave them to be chosen.",
            _ => $"it was unstable however many stages it took, and {outcome}. Use a smaller step, or use Advance or Solve, which can shorten theirs.",
        };
        return new SolverException(Require.Text($"The step from t = {t:G9} failed: {explanation}"), t, component, -1);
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
