using MskRock.Generator.Algebra;
using MskRock.Generator.Ir;
using MskRock.Generator.Networks.Equations;

namespace MskRock.Generator.Networks.Splitting;

/// <summary>Evaluates the fluxes and their gradients at build time, under the file's own parameters.</summary>
internal sealed class Linearization
{
    private readonly IReadOnlyList<Flux> fluxes;
    private readonly Evaluator evaluator;
    private readonly List<Step[]> tapes;
    private readonly double[] adjoints;

    private Linearization(ExpressionGraph g, IReadOnlyList<Flux> fluxes, List<List<Expression>> closures)
    {
        this.fluxes = fluxes;
        Dictionary<Expression, (Expression Operand, Expression Partial)[]> partials = closures.SelectMany(closure => closure).Distinct()
            .ToDictionary(node => node, node => Enumerable.Range(0, node.Operands.Count)
                .Where(index => node[index].Varies).Select(index => (node[index], g.Partial(node, index))).ToArray());
        IEnumerable<Expression> used = fluxes.SelectMany(flux => flux.Changes.Select(change => change.Coefficient).Append(flux.Rate));
        evaluator = new Evaluator(used.Concat(partials.Values.SelectMany(row => row, (_, each) => each.Partial)));
        Dictionary<Expression, Step> steps = partials.ToDictionary(each => each.Key, each => new Step(
            evaluator.PositionOf(each.Key),
            (each.Key as Element)?.Slot,
            [.. each.Value.Select(link => (evaluator.PositionOf(link.Operand), evaluator.PositionOf(link.Partial)))]));
        tapes = [.. closures.Select(closure => closure.Select(node => steps[node]).Reverse().ToArray())];
        adjoints = new double[evaluator.Values.Length];
        Work = adjoints.Length + closures.Sum(closure => closure.Count);
    }

    /// <summary>About how many operations one call of <see cref="At"/> takes.</summary>
    public long Work { get; }

    /// <summary>Null if the laws share so much that taking them apart would be slow.</summary>
    public static Linearization? Create(ExpressionGraph g, IReadOnlyList<Flux> fluxes)
    {
        const int mostSteps = 2_000_000;
        List<List<Expression>> closures = [];
        int steps = 0;
        foreach (Flux flux in fluxes.TakeWhile(_ => steps <= mostSteps))
        {
            closures.Add([.. Walk.Closure([flux.Rate], Walk.IsVaryingOperation).Where(node => node.Varies)]);
            steps += closures[closures.Count - 1].Count;
        }

        return steps <= mostSteps ? new Linearization(g, fluxes, closures) : null;
    }

    /// <summary>The <paramref name="held"/> components follow the state, and count as parameters.</summary>
    public LinearFlux[] At(double time, double[] state, double[] held)
    {
        evaluator.MoveTo(time, [.. state, .. held]);
        double ValueOf(Expression node) => evaluator.Values[evaluator.PositionOf(node)];
        return [.. fluxes.Select((flux, index) => new LinearFlux(
            ValueOf(flux.Rate),
            [.. flux.Changes.Select(change => new Entry(change.Component.Slot, Finite(ValueOf(change.Coefficient))))],
            Gradient(flux.Rate, tapes[index], state.Length)))];
    }

    // A fractional power has no finite slope at 0, and a branch not taken may be undefined.
    private static double Finite(double value) => double.IsNaN(value) || double.IsInfinity(value) ? 0 : value;

    private Entry[] Gradient(Expression rate, Step[] tape, int dimension)
    {
        List<Entry> gradient = [];
        Array.ForEach(tape, step => adjoints[step.Position] = 0);
        adjoints[evaluator.PositionOf(rate)] = 1;
        foreach (Step step in tape)
        {
            foreach ((int operand, int partial) in step.Links)
            {
                adjoints[operand] += Finite(adjoints[step.Position] * evaluator.Values[partial]);
            }

            if (step.Component is int component && component < dimension && adjoints[step.Position] != 0)
            {
                gradient.Add(new Entry(component, Finite(adjoints[step.Position])));
            }
        }

        return [.. gradient];
    }

    /// <summary>An operation or a component of the state, with its varying operands and their partial derivatives, by position.</summary>
    private sealed record Step(int Position, int? Component, (int Operand, int Partial)[] Links);
}
