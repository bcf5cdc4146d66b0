using Xunit.Abstractions;

namespace MskRock.Networks.Tests.Suites;

public sealed class SemanticSuiteTests(ITestOutputHelper output)
{
    private const int Batches = 8;

    // Each batch is spread over the whole suite, so one is a fair sample.
    public static TheoryData<int> BatchNumbers =>
        [.. Enumerable.Range(0, Folders.RunsWholeSuites ? Batches : 1)];

    [SkippableTheory]
    [MemberData(nameof(BatchNumbers))]
    public void EveryCaseMatchesItsExpectedResults(int batch)
    {
        SuiteCase[] cases = [.. SuiteCase.All(Folders.Suite("semantic")).Where((_, index) => index % Batches == batch)];
        var build = Build.Of([.. cases.Select(one => one.File)], ", SystemSize = double.PositiveInfinity");

        string[] mismatches = [.. cases.Select((one, index) => Converge(one, build.Create(index))).OfType<string>()];
        Assert.NotEmpty(cases);
        Assert.True(mismatches.Length == 0, string.Join('\n', mismatches));
        output.WriteLine($"{cases.Length} cases match.");

        // The lanes of an ensemble run other code than a single path does.
        foreach (int index in Enumerable.Range(0, cases.Length).Where(index => index % 8 == 0))
        {
            (SuiteCase one, INetwork network) = (cases[index], build.Create(index));
            Assert.Equal(
                network.Solve(network.InitialState, 0, one.Times[^1], one.Options(1000)).Final,
                network.SolveEnsemble(network.InitialState, 0, one.Times[^1], 8, one.Options(1000)).Mean(^1));
        }
    }

    /// <summary>The method is of first order, and the cases' tolerances differ, so each takes as many steps as it needs.</summary>
    private static string? Converge(SuiteCase one, INetwork network)
    {
        string? mismatch = null;
        foreach (double steps in (double[])[4e3, 2e4, 1e5, 5e5, 4e6])
        {
            if ((mismatch = Compare(one, network, network.Solve(network.InitialState, 0, one.Times[^1], one.Options(steps)))) is null)
            {
                break;
            }
        }

        return mismatch;
    }

    private static string? Compare(SuiteCase one, INetwork network, Solution solution) =>
        one.Mismatch((name, row) => network.Evaluate(name, one.Times[row], row == 0 ? network.InitialState : solution.State(row - 1)));
}
