namespace MskRock.CompilerServices;

/// <summary>The memory and the stage selection behind a generated <c>Stepper</c>.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class StepEngine<TKernel>
    where TKernel : struct, IKernel
{
    // Tables for this many stages are made at once, so that a step allocates only when it passes every count before it and this.
    private const int ReadyStages = 1024;
    private readonly Scheme scheme;
    private readonly StepPlan plan;
    private readonly StageSelector<OneLane> stages;
    private readonly DriftMonitor<OneLane>? outer, inner;
    private readonly LaneBuffer next, kick;
    private readonly int noiseDimension;
    private TKernel kernel;
    private bool warm;

    /// <summary>Checks the options, and makes all the memory that steps need.</summary>
    public StepEngine(ProblemShape shape, TKernel kernel, SolverOptions? options)
    {
        this.kernel = kernel;
        scheme = new Scheme(shape, options ?? new SolverOptions());
        noiseDimension = shape.NoiseDimension;
        plan = scheme.CreatePlan(1, scheme.FixedStages is null ? ReadyStages : 2);
        stages = new StageSelector<OneLane>(plan, scheme);
        (next, kick) = (new(shape.Dimension, 1), new(shape.HasNoise ? shape.Dimension : 0, 1));
        if (scheme.FixedStages is null)
        {
            (var terms, var workspace) = (new LaneKernel<OneLane>(kernel, scheme, plan), new Workspace<OneLane>(scheme));
            outer = new(Drift<OneLane>.Outer(terms), terms, workspace);
            inner = Drift<OneLane>.Inner(terms) is { } fast ? new(fast, terms, workspace) : null;
        }
    }

    /// <summary>Takes one step in place. If it throws, the state is as it was.</summary>
    [MethodImpl(Jit.Hot)]
    public void Advance(double t, double stepSize, Span<double> x, ReadOnlySpan<double> dW)
    {
        Require.Finite(t);
        Require.StepSize(stepSize);
        Require.Vector(x, next.Items, "dimension");
        Require.Vector(dW, noiseDimension, "noise dimension");
        if (!warm || outer is not null || t + stepSize == t)
        {
            Prepare(t, stepSize, x);
        }

        Span<double> result = next.Flat;
        kernel.Advance(plan, t, stepSize, 1, x, dW, result, kick.Flat);
        if (Require.FirstNotFinite(result) >= 0)
        {
            throw Unstable(t);
        }

        for (int i = 0; i < result.Length; i++)
        {
            x[i] = result[i];
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Prepare(double t, double stepSize, ReadOnlySpan<double> x)
    {
        if (t + stepSize == t)
        {
            throw Require.OutOfRange(nameof(stepSize), stepSize, "a step large enough to advance t");
        }

        if (!warm)
        {
            FastIndicesProbe.Check(kernel, scheme, t, x);
        }

        if (outer is not null)
        {
            double slow = Stiffness(outer, t, stepSize, x), fast = inner is null ? 0 : Stiffness(inner, t, stepSize, x);
            if (stages.Choose(OneLane.Of(slow), OneLane.Of(fast), 1) != 0)
            {
                string cause = Rejections.Explain(double.IsNaN(slow + fast) ? Cause.BadBound : Cause.TooManyStages, slow + fast, "the state");
                throw new SolverException(Require.Text($"The step from t = {t:G9} failed: {cause}"), t, 0, -1);
            }
        }

        warm = true;
    }

    private double Stiffness(DriftMonitor<OneLane> monitor, double t, double stepSize, ReadOnlySpan<double> x)
    {
        if (warm || monitor.Drift.Shape.Bound is not null)
        {
            monitor.Estimate(t, stepSize, MemoryMarshal.Cast<double, OneLane>(x), 1);
        }
        else
        {
            monitor.Start(t, stepSize, MemoryMarshal.Cast<double, OneLane>(x), 1);
        }

        return stepSize * (double)monitor.SafeRadius;
    }

    private SolverException Unstable(double t)
    {
        int component = Require.FirstNotFinite(next.Flat);
        return new SolverException(
            Require.Text($"The step from t = {t:G9} made {scheme.NameOf(component)} NaN or infinite. ")
                + "Use a smaller step or more stages, or use Solve, which retries.",
            t,
            component,
            -1);
    }
}
