using MskRock.Cli.Messages;

namespace MskRock.Cli.Tests;

[ReactionNetwork("births.ant")]
internal sealed partial class Births;

public sealed class RunTests : Workspace
{
    [Theory]
    [InlineData("--tolerance 0.02", 0)]
    [InlineData("--step 0.125", 0.125)]
    public void TheCsvIsTheLibrarys(string steps, double stepSize)
    {
        var model = new Births { k = 50, SystemSize = 4 };
        var options = new SolverOptions { Seed = 7, SaveAt = [0, 1], Tolerance = 0.02, StepSize = stepSize, OnWarning = _ => { } };
        using var expected = new StringWriter();
        model.SolveEnsemble([5, 6, 12], 0, 2, 300, options).WriteCsv(expected, Births.Species);

        Reply reply = Run($"run births.ant --until 2 --points 3 --paths 300 --seed 7 --set k=50 --set X=5 --system-size 4 {steps} --csv -");
        Assert.Equal(expected.ToString(), reply.Output);
    }

    [Fact]
    public void TheSummaryHasTheAccuracyAndTheAssumption()
    {
        Reply reply = Run("run births.ant --until 2");
        Assert.Contains("Verified: ", reply.Output, StringComparison.Ordinal);
        Assert.Matches(@"\nZ +12 +0 +0", reply.Output);
        Assert.Contains("System size 1 is assumed", reply.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void TheFilesUnitsGiveTheSystemSize()
    {
        const double molecules = 6.02214076e5, mean = 100;
        File.WriteAllText("units.ant", "unit substance = 1e-18 mole; make: => X; 100");
        Reply reply = Run("run units.ant --until 1 --points 2 --csv -");
        Assert.Contains("System size 602214:", reply.Error, StringComparison.Ordinal);

        // Four standard errors of the spread of 1000 paths are 9 %.
        Assert.InRange(reply.Column("sd(X)")[1] / Math.Sqrt(mean / molecules), 0.91, 1.09);
    }

    [Theory]
    [InlineData("--set X=8", "X", 8)]
    [InlineData("--set [X]=8", "X", 16)]
    [InlineData("--set [Y]=5", "Z", 20)]
    [InlineData("--set cell=10", "Y", 30)]
    [InlineData("--concentrations", "[Y]", 3)]
    [InlineData("--species total", "total", 9)]
    public void StartingValuesFollowWhatIsSet(string options, string name, double expected) =>
        Assert.Equal(expected, Run($"run births.ant --until 1 --no-noise --csv - {options}").Column($"mean({name})")[0]);

    [Fact]
    public void ASweepListsTheChosenSpeciesForEachValue()
    {
        Reply reply = Run("run births.ant --until 1 --times 1 --no-noise --sweep k=10,30 --species [X],X --csv -");
        Assert.Equal(["value(k)", "time", "mean([X])", "sd([X])", "se([X])", "mean(X)", "sd(X)", "se(X)"], reply.Header);
        Assert.Equal([10, 30], reply.Column("value(k)"));
        Assert.Equal([0, 0], reply.Column("sd(X)"));
        Assert.All(reply.Column("mean([X])").Zip([10, 30]), each =>
            Assert.InRange(each.First / (each.Second * (1 - Math.Exp(-1)) / 2), 0.99, 1.01));
    }

    [Theory]
    [InlineData("", "Add --until")]
    [InlineData("--until 1,5", "--until is given '1,5'")]
    [InlineData("--until NaN", "--until is given 'NaN'")]
    [InlineData("--untl 1", "Did you mean '--until'?")]
    [InlineData("--until 1 --csv --no-noise", "before --no-noise has no value")]
    [InlineData("--until 1 --paths 2.5", "--paths is given '2.5'")]
    [InlineData("--until 1 --paths 1.000", "without separators")]
    [InlineData("--until 1 --points 10.000", "without separators")]
    [InlineData("--until 1 --paths 1e16", "from 1 to 9e15")]
    [InlineData("--until 1 --seed -1", "--seed is given '-1'")]
    [InlineData("--until 1 --set k=0,5", "decimal point")]
    [InlineData("--until 1 --set cel=1", "Did you mean 'cell'?")]
    [InlineData("--until 1 --set [k]=1", "no global parameter, species or compartment '[k]'")]
    [InlineData("--until 1 --set total=1", "assignment rule")]
    [InlineData("--until 1 --set X=1 --sweep [X]=1,2", "'X' is set twice")]
    [InlineData("--until 1 --species totla", "Did you mean 'total'?")]
    [InlineData("--until 1 --times 2", "times from 0 to 1")]
    [InlineData("--until 1 --step 0.1 --tolerance 0.1", "cannot go with")]
    [InlineData("--until 1 --sweep k=1,2 --save a", "cannot go with")]
    [InlineData("--until 1 --shard 0/4 --save a", "k from 1 to n")]
    [InlineData("--until 1 --shard 1/4", "Add --checkpoint or --save")]
    [InlineData("--until 1 --plot a.gif", ".png or .svg")]
    [InlineData("--until 1 --csv ./births.ant", "is also an input")]
    [InlineData("--until 1 --csv a --save a", "is also the file of --csv")]
    [InlineData("--until 1 --csv .", "is not a file")]
    public void AWrongCommandLineGetsItsRemedy(string options, string expected) =>
        Refuses($"run births.ant {options}".TrimEnd(), expected, status: 2);

    [Fact]
    public void ABadOutputPathIsFoundBeforeTheModelIsRead()
    {
        File.WriteAllText("broken.ant", "-> ->");
        Refuses("run broken.ant --until 1 --csv nowhere/a.csv", "nowhere' does not exist");
    }

    [Fact]
    public void AFailedRunLeavesEarlierFilesWhole()
    {
        File.WriteAllText("a.csv", "earlier");
        Refuses("run births.ant --until 1e4 --step 1 --paths 2 --set k=1e308 --set X=-1e308 --csv a.csv --plot a.png", "births.ant: ");
        Assert.Equal("earlier", File.ReadAllText("a.csv"));
        Assert.Equal(2, Directory.GetFiles(".").Length);
    }

    [Fact]
    public void ABlowUpIsToldInWholeSentences()
    {
        File.WriteAllText("pole.ant", "=> X; X*X; X = 1");
        Reply reply = Try("run pole.ant --until 2 --no-noise");
        Assert.Matches(@"error: pole.ant: .*\w\.\s*$", reply.Error);
        Assert.DoesNotContain("Fast", reply.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("Reduce StepSize, or move the stiffest terms into Fast. Then go on.", "Reduce --step. Then go on.")]
    [InlineData("At 1.5 it ends. If Method.SkRock succeeds, it is unstable: change which terms are fast. Go on.", "At 1.5 it ends. Go on.")]
    [InlineData("It ends. Or leave out Method and NoiseDamping, or change which terms are fast.", "It ends.")]
    [InlineData("It ends. Split the law, and name it in FastReactions.", "It ends. Split the law.")]
    public void AdviceThatOnlyCodeCanFollowIsDropped(string message, string expected) =>
        Assert.Equal(expected, Wording.Translate(message, [], []));

    [Fact]
    public void WarningsNameFlags() => Assert.Contains(
        "Raise --max-steps, loosen --tolerance",
        Run("run births.ant --until 9 --times 1 --no-noise --tolerance 1e-9 --max-steps 20").Error,
        StringComparison.Ordinal);

    [Fact]
    public void ProgressStaysOutOfTheOutput()
    {
        const string line = "run births.ant --until 1 --no-noise --sweep [X]=1,2 --csv -";
        Reply reply = Try(line, isInteractive: true);
        Assert.Equal(Run(line).Output, reply.Output);
        Assert.Contains("Solving 2 runs", reply.Error, StringComparison.Ordinal);
    }
}
