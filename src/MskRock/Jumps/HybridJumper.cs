namespace MskRock.Jumps;

/// <summary>
/// Hybrid kinetics. A step takes the jumps of its first half, the flows of all of it, and the jumps of its second half. No grid can foresee
/// a burst, so each path halves the grid's steps where it must, on the same noise. The rung's care sets how soon.
/// </summary>
internal sealed class HybridJumper : Jumper
{
    // A step stands up to this multiple of the allowed error, so that few are undone for their own noise. The error grows as its cube.
    private const double MostError = 4, RoomToDouble = 1.0 / 8;

    // On the lowest rung, a step may miss this share of the tolerance of a channel's jumps.
    private const double ShareOfTolerance = 0.125;

    // Before a saved time no step is over what is left divided by a density, down to a share of the fastest mode's time. As in a ClosingRamp,
    // that gives a fast mode its spread. The error falls as the square of the density, and is 1 % at 2.
    private const double RampDensity = 4, RampEnd = 0.3;

    // A trigger's change is located to this share of the grid's step. Positions have room for steps of the second share of them.
    private const double OfATrigger = 1.0 / (1 << 12), Finest = 1.0 / (1L << 46), FinestAtTheStart = 1e-30;

    // The rounding of a time must not halve a step.
    private const double Slack = 1.01;

    // The work of a step, in evaluations of all rates.
    private const int Evaluations = 4;
    private readonly Run run;
    private readonly Mixture mixture;
    private readonly Blend blend;
    private readonly JumpPhase jumps;
    private readonly FlowStep flows;
    private readonly Increments<OneLane> noise;
    private readonly JumpPath path;
    private readonly double care, mostSteps;

    // The longest step that is to be tried, as a distance between positions, and where the last one ended.
    private double stride;
    private (double Time, double Position) reached;

    // How many channels flowed in a step that had too many jumps, or −1.
    private int crowded;
    private bool hasStepped;

    // Whether jumps have shortened the stride. A much longer step may average them away, so each of the grid's is then tried whole.
    private bool wasCrowded;

    public HybridJumper(IJumpKernel kernel, Run run)
        : base(kernel, run, 1)
    {
        (this.run, path, mixture, care) = (run, Paths[0], new(kernel, run.Shape.Jumps!), Math.ScaleB(1, run.Care));
        (blend, jumps, flows) = (new(mixture, path, run), new(mixture, path, run), new(mixture, path, run));
        mostSteps = (double)run.Options.MaxSteps + run.Grid.Steps;
        ProblemShape byChannel = run.Shape with { NoiseDimension = Math.Max(1, mixture.Shares.Length) };
        noise = Increments<OneLane>.For(byChannel, run.Options.NoiseStream, run.Grid with { FinestStride = 0 }, mostSteps: 1)!;
    }

    /// <summary>How many jumps the last path would have had under exact kinetics.</summary>
    public double Firings => mixture.Firings.Sum();

    public override void Restart(int lane, bool isNew)
    {
        mixture.Read(path.State, isNew);
        (stride, crowded, wasCrowded) = (1, -1, false);
        if (isNew)
        {
            (reached, hasStepped) = ((double.NaN, 0), false);
            noise.Reset(run.Options.Seed, path.Number);
            jumps.Reset();
            flows.Reset();
            blend.Forget();
        }
    }

    [MethodImpl(Jit.Hot)]
    public override void Advance(int lanes)
    {
        // The grid's last step may end a rounding before its landmark.
        path.Now = GridStep.Steps == 0 ? path.Until : path.Now;
        for (long most = path.Jumps + MostJumpsAtOnce; path.Jumps < most && path.Now < path.Until && Step();)
        {
        }

        if (path.Now == path.Goal.Time && mixture.Repay() is >= 0 and int owing)
        {
            path.Fail(owing, $"{run.Scheme.NameOf(owing)} fell below zero. Use a smaller Tolerance or StepSize, or Kinetics.Jump.");
        }

        mixture.Write(path.State);
    }

    // Tries one step. Returns false if the path failed, or a trigger changed.
    [MethodImpl(Jit.Hot)]
    private bool Step()
    {
        int next = Array.BinarySearch(run.Times, path.Now);
        double left = run.Times[next < 0 ? ~next : next + 1] - path.Now;
        Stretch step = Next(left);
        if (path.Log is not null)
        {
            mixture.Write(path.State);
        }

        mixture.Time = path.Seen(step.Time);
        if (!blend.Choose(step.StepSize, step.EndTime - path.Now == left ? step.StepSize : left))
        {
            path.FailByRate(mixture.Time, mixture.Amounts);
            return false;
        }

        // A step that had too many jumps is tried again with the rates that it met. If no more channels flow then, it is halved.
        if (blend.Flowing <= crowded || (blend.IsTooLong && !IsFinest(step)))
        {
            (crowded, wasCrowded) = (-1, true);
            return Halve(step, "its jumps are too many to count out. If molecules are abundant, use Kinetics.Langevin.");
        }

        (path.Jumps, path.Evaluations, crowded) = (path.Jumps + 1, path.Evaluations + Evaluations, -1);
        if (path.Evaluations > Evaluations * mostSteps)
        {
            path.Fail(flows.Worst, $"it {RunArguments.Limit(run.Options.MaxSteps)}");
            return false;
        }

        mixture.Keep();
        (PhaseEnd end, double error, double time) = Take(step);
        bool mustLocate = end == PhaseEnd.Triggered && (blend.Flowing > 0 || time == step.EndTime)
            && step.Stride > OfATrigger * GridStep.Stride / care && !IsFinest(step);
        if (end == PhaseEnd.Crowded)
        {
            crowded = blend.Flowing;
            blend.Foresee();
            mixture.Rewind();
            return true;
        }

        if (end == PhaseEnd.Broken && (blend.Flowing == 0 || IsFinest(step)))
        {
            path.FailByRate(mixture.Time, mixture.Amounts);
            return false;
        }

        if (end == PhaseEnd.Broken || error > MostError || mustLocate)
        {
            mixture.Rewind();
            return Halve(step, "no step is short enough to follow it. Check whether it grows without bound, or its laws are undefined there.");
        }

        stride = end == PhaseEnd.Triggered ? 1 : error > 1 ? step.Stride / 2 : error <= RoomToDouble ? Math.Max(stride, 2 * step.Stride) : stride;
        (path.Now, reached, hasStepped) = (time, (step.EndTime, step.To), true);
        (stride, wasCrowded) = wasCrowded && step.To == GridStep.To ? (1, false) : (stride, wasCrowded);
        flows.Accept(blend.Flowing > 0);
        blend.Forget();
        return end == PhaseEnd.Arrived;
    }

    // Returns the step's error as a share of what is allowed, and the time that the step came to.
    [MethodImpl(Jit.Hot)]
    private (PhaseEnd End, double Error, double Time) Take(in Stretch step)
    {
        double middle = step.Time + (0.5 * (step.EndTime - step.Time)), error = 0;
        if (jumps.Take(step.Time, middle) is not PhaseEnd.Arrived and var early)
        {
            return (early, error, jumps.Last);
        }

        if (blend.Flowing > 0)
        {
            error = flows.Take(step.Time, step.StepSize, noise.OfPart(step));
            if (error > MostError || (blend.HasCollapsed(step.StepSize) && !IsFinest(step)))
            {
                return (PhaseEnd.Arrived, double.PositiveInfinity, step.Time);
            }
        }

        mixture.Time = path.Seen(step.EndTime);
        PhaseEnd end = jumps.Take(middle, step.EndTime);
        error = IsFinest(step) ? error : Math.Max(error, jumps.Jolt * care * care * care / (ShareOfTolerance * run.Options.Tolerance));
        return end != PhaseEnd.Arrived ? (end, error, jumps.Last)
            : (path.Log is not null && jumps.IsTriggered(step.EndTime) ? PhaseEnd.Triggered : end, error, step.EndTime);
    }

    // The step to the next whole multiple of the stride. Steps shrink towards a saved time, so that fast species have their spread there.
    [MethodImpl(Jit.Hot)]
    private Stretch Next(double left)
    {
        double pace = GridStep.Pace;
        double from = path.Now <= GridStep.Time ? GridStep.From : path.Now == reached.Time ? reached.Position : PositionOf(path.Now);
        double ramp = Math.Max(Slack * left / RampDensity, hasStepped ? RampEnd / flows.Radius : 0) / (care * pace);
        double length = Math.ScaleB(1, Math.ILogB(Math.Max(Math.Min(stride, Math.Min(ramp, GridStep.Stride)), FinestAt(from))));
        double to = Math.Min((Math.Floor(from / length) + 1) * length, GridStep.To);
        double end = to == GridStep.To ? GridStep.EndTime : GridStep.Time + ((to - GridStep.From) * pace);
        (to, end) = end >= path.Until && path.Until < GridStep.EndTime ? (PositionOf(path.Until), path.Until) : (to, end);
        return new(from, Math.Max(to, Math.BitIncrement(from)), 1, path.Now, Math.Clamp(end, path.Now, path.Until), pace);
    }

    private double PositionOf(double t) => GridStep.From + ((t - GridStep.Time) / GridStep.Pace);

    private double FinestAt(double position) => Math.Max(FinestAtTheStart, Finest * Math.Max(position, Math.Abs(path.Now) / GridStep.Pace));

    private bool IsFinest(in Stretch step) => step.Stride <= FinestAt(step.From);

    private bool Halve(in Stretch step, string otherwise)
    {
        stride = step.Stride / 2;
        if (IsFinest(step))
        {
            path.Fail(flows.Worst, $"near {run.Scheme.NameOf(flows.Worst)} = {mixture.Amounts[flows.Worst]:G6}, {otherwise}");
        }

        return path.Failure is null;
    }
}
