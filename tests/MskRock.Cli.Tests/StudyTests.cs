using System.Text.RegularExpressions;

namespace MskRock.Cli.Tests;

public sealed class StudyTests : Workspace
{
    private const string Births = "run births.ant --until 1 --times 1 --no-noise";

    [Theory]
    [InlineData("lin:0:0.5:6", new[] { 0, 0.1, 0.2, 0.3, 0.4, 0.5 })]
    [InlineData("lin:0.1:-0.3:5", new[] { 0.1, 0, -0.1, -0.2, -0.3 })]
    [InlineData("log:1e-3:10:5", new[] { 0.001, 0.01, 0.1, 1, 10 })]
    [InlineData("log:24:3:4", new[] { 24.0, 12, 6, 3 })]
    public void ARangeHasTheValuesThatOneWouldType(string range, double[] expected) =>
        Assert.Equal(expected, Run($"{Births} --sweep X={range} --csv -").Column("value(X)"));

    [Fact]
    public void AGridHasEveryCombination()
    {
        Reply reply = Run($"{Births} --sweep k=10,30 --sweep X=lin:0:40:3 --species X --csv -");
        Assert.Equal(["value(k)", "value(X)", "time", "mean(X)", "sd(X)", "se(X)"], reply.Header);
        Assert.Equal([10, 10, 10, 30, 30, 30], reply.Column("value(k)"));
        Assert.Equal([0, 20, 40, 0, 20, 40], reply.Column("value(X)"));
        Assert.All(reply.Column("mean(X)").Zip(reply.Column("value(k)"), reply.Column("value(X)")), each =>
            Assert.InRange(each.First / (each.Second + ((each.Third - each.Second) / Math.E)), 0.99, 1.01));
    }

    [Fact]
    public void EachRunIsThatOfItsValuesAlone()
    {
        const string line = "run births.ant --until 1 --times 1 --paths 40 --seed 3 --csv -";
        string alone = Run($"{line} --set k=30 --set X=20").Output.Split('\n')[1];
        Assert.Contains($"\n30,20,{alone}\n", Run($"{line} --sweep k=10,30 --sweep X=20,40").Output, StringComparison.Ordinal);
    }

    [Fact]
    public void AStudyPrintsOneTableAndOneVerdict()
    {
        string output = Run($"{Births} --sweep k=10,30 --sweep X=0,20").Output;
        const string table = @"k +X\(0\) +X +Y +Z\s+10 +0 +6\.3\d+ +6 +12\s+10 +20 +13\.\d+ +6 +12\s+30 +0 .*\s+30 +20 .*";
        Assert.Matches($@"^At t = 1\s+{table}\s+4 runs\. .*\s+Verified: every run .*\s*$", output);
    }

    [Fact]
    public void DoubtfulRunsAreMarkedAndWarnedOfOnce()
    {
        Reply reply = Run("run births.ant --until 9 --times 1 --no-noise --tolerance 1e-7 --max-steps 200 --sweep k=0,10,20,30");
        Assert.Equal(["10", "20", "30"], Regex.Matches(reply.Output, @"(?m)^ *(\d+) .* not verified").Select(row => row.Groups[1].Value));
        Assert.Contains("3 of 4 runs", reply.Output, StringComparison.Ordinal);
        Assert.Matches("^k = 10: .* 2 more runs", Assert.Single(reply.Error.Split("warning: ")[1..]));
    }

    // X = 1/(1/X₀ − t) has its pole before t = 1 only from X₀ = 2.
    [Fact]
    public void ARunThatFailsDoesNotCostTheOthers()
    {
        File.WriteAllText("pole.ant", "=> X; X*X; X = 1");
        Reply reply = Try("run pole.ant --until 1 --times 1 --no-noise --sweep X=2,0.5 --csv -");
        Assert.Equal(1, reply.Status);
        Assert.Contains("error: pole.ant: 1 of 2 runs gave no result, first X = 2: ", reply.Error, StringComparison.Ordinal);
        Assert.Matches(@"\n +2 +- +no result", reply.Error);
        Assert.Equal([2, 0.5], reply.Column("value(X)"));
        Assert.Equal(double.NaN, reply.Column("mean(X)")[0]);
        Assert.InRange(reply.Column("mean(X)")[1], 0.99, 1.01);
        Refuses("run pole.ant --until 1 --no-noise --sweep X=2,3 --csv -", "2 of 2 runs gave no result");
    }

    [Fact]
    public void EventsAreInTheSameTable()
    {
        File.WriteAllText("fill.ant", "=> X; k; k = 1; X = 0\nFull: at X > 2: k = 0");
        Assert.Matches(
            @"k +X +count\(Full\) +mean_first\(Full\)\s+1 +1 +0 +-\s+4 +2 +1 +0\.5\s",
            Run("run fill.ant --until 1 --no-noise --sweep k=1,4 --species X").Output);
    }

    [Theory]
    [InlineData("--sweep k=1:2:10", "lin:FROM:TO:COUNT")]
    [InlineData("--sweep k=1..10", "lin:FROM:TO:COUNT")]
    [InlineData("--sweep k=lin:0:1", "lin:FROM:TO:COUNT")]
    [InlineData("--sweep k=lin:0:1:0.1", "The COUNT of --sweep k is given '0.1'")]
    [InlineData("--sweep k=lin:0:0,5:3", "decimal point")]
    [InlineData("--sweep k=lin:1:1:3", "two different ends")]
    [InlineData("--sweep k=log:0:1:3", "ends above 0")]
    [InlineData("--sweep k=1,2 --sweep k=3,4", "'k' is set twice")]
    [InlineData("--sweep k=lin:0:1:1e5 --sweep X=lin:0:1:1e5", "10,000,000,000 runs")]
    [InlineData("--sweep k=1,2 --sweep X=1,2 --sweep Y=1,2 --plot a.png", "room for two sweeps")]
    [InlineData("--plot-against sweep --plot a.png", "needs a --sweep")]
    [InlineData("--sweep k=1,2 --plot-against sweep", "Add --plot")]
    [InlineData("--sweep k=1,2 --plot-against k --plot a.png", "Give time or sweep")]
    public void AWrongStudyGetsItsRemedy(string options, string expected) => Refuses($"{Births} {options}", expected, status: 2);
}
