using System.Xml.Linq;
using MskRock.Cli.Output;
using MskRock.Cli.Plots;

namespace MskRock.Cli.Tests;

public sealed class DistributionTests : Workspace
{
    private const string Line = "run births.ant --until 1 --points 3 --paths 100 --species X,[X]";

    [Theory]
    [InlineData("")]
    [InlineData(" --step 0.25")]
    [InlineData(" --checkpoint kept")]
    public void SavedPathsAreThoseOfTheStatistics(string options)
    {
        Reply table = Run($"{Line}{options} --quantiles 0.9,0.05 --csv -"), paths = Run($"{Line}{options} --quantiles 0.5 --save-paths -");
        Assert.Equal(["path", "time", "X", "[X]"], paths.Header);
        Assert.Equal(["se([X])", "q0.05(X)", "q0.9(X)", "q0.05([X])", "q0.9([X])"], table.Header[^5..]);
        Assert.Equal(Enumerable.Range(0, 300).Select(row => (row / 3 * 1.0, row % 3 * 0.5)), paths.Column("path").Zip(paths.Column("time")));
        double[] ends = [.. paths.Column("[X]").Where((_, row) => row % 3 == 2).Order()];
        Assert.Equal((ends[4], ends[89]), (table.Column("q0.05([X])")[2], table.Column("q0.9([X])")[2]));
        Assert.Equal(ends.Average(), table.Column("mean([X])")[2], 1e-12);
    }

    [Fact]
    public void AShardSavesItsOwnPathsAndAStudyAllOfItsRuns()
    {
        string[] whole = Run($"{Line} --save-paths -").Output.Split('\n');
        Assert.Equal(whole[151..], Run($"{Line} --shard 2/2 --save s --save-paths -").Output.Split('\n')[1..]);
        Reply study = Run("run births.ant --until 1 --times 1 --no-noise --species X --sweep k=1,2 --save-paths -");
        Assert.Equal([1, 2], study.Column("value(k)"));
        Assert.Equal(2 * (1 - Math.Exp(-1)), study.Column("X")[1], 0.02);
    }

    [Fact]
    public void MergedShardsGiveTheHistogramsOfTheWholeRun()
    {
        Run($"{Line} --quantiles 0.5 --shard 1/2 --save 1");
        Run($"{Line} --histogram h.csv --shard 2/2 --save 2");
        Reply whole = Run($"{Line} --histogram -");
        Assert.Equal(whole.Output, Run("merge 1 2 --histogram -").Output);
        Assert.Equal(["quantity", "time", "lower", "upper", "count"], whole.Header);
        Assert.Equal(100 * 3 * 2, whole.Column("count").Sum());

        Run($"{Line} --shard 2/2 --save 2");
        Refuses("merge 1 2", "Give the same --quantiles or --histogram.");
        Run($"{Line} --shard 1/2 --save 1");
        Refuses("merge 1 2 --quantiles 0.5", "holds no distributions");
    }

    [Fact]
    public void AnEventsFirstTimeHasQuantilesAndAHistogram()
    {
        File.WriteAllText("alarm.ant", "make: => X; 1; X = 0; Ring: at time > 0.75: X = 0");
        Reply reply = Run("run alarm.ant --until 1 --points 2 --paths 8 --step 0.25 --quantiles 0.5 --csv - --histogram h.csv");
        Assert.Equal(0.75, reply.Column("q0.5_first(Ring)")[1], 1e-6);
        Assert.Matches(@"^first\(Ring\),1,0.75?\d*,0.7\d+,8$", File.ReadLines("h.csv").Last());
    }

    [SkippableFact]
    public void PlotsSayWhatTheyShow()
    {
        Skip.IfNot(Figure.HasFonts, "This machine has no fonts.");
        Run($"{Line} --quantiles 0.1,0.5,0.9 --plot-paths 2 --plot bands.svg --histogram bars.svg");
        static IEnumerable<string> Texts(string file) => XElement.Load(file).Descendants().Select(each => each.Value.Trim());
        Assert.Contains("Median and quantiles 0.1 to 0.9 of 100 paths. Thin lines show 2 paths.", Texts("bands.svg"));
        Assert.Contains("Histograms at t = 1, of 100 paths.", Texts("bars.svg"));
    }

    // The widths of these bins differ by rounding.
    [Fact]
    public void APlotOfFractionalAmountsHasEveryBin()
    {
        File.WriteAllText("source.ant", "=> X; 3; X = 0");
        Run("run source.ant --until 1 --times 1 --kinetics jump --system-size 300 --quantiles 0.5 --save run");
        PathHistogram histogram = Ensemble.Load("run").Histogram(0, 0);
        Assert.Equal(histogram.Edges, Histograms.Outline(histogram).Places.Distinct());
    }

    [Fact]
    public void AHistogramHasAllItsPathsHoweverSmallTheNoise()
    {
        File.WriteAllText("moles.ant", "X => ; X; X = 1");
        Assert.Equal(1000, Run("run moles.ant --until 1 --times 1 --system-size 6e23 --histogram -").Column("count").Sum());
    }

    [Theory]
    [InlineData("Erk2", "Erk2")]
    [InlineData("SEPT2", "value(SEPT2)")]
    [InlineData("-A+B", "value(-A+B)")]
    [InlineData("path", "value(path)")]
    [InlineData("max(A,B)", "\"max(A,B)\"")]
    public void ANameStaysText(string name, string cell) => Assert.Equal(cell, TidyWriter.Name(name));

    [Theory]
    [InlineData("--quantiles 5,95", "probabilities from 0 to 1")]
    [InlineData("--histogram h.pdf", "End it in .csv, .png or .svg.")]
    [InlineData("--histogram h.png --no-noise", "without noise there is one path")]
    [InlineData("--plot-paths 2", "Add --plot.")]
    [InlineData("--csv a.csv --save-paths a.csv", "is also the file of --csv")]
    public void MistakesAreRefusedBeforeTheRun(string options, string expected) => Refuses($"{Line} {options}", expected, status: 2);
}
