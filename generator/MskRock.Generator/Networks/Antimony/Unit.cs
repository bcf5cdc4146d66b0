namespace MskRock.Generator.Networks.Antimony;

/// <summary>A number times powers of named units.</summary>
internal sealed class Unit(double multiple, IEnumerable<KeyValuePair<string, double>> powers)
{
    public double Multiple => multiple;

    public Dictionary<string, double> Powers { get; } = powers
        .GroupBy(power => power.Key, (name, same) => (Name: name, Exponent: same.Sum(power => power.Value)))
        .Where(power => power.Exponent != 0)
        .ToDictionary(power => power.Name, power => power.Exponent);

    public static Unit Of(double number) => new(number, []);

    public static Unit Named(string name) => new(1, [new(name, 1)]);

    public Unit Times(Unit other) => new(Multiple * other.Multiple, Powers.Concat(other.Powers));

    public Unit ToThe(double exponent) => new(
        Math.Pow(Multiple, exponent), Powers.Select(power => new KeyValuePair<string, double>(power.Key, power.Value * exponent)));
}
