namespace MskRock;

/// <summary>A replay cannot take its grid, as when a parameter has moved a breakpoint. The message is that of <see cref="Plan.Misfit"/>.</summary>
internal sealed class MisfitException(string misfit) : ArgumentException(misfit);
