using System.Globalization;
using MskRock.Generator.Support;

namespace MskRock.Generator.Networks.Description;

/// <summary>A bound that keeps a broken or enormous file from hanging the compiler. docs/reaction-networks.md states them.</summary>
internal sealed record Limit(int Most, string Unit)
{
    public static readonly Limit FileLength = new(64_000_000, "characters in a file");
    public static readonly Limit NameLength = new(500, "characters in an id");
    public static readonly Limit Reactions = new(20_000, "reactions");
    public static readonly Limit Quantities = new(20_000, "species, parameters and compartments");
    public static readonly Limit Nesting = new(1000, "levels of nesting");
    public static readonly Limit DefinitionDepth = new(5000, "levels of nesting, through definitions and function calls");
    public static readonly Limit Chain = new(20_000, "operations in a row");
    public static readonly Limit Operations = new(1_000_000, "operations, with function calls expanded");
    public static readonly Limit Constants = new(50_000, "values that depend on parameters alone");

    public void Check(int count, Position? at = null)
    {
        Cancellation.Check();
        if (count > Most)
        {
            string most = Most.ToString("N0", CultureInfo.InvariantCulture);
            throw new ModelException(NetworkDiagnostics.TooLarge, at ?? Position.Start, most, Unit);
        }
    }
}
