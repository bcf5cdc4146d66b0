using MskRock.Generator.Networks.Equations;
using MskRock.Stages;

namespace MskRock.Generator.Networks.Splitting;

/// <summary>The fast reactions, with a sentence for the generated file on how they were chosen.</summary>
internal sealed record Split(IReadOnlyList<ReactionTerm> Fast, string Reason);

/// <summary>
/// Orders the reactions by stiffness, and takes the leading set that makes a step cheapest while it stays accurate and stable. Work is
/// bounded by counting operations, never by the clock, so the choice is the same on every build.
/// </summary>
internal sealed class AutomaticSplit
{
    // A split must promise this much, since the count of operations is rough. The count includes the noise, which no split makes cheaper.
    private const double LeastSpeedUp = 1.12;

    // A split may add this error, as a fraction of a component's peak, to a run of a thousand steps. A sound one adds under 1 %.
    private const double LargestError = 0.02;

    // The step that a user is assumed to take, in relaxation times of the typical reaction, and how far off that guess may be.
    private const double RelativeStep = 0.01;
    private const double StepRange = 10;
    private const int MostProbes = 8;

    private readonly LangevinEquation equation;
    private readonly CostModel costs;
    private readonly List<Trajectory> episodes;
    private readonly double step;
    private readonly double[] stiffness;
    private readonly int[] order;

    private AutomaticSplit(LangevinEquation equation, List<Flux> fluxes, CostModel costs, List<Trajectory> episodes)
    {
        (this.equation, this.costs, this.episodes) = (equation, costs, episodes);
        step = RelativeStep / episodes.Max(episode => costs.TypicalRate(episode.Early[^1].Fluxes));
        List<double[]> ranks = [.. Early.Select(point => SharedLaws.Stiffness(point.Fluxes))];

        // Rate rules come last, and stay slow.
        stiffness = [.. fluxes.Select((_, j) => j < equation.Reactions.Count ? ranks.Max(rank => rank[j]) : -1)];
        order = [.. Enumerable.Range(0, fluxes.Count).OrderByDescending(j => stiffness[j])];
    }

    private int Dimension => equation.MovingComponents;

    private IEnumerable<Waypoint> Early => episodes.SelectMany(episode => episode.Early);

    private IEnumerable<Waypoint> Late => episodes.SelectMany(episode => episode.Late);

    public static Split Choose(LangevinEquation equation, double damping)
    {
        List<Flux> fluxes = [.. equation.Reactions.Select(reaction => reaction.Drift), .. equation.RateRules];
        if (fluxes.Count < 2 || equation.MovingComponents == 0)
        {
            return new Split([], "There is nothing to split.");
        }

        if (Linearization.Create(equation.Graph, fluxes) is not { } linearization)
        {
            return new Split([], "The rate laws are too large to study at build time.");
        }

        var costs = new CostModel(equation, fluxes, new StageRule(damping));
        return Episodes.Follow(equation, linearization, costs) is { } episodes
            ? new AutomaticSplit(equation, fluxes, costs, episodes).Choose(new StabilityProbe(equation.MovingComponents, damping))
            : new Split([], "The events are too many to study at build time.");
    }

    private Split Choose(StabilityProbe probe)
    {
        double[] speedUp = double.IsInfinity(step) ? [1] : SpeedUps(Early, step);
        List<int> paying = Paying(speedUp);
        if (paying.Count == 0)
        {
            return new Split([], "The generator found no split that would pay.");
        }

        bool IsStable(int count) => Early.Concat(Late).Distinct().All(point => probe.IsStable(
            [.. order.Take(count).Select(j => point.Fluxes[j])], [.. order.Skip(count).Select(j => point.Fluxes[j])], step));
        List<HashSet<int>> splits = [.. paying.Select(count => new HashSet<int>(order.Take(count)))];
        List<double[]> errors = [.. episodes.Select(episode => AccuracyProbe.Errors(episode, splits))];
        int chosen = paying.Where((_, index) => errors.All(episode => episode[index] <= LargestError)).FirstOrDefault(IsStable);
        string reason = chosen == 0
            ? "The generator found no split that would pay and that it could show to be accurate and stable."
            : FormattableString.Invariant(
                $"The generator chose them, and expects {speedUp[chosen]:F1} times the speed at a step of {step:0e0}.");
        return new Split([.. order.Take(chosen).Select(j => equation.Reactions[j])], reason);
    }

    /// <summary>The sizes of the best leading sets that pay, also at a shorter step, and that cost nothing extra late in a run.</summary>
    private List<int> Paying(double[] speedUp)
    {
        // Reactions of equal stiffness may share a law, so no set ends between them.
        List<int> sizes = [.. Enumerable.Range(1, speedUp.Length - 1).Where(count =>
            speedUp[count] >= LeastSpeedUp && (count == order.Length || stiffness[order[count]] < stiffness[order[count - 1]]))];
        if (sizes.Count == 0)
        {
            return sizes;
        }

        (double[] atShorterStep, double[] late) = (SpeedUps(Early, step / StepRange), SpeedUps(Late, step));
        return [.. sizes.Where(count => atShorterStep[count] >= LeastSpeedUp && late[count] >= 1)
            .OrderByDescending(count => speedUp[count]).Take(MostProbes)];
    }

    /// <summary>The gain over a single rate at some states, with the first 0, 1, 2, … reactions fast.</summary>
    private double[] SpeedUps(IEnumerable<Waypoint> points, double stepSize)
    {
        double[] total = new double[stiffness.Count(each => each > 0) + 1];
        foreach (LinearFlux[] fluxes in points.Select(point => point.Fluxes))
        {
            var (slow, fast) = (new RadiusEstimate(Dimension), new RadiusEstimate(Dimension));
            double[] slowRadius = new double[order.Length + 1];
            for (int count = order.Length - 1; count >= 0; count--)
            {
                slowRadius[count] = slow.Add(fluxes[order[count]]);
            }

            total[0] += costs.SingleRate(stepSize * slowRadius[0]);
            HashSet<int> components = [];
            double evaluation = 0;
            for (int count = 1; count < total.Length; count++)
            {
                int added = order[count - 1];
                components.UnionWith(costs.Components[added]);
                evaluation += costs.Evaluation[added];
                double fastRadius = fast.Add(fluxes[added]);
                total[count] += costs.Multirate(stepSize * fastRadius, stepSize * slowRadius[count], evaluation, components.Count);
            }
        }

        return [.. total.Select(cost => total[0] / cost)];
    }
}
