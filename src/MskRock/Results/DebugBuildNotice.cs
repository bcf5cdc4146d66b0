namespace MskRock;

/// <summary>
/// Tells a user who is kept waiting by unoptimized code, once in a process. A build warning would fail builds that treat warnings
/// as errors, and <c>dotnet run</c> hides a build message.
/// </summary>
internal static class DebugBuildNotice
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1);
    private static int wasShown;

    /// <summary>Dispose the result when the work ends. A program that handles warnings itself is left alone.</summary>
    public static Timer? Schedule(ProblemShape shape, SolverOptions options) =>
        shape.IsUnoptimized && options is { OnWarning: null, OnFinding: null } && wasShown == 0
        ? new Timer(_ => Show(shape.Name), null, Patience, Timeout.InfiniteTimeSpan)
        : null;

    private static void Show(string name)
    {
        if (Interlocked.Exchange(ref wasShown, 1) == 0)
        {
            Console.Error.WriteLine(
                $"MskRock: {name} was compiled without optimization, which makes it many times slower. "
                + "Run with -c Release, or set the project's Optimize property to true.");
        }
    }
}
