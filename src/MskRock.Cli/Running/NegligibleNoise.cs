using MskRock.Cli.Compiling;

namespace MskRock.Cli.Running;

/// <summary>Spares a thousand paths where they would all be the same, as when a file's amounts are in moles.</summary>
internal static class NegligibleNoise
{
    /// <summary>No spread of fewer molecules than this in a unit of substance is likely to be negligible, so nothing is tried.</summary>
    public const double LeastSystemSize = 1e17;

    // Spreads below this share of a quantity's size are rounding to the tolerance, and lie below the digits that a summary shows.
    private const double Share = 1e-9;
    private const int Paths = 16;

    /// <summary>The run without noise, if a few noisy paths on its steps hardly differ from each other; or else null.</summary>
    public static Ensemble? Replace(ModelInstance noisy, ModelInstance quiet, double until, SolverOptions options, CancellationToken cancellation)
    {
        options = options with { OnWarning = _ => { }, Progress = null, WholeRun = (0, 2) };
        try
        {
            Ensemble still = quiet.SolveEnsemble(quiet.InitialState, 0, until, 2, options with { Vectorize = false }, cancellation);
            Ensemble few = noisy.SolveEnsemble(noisy.InitialState, 0, until, Paths, options with { Grid = still.Grid }, cancellation);
            return few.FailedPaths == 0 && Enumerable.Range(0, few.Names.Count).All(i => IsNegligible(few, i)) ? still : null;
        }
        catch (SolverException)
        {
            // With noise the model may fare otherwise, and the run itself will tell.
            return null;
        }
    }

    private static bool IsNegligible(Ensemble few, int component) =>
        few.Times.Select((_, k) => few.StandardDeviation(k)[component]).Max() <= Share * few.Times.Select((_, k) => Math.Abs(few.Mean(k)[component])).Max();
}
