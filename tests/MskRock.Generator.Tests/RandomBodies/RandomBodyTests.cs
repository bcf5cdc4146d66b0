using System.Globalization;
using MskRock.Generator.Tests.Harness;

namespace MskRock.Generator.Tests.RandomBodies;

/// <summary>Random bodies keep their meaning in every kernel. Set MSKROCK_RANDOM_BATCHES to try more of them.</summary>
public class RandomBodyTests
{
    private const int BatchSize = 24;

    public static TheoryData<int> Batches =>
        [.. Enumerable.Range(0, int.Parse(Environment.GetEnvironmentVariable("MSKROCK_RANDOM_BATCHES") ?? "1", CultureInfo.InvariantCulture))];

    [Theory]
    [MemberData(nameof(Batches))]
    public void KernelsAgreeWithTheUsersMethods(int batch)
    {
        string[] sources = [.. Enumerable.Range(batch * BatchSize, BatchSize).Select(seed => new RandomProblem(seed).Source())];
        var build = new Build(string.Join('\n', sources));
        Assert.Empty(build.Findings.Where(each => each.Id != "MSK016").Select(Build.Describe));
        foreach ((CompiledProblem problem, string source) in build.Problems().Zip(sources))
        {
            Exception? failure = Record.Exception(() => Enumerable.Range(0, 3).ToList().ForEach(seed => Agreement.Check(problem, seed)));
            Assert.True(failure is null, $"{failure}\n{source}");
            Assert.Equal(3, problem.Kernels.Count);
        }

        if (batch == 0)
        {
            AssertEveryFormCameUp(build);
        }
    }

    // Steps wholly in locals, inner stages in locals, and all in arrays; then literal stages and split methods.
    private static void AssertEveryFormCameUp(Build build)
    {
        Assert.True(build.Problems().Select(problem => problem.Shape.WorkVectors).Distinct().Count() >= 3);
        Assert.Contains(build.Problems(), problem => problem.Shape.Stages is not null);
        Assert.Contains("SlowPart2", build.Text("Vector"), StringComparison.Ordinal);
    }
}
