namespace MskRock.Stability;

/// <summary>
/// Asks whether growth is the equation's or the steps'. A power iteration on the drift sees only its stiffest mode, and so misses an
/// oscillation beside that. So this repeats one step without noise, and sees whether the moves grow fourfold. If they do, the last is
/// nearly all of the growing mode. A small copy of it must then grow as much under steps of half the length as under whole ones.
/// </summary>
internal sealed class GrowthTrial<T>(LaneKernel<T> kernel, Workspace<T> workspace)
    where T : unmanaged, ILanes<T>
{
    // The move has as many steps to grow in as the state has had, within these limits. Fourfold takes 9 % a step in the one, and 2 % in the other.
    private const int FewSteps = 16, ManySteps = 64;

    // The copy's share of the components' sizes: small enough to be about linear, and far above the rounding of single precision.
    private const double Share = 1.0 / 256, Twofold = 2, Fourfold = 4;

    // In one or two steps, a stiff mode may pass much of its size to a smaller component.
    private const int LeastSteps = 4;

    // Moves that change by less than this share from one step to the next are resolved.
    private const double Smooth = 0.1;

    // Half steps must make this share of the way. Vectors are parallel up to the angle with this cosine.
    private const double Confirmed = 2.0 / 3, Parallel = 0.98;
    private readonly int size = workspace.Dimension;
    private LaneBuffer[]? memory;

    // The workspace's vectors may be the kernel's own scratch memory.
    private enum Slot
    {
        Whole,
        Halved,
        WholeEnd,
        HalvedEnd,
        Before,
        Start,
        End,
        Kick,
        Silence,
    }

    private Span<T> this[Slot name] => memory![(int)name].As<T>()[..(name == Slot.Silence ? kernel.Scheme.Shape.NoiseDimension : size)];

    /// <summary>One component alone cannot oscillate.</summary>
    public static bool IsNeeded(Scheme scheme) => scheme.Shape.Dimension > 1;

    public void MakeMemory() => memory ??= LaneBuffer.Many(Enum.GetValues<Slot>().Length, Math.Max(size, kernel.Scheme.Shape.NoiseDimension), T.Count);

    /// <summary>
    /// Which of the <paramref name="tried"/> lanes the step amplifies by itself. The kernel's stages must still be the step's, on all the
    /// <paramref name="lanes"/>, and the workspace's weights must be set. The state has been stepped <paramref name="since"/> some time.
    /// </summary>
    public int Amplifies(in Stretch step, ReadOnlySpan<T> x, ReadOnlySpan<T> end, int tried, int lanes, double since)
    {
        MakeMemory();
        double mostSteps = Math.Clamp((step.Time - since) / step.StepSize, FewSteps, ManySteps);
        try
        {
            // A drift that is far from linear may amplify at one state and do no harm, so both ends must.
            for (int k = 0; k < 2 && tried != 0; k++, x = end)
            {
                tried = Repeat(step, x, tried, lanes, mostSteps);
                tried = tried == 0 ? 0 : Compare(step, x, tried, lanes, mostSteps);
            }

            return tried;
        }
        catch (Exception exception) when (kernel.Scheme.Shape.MayThrow && exception is not OperationCanceledException)
        {
            // The trial left the drift's domain, which no path has done.
            return 0;
        }
    }

    // The lanes whose moves may yet grow fourfold in time. A move's length swings as it turns, by as much as the components' weights differ.
    private static int OnCourse(T growth, int k, double mostSteps) =>
        T.Where(growth * T.Of(TriedSize<T>.Outgrowth) >= T.Of(k == 1 ? 0 : Math.Pow(Fourfold, k / mostSteps)));

    // Returns the lanes whose moves grow fourfold and double a component, and leaves their last.
    private int Repeat(in Stretch step, ReadOnlySpan<T> x, int tried, int lanes, double mostSteps)
    {
        Span<T> move = this[Slot.Whole], change = this[Slot.Before], state = this[Slot.WholeEnd], next = this[Slot.End];
        (int found, T first) = (0, default);
        x.CopyTo(state);
        for (int k = 0, going = tried; k <= mostSteps && going != 0; k++)
        {
            Take(step, 1, state, next, lanes);
            T mask = T.Mask(going);
            for (int i = 0; i < size; i++)
            {
                change[i] = next[i] - state[i] - move[i];
                move[i] = T.Select(mask, next[i] - state[i], move[i]);
            }

            T length = Length(move);
            first = k == 0 ? length : first;
            found |= k < LeastSteps ? 0 : going & T.Where((length >= first * T.Of(Fourfold)) & (Largest(next) > T.Of(Twofold)));
            going &= k == 0 ? lanes : ~found & OnCourse(length / first, k, mostSteps) & T.Where(Length(change) > length * T.Of(Smooth));
            for (int i = 0; i < size; i++)
            {
                state[i] = T.Select(T.Mask(going), next[i], x[i]);
            }
        }

        return found;
    }

    // Returns the lanes in which a small copy of that move grows fourfold too, and half steps disagree.
    private int Compare(in Stretch step, ReadOnlySpan<T> x, int tried, int lanes, double mostSteps)
    {
        Span<T> whole = this[Slot.Whole], halved = this[Slot.Halved], before = this[Slot.Before];
        Span<T> wholeEnd = this[Slot.WholeEnd], halvedEnd = this[Slot.HalvedEnd];
        KeepMainComponents(whole);
        Scale(whole, T.Of(Share) / Length(whole));
        whole.CopyTo(halved);
        Take(step, 1, x, wholeEnd, lanes);
        Take(step, 2, x, halvedEnd, lanes);

        // The tails of a bump grow many times in their own units as it spreads. An unstable mode grows in any units.
        (int found, T plain) = (0, Plain(whole) * T.Of(Twofold));
        for (int k = 1, going = tried; k <= mostSteps && going != 0; k++)
        {
            whole.CopyTo(before);
            Carry(step, 1, x, whole, wholeEnd, going, lanes);
            Carry(step, 2, x, halved, halvedEnd, going, lanes);
            T growth = Length(whole) / T.Of(Share), scale = T.Min(T.Of(1), T.Of(Fourfold) / growth);
            int grown = going & T.Where((growth >= T.Of(Fourfold)) & (Plain(whole) > plain));
            found |= grown & Disagree(whole, halved, before);
            going &= ~found & ~(k < LeastSteps ? 0 : grown) & OnCourse(growth, k, mostSteps);
            Scale(whole, scale);
            Scale(halved, scale);
            plain *= scale;
        }

        return found;
    }

    // Both lengths fall short of true growth, so half steps may go much further, if all keep to one line.
    private int Disagree(ReadOnlySpan<T> whole, ReadOnlySpan<T> halved, ReadOnlySpan<T> before)
    {
        (T ww, T wh, T hh) = (Product(whole, whole), Product(whole, halved), Product(halved, halved));
        T least = T.Sqrt(ww) * T.Of(Parallel), straight = (wh >= least * T.Sqrt(hh)) & (Product(whole, before) >= least * Length(before));
        return T.Where(wh < ww * T.Of(Confirmed)) | (T.Where(hh > ww * T.Of(Fourfold)) & ~T.Where(straight));
    }

    // Replaces a difference from x by what it becomes in so many parts of the step, after which x itself is at the end.
    private void Carry(in Stretch step, int parts, ReadOnlySpan<T> x, Span<T> difference, ReadOnlySpan<T> end, int going, int lanes)
    {
        Span<T> point = this[Slot.End];
        for (int i = 0; i < size; i++)
        {
            point[i] = x[i] + (difference[i] & T.Mask(going));
        }

        Take(step, parts, point, point, lanes);
        for (int i = 0; i < size; i++)
        {
            difference[i] = point[i] - end[i];
        }
    }

    private void Take(in Stretch step, int parts, ReadOnlySpan<T> x, Span<T> end, int lanes)
    {
        Span<T> start = this[Slot.Start];
        for (int part = 0; part < parts; part++)
        {
            (part == 0 ? x : end).CopyTo(start);
            double h = step.StepSize / parts;
            kernel.Advance(kernel.Plan, step.Time + (part * h), h, 1, start, this[Slot.Silence], end, this[Slot.Kick], lanes);
        }
    }

    // Others may be far larger in the user's units, and hide the mode's growth there.
    private void KeepMainComponents(Span<T> move)
    {
        T largest = Largest(move);
        for (int i = 0; i < size && workspace.Groups > 1; i++)
        {
            move[i] &= T.Abs(move[i] * workspace.Weights[i]) * T.Of(Fourfold) > largest;
        }
    }

    private static T Plain(ReadOnlySpan<T> values)
    {
        T sum = default;
        foreach (T value in values)
        {
            sum += value * value;
        }

        return T.Sqrt(sum);
    }

    private static void Scale(Span<T> values, T factor)
    {
        foreach (ref T value in values)
        {
            value *= factor;
        }
    }

    private T Largest(ReadOnlySpan<T> values)
    {
        T largest = default;
        for (int i = 0; i < size; i++)
        {
            largest = T.MaxAbs(largest, values[i] * workspace.Weights[workspace.GroupOf(i)]);
        }

        return largest;
    }

    private T Length(ReadOnlySpan<T> values) => T.Sqrt(Product(values, values));

    private T Product(ReadOnlySpan<T> left, ReadOnlySpan<T> right)
    {
        T sum = default;
        for (int i = 0; i < size; i++)
        {
            T weight = workspace.Weights[workspace.GroupOf(i)];
            sum += left[i] * weight * (right[i] * weight);
        }

        return sum;
    }
}
