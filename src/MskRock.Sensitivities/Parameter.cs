namespace MskRock.Sensitivities;

/// <summary>A number that a run depends on, such as a property of the problem or a starting value.</summary>
/// <param name="name">What results call it.</param>
/// <param name="value">Where the derivatives are taken.</param>
public sealed class Parameter(string name, double value)
{
    // A smooth mean is then differentiated to a few parts in ten thousand, and enough paths of a switch or a jump process notice.
    internal const double UsualShare = 0.02;

    /// <summary>What results call it.</summary>
    public string Name => name;

    /// <summary>Where the derivatives are taken.</summary>
    public double Value => value;

    /// <summary>How far it is moved to each side: 2 % of the value by default. Some paths move it twice as far, to measure the bias.</summary>
    public double Step { get; init; } = UsualShare * Math.Abs(value);
}
