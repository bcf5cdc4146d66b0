using MskRock.Grids;
using MskRock.Ladder;

namespace MskRock.Coverage;

/// <summary>
/// Runs one case on many seeds. A grid's bias is the distance of all seeds' figures together from the exact ones, which they know far
/// better than any one run does.
/// </summary>
internal sealed class Measurement(Case problem, long paths, int seeds)
{
    private const double Tolerance = 0.01, Excess = 1.5, StandardErrors = 3;
    private readonly (double Mean, double Spread)[] exact = problem.Exact();

    // A plan does not depend on the seed, so it is made once.
    private readonly Plan plan = (Plan)problem.Solve(1, new()).Grid!;

    public StepGrid Grid => plan;

    /// <summary>How many runs are verified, how many of those have a bias that their StepError covers, and the bias in allowances.</summary>
    public (int Verified, int Covered, double Bias) OnTheChosenGrid()
    {
        Ensemble[] runs = Solve(plan), verified = Array.FindAll(runs, IsVerified);
        Bias[] biases = Biases(runs);
        return (
            verified.Length,
            verified.Count(run => biases.All(bias => bias.IsSpread || bias.Least <= run.StepError(^1)[bias.Component])),
            biases.Max(bias => bias.Least / ((Tolerance * bias.Scale) + (2 * bias.StandardError))));
    }

    /// <summary>
    /// Goes down the ladder until the bias is large, and then down that of a first-order scheme. It sets the tolerance so that the bias is
    /// 1.5 times the allowance, and counts the runs that are verified. The plan vouches for the grid, so only their own pairs can object.
    /// </summary>
    /// <returns>Null if even the coarsest grid has too small a bias for that, beside the sampling error.</returns>
    public (int Verified, StepGrid Grid, double Tolerance)? OnACoarseGrid()
    {
        (Rung? rung, double tolerance) = (null, 0);
        foreach (Rung lower in Below(plan.Rung).Concat(Below(plan.Rung with { Scheme = new(Method.MskRock, NoiseDamping.Averaged, 2) })))
        {
            Bias[] biases = Biases(Solve(Vouching(lower, Tolerance, Doubt.OtherRun)));
            double fitting = biases.Max(bias => ((bias.Size / Excess) - (2 * bias.StandardError)) / bias.Scale);
            (rung, tolerance) = fitting > tolerance ? (lower, fitting) : (rung, tolerance);
            if (tolerance >= Tolerance)
            {
                break;
            }
        }

        Plan? coarse = rung is null ? null : Vouching(rung, tolerance, Doubt.None);
        return coarse is null ? null : (Solve(coarse).Count(IsVerified), coarse, tolerance);
    }

    private static bool IsVerified(Ensemble run) => run.Accuracy!.Verdict == Verdict.Verified;

    private IEnumerable<Rung> Below(Rung rung)
    {
        for (long steps = rung.Steps.Count / 2; steps >= 1; steps /= 2)
        {
            ClosingRamp? ramp = rung.Ramp is null ? null : rung.Ramp with { Density = Math.Max(2, rung.Ramp.Density / 2) };
            yield return rung = rung with { Steps = GradedSteps.Even(0, [problem.End], problem.End / steps), Ramp = ramp };
        }
    }

    private Plan Vouching(Rung rung, double tolerance, Doubt doubt) =>
        new(rung, plan.Evidence with { Tolerances = plan.Evidence.Tolerances with { Relative = tolerance }, Doubt = doubt }, plan.Subject);

    private Ensemble[] Solve(Plan on) => [.. Enumerable.Range(1, seeds).Select(seed => problem.Solve(paths, new() { Seed = (ulong)seed, Grid = on }))];

    private Bias[] Biases(Ensemble[] runs) => [.. exact.SelectMany((each, i) => (Bias[])
    [
        new(i, false, Math.Abs(runs.Average(run => run.Mean(^1)[i]) - each.Mean), Math.Max(Math.Abs(each.Mean), each.Spread), each.Spread / Math.Sqrt(paths), seeds),
        new(i, true, Math.Abs(runs.Average(run => run.StandardDeviation(^1)[i]) - each.Spread), 5 * each.Spread, each.Spread / Math.Sqrt(2 * paths), seeds),
    ])];

    /// <summary>The bias of one figure. Its tolerance is a share of <paramref name="Scale"/>, and the standard error is one run's.</summary>
    private sealed record Bias(int Component, bool IsSpread, double Size, double Scale, double StandardError, int Runs)
    {
        public double Least => Math.Max(0, Size - (StandardErrors * StandardError / Math.Sqrt(Runs)));
    }
}
