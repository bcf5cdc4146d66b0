using MskRock.Generator.Emit;
using MskRock.Generator.Networks.Equations;

namespace MskRock.Generator.Networks.Emit;

/// <summary>Emits what lets the runtime speak of a network in its own ids, and check its finished runs.</summary>
internal static class ReviewEmitter
{
    /// <summary>The settings of the problem's shape.</summary>
    public static string[] Settings => ["ComponentNames = Species", "Review = MskRockReview"];

    public static void Emit(CodeWriter code, LangevinEquation equation, string values)
    {
        // Only the sign and rough size of a coefficient matter, and one that varies is taken as 1.
        static string Word(ReactionTerm reaction) => reaction.Id + string.Concat(reaction.Drift.Changes.Select(change =>
            FormattableString.Invariant($",{change.Component.Slot}:{(change.Coefficient.Varies ? 1 : change.Coefficient.Nominal):G6}")));
        code.Comment("Each reaction, with the index of each species that it changes and by how much.");
        MembersEmitter.WriteList(code, $"private static readonly {MembersEmitter.Names} MskRockChanges", equation.Reactions.Select(Word));
        code.Lines($$"""
            private static readonly global::MskRock.CompilerServices.NetworkReview MskRockReviewer = new(Species, MskRockChanges);

            private global::System.Collections.Generic.IEnumerable<string> MskRockReview(global::MskRock.CompilerServices.RunSummary run) =>
                MskRockReviewer.Warnings(run, {{values}}.InitialState, SystemSize, {{values}}.Evaluate);

            """);
    }
}
