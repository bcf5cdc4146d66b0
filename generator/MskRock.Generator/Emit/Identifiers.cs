using Microsoft.CodeAnalysis.CSharp;

namespace MskRock.Generator.Emit;

/// <summary>Keeps the user's names apart from keywords, and from the names that the emitter declares around them.</summary>
internal static class Identifiers
{
    // Pasted bodies are prefixed, so only the term methods' own names matter here.
    private static readonly HashSet<string> Reserved =
    [
        "t", "x", "dW", "problem", "mask", "otherMask", "gathered", "lane", "_", "",
        "turns", "trace", "stage", "endTurn", "outerTurn", "middleTurn", "firstRow", "nextRow", "wholeRows", "At",
    ];

    public static string Escape(string name) =>
        SyntaxFacts.GetKeywordKind(name) == SyntaxKind.None && SyntaxFacts.GetContextualKeywordKind(name) == SyntaxKind.None ? name : "@" + name;

    /// <summary>Different names stay different: a clash gains an underscore, and so does any name that looks like one that did.</summary>
    public static string OfLocal(string name)
    {
        string stem = name.TrimEnd('_');
        bool clashes = Reserved.Contains(stem.TrimEnd("0123456789".ToCharArray())) && !(stem.Length > 1 && stem[0] is 'x' or 't' && char.IsDigit(stem[1]));
        return clashes || stem == "dx" || LibraryNames.Namespaces.ContainsKey(stem) ? name + "_" : Escape(name);
    }
}
