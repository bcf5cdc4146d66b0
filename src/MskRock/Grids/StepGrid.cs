namespace MskRock;

/// <summary>
/// The steps and the scheme that the solver chose to meet a tolerance. Pass it as <see cref="SolverOptions.Grid"/> to skip the choice,
/// or to replay one path of an ensemble.
/// </summary>
public class StepGrid
{
    private protected StepGrid(Rung rung) => Rung = rung;

    /// <summary>The number of steps that a path takes, unless it must redo some.</summary>
    public long Steps => Rung.Count;

    internal Rung Rung { get; }

    /// <summary>The steps and the scheme.</summary>
    public override string ToString() => Rung.ToString();
}
