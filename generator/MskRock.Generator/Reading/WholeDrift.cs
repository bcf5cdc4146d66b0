using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using MskRock.Generator.Diagnostics;
using MskRock.Generator.Symbols;

namespace MskRock.Generator.Reading;

/// <summary>Finds the one <c>Drift</c> of a problem without <c>Fast</c> and <c>Slow</c>.</summary>
internal static class WholeDrift
{
    public const string Name = "Drift", Radius = "SpectralRadius";

    /// <summary>A member of that name which is a number, or a helper of the diffusion, is the user's own.</summary>
    public static bool IsDeclared(INamedTypeSymbol type, IMethodSymbol? diffusion, SourceBodies bodies, List<Finding> findings)
    {
        if (SymbolFacts.AllMembers(type).FirstOrDefault(member => member.Name == Name && Misspellings.TakesVectors(member, 2)) is not { } found)
        {
            return false;
        }

        if (bodies.Of(diffusion)?.Descendants().OfType<IInvocationOperation>().Any(call => call.TargetMethod.Name == Name) == true)
        {
            findings.Add(Finding.At(found.Locations.FirstOrDefault(), Descriptors.LikelyMisspelling, Name, "Slow"));
            return false;
        }

        return true;
    }
}
