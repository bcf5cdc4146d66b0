namespace MskRock;

/// <summary>A path could not go on. The message names the cause and the remedy.</summary>
public sealed class SolverException : Exception
{
    internal SolverException(string message, double time, int component, long path)
        : base(message) => (Time, Component, Path) = (time, component, path);

    /// <summary>The last time that the path reached.</summary>
    public double Time { get; }

    /// <summary>The component that stopped being finite, or else the largest one.</summary>
    public int Component { get; }

    /// <summary>The path's number: <c>Solve</c> replays it with this as <see cref="SolverOptions.FirstPath"/>. It is −1 for a single step.</summary>
    public long Path { get; }

    /// <summary>Whether events are at fault, which no other scheme would mend.</summary>
    internal bool IsOfEvents { get; private init; }

    internal static SolverException OfAPath(long path, double time, int component, string explanation, bool isOfEvents = false) =>
        new(Require.Text($"Path {path} failed at t = {time:G9}: {explanation}"), time, component, path) { IsOfEvents = isOfEvents };
}
