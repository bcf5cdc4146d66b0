namespace MskRock.CompilerServices;

/// <summary>
/// A problem's generated code at one vector width. Every span holds the lanes of each component together.
/// This namespace is for generated code alone, and may change with the generator.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IKernel
{
    /// <summary>Whether <see cref="EvaluateSlow"/> clears its output itself.</summary>
    bool ClearsSlowOutput => false;

    /// <summary>Takes a block of equal steps, of which step k starts at the time t + k·h. No two spans overlap.</summary>
    /// <param name="plan">The scheme and its stages.</param>
    /// <param name="t">The time of <paramref name="x"/>.</param>
    /// <param name="h">The length of each step.</param>
    /// <param name="steps">How many steps to take.</param>
    /// <param name="x">The state at the start.</param>
    /// <param name="dW">The increments of one step after another.</param>
    /// <param name="states">Receives the state after each step.</param>
    /// <param name="kicks">
    /// Receives the noise that entered each step after any damping, clamped to the magnitude that it had before: what the inner stages
    /// add to that is a sign of instability. It is untouched without a diffusion.
    /// </param>
    void Advance(
        StepPlan plan, double t, double h, int steps, ReadOnlySpan<double> x, ReadOnlySpan<double> dW, Span<double> states, Span<double> kicks);

    /// <summary>Evaluates the fast drift into an output that is zero on the fast components.</summary>
    void EvaluateFast(double t, ReadOnlySpan<double> x, Span<double> dx);

    /// <summary>Evaluates the slow drift into an output that is zero.</summary>
    void EvaluateSlow(double t, ReadOnlySpan<double> x, Span<double> dx);

    /// <summary>Evaluates g(x)·dW, or the diagonal of g, into an output that is zero.</summary>
    void EvaluateDiffusion(double t, ReadOnlySpan<double> x, ReadOnlySpan<double> dW, Span<double> dx);

    /// <summary>Evaluates the entries of the shape's <see cref="JacobianPattern"/>. A kernel has it only if there is one.</summary>
    void EvaluateJacobian(double t, ReadOnlySpan<double> x, Span<double> entries) => throw new NotSupportedException();

    /// <summary>For one state after another, gives the bounds on the drifts' spectral radii that were derived from their Jacobians, or else zero.</summary>
    void BoundRadii(double t, ReadOnlySpan<double> x, Span<double> slow, Span<double> fast);

    /// <summary>
    /// Takes one step of the problem's own scheme in place, with stages from its bounds. If anything is in doubt, it returns false and
    /// leaves the state alone. Only scalar kernels have it, and only if the shape says so.
    /// </summary>
    bool TryStep(StepContext context, double t, double h, Span<double> x, ReadOnlySpan<double> dW) => false;

    /// <summary>
    /// Takes that step from one batch after another, until the plan's stages are not those of every lane, and returns how many it took.
    /// Each gets two masks: the lanes that outran the stages, and those that are calm.
    /// </summary>
    int StepAlike(in SingleStep plan, double t, double h, ReadOnlySpan<double> x, ReadOnlySpan<double> dW, Span<double> ends, Span<double> kicks, Span<double> masks) => 0;
}

/// <summary>The user's bound on a spectral radius, at one path's state.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public delegate double RadiusBound(double t, ReadOnlySpan<double> x);
