using MskRock.Generator.Algebra;
using MskRock.Generator.Ir;
using MskRock.Generator.Networks.Equations;

namespace MskRock.Generator.Networks.Splitting;

/// <summary>
/// Follows the rate equations from the start, and again after each event in turn. A dose or a switch may wake reactions that look idle
/// at first, and a split must serve then too.
/// </summary>
internal static class Episodes
{
    // Each takes as long to study as a model without events.
    private const int MostEvents = 12;

    /// <summary>Null if the events are too many. Those that assign the same, as in a schedule of doses, count once.</summary>
    public static List<Trajectory>? Follow(LangevinEquation equation, Linearization linearization, CostModel costs)
    {
        List<IReadOnlyList<Reset>> kinds = [];
        foreach (IReadOnlyList<Reset> resets in equation.Events.Select(each => each.Resets).TakeWhile(_ => kinds.Count <= MostEvents))
        {
            kinds.AddRange(resets.Count == 0 || kinds.Any(resets.SequenceEqual) ? [] : [resets]);
        }

        if (kinds.Count > MostEvents)
        {
            return null;
        }

        double[] start = [.. equation.InitialState.Select(component => component.Value.Nominal)];
        List<Trajectory> episodes = [new(equation, start, linearization, costs, kinds.Count + 1)];
        foreach (IReadOnlyList<Reset> resets in kinds)
        {
            start = After(resets, [.. episodes[^1].Early[^1].State, .. start.Skip(equation.MovingComponents)]);
            episodes.Add(new(equation, start, linearization, costs, kinds.Count + 1));
        }

        return episodes;
    }

    private static double[] After(IReadOnlyList<Reset> resets, double[] before)
    {
        var evaluator = new Evaluator(resets.SelectMany(reset => new[] { reset.Value, reset.Size }));
        evaluator.MoveTo(0, before);
        double ValueOf(Expression node) => evaluator.Values[evaluator.PositionOf(node)];
        double[] after = [.. before];
        foreach (Reset reset in resets)
        {
            double value = ValueOf(reset.Value) * ValueOf(reset.Size);
            after[reset.Component.Slot] = double.IsNaN(value) || double.IsInfinity(value) ? before[reset.Component.Slot] : value;
        }

        return after;
    }
}
