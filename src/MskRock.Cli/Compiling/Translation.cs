extern alias generator;

using System.Text;
using generator::MskRock.Generator.Model;
using generator::MskRock.Generator.Networks;
using generator::MskRock.Generator.Networks.Description;
using generator::MskRock.Generator.Networks.Emit;
using generator::MskRock.Generator.Networks.Equations;
using generator::MskRock.Generator.Networks.Input;
using Microsoft.CodeAnalysis.Text;
using MskRock.Cli.Files;
using MskRock.Cli.Messages;

namespace MskRock.Cli.Compiling;

/// <summary>A model that has been through the generator's <see cref="NetworkCompiler"/>, as in a build.</summary>
internal sealed record Translation(StudiedNetwork Study, ModelOutline Outline, string[] Sources)
{
    /// <summary>It is part of a run's identity, so stored checkpoints and shards depend on it.</summary>
    public const string TypeName = "Model";

    private static readonly NetworkHost Host =
        new(new HostType(null, [$"partial class {TypeName}"], $"global::{TypeName}", TypeName, TypeName, []), false, [TypeName], "the model")
        {
            WarnsOfIdleValues = false,
        };

    /// <param name="file">The model.</param>
    /// <param name="edits">Values that replace the file's own at time 0.</param>
    /// <param name="extras">What else the run needs.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Translation Of(ModelFile file, IReadOnlyList<Setting> edits, Extras? extras = null, CancellationToken cancellation = default)
    {
        Translation Translate()
        {
            Network? network = null;
            try
            {
                network = ModelReader.Read(
                    Decode(file.Content), [.. edits.Select(edit => new Edit(edit.Id, edit.Value, edit.IsConcentration))]);
                return Of(network, extras ?? Extras.None);
            }
            catch (ModelException exception)
            {
                string message = file.Name + Outlines.Located(exception.Remark) + Suggestion(exception.Remark, network);
                throw exception.Remark.Kind == NetworkDiagnostics.MissingValue && network is not null
                    ? new MissingValueException(message, [.. Outlines.WithoutValue(network).Select(quantity => quantity.Id)])
                    : new MistakeException(message);
            }
        }

        return DeepStack.Run(Translate, cancellation);
    }

    private static Translation Of(Network network, Extras extras)
    {
        Dictionary<string, string> names = Outlines.Names(network);
        (string Text, Formula Formula)[] reports = [.. extras.Formulas.Select(text => (text, Formulas.Read(text, network, names)))];
        var options = new EquationOptions(network.Substance?.Molecules ?? 1)
        {
            Jumps = extras.Kinetics != Kinetics.Langevin,
            IsHybrid = extras.Kinetics == Kinetics.Hybrid,
            SettableLocals = extras.Locals,
            Reports = [.. reports.Select(report => report.Formula)],
        };
        StudiedNetwork model = NetworkCompiler.Study(network, options, fastReactions: null);
        ModelOutline outline = Outlines.Of(model, MemberNames.Assign(model.Equation, Host.MemberNames), reports);
        return new(model, outline, [.. NetworkCompiler.Emit(model, Host).Select(source => source.Text)]);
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

    /// <summary>If the remark quotes an id that has no definition, the defined one that it may be a slip for, or how to supply it.</summary>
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
        string slip = defined.Contains(id) ? "" : Spelling.Suggestion(id, defined.Where(each => Spelling.AreClose(id, each)));
        Quantity? gap = Outlines.WithoutValue(network).FirstOrDefault(quantity => (quantity.Initial as Omitted)?.Complaint == remark.Text);
        return slip.Length == 0 && gap is not null ? $" Or run with --set {gap.Id}=…" : slip;
    }
}
