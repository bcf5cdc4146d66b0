using MskRock.Generator.Networks.Description;

namespace MskRock.Generator.Networks.Sbml;

/// <summary>
/// The elements and attributes of core SBML, over all versions of Levels 2 and 3. Anything else is refused, since a misspelt name would
/// otherwise change the model silently.
/// </summary>
internal static class SbmlSchema
{
    private static readonly string[] Everywhere = ["id", "name", "metaid", "sboTerm"];

    private static readonly Dictionary<string, (string[] Attributes, string[] Children)> Elements = new (string, string, string)[]
    {
        ("sbml", "level version", "model"),
        ("model", "substanceUnits timeUnits volumeUnits areaUnits lengthUnits extentUnits conversionFactor",
            "listOfFunctionDefinitions listOfUnitDefinitions listOfCompartmentTypes listOfSpeciesTypes listOfCompartments listOfSpecies "
            + "listOfParameters listOfInitialAssignments listOfRules listOfConstraints listOfReactions listOfEvents"),
        ("listOfFunctionDefinitions", "", "functionDefinition"),
        ("functionDefinition", "", "math"),
        ("listOfUnitDefinitions", "", "unitDefinition"),
        ("unitDefinition", "", "listOfUnits"),
        ("listOfUnits", "", "unit"),
        ("unit", "kind exponent scale multiplier offset", ""),
        ("listOfCompartmentTypes", "", "compartmentType"),
        ("compartmentType", "", ""),
        ("listOfSpeciesTypes", "", "speciesType"),
        ("speciesType", "", ""),
        ("listOfCompartments", "", "compartment"),
        ("compartment", "compartmentType spatialDimensions size units outside constant", ""),
        ("listOfSpecies", "", "species"),
        ("species", "speciesType compartment initialAmount initialConcentration substanceUnits spatialSizeUnits hasOnlySubstanceUnits "
            + "boundaryCondition charge constant conversionFactor", ""),
        ("listOfParameters", "", "parameter"),
        ("parameter", "value units constant", ""),
        ("listOfInitialAssignments", "", "initialAssignment"),
        ("initialAssignment", "symbol", "math"),
        ("listOfRules", "", "assignmentRule rateRule algebraicRule"),
        ("assignmentRule", "variable", "math"),
        ("rateRule", "variable", "math"),
        ("algebraicRule", "", "math"),
        ("listOfConstraints", "", "constraint"),
        ("constraint", "", "math"),
        ("listOfReactions", "", "reaction"),
        ("reaction", "reversible fast compartment", "listOfReactants listOfProducts listOfModifiers kineticLaw"),
        ("listOfReactants", "", "speciesReference"),
        ("listOfProducts", "", "speciesReference"),
        ("speciesReference", "species stoichiometry constant", "stoichiometryMath"),
        ("stoichiometryMath", "", "math"),
        ("listOfModifiers", "", "modifierSpeciesReference"),
        ("modifierSpeciesReference", "species", ""),
        ("kineticLaw", "timeUnits substanceUnits formula", "math listOfParameters listOfLocalParameters"),
        ("listOfLocalParameters", "", "localParameter"),
        ("localParameter", "value units constant", ""),
        ("listOfEvents", "", "event"),
        ("event", "useValuesFromTriggerTime timeUnits", "trigger delay priority listOfEventAssignments"),
        ("trigger", "initialValue persistent", "math"),
        ("delay", "", "math"),
        ("priority", "", "math"),
        ("listOfEventAssignments", "", "eventAssignment"),
        ("eventAssignment", "variable", "math"),
    }.ToDictionary(row => row.Item1, row => (row.Item2.Split(' '), row.Item3.Split(' ')));

    public static bool Knows(string element) => Elements.ContainsKey(element) || element == "math";

    public static void Check(Tag tag)
    {
        (string[] attributes, string[] children) = Elements[tag.Name];
        if (tag.Attributes.Keys.FirstOrDefault(name => !attributes.Contains(name) && !Everywhere.Contains(name)) is { } unknown)
        {
            throw ModelException.Invalid(tag.Position, $"SBML has no attribute {ModelException.Quote(unknown)} on <{tag.Name}>.");
        }

        foreach (Tag child in tag.Children)
        {
            if (!children.Contains(child.Name))
            {
                throw ModelException.Invalid(child.Position, $"SBML has no element {ModelException.Quote(child.Name)} in <{tag.Name}>.");
            }

            RefuseUnsupported(child);
            if (child.Name != "math")
            {
                Check(child);
            }
        }
    }

    private static void RefuseUnsupported(Tag tag)
    {
        switch (tag.Name)
        {
            case "algebraicRule" when tag.Child("math") is { Children.Count: > 0 }:
                throw Refusals.AlgebraicRule(tag.Position);
            case "reaction" when tag.Flag("fast") == true:
                throw ModelException.Unsupported(
                    tag.Position,
                    "fast=\"true\", which holds a reaction at equilibrium",
                    "Give the reaction its real rate, and name it in FastReactions");
        }
    }
}
