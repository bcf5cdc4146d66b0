extern alias generator;

using System.Text.RegularExpressions;
using generator::MskRock.Generator.Networks.Antimony;
using generator::MskRock.Generator.Networks.Description;
using MskRock.Cli.Messages;

namespace MskRock.Cli.Compiling;

/// <summary>The entries of <c>--species</c> that are formulas, such as G+C.</summary>
internal static partial class Formulas
{
    public static bool IsFormula(string name) => !PlainName().IsMatch(name);

    /// <summary>The name of an entry's column. Stored runs part their names by a comma and a space.</summary>
    public static string ColumnOf(string entry, bool asConcentrations)
    {
        string name = SpacesAfterComma().Replace(entry, ",");
        return asConcentrations && IsFormula(name) ? $"[{name}]" : name;
    }

    public static Formula Read(string text, Network network, Dictionary<string, string> names)
    {
        string[] ids = [.. network.Quantities.Concat(network.Locals).Select(each => each.Id), .. network.Reactions.Select(each => each.Id)];
        UsageException Unknown(string word, string[] known) =>
            new($"--species: The model has no '{word}'.{ModelOutline.Suggestion(word, known, names)}");
        if (names.ContainsValue(text))
        {
            throw Unknown(text, ids);
        }

        try
        {
            Formula formula = ReportReader.Read(text, network);
            foreach (Formula part in Formula.Parts([formula]))
            {
                _ = part switch
                {
                    Reference { Id: string id } when !ids.Contains(id) => throw Unknown(id, ids),
                    FunctionCall call
                        when !network.Functions.Any(each => each.Id == call.Id && each.Parameters.Count == call.Arguments.Count) =>
                        throw new UsageException($"--species: There is no function '{call.Id}' of {call.Arguments.Count} argument(s)."),
                    _ => part,
                };
            }

            return formula;
        }
        catch (ModelException exception)
        {
            throw new UsageException($"--species: '{text}' is neither an id nor a formula. {exception.Message}");
        }
    }

    /// <summary>The unit of a sum of like things, each perhaps times a number; otherwise null.</summary>
    public static string? UnitOf(Formula formula, Dictionary<string, string> units, bool asConcentrations = false) => formula switch
    {
        Reference { Id: string id } => (asConcentrations ? units.GetValueOrDefault($"[{id}]") : units.GetValueOrDefault(id)),
        Concentrations brackets => UnitOf(brackets.Inner, units, asConcentrations: true),
        Application { Operator: "times", Arguments: [Number, var scaled] } => UnitOf(scaled, units, asConcentrations),
        Application { Operator: "times" or "divide", Arguments: [var scaled, Number] } => UnitOf(scaled, units, asConcentrations),
        Application { Operator: "plus" or "minus" } sum =>
            sum.Arguments.Select(term => UnitOf(term, units, asConcentrations)).Distinct().ToList() is [var common] ? common : null,
        _ => null,
    };

    [GeneratedRegex(@"^(\w*|\[\w+\]|[^\W\d]\w*\.\w+)$")]
    private static partial Regex PlainName();

    [GeneratedRegex(@",\s+")]
    private static partial Regex SpacesAfterComma();
}
