extern alias generator;

using generator::MskRock.Generator.Ir;
using generator::MskRock.Generator.Networks.Description;
using generator::MskRock.Generator.Networks.Equations;

namespace MskRock.Corpus.Models;

/// <summary>A model's equation, however it was built.</summary>
public interface ITerms
{
    double[] Start { get; }

    /// <summary>The drift of each component, and then its noise under the increments.</summary>
    double[] At(double t, double[] x, double[] dW);

    /// <exception cref="InvalidOperationException">The values that were set need another build.</exception>
    void Check();
}

/// <summary>Evaluates an equation without compiling it, which is quick enough to do for thousands of edited files.</summary>
internal sealed class InterpretedTerms(Network network, double systemSize) : ITerms
{
    private readonly LangevinEquation equation = EquationBuilder.Build(network, systemSize, []);

    public double[] Start => [.. equation.InitialState.Select(component => component.Value.Nominal)];

    public double[] At(double t, double[] x, double[] dW) => Sum(t, x, dW, term => term);

    /// <summary>The same sums of the terms' magnitudes, which set the scale of rounding.</summary>
    public double[] Magnitudes(double t, double[] x, double[] dW) => Sum(t, x, dW, Math.Abs);

    public void Check()
    {
        if (equation.NoiseObstacle is { } obstacle)
        {
            throw new InvalidOperationException(obstacle);
        }
    }

    /// <summary>The value at time 0 of each id.</summary>
    public Dictionary<string, double> Values() => equation.InitialState.Concat(equation.Parameters).Concat(equation.Observables)
        .DistinctBy(each => each.Name).ToDictionary(each => each.Name, each => each.Value.Nominal);

    private double[] Sum(double t, double[] x, double[] dW, Func<double, double> weigh)
    {
        Dictionary<Expression, double> known = [];
        double Operand(Expression node, int index) => index < node.Operands.Count ? Value(node[index]) : 0;
        double Value(Expression node) => known.TryGetValue(node, out double value) ? value : known[node] = node switch
        {
            { Varies: false } => node.Nominal,
            Time => t,
            Element element => (element.Array == Arrays.State ? x : dW)[element.Slot],
            _ => Arithmetic.Evaluate(node, Operand(node, 0), Operand(node, 1), Operand(node, 2)),
        };

        double[] sums = new double[2 * x.Length];
        void Add(IEnumerable<Flux> fluxes, int offset)
        {
            foreach ((Flux flux, Change change) in fluxes.SelectMany(flux => flux.Changes, (flux, change) => (flux, change)))
            {
                sums[offset + change.Component.Slot] += weigh(Value(change.Coefficient) * Value(flux.Rate));
            }
        }

        Add(equation.Reactions.Select(reaction => reaction.SparingDrift).Concat(equation.RateRules), 0);
        Add(equation.Reactions.Select(reaction => reaction.Noise), x.Length);
        return sums;
    }
}
