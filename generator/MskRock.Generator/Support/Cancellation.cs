namespace MskRock.Generator.Support;

/// <summary>
/// The token of the work on this thread. Every reader checks a limit, every pass makes expressions and every emitter writes lines, so a
/// check in those few places stops them all, and none of them has to carry a token.
/// </summary>
internal static class Cancellation
{
    [ThreadStatic]
    private static CancellationToken current;

    public static T Run<T>(Func<T> work, CancellationToken token)
    {
        CancellationToken outer = current;
        current = token;
        try
        {
            Check();
            return work();
        }
        finally
        {
            current = outer;
        }
    }

    public static void Check() => current.ThrowIfCancellationRequested();
}
