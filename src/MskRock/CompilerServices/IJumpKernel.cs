namespace MskRock.CompilerServices;

/// <summary>
/// The generated code of a network whose reactions jump. A channel is one direction of a reaction. Its rate is never negative, and
/// is zero if a jump would take a population below zero. The slow drift is that of the rate rules, and there are no stages.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IJumpKernel : IKernel
{
    /// <summary>A channel's jumps in a unit of time, over the system size.</summary>
    double Rate(int channel, double t, ReadOnlySpan<double> x);

    /// <summary>
    /// Takes one jump on each lane where the sum of the rates, times <paramref name="room"/>, is over <paramref name="wait"/>, and
    /// returns that sum. Only a kernel whose shape says so has it.
    /// </summary>
    /// <param name="t">The time that the laws are given.</param>
    /// <param name="x">The state, with populations in molecules.</param>
    /// <param name="choice">A share of the sum, from 0 up to 1, which chooses the channel.</param>
    /// <param name="wait">The integral of the sum at which the jump is due.</param>
    /// <param name="room">The time that is left.</param>
    /// <param name="channel">Unless the kernel changes x itself, receives the channel, or the number of channels for no jump.</param>
    Vector<double> Jump(
        Vector<double> t, Span<Vector<double>> x, Vector<double> choice, Vector<double> wait, Vector<double> room, ref Vector<long> channel) =>
        throw new NotSupportedException();

    /// <summary>For the state of <see cref="Jump"/>, a number that changes whenever a trigger that reads a population does.</summary>
    Vector<double> Triggers(Vector<double> t, ReadOnlySpan<Vector<double>> x) => default;

    void IKernel.Advance(
        StepPlan plan, double t, double h, int steps, ReadOnlySpan<double> x, ReadOnlySpan<double> dW, Span<double> states, Span<double> kicks) =>
        throw new NotSupportedException();

    void IKernel.EvaluateFast(double t, ReadOnlySpan<double> x, Span<double> dx) => throw new NotSupportedException();

    void IKernel.EvaluateDiffusion(double t, ReadOnlySpan<double> x, ReadOnlySpan<double> dW, Span<double> dx) => throw new NotSupportedException();

    void IKernel.BoundRadii(double t, ReadOnlySpan<double> x, Span<double> slow, Span<double> fast) => throw new NotSupportedException();
}
