namespace MskRock.Jumps;

/// <summary>
/// One step of the Langevin equation, for the channels that flow. It is the method of <see cref="ImplicitStep{T}"/>, but gives how often each
/// channel fires. Its steps damp what they do not resolve, so a fast species ends at its average over the step, however stiff it is.
/// </summary>
internal sealed class FlowStep
{
    // A difference moves a component, or the time, by this share of its size or of the step.
    private const double Nudge = 1.0 / (1 << 24);

    // On the lowest rung a step may err by this share of the tolerance, and by this share of a population's root, which is its noise.
    private const double ShareOfTolerance = 0.1, ShareOfNoise = 0.2;

    // The weights of the three stages' rates in a step. The second stage has the rates of the first.
    private const double OfFirst = 2.0 / 3, OfThird = -1.0 / 6, OfFourth = 0.5;
    private readonly JumpShape shape;
    private readonly Mixture mixture;
    private readonly JumpPath path;
    private readonly Elimination elimination;
    private readonly double relative, ofNoise;
    private readonly int[] flowing, firstSlope;

    // The Jacobian's cell for each channel, by what it reads and then by what it changes.
    private readonly int[][] entries;
    private readonly double[] cells, slopes;

    // By channel: its rate at the present stage, the rate's change through the time alone, its noise as a rate, and its stages' weighted sum.
    private readonly double[] rates, trends, kicks, extents;

    // By component. The first stage's solution is kept, later stages carry some of the earlier ones, and all are blended for the channels.
    private readonly double[] start, force, peaks, stage, first, carried, blended;
    private int count;

    public FlowStep(Mixture mixture, JumpPath path, Run run)
    {
        (this.mixture, this.path, shape, elimination) = (mixture, path, run.Shape.Jumps!, run.Shape.Jumps!.Elimination);
        (relative, ofNoise) = (Math.ScaleB(ShareOfTolerance * run.Options.Tolerance, -3 * run.Care), Math.ScaleB(ShareOfNoise, -run.Care));
        (int n, int channels, int[] rows) = (shape.Components.Length, shape.Kinds.Length, Offsets(shape.Pattern));
        entries = [.. shape.Reads.Select((reads, j) => reads
            .SelectMany(read => shape.Changes[j], (read, change) => rows[change.Component] + Array.IndexOf(shape.Pattern[change.Component], read)).ToArray())];
        (flowing, firstSlope) = (new int[channels], Offsets(shape.Reads));
        (cells, slopes) = (new double[elimination.Cells], new double[firstSlope[^1]]);
        (rates, trends, kicks, extents) = (new double[channels], new double[channels], new double[channels], new double[channels]);
        (start, force, peaks) = (new double[n], new double[n], new double[n]);
        (first, carried, stage, blended) = (new double[n], new double[n], new double[n], new double[n]);
    }

    /// <summary>The fastest rate at which a component relaxed in the last step.</summary>
    public double Radius { get; private set; }

    /// <summary>The component with the largest error in the last step.</summary>
    public int Worst { get; private set; }

    private Span<double> RightSide => cells.AsSpan(elimination.RightSide, start.Length);

    private ReadOnlySpan<int> Flowing => flowing.AsSpan(0, count);

    public void Reset()
    {
        Array.Clear(peaks);
        Worst = 0;
    }

    /// <summary>Moves the mixture, and returns the step's error as a share of what is allowed. That is infinite if the step is unsound.</summary>
    [MethodImpl(Jit.Hot)]
    public double Take(double t, double h, ReadOnlySpan<OneLane> dW)
    {
        Linearize(t, h);
        if (!Factor(2 / h))
        {
            return double.PositiveInfinity;
        }

        // The noise goes by the rates in the middle of the step, as the drift alone foretells them. A fast species is at its average there.
        ReadOnlySpan<double> k = Solve(0.5, [], 0), increments = MemoryMarshal.Cast<OneLane, double>(dW);
        foreach (int j in Flowing)
        {
            double middle = shape.Kinds[j] == RateKind.Rule ? 0 : Math.Max(0, rates[j] + Along(j, k) + (0.5 * trends[j]));
            mixture.Firings[j] += h * middle;
            rates[j] += kicks[j] = Math.Sqrt(middle) * increments[j] / h;
            extents[j] = (OfFirst * rates[j]) + (trends[j] / 6);
        }

        Solve(0.5, [], 0).CopyTo(first);
        k = Solve(1.5, first, 4 / h);
        for (int i = 0; i < k.Length; i++)
        {
            (stage[i], carried[i], blended[i]) = (start[i] + (2 * first[i]), first[i] - k[i], (5 * first[i]) - k[i]);
        }

        mixture.Time = path.Seen(t + h);
        Evaluate(OfThird);
        k = Solve(0, carried, 1 / h);
        for (int i = 0; i < k.Length; i++)
        {
            (stage[i], carried[i], blended[i]) = (stage[i] + k[i], carried[i] - (8.0 / 3 * k[i]), blended[i] - k[i]);
        }

        Evaluate(OfFourth);
        return Finish(h, Solve(0, carried, 1 / h));
    }

    /// <summary>Notes that the last step was accepted, or that none was needed.</summary>
    public void Accept(bool hasFlowed)
    {
        Radius = hasFlowed ? Radius : 0;
        for (int i = 0; hasFlowed && i < peaks.Length; i++)
        {
            peaks[i] = double.MaxNative(peaks[i], Math.Abs(mixture.Seen[i]));
        }
    }

    private static int[] Offsets(int[][] lists)
    {
        int sum = 0;
        return [0, .. lists.Select(list => sum += list.Length)];
    }

    // Takes the rates, their slopes and their change over the step through the time alone.
    [MethodImpl(Jit.Hot)]
    private void Linearize(double t, double h)
    {
        Array.Clear(cells);
        mixture.Seen.AsSpan().CopyTo(start);
        (double now, double later, count) = (path.Seen(t), path.Seen(t + Math.Max(Nudge * h, Landmark.Clearance * Math.Abs(t))), 0);
        for (int j = 0; j < rates.Length; j++)
        {
            if (mixture.Shares[j] is > 0 and double share)
            {
                (flowing[count++], mixture.Time) = (j, later);
                double ahead = shape.Kinds[j] >= RateKind.Drifting && later > now ? mixture.Rate(j) : double.NaN;
                mixture.Time = now;
                double rate = mixture.Rate(j);
                (rates[j], trends[j]) = (share * rate, double.IsNaN(ahead) ? 0 : share * (ahead - rate) * h / (later - now));
                TakeSlopes(j, rate, share);
            }
        }

        // Jumps that an average has not seen act on it as a force.
        for (int i = 0; i < start.Length; i++)
        {
            force[i] = mixture.IsAveraged[i] ? (mixture.Level(i) - start[i]) / h : 0;
        }
    }

    [MethodImpl(Jit.Inline)]
    private void TakeSlopes(int j, double rate, double share)
    {
        (int at, int entry, int[] cellOf) = (firstSlope[j], 0, entries[j]);
        foreach (int i in shape.Reads[j])
        {
            // A law may jump or be vertical at zero. Such a slope would pass for stiffness, and damp the step and its error alike.
            bool isRuled = shape.Components[i].Role == Role.Ruled;
            double from = shape.Components[i].Role == Role.Population ? Math.Max(0, start[i]) : start[i];
            double size = double.MaxNative(Math.Abs(from), isRuled ? 1e-3 * peaks[i] : 0), before = rate;
            if (isRuled ? from == 0 : size < 1)
            {
                mixture.See(i, from = isRuled ? Nudge * (size > 0 ? size : Nudge) : 1);
                (before, size) = (mixture.Rate(j), from / Nudge);
            }

            double to = from + (Nudge * size);
            mixture.See(i, to);
            double slope = share * (mixture.Rate(j) - before) / (to - from);
            mixture.See(i, start[i]);
            slopes[at++] = slope = double.IsFinite(slope) ? slope : 0;
            foreach ((_, double molecules) in shape.Changes[j])
            {
                cells[cellOf[entry++]] += molecules * slope;
            }
        }
    }

    // False if some mode grows faster than the step can follow.
    [MethodImpl(Jit.Hot)]
    private bool Factor(double shift)
    {
        Radius = 0;
        foreach (int diagonal in elimination.Diagonal)
        {
            Radius = double.MaxNative(Radius, Math.Abs(cells[diagonal]));
        }

        return OneLane.Where(elimination.Decompose(MemoryMarshal.Cast<double, OneLane>(cells.AsSpan()), shift)) != 0;
    }

    // Solves for the drift of the present rates, with some of their trend and a multiple of an earlier stage.
    [MethodImpl(Jit.Hot)]
    private ReadOnlySpan<double> Solve(double ofTrend, ReadOnlySpan<double> earlier, double multiple)
    {
        Span<double> b = RightSide, solution = cells.AsSpan(elimination.Solution, start.Length);
        for (int i = 0; i < b.Length; i++)
        {
            b[i] = earlier.IsEmpty ? force[i] : force[i] + (multiple * earlier[i]);
        }

        foreach (int j in Flowing)
        {
            double rate = rates[j] + (ofTrend * trends[j]);
            foreach ((int i, double molecules) in shape.Changes[j])
            {
                b[i] += molecules * rate;
            }
        }

        elimination.Solve(ref Unsafe.As<double, OneLane>(ref cells[0]));
        return solution;
    }

    [MethodImpl(Jit.Hot)]
    private void Evaluate(double weight)
    {
        for (int i = 0; i < stage.Length; i++)
        {
            mixture.See(i, stage[i]);
        }

        foreach (int j in Flowing)
        {
            rates[j] = (mixture.Shares[j] * mixture.Rate(j)) + kicks[j];
            extents[j] += weight * rates[j];
        }
    }

    [MethodImpl(Jit.Hot)]
    private double Finish(double h, ReadOnlySpan<double> correction)
    {
        for (int i = 0; i < blended.Length; i++)
        {
            blended[i] = (blended[i] + (3 * correction[i])) / 6;
        }

        foreach (int j in Flowing)
        {
            mixture.Flow(j, h * (extents[j] + Along(j, blended)));
        }

        double worst = 0;
        for (int i = 0; i < start.Length; i++)
        {
            mixture.See(i, mixture.Level(i));

            // A ruled value that has never moved has no size to be judged by.
            double size = Math.Max(Math.Abs(start[i]), Math.Abs(mixture.Seen[i])), allowed = shape.Components[i].Role != Role.Ruled
                ? (relative * size) + (ofNoise * Math.Sqrt(size + 1))
                : peaks[i] > 0 || start[i] != 0 ? relative * Math.Max(size, 1e-3 * peaks[i]) : double.PositiveInfinity;
            double error = double.IsFinite(size) ? Math.Abs(correction[i]) / allowed : double.PositiveInfinity;
            (worst, Worst) = error > worst ? (error, i) : (worst, Worst);
        }

        return worst;
    }

    // How much a channel's rate changes with the state.
    [MethodImpl(Jit.Inline)]
    private double Along(int j, ReadOnlySpan<double> change)
    {
        (double sum, int at) = (0, firstSlope[j]);
        foreach (int i in shape.Reads[j])
        {
            sum += slopes[at++] * change[i];
        }

        return sum;
    }
}
