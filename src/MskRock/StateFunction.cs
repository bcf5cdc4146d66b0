namespace MskRock;

/// <summary>A function of the state, to be averaged over an ensemble. It may be called from several threads at once.</summary>
/// <param name="t">A saved time.</param>
/// <param name="x">One path's state at that time.</param>
public delegate double StateFunction(double t, ReadOnlySpan<double> x);
