using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using MskRock.Generator.Diagnostics;
using MskRock.Generator.Symbols;

namespace MskRock.Generator.Reading;

/// <summary>Members are found by name, so a misspelled <c>Diffusion</c> would silently turn an SDE into an ODE.</summary>
internal static class Misspellings
{
    private static readonly (string Name, bool IsMethod, string[] Synonyms)[] Expected =
    [
        ("Fast", true, ["fastdrift", "fastterm", "ffast"]),
        ("Slow", true, ["slowdrift", "slowterm", "fslow", "drift"]),
        ("Diffusion", true, ["noise", "diffusionterm"]),
        ("FastSpectralRadius", true, ["fastradius", "spectralradiusfast", "spectralradius"]),
        ("SlowSpectralRadius", true, ["slowradius", "spectralradiusslow"]),
        ("Dimension", false, []),
        ("NoiseDimension", false, []),
        ("FastIndices", false, ["fastindex", "fastcomponents"]),
    ];

    /// <summary>Beside one whole drift, its bound is looked for in place of the two drifts' members.</summary>
    public static IEnumerable<Finding> Find(INamedTypeSymbol type, bool hasWholeDrift, CancellationToken cancellation)
    {
        (string Name, bool IsMethod, string[] Synonyms)[] expected = hasWholeDrift
            ? [.. Expected.Where(each => each.Name is not ("Slow" or "FastSpectralRadius")), (WholeDrift.Radius, true, ["driftspectralradius", "radius"])]
            : Expected;
        List<ISymbol> members = [.. SymbolFacts.AllMembers(type)];
        HashSet<string>? mentioned = null;
        foreach ((string name, bool isMethod, string[] synonyms) in expected.Where(each => !members.Any(member => member.Name == each.Name)))
        {
            foreach (ISymbol member in members.Where(
                member => member.Locations.Any(each => each.IsInSource) && Resembles(member, name, isMethod, synonyms)))
            {
                // A member that the type itself uses is a helper.
                mentioned ??= Mentioned(members, cancellation);
                if (!mentioned.Contains(member.Name))
                {
                    yield return Finding.At(member.Locations.FirstOrDefault(), Descriptors.LikelyMisspelling, member.Name, name);
                }
            }
        }
    }

    /// <summary>The names that the source of the members' types uses.</summary>
    public static HashSet<string> Mentioned(IEnumerable<ISymbol> members, CancellationToken cancellation) =>
    [
        .. members.SelectMany(each => each.ContainingType.DeclaringSyntaxReferences).Distinct()
            .SelectMany(part => part.GetSyntax(cancellation).DescendantNodes().OfType<SimpleNameSyntax>())
            .Where(use => use.Parent is not NameEqualsSyntax)
            .Select(use => use.Identifier.ValueText),
    ];

    public static bool IsNear(string member, string name, string[] synonyms)
    {
        // An explicit implementation has its interface in its name, and is ignored like any other misspelling.
        string spelled = member.Substring(member.LastIndexOf('.') + 1).ToLowerInvariant();
        return synonyms.Contains(spelled, StringComparer.OrdinalIgnoreCase)
            || Distance(spelled, name.ToLowerInvariant()) <= (name.Length > 4 ? 2 : 1);
    }

    public static bool TakesVectors(ISymbol member, int count) =>
        member is IMethodSymbol method && method.Parameters.Count(each => each.Type is IArrayTypeSymbol or { Name: "Span" or "ReadOnlySpan" }) >= count;

    private static bool Resembles(ISymbol member, string name, bool isMethod, string[] synonyms)
    {
        bool rightKind = isMethod ? TakesVectors(member, name.EndsWith("Radius", StringComparison.Ordinal) ? 1 : 2) : member is IPropertySymbol;
        return rightKind && !Expected.Any(each => each.Name == member.Name) && IsNear(member.Name, name, synonyms);
    }

    // Insertions, deletions, substitutions and swaps of neighbours.
    private static int Distance(string first, string second)
    {
        int[,] cost = new int[first.Length + 1, second.Length + 1];
        for (int i = 0; i <= first.Length; i++)
        {
            for (int j = 0; j <= second.Length; j++)
            {
                cost[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1, cost[i - 1, j - 1] + (first[i - 1] == second[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && first[i - 1] == second[j - 2] && first[i - 2] == second[j - 1])
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }

        return cost[first.Length, second.Length];
    }
}
