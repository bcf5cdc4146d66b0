using Microsoft.CodeAnalysis;

namespace MskRock.Generator.Lowering;

/// <summary>A construct outside the list that is translated. The message ends the sentence "It is not vectorized: …".</summary>
internal sealed class UnsupportedException(Location? location, string reason) : Exception(reason)
{
    public Location? Location => location;

    public static UnsupportedException At(IOperation operation, string? reason = null) =>
        new(operation.Syntax.GetLocation(), reason ?? Constructs.Describe(operation));
}
