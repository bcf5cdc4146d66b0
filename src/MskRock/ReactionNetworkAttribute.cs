namespace MskRock;

/// <summary>Compiles a reaction network, and generates its solver on this partial type.</summary>
/// <param name="path">An SBML or Antimony file that is an <c>AdditionalFiles</c> item of the project. The end of its path is enough.</param>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, Inherited = false)]
public sealed class ReactionNetworkAttribute(string path) : Attribute
{
    /// <summary>The model file.</summary>
    public string Path { get; } = path;

    /// <summary>
    /// The ids of the cheap, severely stiff reactions. An empty list means single rate. Without a list the generator chooses, and states
    /// its choice in the type's <c>FastReactions</c> property.
    /// </summary>
    public string[]? FastReactions { get; set; }

    /// <summary>The default of the type's <c>SystemSize</c>: the number of molecules in one unit of substance.</summary>
    public double SystemSize { get; set; } = 1;

    /// <summary>How the reactions move molecules. The default is the chemical Langevin equation.</summary>
    public Kinetics Kinetics { get; set; }
}
