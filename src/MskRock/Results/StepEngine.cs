namespace MskRock.CompilerServices;

/// <summary>What a generated <c>Stepper</c> forwards to. Memory for lanes and for intervals is made when they are first used.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class StepEngine<TKernel>
    where TKernel : struct, IKernel
{
    private readonly Kernels kernels;
    private readonly SolverOptions options;
    private readonly Scheme scheme;
    private readonly StepSpace<OneLane> space;
    private readonly StepContext? context;
    private readonly BoundedStep<OneLane, TKernel>? bounded;
    private readonly ICheckedStep<OneLane> guarded;
    private readonly List<int> failed = [];
    private readonly double[]? excused;
    private readonly int dimension, noiseDimension;
    private TKernel kernel;
    private RowStepper? rows;
    private IntervalStepper? onePath, manyPaths;
    private bool isProbed;
    private double excusedAt = double.PositiveInfinity;

    /// <summary>Checks the options, and makes all the memory that single steps need.</summary>
    public StepEngine(Solver solver, TKernel kernel, SolverOptions? options)
    {
        // A single step knows of no grid.
        (kernels, this.options) = (solver.Kernels, options ?? new());
        scheme = new(kernels.Shape, this.options with { StepSize = 0 });
        (dimension, noiseDimension, space) = (scheme.Shape.Dimension, scheme.Shape.NoiseDimension, new(kernel, scheme));
        bounded = BoundedStep<OneLane, TKernel>.Suits(scheme) ? new(kernel, space) : null;
        (guarded, isProbed) = (ICheckedStep<OneLane>.For(space, mayContinue: bounded is null), scheme.Forbidden.Length == 0 && !TrustsABound);
        excused = scheme.FixedStages is null ? null : [.. Enumerable.Repeat(double.NaN, dimension)];
        (this.kernel, context) = (kernel, space.CreateContext());
    }

    private bool TrustsABound => bounded is not null && scheme is { FixedStages: null, Shape: { Slow.Bound: not null } or { Fast.Bound: not null } };

    /// <summary>Takes one step in place. If it throws, the state is as it was.</summary>
    [MethodImpl(Jit.Inline)]
    public void Step(double t, double stepSize, Span<double> x, ReadOnlySpan<double> dW)
    {
        // A value that is not finite puts the kernel's own step in doubt, so it can be looked for afterwards.
        if (x.Length != dimension || dW.Length != noiseDimension || !AreSound(t, stepSize) || !TryOwn(t, stepSize, x, dW))
        {
            StepInFull(t, stepSize, x, dW);
        }
    }

    /// <summary>Takes one step of each row, and returns those that failed.</summary>
    [MethodImpl(Jit.Hot)]
    public ReadOnlySpan<int> StepMany(double t, double stepSize, Span<double> states, ReadOnlySpan<double> dW)
    {
        CheckTimes(t, stepSize);
        int count = RowsOf(states);
        if (dW.Length != (long)count * noiseDimension)
        {
            throw new ArgumentException(
                Require.Text($"dW has length {dW.Length}, but there are {count} states and the noise dimension is {noiseDimension}. Pass a row for each."), nameof(dW));
        }

        failed.Clear();
        Probe(t, stepSize, states);
        bool isOnLanes = UsesLanes(count) && !scheme.Shape.MayThrow;
        if (isOnLanes)
        {
            (rows ??= kernels.Create(new RowStepper.Factory(scheme, space.Motion.Audit), useLanes: true)).Step(t, stepSize, states, dW, failed);
        }
        else
        {
            for (int row = 0; row < count; row++)
            {
                failed.Add(row);
            }
        }

        // Each row that is left gets the whole care of a single step.
        int kept = 0;
        foreach (int row in CollectionsMarshal.AsSpan(failed))
        {
            Span<double> x = states.Slice(row * dimension, dimension);
            ReadOnlySpan<double> noise = dW.Slice(row * noiseDimension, noiseDimension);
            if (isOnLanes)
            {
                space.Motion.Audit.Insist();
            }

            if (Require.FirstNotFinite(x) >= 0 || Require.FirstNotFinite(noise) >= 0 || !(TryOwn(t, stepSize, x, noise) || TryInFull(t, stepSize, x, noise)))
            {
                failed[kept++] = row;
            }
        }

        Span<int> lost = CollectionsMarshal.AsSpan(failed)[..kept];
        lost.Sort();
        return lost;
    }

    /// <summary>Covers an interval in place. If it throws, the state is as it was.</summary>
    public void Advance(double t0, double t1, Span<double> x, long path)
    {
        Require.Vector(x, dimension, "dimension");
        if (Cover(ref onePath, useLanes: false, t0, t1, x, path) is [_])
        {
            throw onePath!.Failure!;
        }
    }

    /// <summary>Covers an interval with each row, and returns those that failed.</summary>
    public ReadOnlySpan<int> AdvanceMany(double t0, double t1, Span<double> states, long firstPath) =>
        UsesLanes(RowsOf(states)) ? Cover(ref manyPaths, useLanes: true, t0, t1, states, firstPath) : Cover(ref onePath, useLanes: false, t0, t1, states, firstPath);

    [MethodImpl(Jit.Inline)]
    private static bool AreSound(double t, double stepSize) => t + stepSize > t && t + stepSize <= double.MaxValue && stepSize >= 1e-300;

    [MethodImpl(Jit.Inline)]
    private static void CheckTimes(double t, double stepSize)
    {
        Require.Finite(t);
        Require.StepSize(stepSize);
        if (t + stepSize == t)
        {
            throw Require.OutOfRange(nameof(stepSize), stepSize, "a step large enough to advance t");
        }
    }

    private int RowsOf(ReadOnlySpan<double> states) => states.Length % dimension == 0 ? states.Length / dimension : throw new ArgumentException(
        Require.Text($"states has length {states.Length}, which is no multiple of the problem's dimension, {dimension}. Pass whole rows."), nameof(states));

    private bool UsesLanes(int count) => options.Vectorize && count > 1 && dimension <= LanePolicy.MostComponentsOnLanes;

    // Tests what the user has declared, at the first finite state.
    [MethodImpl(Jit.Inline)]
    private void Probe(double t, double h, ReadOnlySpan<double> x)
    {
        if (!isProbed && !x.IsEmpty && Require.FirstNotFinite(x = x[..dimension]) < 0)
        {
            FastIndicesProbe.Check(kernels.Scalar(), scheme, t, x);
            if (TrustsABound)
            {
                ((GuardedStep<OneLane>)guarded).TestBounds(t, h, MemoryMarshal.Cast<double, OneLane>(x));
            }

            isProbed = true;
        }
    }

    [MethodImpl(Jit.Inline)]
    private bool TryOwn(double t, double h, Span<double> x, ReadOnlySpan<double> dW) => context is not null && isProbed && kernel.TryStep(context, t, h, x, dW);

    [MethodImpl(Jit.Hot)]
    private void StepInFull(double t, double stepSize, Span<double> x, ReadOnlySpan<double> dW)
    {
        CheckTimes(t, stepSize);
        Require.Vector(x, dimension, "dimension");
        Require.Vector(dW, noiseDimension, "noise dimension");
        if (!TryInFull(t, stepSize, x, dW) && !Excuses(t, x))
        {
            throw guarded.Rejections.FailureOfAStep(t, MemoryMarshal.Cast<OneLane, double>(space.End));
        }
    }

    [MethodImpl(Jit.Inline)]
    private bool TryInFull(double t, double h, Span<double> state, ReadOnlySpan<double> increments)
    {
        while (context is not null && context.MayChooseAgain())
        {
            if (TryOwn(t, h, state, increments))
            {
                return true;
            }
        }

        Probe(t, h, state);
        Span<OneLane> x = MemoryMarshal.Cast<double, OneLane>(state), end = space.End;
        ReadOnlySpan<OneLane> dW = MemoryMarshal.Cast<double, OneLane>(increments);
        int doubted = 1;
        bounded?.Take(t, h, x, dW, new(ref doubted));
        if (doubted != 0 && guarded.Take(t, h, x, dW, 1, keepsStages: bounded is { HasStages: true }) != 0)
        {
            return false;
        }

        // A call to copy a few numbers would cost more than the copy.
        if (x.Length > 8)
        {
            end[..x.Length].CopyTo(x);
            return true;
        }

        for (int i = 0; i < x.Length; i++)
        {
            x[i] = end[i];
        }

        return true;
    }

    // A caller who fixes the stages may want one step of the formula, stable or not. A second, later or from its result, is a divergence.
    private bool Excuses(double t, Span<double> x)
    {
        ReadOnlySpan<double> end = MemoryMarshal.Cast<OneLane, double>(space.End);
        if (excused is null || Require.FirstNotFinite(end) >= 0 || t > excusedAt || x.SequenceEqual(excused))
        {
            return false;
        }

        excusedAt = t;
        end.CopyTo(x);
        end.CopyTo(excused);
        return true;
    }

    private ReadOnlySpan<int> Cover(ref IntervalStepper? stepper, bool useLanes, double t0, double t1, Span<double> states, long firstPath)
    {
        stepper ??= kernels.Create(new IntervalStepper.Factory(scheme.Shape, options), useLanes);
        failed.Clear();
        Probe(t0, options.StepSize, states);
        stepper.Advance(t0, t1, states, firstPath, failed);
        return CollectionsMarshal.AsSpan(failed);
    }
}
