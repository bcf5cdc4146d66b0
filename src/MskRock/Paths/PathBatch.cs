using System.Runtime.CompilerServices;
using MskRock.CompilerServices;
using MskRock.Noise;
using MskRock.Runs;
using MskRock.Simd;
using MskRock.Stiffness;

namespace MskRock.Paths;

/// <summary>Solves as many paths at a time as there are lanes. One thread uses it, for one batch after another.</summary>
internal abstract class PathBatch(Run run, int width)
{
    public int Width => width;

    /// <summary>The states at the run's times, laid out by time, component and lane.</summary>
    public double[][] Saved { get; } = Array.ConvertAll(run.Times, _ => new double[checked(run.Shape.Dimension * width)]);

    /// <summary>Each lane's failure, or null if its path finished.</summary>
    public SolverException?[] Failures { get; } = new SolverException?[width];

    /// <summary>Called after each step of the grid with the fraction of the interval that is done.</summary>
    public Action<double>? OnStep { get; set; }

    public abstract void Solve(long firstPath, int paths, CancellationToken cancellation);

    public abstract Tally TallyOf(int lane);
}

/// <summary>
/// The lanes walk the grid together. Lanes that reject a step redo it in halves while the others wait, so time is the same
/// on all lanes that are moving, and no lane's arithmetic depends on another's.
/// </summary>
internal sealed class PathBatch<TKernel, T> : PathBatch
    where TKernel : struct, IKernel
    where T : unmanaged, ILanes<T>
{
    // A state that leaps by this factor in one step may have met stiffness that neither end shows. It may also be right.
    private const double Leap = 1000;
    private const int LeapHalvings = 5;
    private readonly Run run;
    private readonly StepPlan plan;
    private readonly StageSelector<T> stages;
    private readonly StiffnessGuard<T> guard;
    private readonly Verdicts verdicts;
    private readonly BrownianIncrements<T> noise;
    private readonly bool reused;
    private readonly LaneBuffer kicks;
    private TKernel kernel;
    private LaneBuffer state, next;
    private LaneTally<T> tally;
    private T peak;
    private double opening;
    private int alive;
    private long firstPath;
    private CancellationToken cancellation;

    /// <summary>Pass <paramref name="reused"/> if there will be more than one batch.</summary>
    public PathBatch(TKernel kernel, Run run, bool reused)
        : base(run, T.Count)
    {
        (this.kernel, this.run, this.reused) = (kernel, run, reused);
        verdicts = new Verdicts(run.Scheme, T.Count);
        plan = run.Scheme.CreatePlan(T.Count, 16);
        kicks = new(run.Shape.Dimension, T.Count);
        stages = new StageSelector<T>(plan, run.Scheme);
        NoiseProbe<T>? probe = run.Shape.HasNoise ? new NoiseProbe<TKernel, T>(kernel, run.Scheme) : null;
        guard = new StiffnessGuard<T>(run.Scheme, DriftSet.Of<TKernel, T>(kernel, run.Scheme, plan), probe, stages, verdicts);
        noise = new BrownianIncrements<T>(run.Shape.NoiseDimension, run.Grid);
        (state, next) = (new(run.Shape.Dimension, T.Count), new(run.Shape.Dimension, T.Count));
    }

    public override Tally TallyOf(int lane) => tally.Of(lane, run.Scheme, guard);

    [MethodImpl(Jit.Hot)]
    public override void Solve(long firstPath, int paths, CancellationToken cancellation)
    {
        (this.firstPath, this.cancellation, alive) = (firstPath, cancellation, LaneSet.First(paths));
        Begin();
        (double position, double t) = (0, run.Grid.Start);
        for (int save = 0; save < run.Times.Length; save++)
        {
            double target = run.Positions[save];
            while (position < target && alive != 0)
            {
                double end = position >= 1 ? Math.Floor(position) + 1 : position < opening ? opening : Math.ScaleB(2, Math.ILogB(position));
                double tEnd = end >= target ? run.Times[save] : run.Grid.TimeOf(end);
                end = Math.Min(end, target);
                Advance(position, end, t, tEnd, alive, 0);
                (position, t) = (end, tEnd);
                OnStep?.Invoke(position / run.Positions[^1]);
            }

            state.Flat.CopyTo(Saved[save]);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Begin()
    {
        (tally, peak, verdicts.Hopeless) = (default, default, 0);
        Array.Clear(Failures);
        noise.Reset(run.Options.Seed, firstPath);
        Span<T> x = state.As<T>();
        for (int i = 0; i < x.Length; i++)
        {
            x[i] = T.Of(run.Start[i]);
            peak = T.Max(peak, T.Abs(x[i]));
        }

        if (opening > 0)
        {
            guard.Reset();
            return;
        }

        double h = Math.Min(run.Grid.StepSize, run.Times[^1] - run.Grid.Start);
        guard.Start(run.Grid.Start, h, x, reused);
        if (run.Scheme.FixedStages is null && guard.Choose(h, guard.OuterRadius, guard.InnerRadius, 1) != 0)
        {
            // Every path would end the same way, so this is no path's own failure.
            throw verdicts.Failure(0, firstPath, run.Grid.Start, state.Flat);
        }

        // Far from the fast equilibrium the stages overshoot, so the run opens with steps that double from about 1/ρ.
        T radius = guard.OuterRadius + guard.InnerRadius;
        double stiffness = run.Grid.StepSize * LaneSet.At(ref radius, 0);
        opening = stiffness > 1.01 && double.IsFinite(stiffness) ? Math.ScaleB(1, -(int)Math.Ceiling(Math.Log2(stiffness / 1.01))) : 1;
    }

    [MethodImpl(Jit.Hot)]
    private void Advance(double from, double to, double t, double tEnd, int lanes, int halvings)
    {
        cancellation.ThrowIfCancellationRequested();
        double h = (to - from) * run.Grid.StepSize;
        int planned = guard.TooLong(h, lanes);
        int rejected = planned == lanes ? 0 : guard.Prepare(t, h, state.As<T>(), lanes & ~planned), moving = lanes & ~planned & ~rejected;
        if (moving != 0)
        {
            rejected |= Attempt(from, to, t, tEnd, moving, halvings);
        }

        if ((rejected | planned) != 0)
        {
            verdicts.Record(planned, Cause.Sudden, peak);
            tally.CountRetry(T.Mask(rejected));
            Retry(from, to, t, tEnd, rejected | planned, moving, halvings);
        }
    }

    [MethodImpl(Jit.Hot)]
    private int Attempt(double from, double to, double t, double tEnd, int lanes, int halvings)
    {
        double h = (to - from) * run.Grid.StepSize;
        if (lanes != LaneSet.First(T.Count))
        {
            stages.Idle(LaneSet.First(T.Count) & ~lanes);
        }

        ReadOnlySpan<double> dW = noise.Between(from, to);
        kernel.Advance(plan, t, h, 1, state.Flat, dW, next.Flat, kicks.Flat);
        Span<T> x = state.As<T>(), y = next.As<T>();
        T size = default;
        foreach (T value in y)
        {
            size += T.Abs(value);
        }

        int rejected = lanes & ~T.Where(size <= T.Of(double.MaxValue));
        int leaping = halvings < LeapHalvings ? lanes & T.Where((size > peak * T.Of(Leap * y.Length)) & (peak > default(T))) : 0;
        if ((rejected | leaping) != 0)
        {
            verdicts.Record(leaping, Cause.Ruined, size);
            verdicts.RecordNotFinite(rejected, next.Flat);
            rejected |= leaping;
        }

        // The guard calls the user's methods, which should not see a ruined state.
        int judged = lanes & ~rejected;
        T typical = size * T.Of(1.0 / y.Length);
        if (judged != 0)
        {
            Blend(x, y, ~judged);
            var step = new StepEnds<T>
            {
                End = tEnd,
                Length = h,
                From = x,
                To = y,
                Increments = dW,
                Halvings = halvings,
                IsRoutineTurn = Cadence<T>.IsRoutineTurn(to),
            };
            rejected |= guard.Judge(step, typical, judged);
        }

        int accepted = lanes & ~rejected;
        tally.Count(T.Mask(lanes), T.Mask(accepted), stages, guard);
        peak = T.Max(peak, typical & T.Mask(accepted));
        if (accepted != 0)
        {
            Blend(x, y, ~accepted);
            (state, next) = (next, state);
        }

        return rejected;
    }

    [MethodImpl(Jit.Inline)]
    private static void Blend(ReadOnlySpan<T> source, Span<T> target, int lanes)
    {
        if ((lanes & LaneSet.First(T.Count)) != 0)
        {
            T mask = T.Mask(lanes);
            for (int i = 0; i < target.Length; i++)
            {
                target[i] = T.Select(mask, source[i], target[i]);
            }
        }
    }

    private void Retry(double from, double to, double t, double tEnd, int lanes, int attempted, int halvings)
    {
        double middle = from + ((to - from) / 2), tMiddle = run.Grid.TimeOf(middle);
        foreach (int lane in LaneSet.Each(lanes))
        {
            if (!verdicts.MayRetry(lane, halvings) || middle <= from || middle >= to)
            {
                Failures[lane] = verdicts.Failure(lane, firstPath + lane, t, state.Flat);
                alive &= ~(1 << lane);
            }
        }

        lanes &= alive;
        if (lanes == 0)
        {
            return;
        }

        if ((lanes & attempted) != 0)
        {
            guard.Rewind(t, (middle - from) * run.Grid.StepSize, state.As<T>(), lanes & attempted);
        }

        Advance(from, middle, t, tMiddle, lanes, halvings + 1);
        if ((lanes & alive) != 0)
        {
            Advance(middle, to, tMiddle, tEnd, lanes & alive, halvings + 1);
        }
    }
}
