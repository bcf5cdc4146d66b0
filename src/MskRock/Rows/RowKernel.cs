namespace MskRock.Rows;

/// <summary>
/// The kernel of one long path: it takes the terms by rows, on the threads of a team. It gives the same bits as the generated kernels,
/// to which it leaves all that is not a step or a term.
/// </summary>
internal sealed class RowKernel(RowLayout layout, IKernel whole, Team team) : IKernel, IEventKernel
{
    private Wavefront? singleRate, multirate;
    private InnerStages? inner;
    private StratonovichDrift? stratonovich;

    public bool ClearsSlowOutput => layout.Slow is not null;

    public void Advance(
        StepPlan plan, double t, double h, int steps, ReadOnlySpan<double> x, ReadOnlySpan<double> dW, Span<double> states, Span<double> kicks)
    {
        (int n, int noises) = (layout.Shape.Dimension, layout.Shape.NoiseDimension);
        for (int k = 0; k < steps; k++)
        {
            Step(plan, t + (k * h), h, x, dW.Slice(k * noises, noises), states.Slice(k * n, n), layout.Shape.HasNoise ? kicks.Slice(k * n, n) : []);
            x = states.Slice(k * n, n);
        }
    }

    public void EvaluateFast(double t, ReadOnlySpan<double> x, Span<double> dx) => Evaluate(layout.Fast, t, x, [], dx);

    public void EvaluateSlow(double t, ReadOnlySpan<double> x, Span<double> dx) => Evaluate(layout.Slow, t, x, [], dx);

    public void EvaluateDiffusion(double t, ReadOnlySpan<double> x, ReadOnlySpan<double> dW, Span<double> dx)
    {
        if (layout.Diffusion is null)
        {
            whole.EvaluateDiffusion(t, x, dW, dx);
        }
        else
        {
            Evaluate(layout.Diffusion, t, x, dW, dx);
        }
    }

    public void EvaluateJacobian(double t, ReadOnlySpan<double> x, Span<double> entries) => whole.EvaluateJacobian(t, x, entries);

    public void BoundRadii(double t, ReadOnlySpan<double> x, Span<double> slow, Span<double> fast) => whole.BoundRadii(t, x, slow, fast);

    public void EvaluateConditions(double t, ReadOnlySpan<double> x, Span<double> levels) => ((IEventKernel)whole).EvaluateConditions(t, x, levels);

    public void EvaluateEvent(int index, double t, ReadOnlySpan<double> x, Span<double> numbers) =>
        ((IEventKernel)whole).EvaluateEvent(index, t, x, numbers);

    public void Handle(int index, double t, Span<double> x, ReadOnlySpan<double> numbers) => ((IEventKernel)whole).Handle(index, t, x, numbers);

    private void Step(StepPlan plan, double t, double h, ReadOnlySpan<double> x, ReadOnlySpan<double> dW, Span<double> end, Span<double> kicks)
    {
        (ProblemShape shape, IKernel self, double start) = (layout.Shape, this, plan.TimeAfter(t, 0, h));
        ReadOnlySpan<OneLane> added = shape.NoiseAddsDrift ? (stratonovich ??= new(shape, 1)).Compute<IKernel, OneLane>(ref self, start, h, x, dW) : [];
        InnerStages? fast = plan.IsMultirate ? inner ??= new(layout, team) : null;
        if (shape.HasNoise && layout.Diffusion is null)
        {
            kicks.Clear();
            whole.EvaluateDiffusion(start, x, dW, kicks);
        }

        var stages = new OuterStages(layout, fast, plan, t, h)
        {
            Start = x,
            Increments = dW,
            NoiseDrift = MemoryMarshal.Cast<OneLane, double>(added),
            End = end,
            Kicks = kicks,
        };
        ref Wavefront? wavefront = ref fast is null ? ref singleRate : ref multirate;
        wavefront ??= new([.. Enumerable.Range(0, layout.Windows.Length)], layout.Neighbours, w => fast is not null && layout.Windows[w].IsFast, team);
        wavefront.Take(OuterStages.Noise, stages.Count, ref stages);
    }

    private void Evaluate(RowProgram? program, double t, ReadOnlySpan<double> x, ReadOnlySpan<double> dW, Span<double> dx)
    {
        if (program is not null)
        {
            var term = new Term(program, layout.Windows, program == layout.Slow, t) { State = x, Increments = dW, Output = dx };
            team.Run(layout.Windows.Length, ref term);
        }
    }

    // A window is cleared while it is in the cache.
    private readonly ref struct Term(RowProgram program, Window[] windows, bool clears, double t) : IShares
    {
        public required ReadOnlySpan<double> State { get; init; }

        public required ReadOnlySpan<double> Increments { get; init; }

        public required Span<double> Output { get; init; }

        [MethodImpl(Jit.Hot)]
        public void Take(int window)
        {
            Span<double> rows = Output.Slice(windows[window].Start, windows[window].Length);
            (clears ? rows : []).Clear();
            program.Evaluate(window, t, State, Increments, rows);
        }
    }
}
