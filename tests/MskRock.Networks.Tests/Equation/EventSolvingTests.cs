namespace MskRock.Networks.Tests.Equation;

/// <summary>Small models with events, whose solutions are worked out by hand.</summary>
public sealed class EventSolvingTests
{
    // x is the time, but moves as a component does. Each trigger has an event of its own.
    private static readonly (string Trigger, double[] Times)[] Triggers =
    [
        ("x >= 1.3", [1.3]),
        ("x > 0", [0]),
        ("x >= 0", []),
        ("still > 2", []),
        ("!(x < 2.1)", [2.1]),
        ("x > 1.1 && time > 2.2", [2.2]),
        ("x > 3.3 || (x > 1.1 && x < 1.1001)", [1.1, 3.3]),
        ("xor(x > 1.2, x > 2.2, x > 3.2)", [1.2, 3.2]),
        ("piecewise(1, x > 1.4, 0) + still != 2", [1.4]),
        ("piecewise(x > 2.6, x > 1.7, x > 0.6)", [0.6, 2.6]),
        ("0/(still - 2) > 1 || x > 1.9", [1.9]),
        ("time == 1.7", [1.7]),
        ("time != 1.7", [1.7]),
        ("time > 1.3 && time < 1.3001", [1.3]),
        ("time - 1.5*floor(time/1.5) > 1", [1, 2.5]),
    ];

    private static readonly Lazy<Solution> Triggered = new(() => Solve(
        Build.Network("x' = 1; x = 0; $still = 2\n" + string.Concat(Triggers.Select((each, i) => $"E{i}: at {each.Trigger}: ;\n"))), 3.9));

    public static TheoryData<string> TriggerCases => [.. Triggers.Select(each => each.Trigger)];

    [Theory]
    [MemberData(nameof(TriggerCases))]
    public void TriggerFiresWhereItTurnsTrue(string trigger)
    {
        int index = Array.FindIndex(Triggers, each => each.Trigger == trigger);
        Assert.Equal(Triggers[index].Times, Times(Triggered.Value, $"E{index}"));
    }

    [Fact]
    public void WhatEventsSetComesLastInTheStateAndStartsFromItsParameter()
    {
        INetwork network = Build.Network("k = 1; c = 5; y' = k; y = 0; S => ; 0*c; S = 1; at time >= 1: k = 3*k").With("k", 2);
        Assert.Equal(["S", "y", "k"], network.Species());
        Close.To([1, 2 + 6, 6], [.. Solve(network, 2).Final]);
    }

    [Fact]
    public void ResizingACompartmentKeepsAmountsAndAConcentrationIsSetInTheOldSize()
    {
        INetwork network = Build.Network("""
            compartment C = 2; species A in C = 3, B in C = 3, D in C = 3; substanceOnly species N in C = 3
            at time >= 1: C = 10, B = 4, N = A
            at 1 after time >= 0.5: D = A
            """);
        Solution path = Solve(network, 2);
        Assert.Equal([6, 0.6, 8, 3, 30], "A [A] B N D".Split(' ').Select(name => network.Evaluate(name, 2, path.Final)));
    }

    [Fact]
    public void TimesThatEventsSetAreNotSteppedOver()
    {
        INetwork network = Build.Network("""
            next = 0.7; from = 9; y = 0; y' = piecewise(1000, time > from && time < from + 0.001, 0)
            Dose: at time == next: next = next + 1.1, from = time + 0.3
            Window: at time > from + 0.2 && time < from + 0.2001: ;
            """);
        Solution path = Solve(network, 3);
        Assert.Equal([0.7, 1.8, 2.9], Times(path, "Dose"));
        Assert.Equal([1.2, 2.3], Times(path, "Window"));
        Close.To(2, network.Evaluate("y", 3, path.Final), 1e-5);
    }

    [Fact]
    public void LanesFireAsSinglePathsDo()
    {
        INetwork network = Build.Network("""
            compartment C = 1; species X in C = 0; => X; k; X => ; 0.1*X; k = 20
            Divide: at 0.1 after X > 15, priority = X: X = X/2, C = 1.1*C, k = k + 1
            """);
        var options = new SolverOptions { StepSize = 0.05, Seed = 3, KeepPaths = true, OnWarning = _ => { } };
        Ensemble ensemble = network.SolveEnsemble(network.InitialState, 0, 3, 11, options);
        Assert.Equal(1, ensemble.Event("Divide").Probability(^1));
        Assert.All(Enumerable.Range(0, 11), path => Assert.Equal(
            network.Solve(network.InitialState, 0, 3, options with { FirstPath = path }).Final, ensemble.PathState(path, 0)));
    }

    [Fact]
    public void NoiseAtAThresholdNeitherLosesAnEventNorJamsASwitch()
    {
        INetwork network = Build.Network("""
            => X; 100; on = 0; done = 0
            at X > 50: on = 1
            at X <= 50: on = 0
            Held: at 0.2 after X > 30, persistent = false: done = done + 1
            """);
        var options = new SolverOptions { StepSize = 0.01, SaveAt = [0.5], KeepPaths = true };
        Ensemble ensemble = network.SolveEnsemble(network.InitialState, 0, 1.2, 32, options);
        Assert.Equal((0, 1), (ensemble.FailedPaths, ensemble.Event("Held").MeanCount(^1)));
        Assert.All(
            Enumerable.Range(0, 64).Select(i => ensemble.PathState(i / 2, i % 2).ToArray()), x => Assert.Equal(x[0] > 50 ? 1 : 0, x[1]));
    }

    [Fact]
    public void EventsThatArmEachOtherAtOneNoisyThresholdRunWithAWarning()
    {
        INetwork network = Build.Network("""
            => X; 100; armed = 1; mass = 1
            at X < 50: armed = 1
            Divide: at X >= 50 && armed == 1: armed = 0, mass = mass/2
            """);
        var options = new SolverOptions { StepSize = 0.01, OnWarning = _ => { } };
        Ensemble ensemble = network.SolveEnsemble(network.InitialState, 0, 1, 32, options);
        Assert.Equal((0, 1), (ensemble.FailedPaths, ensemble.Event("Divide").Probability(^1)));
        Assert.Contains("The event Divide changes mass again", string.Concat(ensemble.Warnings), StringComparison.Ordinal);
    }

    // B has the spread 10 and relaxes at the rate 4000. Such a process first gets 5.2 spreads from its mean at the rate 0.0107.
    [Fact]
    public void AThresholdOnAFastSpeciesFiresAtTheRateOfItsJitter()
    {
        INetwork network = Build.Network("A -> B; 2000*(A - B); A = 200; B = 200\n=> P; 50*go; go = 0\nHigh: at B >= 252: go = 1");
        Ensemble ensemble = network.SolveEnsemble(network.InitialState, 0, 5, 3000, new SolverOptions { StepSize = 0.1, Seed = 1, OnWarning = _ => { } });
        Assert.Equal(0.052, ensemble.Event("High").Probability(^1), 4 * Math.Sqrt(0.05 / 3000));
    }

    // On each side of 50 the law is nearly exponential, with the means 1.5 below and 0.5 above.
    [Fact]
    public void AThermostatHoldsItsLevel()
    {
        INetwork network = Build.Network("=> A; 100*u; A => ; A; A = 50; u = 1\nat A < 50: u = 1\nat A > 50: u = 0");
        Ensemble ensemble = network.SolveEnsemble(network.InitialState, 0, 1, 100, new SolverOptions { StepSize = 0.001, Seed = 1, OnWarning = _ => { } });
        Assert.Equal(0, ensemble.FailedPaths);
        Assert.Equal(49.5, ensemble.Mean(^1)[0], 4 * 1.5 / Math.Sqrt(100));
        Assert.DoesNotContain("MSK215", string.Concat(ensemble.Warnings), StringComparison.Ordinal);
    }

    // Noise takes a level that starts on its threshold across it at once, in both directions.
    [Fact]
    public void AThermostatNeedsNoStepSize()
    {
        INetwork network = Build.Network("=> A; 100*u; A => ; A; A = 50; u = 1\nCold: at A < 50: u = 1\nHot: at A > 50: u = 0");
        Ensemble ensemble = network.SolveEnsemble(network.InitialState, 0, 1, 100, new SolverOptions { Tolerance = 0.1, Seed = 1, OnWarning = _ => { } });
        Assert.True(ensemble.Accuracy.Verdict == Verdict.Verified, ensemble.Accuracy.ToString());
        Assert.Equal((0, 0), (ensemble.Event("Cold").MeanFirstTime, ensemble.Event("Hot").MeanFirstTime));
        Assert.Equal(49.5, ensemble.Mean(^1)[0], ensemble.StepError(^1)[0] + 4 * 1.5 / Math.Sqrt(100));
    }

    // A queue with the drift −3 and the variance 7 has an exponential law of the mean 7/6.
    [Fact]
    public void AClampReflects()
    {
        INetwork network = Build.Network("=> S; 2; S => ; 5; S = 2\nat S < 0: S = 0");
        Ensemble ensemble = network.SolveEnsemble(network.InitialState, 0, 8, 1000, new SolverOptions { StepSize = 0.25, Seed = 1, OnWarning = _ => { } });
        Assert.Equal(7.0 / 6, ensemble.Mean(^1)[0], 4 * 7.0 / 6 / Math.Sqrt(1000));
    }

    [Theory]
    [InlineData("on: A => B; k*A; off: B => A; k*B; A = 100; k = 0; at time > 5: k = 1e6", "on off")]
    [InlineData("bind: E + S => E; 1e4*E*S; S = 1; => S; 50; E = 0; at time > 5: E = 100", "bind")]
    [InlineData("lose: A => ; 2000*A; => B; k*A*(1 + 1e-6*X0); B => ; 20*B; => A; k*B/100; A = 1; k = 0; at time > 5: k = 2000, A = 1", "")]
    public void TheSplitServesAfterEventsToo(string reactions, string expected)
    {
        string decays = string.Concat(Enumerable.Range(0, 40).Select(i => $"X{i} => ; 0.1*X{i}; X{i} = 1\n"));
        Assert.Contains(
            expected == "" ? "No reaction is fast" : $"The fast ones are {expected.Replace(" ", ", ", StringComparison.Ordinal)}.",
            Build.Of(decays + reactions).GeneratedCode,
            StringComparison.Ordinal);
    }

    [Fact]
    public void ASpeciesBelowZeroIsBlamedOnItsEventUnlessThatSetsItThereByDesign()
    {
        INetwork network = Build.Network("V => ; V; A => ; 0.01*A; V = 1; A = 1; Take: at time > 1: A = A - 50, V = -70");
        Assert.StartsWith("A fell to -49, far below zero, so the result may be wrong. Check what the event Take sets it to.",
            Assert.Single(Solve(network, 2).Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void EventsTellModelsApart()
    {
        string[] events =
            ["at X > 1: X = 0", "at X > 2: X = 0", "at X > 1: X = 1", "at X > 1, t0 = false: X = 0", "at 1 after X > 1: X = 0", ""];
        Assert.Distinct(events.Select(each => Build.Of("=> X; 1; " + each).GeneratedCode.Split('\n')
            .Single(line => line.Contains("identity.Declare", StringComparison.Ordinal))));
    }

    [Theory]
    [InlineData("X == 3", true)]
    [InlineData("time > 1 && 2*X == k", true)]
    [InlineData("floor(X) == 3 || max(X, 0) == 0 || time == 2 || k == 1 || xor(X > 1, X > 2)", false)]
    public void EqualityThatHoldsForAnInstantGetsAWarning(string trigger, bool isFleeting) => Assert.Equal(
        isFleeting,
        new Readers.Model($"=> X; 1; k = 1; at {trigger}: k = 2").Warnings.Any(warning => warning[..6] == "MSK116"));

    [Fact]
    public void MistakesAreNamed()
    {
        Assert.Contains("'limit' has no value", Build.Error("=> X; 1; at X > limit: X = 0"), StringComparison.Ordinal);
        Assert.Contains("does not support delays", Build.Error("=> X; 1; at delay(X, 1) > 2: X = 0"), StringComparison.Ordinal);
        var marked = new Build(
            """
            [MskRock.ReactionNetwork("model.txt")]
            partial class Model { [MskRock.SdeEvent] double Full(System.ReadOnlySpan<double> x) => x[0] - 9; }
            """,
            new ModelFile("/project/model.txt", "=> X; 1"));
        Assert.Contains("Write 'Full' there", Build.Describe(Assert.Single(marked.Diagnostics)), StringComparison.Ordinal);
    }

    private static Solution Solve(INetwork network, double end) =>
        network.WithoutNoise().Solve(network.InitialState, 0, end, new SolverOptions { OnWarning = _ => { } });

    private static IEnumerable<double> Times(Solution path, string name) =>
        path.Events.Where(each => each.Name == name).Select(each => Math.Round(each.Time, 7));
}
