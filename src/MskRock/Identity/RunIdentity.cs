using MskRock.CompilerServices;
using MskRock.Errors;
using MskRock.Runs;

namespace MskRock.Identity;

/// <summary>One thing that two runs must agree on. Files hold the name and messages show it, so it must never change.</summary>
internal readonly record struct Fact(string Name, string Value);

/// <summary>All that decides what path number k is. Threads, lanes and the range of paths are no part of it.</summary>
internal sealed class RunIdentity(IReadOnlyList<Fact> facts, double[][] termProbes, Lazy<double[][]> observableProbes)
{
    public IReadOnlyList<Fact> Facts => facts;

    public double[][] TermProbes => termProbes;

    /// <summary>Taken only when a result is stored or merged, since an observable may also collect the states that it sees.</summary>
    public double[][] ObservableProbes => observableProbes.Value;

    public static RunIdentity Of(Run run)
    {
        (ProblemShape shape, SolverOptions options, Scheme scheme) = (run.Shape, run.Options, run.Scheme);
        var problem = new ProblemIdentity();
        shape.Describe?.Invoke(problem);
        (StateFunction[] observables, double[] start, double[] times) = ([.. options.Observables ?? []], run.Start, run.Times);
        Fact[] facts =
        [
            .. problem.Facts,
            Number("the dimension", shape.Dimension),
            Number("the noise dimension", shape.NoiseDimension),
            Number("Damping", shape.Damping),
            Numbers("x0", start),
            Number("t0", run.Grid.Start),
            Number("t1", times[^1]),
            Numbers("SaveAt", times.AsSpan(..^1)),
            Number("StepSize", options.StepSize),
            new("Seed", Require.Text($"{options.Seed}")),
            new("Method", scheme.Method.ToString()),
            new("Stages", scheme.FixedStages is { } stages ? Require.Text($"({stages.Outer}, {stages.Inner})") : "automatic"),
            new("NoiseDamping", scheme.DampingCalls == 0 ? "unused" : scheme.AveragesNoise ? "Averaged" : "Chebyshev"),
            new("KeepPaths", options.KeepPaths ? "true" : "false"),
            Number("the number of Observables", observables.Length),
        ];
        return new RunIdentity(facts, Probes.OfTerms(problem.Terms, run), new(() => Probes.OfObservables(observables, start, times)));
    }

    /// <summary>The first difference as a clause, or null. What only one side recorded, as a later version may, is not one.</summary>
    public string? DifferenceFrom(RunIdentity other, string here, string there)
    {
        ILookup<string, string> others = other.Facts.ToLookup(fact => fact.Name, fact => fact.Value);
        foreach ((string name, string value) in facts)
        {
            if (others.Contains(name) && !others[name].Contains(value))
            {
                return $"{name} is {value} {here}, but {others[name].First()} {there}";
            }
        }

        return Probes.FirstDifference(termProbes, other.TermProbes) >= 0
            ? $"the problem's terms give other values {here} than {there}, so a parameter or some code that they call differs"
            : Probes.FirstDifference(ObservableProbes, other.ObservableProbes) is >= 0 and int index
            ? Require.Text($"Observables[{index}] is another function {here} than {there}")
            : null;
    }

    private static Fact Number(string name, double value) => new(name, Require.Text($"{value + 0.0}"));

    private static Fact Numbers(string name, ReadOnlySpan<double> values)
    {
        if (values.Length <= 8)
        {
            return new(name, $"[{string.Join(", ", values.ToArray().Select(value => Number(name, value).Value))}]");
        }

        var digest = new ParameterDigest();
        foreach (double value in values)
        {
            digest.Add(value + 0.0);
        }

        return new(name, digest.ToString());
    }
}
