using MskRock.Generator.Emit;
using MskRock.Generator.Ir;
using MskRock.Generator.Networks.Equations;

namespace MskRock.Generator.Networks.Emit;

/// <summary>Emits what lets the runtime speak of a network in its own ids, and check its finished runs.</summary>
internal static class ReviewEmitter
{
    /// <summary>The settings of the problem's shape.</summary>
    public static string[] Settings(LangevinEquation equation) =>
    [
        "Review = MskRockReview", "Molecules = MskRockReviewer.Molecules(SystemSize)",
        .. equation.Trial is null ? [] : (string[])["ExactJumps = " + JumpEmitter.TrialMethod],
    ];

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
        (string Name, IEnumerable<object> Items)[] lists =
        [
            ("Catalysts", equation.Catalysts.Select(population => (object)population.Slot)),
            ("Clamped", equation.Clamped.Select(population => (object)population.Slot)),
            ("Watched", equation.Events.SelectMany(each => LawForms.Populations(each.Trigger)).Distinct().Select(each => (object)((Element)each).Slot)),
            ("Recounted", equation.Events.SelectMany(each => Recounted(each, equation).Select(reset => $"({reset.Component.Slot}, \"{each.Source.Id}\")"))),
        ];
        string properties = string.Join(", ", lists.Where(list => list.Items.Any()).Select(list => $"{list.Name} = [{string.Join(", ", list.Items)}]"));
        code.Lines($$"""
            private static readonly global::MskRock.CompilerServices.NetworkReview MskRockReviewer = new({{arguments}}){{(properties.Length == 0 ? "" : $" {{ {properties} }}")}};

            private global::System.Collections.Generic.IEnumerable<global::MskRock.CompilerServices.Warning> MskRockReview(global::MskRock.CompilerServices.RunSummary run) =>
                MskRockReviewer.Warnings(run, {{values}}.InitialState, SystemSize, {{values}}.Evaluate, {{values}}.IdleValues());

            """);
    }

    // The assignments that read their own target, in an event that noise can trigger again at once. It cannot if the event moves a
    // population of its trigger, or closes a gate which no event opens on those same populations and numbers.
    private static IEnumerable<Reset> Recounted(EventTerm term, LangevinEquation equation)
    {
        static List<Expression> Parts(Expression value) => Walk.Closure([value], node => node.Varies);
        static IEnumerable<Expression> Thresholds(EventTerm each) => Parts(each.Trigger)
            .Where(node => node is Binary { Operator: "<" or "<=", IsNoisy: true }).Select(test => test[0].IsNoisy ? Pair(test[0], test[1]) : Pair(test[1], test[0]));
        static Expression Pair(Expression left, Expression right) => new Binary(IrType.Real, "-", left, right);
        List<Element> moved = [.. term.Resets.Select(reset => reset.Component).Where(Parts(term.Trigger).Contains)];
        bool IsReopened(Element gate) => !gate.IsNoisy && equation.Events.Any(other =>
            other != term && other.Resets.Any(reset => reset.Component == gate) && Thresholds(other).Intersect(Thresholds(term)).Any());
        bool mayRepeat = term.Trigger.IsNoisy && (term.Source.IsPersistent || term.Source.Delay is null) && moved.TrueForAll(IsReopened);
        return term.Resets.Where(reset => mayRepeat && Parts(reset.Value).Contains(reset.Component));
    }
}
