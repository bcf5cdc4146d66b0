extern alias generator;

using System.Text;
using generator::MskRock.Generator.Model;
using generator::MskRock.Generator.Networks;
using generator::MskRock.Generator.Networks.Description;
using generator::MskRock.Generator.Networks.Emit;
using generator::MskRock.Generator.Networks.Equations;
using generator::MskRock.Generator.Networks.Input;
using generator::MskRock.Generator.Networks.Splitting;
using Microsoft.CodeAnalysis.Text;
using MskRock.Cli.Files;
using MskRock.Cli.Messages;

namespace MskRock.Cli.Compiling;

/// <summary>A model that has been through the generator's stages, as in a build, up to its C#.</summary>
internal sealed record Translation(Network Network, LangevinEquation Equation, Split Split, string[] Sources, ModelOutline Outline)
{
    /// <summary>It is part of a run's identity, so stored checkpoints and shards depend on it.</summary>
    public const string TypeName = "Model";

    /// <param name="file">The model.</param>
    /// <param name="starts">Values that replace the file's own at time 0.</param>
    public static Translation Of(ModelFile file, IReadOnlyList<Setting> starts) => DeepStack.Run(() =>
    {
        Network? network = null;
        try
        {
            string text = Decode(file.Content);
            network = starts.Aggregate(ModelReader.Read(text), WithStart);
            return Of(network, DisplayNames.In(text));
        }
        catch (ModelException exception)
        {
            throw new MistakeException(file.Name + Located(exception.Remark) + Suggestion(exception.Remark, network));
        }
    });

    private static Translation Of(Network network, Dictionary<string, string> names)
    {
        double? size = network.Substance?.Molecules;
        List<Remark> remarks = [.. network.Remarks];
        LangevinEquation equation = EquationBuilder.Build(network, size ?? 1, remarks);
        Split split = AutomaticSplit.Choose(equation, NetworkEmitter.Damping);
        var host = new HostType(null, [$"partial class {TypeName}"], $"global::{TypeName}", TypeName, TypeName, []);
        var declaration = new NetworkDeclaration(host, false, [TypeName], "the model", "", null, size);
        string[] sources = [.. NetworkEmitter.Emit(declaration, network, equation, split, remarks).Select(source => source.Text)];
        return new(network, equation, split, sources, new ModelOutline
        {
            Components = [.. equation.InitialState.Select(component => component.Name)],
            Values = [.. equation.Observables.Select(value => value.Name)],
            Names = names,
            Ruled = [.. network.Quantities.Where(quantity => quantity.Rule is not null).Select(quantity => quantity.Id)],
            Properties = MemberNames.Assign([.. equation.Parameters.Select(parameter => parameter.Name)], declaration.MemberNames),
            Compartments = network.Quantities.Where(quantity => quantity.Kind == QuantityKind.Species)
                .ToDictionary(species => species.Id, species => species.Compartment?.Id),
            ReadAtStart = [.. ReadAtStart(network)],
            Fixed = [.. network.Quantities
                .Where(quantity => quantity is { Kind: QuantityKind.Compartment or QuantityKind.Stoichiometry, Rule: null })
                .Select(quantity => quantity.Id)],
            HasNoise = equation.NoiseDimension > 0,
            Unit = network.Substance?.Name,
            MoleculesInUnit = size,
            Warnings = [.. remarks.Where(remark => remark.Severity == Severity.Warning).Select(Located)],
        });
    }

    /// <summary>As the compiler decodes a file: by its byte-order mark, or else as UTF-8, or else as a legacy code page.</summary>
    private static string Decode(byte[] bytes)
    {
        try
        {
            return CompilerText.Decode(SourceText.From(bytes, bytes.Length, new UTF8Encoding(false, throwOnInvalidBytes: true)));
        }
        catch (DecoderFallbackException)
        {
            return CompilerText.Decode(SourceText.From(bytes, bytes.Length, Encoding.Latin1));
        }
    }

    private static Network WithStart(Network network, Setting start) => network with
    {
        Quantities = new([.. network.Quantities.Select(quantity => quantity.Id == start.Id
            ? quantity with { Initial = new Number(start.Value), StartsAsConcentration = start.IsConcentration }
            : quantity)]),
    };

    /// <summary>The ids that some value at time 0 is worked out from, directly or through rules and rates.</summary>
    private static HashSet<string> ReadAtStart(Network network)
    {
        ILookup<string, Formula?> definitions = network.Quantities.Select(quantity => (quantity.Id, Formula: quantity.Rule))
            .Concat(network.Reactions.Select(reaction => (reaction.Id, Formula: (Formula?)reaction.Law)))
            .ToLookup(each => each.Id, each => each.Formula);
        HashSet<string> read = [];
        List<Formula?> pending = [.. network.Quantities.SelectMany(quantity => new[] { quantity.Initial, quantity.Compartment })];

        // The rate of anything may depend on everything.
        if (Formula.Parts(pending).Any(part => part is Application { Operator: Operators.RateOf } or FunctionCall { Id: Operators.RateOf }))
        {
            return [.. network.Quantities.Select(quantity => quantity.Id)];
        }

        while (pending.Count > 0)
        {
            IEnumerable<string> ids = Formula.Parts(pending).OfType<Reference>().Select(reference => reference.Id);
            pending = [.. ids.Where(read.Add).SelectMany(id => definitions[id])];
        }

        return read;
    }

    /// <summary>What follows the file's name in a message.</summary>
    private static string Located(Remark remark) => (remark.Position is { } at ? $":{at.Line}:{at.Column}: " : ": ")
        + Wording.Translate(remark.Text.TrimEnd('.'), [], []) + ".";

    /// <summary>If the remark quotes an id that has no definition, the defined one that it may be a slip for.</summary>
    private static string Suggestion(Remark remark, Network? network)
    {
        if (network is null || remark.Text.Split('\'') is not [_, string id, _, ..]
            || (remark.Kind != NetworkDiagnostics.InvalidModel && remark.Kind != NetworkDiagnostics.MissingValue))
        {
            return "";
        }

        string[] defined =
        [
            .. network.Quantities.Where(quantity => quantity.Initial is not Omitted || quantity.Rule is not null).Select(each => each.Id),
            .. network.Reactions.Select(reaction => reaction.Id),
            .. network.Functions.Select(function => function.Id),
        ];
        return defined.Contains(id) ? "" : Spelling.Suggestion(id, defined.Where(each => Spelling.AreClose(id, each)));
    }
}
