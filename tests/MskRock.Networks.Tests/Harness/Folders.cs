namespace MskRock.Networks.Tests.Harness;

internal static class Folders
{
    public static bool HasSuites => Directory.Exists(Repository.Suites);

    /// <summary>Whether to run every case of a suite, and not only a sample.</summary>
    public static bool RunsWholeSuites => Environment.GetEnvironmentVariable("MSKROCK_WHOLE_SUITE") is not null;

    /// <summary>Every third case, or all of them.</summary>
    public static TheoryData<int> Cases(params int[] numbers) => [.. numbers.Where((_, k) => RunsWholeSuites || k % 3 == 0)];

    public static ModelFile Sample(string name) => ModelFile.Load(Path.Combine(Repository.Root, "samples", "Networks", name));

    /// <summary>A folder of other people's SBML files, which the repository does not hold. The test is skipped without it.</summary>
    public static string Suite(string name)
    {
        Skip.IfNot(HasSuites, $"The SBML suites are not in {Repository.Suites}.");
        return Path.Combine(Repository.Suites, name);
    }
}
