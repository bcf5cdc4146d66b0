using MskRock.Generator.Networks.Description;
using MskRock.Generator.Networks.Equations;

namespace MskRock.Generator.Networks.Splitting;

/// <summary>The split that the attribute's <c>FastReactions</c> asks for.</summary>
internal static class NamedSplit
{
    public static Split Find(LangevinEquation equation, IEnumerable<string> ids)
    {
        const int shown = 8;
        Dictionary<string, ReactionTerm> reactions = equation.Reactions.ToDictionary(reaction => reaction.Id);
        if (ids.FirstOrDefault(id => !reactions.ContainsKey(id)) is not { } unknown)
        {
            return new Split([.. ids.Distinct().Select(id => reactions[id])], "The attribute asks for this.");
        }

        IEnumerable<string> known = equation.Reactions.Select(reaction => reaction.Id);
        string hint = known.FirstOrDefault(id => id.Equals(unknown.Trim(), StringComparison.OrdinalIgnoreCase)) is { } close
            ? $"Write '{close}'."
            : $"The model's ids are: {string.Join(", ", known.Take(shown))}{(reactions.Count > shown ? " and more" : "")}.";
        throw new ModelException(
            NetworkDiagnostics.InvalidAttribute, null, $"FastReactions names {ModelException.Quote(unknown)}, which is no reaction. {hint}");
    }
}
