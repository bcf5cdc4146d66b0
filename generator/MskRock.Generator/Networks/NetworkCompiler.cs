using MskRock.Generator.Emit;
using MskRock.Generator.Networks.Description;
using MskRock.Generator.Networks.Emit;
using MskRock.Generator.Networks.Equations;
using MskRock.Generator.Networks.Splitting;

namespace MskRock.Generator.Networks;

/// <summary>Takes a model to C#, for a build and for the tool alike. Call it on a <see cref="DeepStack"/>.</summary>
internal static class NetworkCompiler
{
    /// <summary>Builds the equation and splits its drift. That is most of the work, and none of it depends on the user's type.</summary>
    /// <param name="network">The model.</param>
    /// <param name="options">What to build.</param>
    /// <param name="fastReactions">Null to choose them.</param>
    public static StudiedNetwork Study(Network network, EquationOptions options, IEnumerable<string>? fastReactions)
    {
        List<Remark> remarks = [.. network.Remarks];
        LangevinEquation equation = EquationBuilder.Build(network, options, remarks);
        Split split = options.Jumps ? new Split([], "Jumps take no stages.")
            : fastReactions is null ? ChooseSplit(network, options, equation)
            : NamedSplit.Find(equation, fastReactions);
        return new StudiedNetwork(network, equation, split, remarks);
    }

    public static IEnumerable<SourceFile> Emit(StudiedNetwork model, NetworkHost host)
    {
        // Emitting adds to the graph, and an editor may ask for two versions of a type at once.
        lock (model.Equation.Graph)
        {
            return NetworkEmitter.Emit(host, model.Network, model.Equation, model.Split);
        }
    }

    /// <summary>Stored runs record the split, so it must not depend on which of the laws' own parameters can be set.</summary>
    private static Split ChooseSplit(Network network, EquationOptions options, LangevinEquation equation)
    {
        if (equation.Locals == 0)
        {
            return AutomaticSplit.Choose(equation, NetworkEmitter.Damping);
        }

        LangevinEquation folded = EquationBuilder.Build(network, options with { SettableLocals = [] }, []);
        Split split = AutomaticSplit.Choose(folded, NetworkEmitter.Damping);
        return NamedSplit.Find(equation, split.Fast.Select(reaction => reaction.Id)) with { Reason = split.Reason };
    }
}

/// <summary>A model with its equation and its split. It compares by identity, which is enough to tell that it was not studied again.</summary>
internal sealed class StudiedNetwork(Network network, LangevinEquation equation, Split split, IReadOnlyList<Remark> remarks)
{
    public Network Network => network;

    public LangevinEquation Equation => equation;

    public Split Split => split;

    public IReadOnlyList<Remark> Remarks => remarks;
}
