using System.Runtime.ExceptionServices;
using MskRock.Generator.Support;

namespace MskRock.Generator.Networks;

/// <summary>
/// Runs work on a stack that holds any model within the limits. The compiler's own threads may have as little as 1 MB,
/// and an overflow would end its process.
/// </summary>
internal static class DeepStack
{
    private const int Bytes = 64 << 20;

    public static T Run<T>(Func<T> work, CancellationToken cancellation = default)
    {
        T result = default!;
        ExceptionDispatchInfo? failure = null;
        var thread = new Thread(
            () =>
            {
                try
                {
                    result = Cancellation.Run(work, cancellation);
                }
                catch (Exception exception)
                {
                    failure = ExceptionDispatchInfo.Capture(exception);
                }
            },
            Bytes);
        thread.Start();
        thread.Join();
        failure?.Throw();
        return result;
    }
}
