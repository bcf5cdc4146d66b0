namespace MskRock.Networks.Tests.Suites;

/// <summary>Compares a case with events against its expected results. The corpus command compiles this file too.</summary>
internal static class EventCase
{
    /// <summary>
    /// Null if it matches. The cases bound each value's own error, and a tolerance bounds it against the largest, so a case with small
    /// values takes a smaller one.
    /// </summary>
    public static string? Mismatch(SuiteCase one, INetwork network, CancellationToken cancellation = default)
    {
        string? mismatch = null;
        foreach (double tolerance in (double[])[1e-5, 1e-7])
        {
            var options = new SolverOptions { Tolerance = tolerance, SaveAt = one.Times[..^1], OnWarning = _ => { } };
            Solution solution = network.WithoutNoise().Solve(network.InitialState, 0, one.Times[^1], options, cancellation);
            if ((mismatch = one.Mismatch((name, row) => network.Evaluate(name, one.Times[row], solution.State(row)))) is null)
            {
                break;
            }
        }

        return mismatch;
    }
}
