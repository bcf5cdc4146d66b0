namespace MskRock.Ensembles;

/// <summary>The versions that files record. They are no part of a run's identity: a later solver goes on from an earlier one.</summary>
internal static class SolverVersion
{
    /// <summary>The package's version. A test holds the two together.</summary>
    public const string Current = "0.3.0";

    /// <summary>The only release that wrote format version 1, which records none.</summary>
    public const string First = "0.1.0";

    public static string[] Union(IEnumerable<string> versions) => [.. versions.Distinct().Order(StringComparer.Ordinal)];
}
