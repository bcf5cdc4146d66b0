using System.Diagnostics.CodeAnalysis;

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

    void IKernel.Advance(
        StepPlan plan, double t, double h, int steps, ReadOnlySpan<double> x, ReadOnlySpan<double> dW, Span<double> states, Span<double> kicks) =>
        throw new NotSupportedException();

    void IKernel.EvaluateFast(double t, ReadOnlySpan<double> x, Span<double> dx) => throw new NotSupportedException();

    void IKernel.EvaluateDiffusion(double t, ReadOnlySpan<double> x, ReadOnlySpan<double> dW, Span<double> dx) => throw new NotSupportedException();

    void IKernel.BoundRadii(double t, ReadOnlySpan<double> x, Span<double> slow, Span<double> fast) => throw new NotSupportedException();
}

/// <summary>The direct method for a small network, with a path on each lane of a vector. Only a kernel whose shape says so has it.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IJumpLanes<T>
    where T : unmanaged
{
    /// <summary>Takes one jump on each lane where the sum of the rates, times the room, is over the wait.</summary>
    /// <param name="x">The state, with populations in molecules.</param>
    /// <param name="jump">What decides the jump, and receives its outcome.</param>
    void Jump(Span<T> x, ref LaneJump<T> jump);

    /// <summary>For the state of <see cref="Jump"/>, a number that changes whenever a trigger that reads a population does.</summary>
    T Triggers(T t, ReadOnlySpan<T> x) => default;
}

/// <summary>One jump on each lane. Arguments would each be copied to the stack.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
[StructLayout(LayoutKind.Sequential)]
[SuppressMessage("Design", "CA1051", Justification = "The JIT reads a field within the instruction that uses it.")]
public struct LaneJump<T>
    where T : unmanaged
{
    /// <summary>The time that the laws are given, and the time that is left.</summary>
    public T Time, Room;

    /// <summary>A share of the sum of the rates, from 0 up to 1, which chooses the channel; and the sum's integral at which the jump is due.</summary>
    public T Choice, Wait;

    /// <summary>Receives the sum of the rates.</summary>
    public T Total;

    /// <summary>Unless the kernel changes x itself, receives the channel as integers, or the number of channels for no jump.</summary>
    public T Channel;
}
