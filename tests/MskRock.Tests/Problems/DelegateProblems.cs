namespace MskRock.Tests.Problems;

internal delegate void Term(double t, ReadOnlySpan<double> x, Span<double> dx);

/// <summary>An ODE from lambdas, for tests that each need an equation of their own. The generator cannot read them.</summary>
[SdeProblem]
internal partial class Ode(int dimension, Term fast = null, Term slow = null)
{
    protected int Dimension => dimension;

    protected void Fast(double t, ReadOnlySpan<double> x, Span<double> dx) => fast?.Invoke(t, x, dx);

    protected void Slow(double t, ReadOnlySpan<double> x, Span<double> dx) => slow?.Invoke(t, x, dx);
}

[SdeProblem]
internal sealed partial class BoundedOde(int dimension, Term fast, Term slow, Func<double, double> fastBound, Func<double, double> slowBound)
    : Ode(dimension, fast, slow)
{
    private double FastSpectralRadius(double t, ReadOnlySpan<double> x) => fastBound(t);

    private double SlowSpectralRadius(double t, ReadOnlySpan<double> x) => slowBound(t);
}

[SdeProblem]
internal sealed partial class IndexedOde(int dimension, int[] indices, Term fast, Term slow = null) : Ode(dimension, fast, slow)
{
    private ReadOnlySpan<int> FastIndices => indices;
}
