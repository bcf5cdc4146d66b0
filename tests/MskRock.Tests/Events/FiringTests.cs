namespace MskRock.Tests.Events;

/// <summary>When events fire without noise, and what they then do.</summary>
public class FiringTests
{
    private static readonly SolverOptions Options = new() { OnWarning = Assert.Fail };

    [Theory]
    [InlineData(Method.SkRock, 1)]
    [InlineData(Method.SecondOrder, 2)]
    public void TimesConvergeAtTheSchemesOrder(Method method, int order)
    {
        // The neuron fires every ln 6.
        double Error(double stepSize) => Math.Abs(
            new LeakyNeuron { Sigma = 0 }.Solve([0], 0, 6, Options with { StepSize = stepSize, Method = method }).Events[2].Time - (3 * Math.Log(6)));
        Assert.Equal(order, Math.Log2(Error(1.0 / 128) / Error(1.0 / 512)) / 2, 0.1);
    }

    [Theory]
    [InlineData(1e-2)]
    [InlineData(1e-6)]
    public void TimesMeetTheTolerance(double tolerance)
    {
        Solution path = new LeakyNeuron { Sigma = 0 }.Solve([0], 0, 6, Options with { Tolerance = tolerance });
        Assert.Equal(3, path.Events.Count);
        Assert.All(path.Events.Index(), each => Assert.Equal(1, each.Item.Time / ((each.Index + 1) * Math.Log(6)), tolerance));
    }

    [Fact]
    public void GridsThatAgreeByChanceAcrossSpikesDoNotPass()
    {
        SolverOptions options = Options with { SaveAt = [.. Enumerable.Range(0, 20).Select(k => 25.0 * k)] };
        Solution path = new InhibitedNeuron().Solve([-63.8, 63.8], 0, 500, options);
        Solution fine = new InhibitedNeuron().Solve([-63.8, 63.8], 0, 500, options with { StepSize = 1e-3, Method = Method.SecondOrder });
        Assert.All(Enumerable.Range(0, 21), k => Assert.Equal(fine.State(k)[0], path.State(k)[0], 0.01 * 63.8));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.013)]
    public void DoseFallsOnItsTimeAndNoStageSeesItBefore(double stepSize)
    {
        Solution path = new Dosing().Solve([0, 0], 0, 2, Options with { StepSize = stepSize, SaveAt = [0.999999, 1] });
        Assert.Equal(("Dose", 1), (Assert.Single(path.Events).Name, path.Events[0].Time));
        Assert.Equal([0, 0], path.State(0).ToArray());
        Assert.Equal([100, 0], path.State(1).ToArray());
        Assert.Equal(100 / Math.E, path.Final[1], 0.01 * 100 / Math.E);
        Assert.Equal(0, path.Final[0], 1e-3);
    }

    [Fact]
    public void ConditionThatHoldsAtTheStartMustFirstCease()
    {
        Assert.Empty(new LeakyNeuron { Sigma = 0 }.Solve([1.1], 0, 3, Options).Events);
        Assert.Empty(new Dosing { Time = 0 }.Solve([0, 0], 0, 1, Options).Events);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.3)]
    public void EventsThatFireTogetherGoInTheirOrderAndTriggerOthers(double stepSize)
    {
        Solution path = new Relay().Solve([0, 3, 0], 0, 2.1, Options with { StepSize = stepSize });
        Assert.Equal(["Twice", "Plus", "Up", "Down"], path.Events.Select(each => each.Name));
        Assert.All(path.Events, each => Assert.Equal(1, each.Time, 1e-8));
        Assert.Equal((7, 0), (path.Final[1], path.Final[2]));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.3)]
    public void HandlersThatTriggerEachOtherFail(double stepSize)
    {
        var failure = Assert.Throws<SolverException>(() => new Relay { Loops = true }.Solve([0, 3, 0], 0, 2.1, Options with { StepSize = stepSize }));
        Assert.Contains("trigger each other for ever", failure.Message);
        Assert.Equal(1, failure.Time, 1e-8);
    }

    [Theory]
    [InlineData(0.1, 0)]
    [InlineData(0.5, 0)]
    [InlineData(0.9, 0)]
    [InlineData(0.5, 0.01)]
    [InlineData(0.9, 0.01)]
    public void BouncesThatPileUpFailWhereTheBallComesToRest(double restitution, double stepSize)
    {
        var ball = new BouncingBall { Restitution = restitution };
        double rest = (1 + restitution) / (1 - restitution);
        SolverOptions options = stepSize == 0 ? Options : Options with { StepSize = stepSize, Method = Method.SecondOrder };
        var failure = Assert.Throws<SolverException>(() => ball.Solve([0.5, 0], 0, 2 * rest, options));
        Assert.Contains("Bounce piles up", failure.Message);
        Assert.Equal(rest, failure.Time, 1e-3 * rest);
    }

    [Theory]
    [InlineData(0.8, 0.01)]
    [InlineData(0.9, 0.1)]
    [InlineData(0.95, 0.01)]
    public void FirstOrderStepsDoNotKeepABallBouncing(double restitution, double stepSize) => Assert.Contains(
        "Bounce piles up",
        Assert.Throws<SolverException>(
            () => new BouncingBall { Restitution = restitution }.Solve([0.5, 0], 0, 200, Options with { StepSize = stepSize })).Message);

    [Fact]
    public void ResetToTheBoundaryPilesUp()
    {
        var neuron = new LeakyNeuron { Input = 2, Sigma = 0, Reset = 1 - 1e-12 };
        Ensemble many = neuron.SolveEnsemble([0], 0, 20, 16, new SolverOptions { StepSize = 0.01, OnWarning = _ => { } });
        Assert.Equal(16, many.FailedPaths);
        Assert.All(many.Failures, failure => Assert.Contains("Spike piles up", failure.Message));
    }

    [Fact]
    public void HandlerThatGivesNoNumberFails() => Assert.Contains(
        "the event Spike set component 0 to NaN",
        Assert.Throws<SolverException>(() => new LeakyNeuron { Sigma = 0, Reset = double.NaN }.Solve([0], 0, 3, Options)).Message);

    [Fact]
    public void UnknownNameListsTheEvents() => Assert.Contains(
        "Exit, Passage",
        Assert.Throws<ArgumentException>(() => new DriftingWalk().SolveEnsemble([0], 0, 1, 2, new() { StepSize = 0.1 }).Event("exit")).Message);

    [Fact]
    public void EndBeforeTheStartSaysHowToReverseTime() =>
        Assert.Contains("s = −t", Assert.Throws<ArgumentOutOfRangeException>(() => new Relay().Solve([0, 0, 0], 1, 0, Options)).Message);
}
