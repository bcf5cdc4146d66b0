using MskRock.Generator.Emit;
using MskRock.Generator.Networks.Equations;

namespace MskRock.Generator.Networks.Emit;

/// <summary>Emits what lets the runtime speak of a network in its own ids, and check its finished runs.</summary>
internal static class ReviewEmitter
{
    /// <summary>The settings of the problem's shape.</summary>
    public static string[] Settings => ["Review = MskRockReview", "Molecules = MskRockReviewer.Molecules(SystemSize)"];

    public static void Emit(CodeWriter code, LangevinEquation equation, string values)
    {
        List<(string Event, Reset Reset)> resets =
            [.. equation.Events.SelectMany(each => each.Resets, (each, one) => (each.Source.Id, one))];

        // Only the sign and rough size of a coefficient matter, and one that varies is taken as 1.
        static string Item(Change change) =>
            FormattableString.Invariant($",{change.Component.Slot}:{(change.Coefficient.Varies ? 1 : change.Coefficient.Nominal):G6}");
        string Word(ReactionTerm reaction) =>
            reaction.Id + string.Concat(reaction.Drift.Changes.Where(change => !equation.Uncounted.Contains(change.Component)).Select(Item));
        code.Comment("Each reaction, with the index of each species that it changes and by how much.");
        MembersEmitter.WriteList(code, $"private static readonly {MembersEmitter.Names} MskRockChanges", equation.Reactions.Select(Word));

        // A constant that is not negative cannot take a species below zero.
        string setters = string.Join(", ", resets.Where(each => each.Reset is { Component.IsNoisy: true, Value.Varies: true })
            .GroupBy(each => each.Reset.Component.Slot, (slot, same) => $"({slot}, \"{same.First().Event}\")"));
        string arguments = "Species, MskRockChanges" + (setters.Length == 0 ? "" : $", [{setters}]");
        code.Lines($$"""
            private static readonly global::MskRock.CompilerServices.NetworkReview MskRockReviewer = new({{arguments}});

            private global::System.Collections.Generic.IEnumerable<global::MskRock.CompilerServices.Warning> MskRockReview(global::MskRock.CompilerServices.RunSummary run) =>
                MskRockReviewer.Warnings(run, {{values}}.InitialState, SystemSize, {{values}}.Evaluate, {{values}}.IdleValues());

            """);
    }
}
