using System.Collections.ObjectModel;

namespace MskRock.Samples.Networks;

[ReactionNetwork("heat-shock.ant")]
internal sealed partial class HeatShock : INetwork;

/// <summary>The generated members that this program uses, so that one method serves every split.</summary>
internal interface INetwork
{
    static abstract ReadOnlyCollection<string> FastReactions { get; }

    ReadOnlySpan<double> InitialState { get; }

    double SystemSize { get; init; }

    Ensemble SolveEnsemble(
        ReadOnlySpan<double> x0, double t0, double t1, long paths, SolverOptions options, CancellationToken cancellationToken = default);
}
