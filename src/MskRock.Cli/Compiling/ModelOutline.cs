using System.Text.Json.Serialization;
using MskRock.Cli.Messages;

namespace MskRock.Cli.Compiling;

/// <summary>What a run must know of a model besides its code. It is cached too, so a second run need not read the model.</summary>
internal sealed class ModelOutline
{
    /// <summary>The components of the state, in order.</summary>
    public required string[] Components { get; init; }

    /// <summary>All that <c>Evaluate</c> knows.</summary>
    public required string[] Values { get; init; }

    /// <summary>What the file calls its ids, where it does.</summary>
    public required Dictionary<string, string> Names { get; init; }

    /// <summary>The ids that have an assignment rule.</summary>
    public required string[] Ruled { get; init; }

    /// <summary>The generated property of each parameter.</summary>
    public required Dictionary<string, string> Properties { get; init; }

    /// <summary>The kinetic laws' own parameters, such as J.k. Only those that a run sets have a property.</summary>
    public required string[] Locals { get; init; }

    /// <summary>Their values, where the file gives them.</summary>
    public required Dictionary<string, double> LocalValues { get; init; }

    /// <summary>The formulas among the <see cref="Values"/>, each with the name by which the generated code knows it.</summary>
    public required Dictionary<string, string> Formulas { get; init; }

    /// <summary>The symbol of the unit of each of the <see cref="Values"/>, where the file tells it.</summary>
    public required Dictionary<string, string> Units { get; init; }

    public required string? TimeUnit { get; init; }

    /// <summary>The ids of the reactions and the events.</summary>
    public required string[] Processes { get; init; }

    /// <summary>The ids that each id's value at time 0 reads.</summary>
    public required Dictionary<string, string[]> Starts { get; init; }

    /// <summary>The other ids that each quantity, reaction, event and formula reads.</summary>
    public required Dictionary<string, string[]> Definitions { get; init; }

    /// <summary>The ids whose values are assumed, each with the one of the <see cref="Warnings"/> that says so.</summary>
    public required Dictionary<string, string> Assumed { get; init; }

    /// <summary>Whether events may tie in priority, so that paths can differ without any noise.</summary>
    public required bool DrawsLots { get; init; }

    /// <summary>Each species, with its compartment if it has one.</summary>
    public required Dictionary<string, string?> Compartments { get; init; }

    /// <summary>The ids from which other values at time 0 are worked out.</summary>
    public required string[] ReadAtStart { get; init; }

    /// <summary>The ids of the compartments and stoichiometries without a rule, which the code holds as constants.</summary>
    public required string[] Fixed { get; init; }

    public required bool HasNoise { get; init; }

    /// <summary>The unit of substance, if the file tells it.</summary>
    public required string? Unit { get; init; }

    public required double? MoleculesInUnit { get; init; }

    /// <summary>Whether some reactions count in another unit.</summary>
    public required bool HasOtherUnits { get; init; }

    /// <summary>Each starts with its position, to follow the file's name.</summary>
    public required string[] Warnings { get; init; }

    /// <summary>A sentence that offers one of the ids, for a word that is its name or a slip for it.</summary>
    public static string Suggestion(string word, string[] ids, Dictionary<string, string> names) =>
        Array.Find(ids, id => names.GetValueOrDefault(id) == word) is { } named
            ? $" That is the name of '{named}'; give the id."
            : Spelling.Suggestion(word, ids);

    public string Suggestion(string word, string[] ids) => Suggestion(word, ids, Names);

    /// <summary>The system size that holds unless the user gives one, and where it comes from.</summary>
    public string SystemSizeNote() => (Unit, MoleculesInUnit) switch
    {
        _ when !HasNoise => "The model has no reactions that make noise.",
        (_, double size) when HasOtherUnits =>
            $"System size {Wording.Number(size)} for amounts in {Unit}. Species in other units have the noise of their own.",
        (_, 1) => "System size 1: the file's amounts count molecules.",
        (_, double size) => $"System size {Wording.Number(size)}: the file's amounts are in {Unit}. If they are not, give --system-size.",
        (null, _) => "System size 1 is assumed: the file has no unit of substance. If amounts do not count molecules, give --system-size.",
        _ => $"System size 1 is assumed: the file's amounts are in {Unit}, a mass. Give the molecules in one unit as --system-size.",
    };
}

[JsonSourceGenerationOptions(NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals)]
[JsonSerializable(typeof(ModelOutline))]
internal sealed partial class OutlineJson : JsonSerializerContext;
