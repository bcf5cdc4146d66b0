namespace MskRock.Cli.Compiling;

/// <summary>What a run needs in a model's code beyond what every run does.</summary>
/// <param name="Locals">The kinetic laws' own parameters that it sets. The others stay folded into their laws.</param>
/// <param name="Formulas">The formulas that it reports.</param>
internal sealed record Extras(string[] Locals, string[] Formulas)
{
    public static Extras None { get; } = new([], []);

    public Kinetics Kinetics { get; init; }
}
