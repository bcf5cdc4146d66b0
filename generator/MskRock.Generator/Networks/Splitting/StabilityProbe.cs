using MskRock.Generator.Support;
using MskRock.Stages;

namespace MskRock.Generator.Networks.Splitting;

/// <summary>
/// Runs the multirate scheme on the linearized network, to see whether a perturbation grows. Stability is proved only for terms that
/// commute, and a split that cuts through tightly coupled reactions can blow up although both radii are covered.
/// </summary>
internal sealed class StabilityProbe(int dimension, double damping)
{
    private const int Steps = 24;
    private const int MostOuterStages = 16;
    private const double Safety = 1.2;
    private const double LargestGrowth = 2;
    private const double MostWork = 400_000_000;

    private readonly StageRule rule = new(damping);
    private double work;

    /// <summary>False too once the probe's work is spent.</summary>
    public bool IsStable(LinearFlux[] fast, LinearFlux[] slow, double step)
    {
        (double fastRadius, double slowRadius) = (Safety * Radius(fast), Safety * Radius(slow));

        // More stages than these show nothing new, as η no longer depends on the step.
        step = Math.Min(step, 0.999 * rule.OuterLimit(MostOuterStages) / slowRadius);
        int outer = rule.OuterStages(step * slowRadius);
        int inner = rule.InnerStages(outer, step * fastRadius);
        double eta = step * rule.EtaFactor(outer, inner);
        int[] written = [.. fast.SelectMany(flux => flux.Changes.Concat(flux.Gradient), (_, entry) => entry.Component).Distinct()];
        work += (double)Steps * outer * ((inner * (Size(fast) + written.Length)) + Size(slow) + dimension);
        if (work > MostWork)
        {
            return false;
        }

        // The averaged force is Φ(η·J_F)·J·v: the mean slope of inner stages from 0 for u' = J_F·u + J·v.
        void AveragedForce(double[] v, double[] force)
        {
            Apply(slow, v, force);
            Apply(fast, v, force);
            double[] frozen = [.. force], u = new double[dimension];
            Advance(u, written, inner, eta, (at, slope) =>
            {
                Array.ForEach(written, i => slope[i] = frozen[i]);
                Apply(fast, at, slope);
            });
            Array.ForEach(written, i => force[i] = u[i] / eta);
        }

        double[] perturbation = Start();
        int[] all = [.. Enumerable.Range(0, dimension)];
        double growth = 1;
        for (int n = 0; n < Steps; n++)
        {
            Advance(perturbation, all, outer, step, AveragedForce);
            double norm = Normalize(perturbation);

            // The first steps are a transient, as the species differ so much in size.
            growth *= n < Steps / 2 ? 1 : norm;
        }

        return growth < LargestGrowth;
    }

    private static double Size(LinearFlux[] fluxes) => fluxes.Sum(flux => flux.Changes.Length + flux.Gradient.Length);

    private static void Apply(LinearFlux[] fluxes, double[] v, double[] result)
    {
        foreach (LinearFlux flux in fluxes)
        {
            flux.Apply(v, result);
        }
    }

    private static double Normalize(double[] v)
    {
        double norm = Math.Sqrt(v.Sum(x => x * x));
        for (int i = 0; i < v.Length && norm > 0; i++)
        {
            v[i] /= norm;
        }

        return norm;
    }

    // Multiples of the golden ratio: fixed, yet unlike any eigenvector.
    private double[] Start() => [.. Enumerable.Range(1, dimension).Select(i => (i * 0.6180339887498949 % 1) - 0.5)];

    private double Radius(LinearFlux[] fluxes)
    {
        const int iterations = 30;
        var estimate = new RadiusEstimate(dimension);
        Array.ForEach(fluxes, flux => estimate.Add(flux));
        (double[] v, double norm) = (Start(), 0);
        for (int n = 0; n < iterations; n++)
        {
            double[] next = new double[dimension];
            Apply(fluxes, v, next);
            (v, norm) = (next, Normalize(next));
        }

        work += iterations * (Size(fluxes) + dimension);
        return Math.Max(norm, estimate.Value);
    }

    /// <summary>One Chebyshev step, in place, on some of the components.</summary>
    private void Advance(double[] x, int[] components, int stages, double step, Action<double[], double[]> drift)
    {
        (double[] increment, double[] slope) = (new double[dimension], new double[dimension]);
        for (var stage = new ChebyshevStages(stages, damping); stage.MoveNext();)
        {
            Cancellation.Check();
            drift(x, slope);
            foreach (int i in components)
            {
                x[i] += increment[i] = (stage.Momentum * increment[i]) + (stage.Weight * step * slope[i]);
                slope[i] = 0;
            }
        }
    }
}
