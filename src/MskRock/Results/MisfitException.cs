namespace MskRock;

/// <summary>A replay cannot take its grid, as when a parameter has moved a breakpoint. The message is the fault that <see cref="Plan.Misfit"/> finds.</summary>
internal sealed class MisfitException(string misfit) : ArgumentException(misfit);
