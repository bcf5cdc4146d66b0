using MskRock.Generator.Ir;
using MskRock.Generator.Networks.Equations;
using MskRock.Stages;

namespace MskRock.Generator.Networks.Splitting;

/// <summary>The <see cref="Costs"/> of one step of a network, under any split.</summary>
internal sealed class CostModel
{
    private readonly int dimension;
    private readonly double noise;
    private readonly double drift;

    public CostModel(LangevinEquation equation, IReadOnlyList<Flux> fluxes, StageRule rule)
    {
        Rule = rule;
        dimension = equation.InitialState.Count;
        List<List<Expression>> closures = [.. fluxes.Select(flux => Walk.Closure([flux.Rate], Walk.IsVaryingOperation))];
        Evaluation = [.. fluxes.Select((flux, index) => Of(closures[index]) + (2 * flux.Changes.Count))];
        Components = [.. fluxes.Select((flux, index) => closures[index].OfType<Element>()
            .Union(flux.Changes.Select(change => change.Component)).Select(node => node.Slot).ToArray())];

        // Reactions that share a definition pay for it once.
        drift = Of(Walk.Closure(fluxes.Select(flux => flux.Rate), Walk.IsVaryingOperation))
            + (2 * fluxes.Sum(flux => flux.Changes.Count));
        noise = drift + Costs.BesideStages(equation.NoiseDimension);
    }

    public StageRule Rule { get; }

    /// <summary>The cost of each flux alone.</summary>
    public double[] Evaluation { get; }

    /// <summary>The components that each flux reads or writes.</summary>
    public int[][] Components { get; }

    /// <summary>The stiffness below which half of the work lies. A step must resolve this rate, whatever it does with the fastest.</summary>
    public double TypicalRate(LinearFlux[] fluxes)
    {
        List<int> active = [.. Enumerable.Range(0, fluxes.Length).Where(j => fluxes[j].Stiffness > 0).OrderBy(j => fluxes[j].Stiffness)];
        double remaining = active.Sum(j => Evaluation[j]) / 2;
        return active.SkipWhile(j => (remaining -= Evaluation[j]) > 0).Select(j => fluxes[j].Stiffness).FirstOrDefault();
    }

    /// <param name="stiffness">τ·ρ.</param>
    public double SingleRate(double stiffness) => (Rule.OuterStages(stiffness) * Costs.OfAStage(drift, dimension)) + noise;

    /// <param name="fastStiffness">τ·ρ_F.</param>
    /// <param name="slowStiffness">τ·ρ_S.</param>
    /// <param name="fast">The cost of the fast reactions.</param>
    /// <param name="fastComponents">How many components take inner stages.</param>
    public double Multirate(double fastStiffness, double slowStiffness, double fast, int fastComponents)
    {
        int outer = Rule.OuterStages(slowStiffness);
        int inner = Rule.InnerStages(outer, fastStiffness);

        // Averaging the noise takes two more runs of the inner stages.
        return ((outer + 2.0) * inner * Costs.OfAStage(fast, fastComponents))
            + (outer * Costs.OfAStage(Math.Max(0, drift - fast), dimension))
            + noise;
    }

    private static double Of(List<Expression> nodes) => nodes.Where(node => node.Varies).Sum(Arithmetic.CostOf);
}
