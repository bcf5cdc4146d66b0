namespace MskRock.Tests.Large;

public class SplitTests
{
    [Theory]
    [InlineData(1000)]
    [InlineData(5000)]
    public void TheFineCellsAreFoundAndHeatDecaysAtTheExactRate(int cells)
    {
        double[] widths = Widths(cells, refinement: 300), centres = new double[cells];
        for (int i = 0; i < cells; i++)
        {
            centres[i] = (i == 0 ? 0 : centres[i - 1] + (widths[i - 1] / 2)) + (widths[i] / 2);
        }

        double wave = Math.Round(cells / 60.0) * Math.PI / widths.Sum(), end = 1 / (wave * wave);
        Solution path = new UnevenRod(widths).Solve([.. centres.Select(x => Math.Cos(wave * x))], 0, end, new() { StepSize = 2 });
        Assert.All(centres.Index(), each => Assert.Equal(Math.Cos(wave * each.Item) / Math.E, path.Final[each.Index], 0.003));

        // Twenty cells are fine, and each side has a neighbour and the cell that it reads. Coarse cells have the radius 4.
        Assert.Equal(Method.MskRock, path.Statistics.Method);
        Assert.InRange(path.Statistics.FastComponents, 22, 28);
        Assert.InRange(path.Statistics.MaxSlowRadius, 3, 5);
    }

    [Fact]
    public void AnEvenMeshIsLeftWhole() => IsWhole(Solve(refinement: 1, new() { StepSize = 2 }));

    [Fact]
    public void StiffnessThatOneStageCoversIsLeftWhole() => IsWhole(Solve(refinement: 10, new() { StepSize = 0.001 }, end: 0.01));

    [Fact]
    public void ANamedSingleRateSchemeIsLeftWhole() => IsWhole(Solve(refinement: 100, new() { StepSize = 2, Method = Method.SkRock }));

    [Fact]
    public void AnEnsembleOfASplitDriftHasThePathsOfSolve()
    {
        var rod = new UnevenRod(Widths(1000, refinement: 300));
        double[] start = [.. Enumerable.Range(0, 1000).Select(i => Math.Cos(0.1 * i))];
        Ensemble ensemble = rod.SolveEnsemble(start, 0, 10, 64, new() { StepSize = 2 });
        Assert.All(rod.Solve(start, 0, 10, new() { StepSize = 2 }).Final.ToArray().Index(), each => Assert.Equal(each.Item, ensemble.Mean(^1)[each.Index], 1e-14));
        Assert.True(ensemble.Statistics.FastComponents > 0);
    }

    private static void IsWhole(Statistics statistics) => Assert.Equal((Method.SkRock, 0), (statistics.Method, statistics.FastComponents));

    private static Statistics Solve(double refinement, SolverOptions options, double end = 4) =>
        new UnevenRod(Widths(3000, refinement)).Solve([.. Enumerable.Range(0, 3000).Select(i => Math.Cos(0.1 * i))], 0, end, options).Statistics;

    private static double[] Widths(int cells, double refinement) => [.. Enumerable.Range(0, cells).Select(i => i / 20 == 10 ? 1 / refinement : 1)];
}
