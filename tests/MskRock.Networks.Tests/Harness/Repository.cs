namespace MskRock.Networks.Tests.Harness;

internal static class Repository
{
    public static string Root { get; } = FindRoot();

    /// <summary>Other people's SBML files, which lie beside the repository if they are there at all.</summary>
    public static string Suites => Path.GetFullPath(Path.Combine(Root, "..", "shared", "sbml"));

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "MskRock.Generated.sln")))
        {
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests must run inside the repository.");
        }

        return folder.FullName;
    }
}
