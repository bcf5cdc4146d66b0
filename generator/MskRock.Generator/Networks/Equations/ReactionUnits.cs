using MskRock.Generator.Networks.Description;

namespace MskRock.Generator.Networks.Equations;

/// <summary>
/// The system size counts the molecules in the model's unit of substance. Where species have other units, this finds how many of the
/// model's units make the one that each reaction counts in.
/// </summary>
internal sealed class ReactionUnits
{
    private const double Rounding = 1e-6;

    private readonly Dictionary<string, double> sizes = [];

    public ReactionUnits(Network network, SymbolTable symbols)
    {
        // A conversion factor already takes the reaction's unit to that of the species.
        List<Quantity> Counted(Reaction reaction) => [.. reaction.Changed().Select(id => symbols.Quantities[id])
            .Where(species => species is { IsBoundary: false, ConversionFactor: null, Substance: not null })];
        List<Quantity> all = [.. network.Reactions.SelectMany(Counted)];
        if (network.Substance is not { } common || all.All(species => Agree(species, all[0])))
        {
            return;
        }

        foreach (Reaction reaction in network.Reactions)
        {
            if (Counted(reaction) is not [Quantity first, ..] counted)
            {
                continue;
            }

            double? size = first.Substance!.In(common);
            if (counted.Find(species => !Agree(species, first)) is { } other)
            {
                Obstacle ??= $"The reaction '{reaction.Id}' changes '{first.Id}', in {first.Substance.Name}, and '{other.Id}', in "
                    + $"{other.Substance!.Name}, so the size of its noise is unknown. Give them one unit, or give one a conversion factor.";
            }
            else if (size is null)
            {
                Obstacle ??= $"'{first.Id}' is in {first.Substance.Name} and the model in {common.Name}, so the size of the noise of "
                    + $"'{reaction.Id}' is unknown. Give all species that react in moles or items, or all in masses.";
            }
            else if (Math.Abs(size.Value - 1) > Rounding)
            {
                sizes[reaction.Id] = size.Value;
                Rescaled.UnionWith(counted.Select(species => species.Id));
            }
        }
    }

    /// <summary>Why the model cannot be solved with noise, if it cannot.</summary>
    public string? Obstacle { get; }

    /// <summary>The species whose reactions do not count in the model's unit.</summary>
    public HashSet<string> Rescaled { get; } = [];

    public double SizeOf(string reaction) => sizes.TryGetValue(reaction, out double size) ? size : 1;

    private static bool Agree(Quantity a, Quantity b) => a.Substance!.In(b.Substance!) is { } ratio && Math.Abs(ratio - 1) <= Rounding;
}
