namespace MskRock.Cli.Tests;

public sealed class EventTests : Workspace
{
    private const string Model = """
        compartment C = 2; species X in C = 0; make: => X; k; k = 10
        Full: at 0.25 after X >= 2, priority = 1, persistent = false: X = 0, k = 2*k
        Never: at time > 99, t0 = false: C = 1
        """;

    public EventTests() => File.WriteAllText("events.ant", Model);

    // The amount reaches 4 at t = 0.4, and is reset at 0.65. At twice the rate, that happens again at 1.1.
    [Fact]
    public void TheSummaryTellsHowEventsFired()
    {
        string output = Run("run events.ant --until 1.2 --no-noise").Output;
        Assert.Matches(@"\nEvent +firings +first time\s[^F]*Full +2 +0.65 *\nNever +0 +-", output);
        Assert.Matches(@"\nX +4 *\n", output);
        Assert.Matches(@"share of paths[^F]*Full +1 ", Run("run events.ant --until 1.2 --system-size 100 --paths 64 --step 0.01").Output);
    }

    [Theory]
    [InlineData("langevin", true)]
    [InlineData("jump", false)]
    public void ACountOfRecrossingsIsNotShownBare(string kinetics, bool dependsOnSteps)
    {
        File.WriteAllText("level.ant", "=> X; 400; X => ; X; X = 390; seen = 0\nHigh: at X > 400: seen = 1");
        string output = Run($"run level.ant --until 1 --times 1 --paths 64 --kinetics {kinetics}").Output;
        Assert.Contains("mean firings", output, StringComparison.Ordinal);
        Assert.Equal(dependsOnSteps, output.Contains("Such a count depends on the steps", StringComparison.Ordinal));
    }

    [Fact]
    public void WhatEventsSetStartsFromTheUsersValue()
    {
        Reply reply = Run("run events.ant --until 1 --points 2 --no-noise --set k=5 --set C=1 --species k --csv -");
        Assert.Equal([5, 10], reply.Column("mean(k)"));
        Assert.Equal(0.65, reply.Column("mean_first(Full)")[1], 6);
    }

    [Fact]
    public void DescribeListsThem() => Assert.Matches(
        @"Full +X >= 2, after 0.25, priority 1, only if it still holds +X = 0; k = 2\*k *\nNever +time > 99, also at the start +C = 1",
        Run("describe events.ant").Output);
}
