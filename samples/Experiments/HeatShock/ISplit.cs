using System.Collections.ObjectModel;
using MskRock;

namespace Experiments.HeatShock;

/// <summary>The generated members that the experiment needs of every split.</summary>
internal interface ISplit
{
    static abstract ReadOnlyCollection<string> FastReactions { get; }

    ReadOnlySpan<double> InitialState { get; }

    Solution Solve(ReadOnlySpan<double> x0, double t0, double t1, SolverOptions options, CancellationToken cancellationToken = default);

    Ensemble SolveEnsemble(
        ReadOnlySpan<double> x0, double t0, double t1, long paths, SolverOptions options, CancellationToken cancellationToken = default);
}
