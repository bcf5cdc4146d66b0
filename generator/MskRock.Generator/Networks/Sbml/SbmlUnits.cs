using MskRock.Generator.Networks.Description;

namespace MskRock.Generator.Networks.Sbml;

/// <summary>SBML never converts between units, so they matter only for the size of the noise.</summary>
internal static class SbmlUnits
{
    /// <summary>The unit of the reactions' extent, or failing that of the first species that reactions may change.</summary>
    public static SubstanceUnit? Substance(Tag model, int level)
    {
        List<string?> ofSpecies =
            [.. model.Items("listOfSpecies").Where(tag => tag.Flag("boundaryCondition") != true).Select(tag => tag["substanceUnits"])];
        string? name = model["extentUnits"]
            ?? ofSpecies.FirstOrDefault()
            ?? (level == 2 ? "substance" : model["substanceUnits"])
            ?? ofSpecies.FirstOrDefault(unit => unit is not null);
        if (name is null)
        {
            return null;
        }

        if (model.Items("listOfUnitDefinitions").FirstOrDefault(definition => definition["id"] == name) is not { } defined)
        {
            return SubstanceUnit.Of(name == "substance" && level == 2 ? "mole" : name, 1);
        }

        List<Tag> units = [.. defined.Items("listOfUnits")];
        return units.Where(unit => unit["kind"] != "dimensionless").ToList() is [Tag only] && Exponent(only) == 1
            ? SubstanceUnit.Of(only.Required("kind"), units.Aggregate(1.0, (product, unit) => product * Multiple(unit)))
            : null;
    }

    private static double Exponent(Tag unit) => unit.Number("exponent")?.Value ?? 1;

    private static double Multiple(Tag unit) =>
        Math.Pow((unit.Number("multiplier")?.Value ?? 1) * Math.Pow(10, unit.Number("scale")?.Value ?? 0), Exponent(unit));
}
