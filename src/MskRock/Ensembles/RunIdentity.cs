namespace MskRock.Ensembles;

/// <summary>All that decides what path number k is. Threads, lanes and the range of paths are no part of it.</summary>
internal sealed class RunIdentity(IReadOnlyList<Fact> facts, double[][] termProbes, Lazy<double[][]> observableProbes)
{
    private const int MostNumbersShown = 8;
    private const string FastReactions = "the parameter FastReactions", AutomaticSplit = "the parameter (automatic split)";
    private const string WithRandomStart = " with a RandomStart", TheGrid = "the chosen Grid";

    /// <summary>The facts that a plan decides. Another release plans otherwise for the same run.</summary>
    public static string[] Planned => [TheGrid, "Method", "NoiseDamping"];

    /// <summary>The facts that a plan's evidence does not rest on.</summary>
    public static string[] Incidental => [.. Planned, "Seed", "KeepPaths", "MaxSteps", .. Defaults.Select(fact => fact.Name)];

    public IReadOnlyList<Fact> Facts => facts;

    public Method Method => Enum.TryParse(facts.FirstOrDefault(fact => fact.Name == nameof(Method)).Value, out Method method) ? method : default;

    public double[][] TermProbes => termProbes;

    /// <summary>Taken only when a result is stored or merged, since an observable may also collect the states that it sees.</summary>
    public double[][] ObservableProbes => observableProbes.Value;

    // The facts that are recorded only where they differ from these values, which is how a file from before their time has them.
    private static Fact[] Defaults { get; } = OptionalFacts(new());

    // Those come first, since they may be why other facts differ.
    private IEnumerable<Fact> AllFacts =>
        Defaults.Select(usual => facts.FirstOrDefault(fact => fact.Name == usual.Name, usual)).Concat(facts);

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
            Start(start, isRandom: options.RandomStart is not null),
            Number("t0", run.StartTime),
            Number("t1", times[^1]),
            Numbers("SaveAt", times[..^1]),
            Number("StepSize", options.StepSize),
            Numbers("Breakpoints", [.. options.Breakpoints ?? []]),
            .. run.Rung is { } rung ? ChosenGrid(rung, options) : [],
            new("Seed", Require.Text($"{options.Seed}")),
            new("Method", scheme.Method.ToString()),
            new("Stages", scheme.FixedStages is { } stages ? Require.Text($"({stages.Outer}, {stages.Inner})") : "automatic"),
            new("NoiseDamping", scheme.DampingCalls == 0 ? "unused" : scheme.AveragesNoise ? "Averaged" : "Chebyshev"),
            Flag("KeepPaths", options.KeepPaths),
            Number("the number of Observables", observables.Length),
            .. OptionalFacts(options).Except(Defaults),
            .. options.Labels.Select(label => new Fact(label.Name, label.Value)),
        ];
        double[][] probes = [.. Probes.OfStarts(run), .. Probes.OfTerms(problem.Terms, run)];
        return new RunIdentity(facts, probes, new(() => Probes.OfObservables(observables, start, times)));
    }

    /// <summary>The first difference in the problem or the options, or null. What only one side recorded is not one.</summary>
    public string? DifferenceFrom(RunIdentity other, bool spansVersions, string here, string there, params string[] excused)
    {
        // Another version may split an unchanged network otherwise, and then run another scheme on it.
        Fact[] both = [.. facts, .. other.Facts];
        bool wasSplitAnew = spansVersions && both.Any(fact => fact.Name == AutomaticSplit)
            && both.Where(fact => fact.Name == FastReactions).Distinct().Count() > 1;
        excused = wasSplitAnew ? [.. excused, FastReactions, "Method", "NoiseDamping"] : excused;
        ILookup<string, string> others = other.AllFacts.ToLookup(fact => fact.Name, fact => fact.Value);
        foreach ((string name, string value) in AllFacts)
        {
            if (others.Contains(name) && !others[name].Contains(value) && !excused.Contains(name))
            {
                return $"{name} is {value} {here}, but {others[name].First()} {there}";
            }
        }

        return termProbes.Zip(other.TermProbes).All(rows => Probes.Agree(rows.First, rows.Second))
            ? null
            : $"the problem's terms{(facts.Any(IsRandomStart) ? " or RandomStart" : "")} give other values {here} than {there}, so a parameter or some code that they call differs";
    }

    private static Fact[] OptionalFacts(SolverOptions options) =>
        [new("NoiseStream", options.NoiseStream.ToString()), Flag("Distributions", options.Distributions), Flag("Covariances", options.Covariances)];

    private static Fact Flag(string name, bool value) => new(name, value ? "true" : "false");

    private static Fact[] ChosenGrid(Rung grid, SolverOptions options) =>
    [
        Number("Tolerance", options.Tolerance),
        Number("AbsoluteTolerance", options.AbsoluteTolerance),
        Number("MaxSteps", options.MaxSteps),
        new("VerifiedComponents", options.VerifiedComponents is { } some ? Numbers("", [.. some.Distinct().Order()]).Value : "all"),
        new(TheGrid, Require.Text($"{grid} ({ParameterDigest.Of(grid.Numbers()).Hash:x16})")),
    ];

    // Version 1 knew no random starts, so a fact of their own would not tell its files apart.
    private static Fact Start(double[] x0, bool isRandom) => new("x0", Numbers("x0", x0).Value + (isRandom ? WithRandomStart : ""));

    private static bool IsRandomStart(Fact fact) => fact.Name == "x0" && fact.Value.EndsWith(WithRandomStart, StringComparison.Ordinal);

    private static Fact Number(string name, double value) => new(name, Require.Text($"{value + 0.0}"));

    private static Fact Numbers(string name, double[] values) => values.Length <= MostNumbersShown
        ? new(name, $"[{string.Join(", ", values.Select(value => Number(name, value).Value))}]")
        : new(name, ParameterDigest.Of(values).ToString());
}
