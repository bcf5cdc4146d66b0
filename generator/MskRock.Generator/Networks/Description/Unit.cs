namespace MskRock.Generator.Networks.Description;

/// <summary>A number times powers of named units.</summary>
internal sealed class Unit(double multiple, IEnumerable<KeyValuePair<string, double>> powers)
{
    public static Unit Litre { get; } = Of(1e-3).Times(Named("metre").ToThe(3));

    public double Multiple => multiple;

    public Dictionary<string, double> Powers { get; } = powers
        .GroupBy(power => power.Key, (name, same) => (Name: name, Exponent: same.Sum(power => power.Value)))
        .Where(power => power.Exponent != 0)
        .ToDictionary(power => power.Name, power => power.Exponent);

    public static Unit Of(double number) => new(number, []);

    public static Unit Named(string name) => new(1, [new(name, 1)]);

    /// <summary>One of SBML's base units.</summary>
    public static Unit Base(string name) => name switch
    {
        "dimensionless" => Of(1),
        "litre" or "liter" => Litre,
        "meter" => Named("metre"),
        "kilogram" => Of(1e3).Times(Named("gram")),
        _ => Named(name),
    };

    /// <summary>Null if either is unknown.</summary>
    public static Unit? Ratio(Unit? above, Unit? below) => below is null ? null : above?.Times(below.ToThe(-1));

    public Unit Times(Unit other) => new(Multiple * other.Multiple, Powers.Concat(other.Powers));

    public Unit ToThe(double exponent) => new(
        Math.Pow(Multiple, exponent), Powers.Select(power => new KeyValuePair<string, double>(power.Key, power.Value * exponent)));
}
