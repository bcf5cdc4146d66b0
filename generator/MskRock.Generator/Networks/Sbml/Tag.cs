using MskRock.Generator.Networks.Description;

namespace MskRock.Generator.Networks.Sbml;

/// <summary>An element of SBML or MathML, without its prefix.</summary>
internal sealed class Tag(string name, Position position)
{
    public string Name => name;

    public Position Position => position;

    public Dictionary<string, string> Attributes { get; } = [];

    public List<Tag> Children { get; } = [];

    /// <summary>The text before the first child.</summary>
    public string Text { get; set; } = "";

    /// <summary>The text between this element and the next, as after <c>sep</c>.</summary>
    public string Tail { get; set; } = "";

    /// <summary>The address of the symbol or distribution that a function stands for, by its annotation.</summary>
    public string? StandsFor { get; set; }

    public string? this[string attribute] => Attributes.TryGetValue(attribute, out string? value) ? value.Trim() : null;

    public Tag? Child(string child) => Children.Where(tag => tag.Name == child).ToList() switch
    {
        [] => null,
        [Tag only] => only,
        var many => throw ModelException.Invalid(many[1].Position, $"<{Name}> has more than one <{child}>. Keep one."),
    };

    /// <summary>The items of a <c>listOf…</c> child.</summary>
    public IEnumerable<Tag> Items(string list) => Children.Where(tag => tag.Name == list).SelectMany(tag => tag.Children);

    public string Required(string attribute) =>
        this[attribute] ?? throw ModelException.Invalid(Position, $"<{Name}> needs the attribute '{attribute}'.");

    public string Id(string attribute = "id") => Ids.Checked(Required(attribute), Position);

    public Reference? Link(string attribute) => this[attribute] is null ? null : new Reference(Id(attribute), Position);

    public Number? Number(string attribute) => this[attribute] is { } text ? new Number(Numbers.Parse(text, Position)) : null;

    public bool? Flag(string attribute) => this[attribute] switch
    {
        null => null,
        "true" or "1" => true,
        "false" or "0" => false,
        var other => throw ModelException.Invalid(Position, $"'{attribute}' must be true or false, not {ModelException.Quote(other)}."),
    };
}
