using MskRock.Generator.Networks.Description;
using MskRock.Generator.Support;

namespace MskRock.Generator.Networks.Sbml;

/// <summary>Reads SBML's subset of MathML.</summary>
/// <param name="locals">A reaction's local parameters, which hide any other meaning of their ids.</param>
internal sealed class MathMlReader(IReadOnlyDictionary<string, Formula> locals)
{
    private const string Symbols = "http://www.sbml.org/sbml/symbols/";

    public static MathMlReader Global { get; } = new(new Dictionary<string, Formula>());

    public static FunctionDefinition ReadFunction(Tag definition)
    {
        string id = definition.Id();
        if (Content(definition) is not { } lambda)
        {
            return new FunctionDefinition(
                id, [], new Omitted($"The function '{id}' has no body.", definition.Position), definition.Position);
        }

        if (lambda.Name != "lambda" || lambda.Children.Where(tag => tag.Name != "bvar").ToList() is not [Tag body])
        {
            throw ModelException.Invalid(lambda.Position, $"The function '{id}' must be a <lambda> with one body.");
        }

        EquatableArray<string> parameters = lambda.Children.Where(tag => tag.Name == "bvar").Select(tag => Name(Only(tag))).ToEquatable();
        return new FunctionDefinition(id, parameters, Meaning(definition, parameters, Global.Read(body)), definition.Position);
    }

    /// <summary>The formula in the owner's <c>math</c>, which Level 3 Version 2 lets it leave out.</summary>
    public Formula? ReadMath(Tag? owner) => Content(owner) is { } content ? Read(content) : null;

    /// <summary>Tools write what a Level lacks, rateOf above all, as a function that gives NaN and has an annotation.</summary>
    private static Formula Meaning(Tag definition, EquatableArray<string> parameters, Formula body)
    {
        bool isPlaceholder = body is Number { Value: double.NaN };
        bool isRate = definition.StandsFor?.EndsWith("/wiki/Derivative", StringComparison.OrdinalIgnoreCase)
            ?? (isPlaceholder && definition.Id() == Operators.RateOf);
        if (isRate && parameters is [var variable])
        {
            return Operators.Apply(Operators.RateOf, [new Reference(variable, definition.Position)], definition.Position);
        }

        return isPlaceholder && definition.StandsFor is { } address
            ? new Omitted(
                $"The function '{definition.Id()}' stands for {ModelException.Quote(address)}, which MskRock does not support. "
                + "Give it a formula.",
                definition.Position)
            : body;
    }

    private static Tag? Content(Tag? owner) => owner?.Child("math") switch
    {
        null => null,
        { Children.Count: 0 } math when string.IsNullOrWhiteSpace(math.Text) => null,
        var math => Only(math),
    };

    private static Tag Only(Tag parent) => Elements(parent) is [Tag only]
        ? only.Name == "semantics" ? Only(only) : only
        : throw ModelException.Invalid(parent.Position, $"<{parent.Name}> must hold exactly one MathML element.");

    private static List<Tag> Elements(Tag parent) =>
        string.IsNullOrWhiteSpace(parent.Text) && parent.Children.All(child => string.IsNullOrWhiteSpace(child.Tail))
            ? parent.Children
            : throw ModelException.Invalid(parent.Position, $"<{parent.Name}> holds loose text. Put numbers in <cn> and ids in <ci>.");

    private static string Name(Tag tag) => Ids.Checked(tag.Text.Trim(), tag.Position);

    private static string Symbol(Tag tag) => tag.Required("definitionURL") is var url && url.StartsWith(Symbols, StringComparison.Ordinal)
        ? url.Substring(Symbols.Length)
        : url;

    private static ModelException Unknown(Tag tag) => ModelException.Unsupported(
        tag.Position,
        tag.Name == "csymbol" ? $"the csymbol {ModelException.Quote(Symbol(tag))}" : $"the MathML element {ModelException.Quote(tag.Name)}",
        "Core SBML does not allow it here");

    private static Number ReadNumber(Tag tag)
    {
        double Parse(string text) => Numbers.Parse(text, tag.Position);
        if (tag["base"] is not (null or "10"))
        {
            throw ModelException.Unsupported(tag.Position, "numbers in a base other than 10", "Write the number in decimal");
        }

        return (tag["type"], tag.Children) switch
        {
            (null or "real" or "integer" or "double", []) => new Number(Parse(tag.Text)),
            ("e-notation", [{ Name: "sep" } sep]) => new Number(Parse(tag.Text.Trim() + "e" + sep.Tail.Trim())),
            ("rational", [{ Name: "sep" } sep]) => new Number(Parse(tag.Text) / Parse(sep.Tail)),
            _ => throw ModelException.Invalid(
                tag.Position, "<cn> must be a real or an integer, or else be of type e-notation or rational with one <sep/>."),
        };
    }

    private Formula Read(Tag tag) => tag.Name switch
    {
        "cn" => ReadNumber(tag),
        "ci" => locals.TryGetValue(Name(tag), out Formula? local) ? local : new Reference(Name(tag), tag.Position),
        "csymbol" => Symbol(tag) switch
        {
            "time" => new CurrentTime(),
            "avogadro" => Number.Avogadro,
            _ => throw Unknown(tag),
        },
        "apply" => ReadApplication(tag),
        "piecewise" => ReadPiecewise(tag),
        "semantics" => Read(Only(tag)),
        _ => Number.Named(tag.Name) ?? throw Unknown(tag),
    };

    private Formula ReadApplication(Tag tag)
    {
        Tag head = Elements(tag).FirstOrDefault() ?? throw ModelException.Invalid(tag.Position, "<apply> needs an operator.");
        string name = head.Name == "csymbol" ? Symbol(head) : head.Name;
        Tag? qualifier = name switch { "log" => tag.Child("logbase"), "root" => tag.Child("degree"), _ => null };
        List<Formula> arguments = [.. tag.Children.Skip(1).Where(child => child != qualifier).Select(Read)];
        if (name is "log" or "root")
        {
            arguments.Insert(0, qualifier is null ? new Number(name == "log" ? 10 : 2) : Read(Only(qualifier)));
        }

        return name switch
        {
            "ci" => new FunctionCall(Name(head), arguments.ToEquatable(), head.Position),
            "delay" => throw Refusals.Delay(head.Position),
            "piecewise" when arguments.Count == 0 => Read(head),
            not "piecewise" when Operators.Exists(name) => Operators.Apply(name, arguments, head.Position),
            _ => throw Unknown(head),
        };
    }

    private Application ReadPiecewise(Tag tag)
    {
        Tag? otherwise = tag.Child("otherwise");
        List<Formula> arguments = [];
        foreach (Tag piece in Elements(tag).Where(child => child != otherwise))
        {
            arguments.AddRange(piece.Name == "piece" && Elements(piece).Count == 2
                ? piece.Children.Select(Read)
                : throw ModelException.Invalid(piece.Position, "Each part of <piecewise> must be a <piece> with a value and a condition."));
        }

        if (otherwise is not null)
        {
            arguments.Add(Read(Only(otherwise)));
        }

        return Operators.Apply("piecewise", arguments, tag.Position);
    }
}
