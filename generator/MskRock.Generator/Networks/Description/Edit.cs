using MskRock.Generator.Support;

namespace MskRock.Generator.Networks.Description;

/// <summary>A value that replaces the file's own at time 0, as if it were written there.</summary>
/// <param name="Id">A quantity's, or that of a kinetic law's own parameter.</param>
/// <param name="Value">The new value.</param>
/// <param name="IsConcentration">Whether the value of a species is a concentration, and not an amount.</param>
internal sealed record Edit(string Id, double Value, bool IsConcentration = false)
{
    public Network ApplyTo(Network network) =>
        network with { Quantities = network.Quantities.Select(ApplyTo).ToEquatable(), Locals = network.Locals.Select(ApplyTo).ToEquatable() };

    private Quantity ApplyTo(Quantity quantity) =>
        quantity.Id == Id ? quantity with { Initial = new Number(Value), StartsAsConcentration = IsConcentration } : quantity;
}
