using Experiments.Measuring;
using MskRock;

namespace Experiments.HeatShock;

/// <summary>Tests the stability of a split with the paper's own steps, since the solver and the stepper can mend an unstable one.</summary>
internal static class PlainScheme
{
    public const int Paths = 4;

    private const int Reactions = 61;

    // The initial state is far from the fast equilibrium, so SK-ROCK's Solve, with its opening ramp, takes the first steps.
    private const int SettlingSteps = 64;

    // Stages cover this multiple of each radius. One that needs more fast evaluations than this belongs to a state that has blown up.
    private const double Safety = 1.1, MostEvaluations = 1e6, Beta = 2 - (4 * 0.05 / 3);

    public static int BlowUps(ISplit split, Func<SolverOptions, Step> createStepper, SolverOptions options) =>
        Enumerable.Range(0, Paths).Count(path => BlowsUp(split, createStepper, options, path));

    private static bool BlowsUp(ISplit split, Func<SolverOptions, Step> createStepper, SolverOptions options, int path)
    {
        double tau = options.StepSize;
        var model = new Split0();
        double[] x = model.Solve(model.InitialState, 0, SettlingSteps * tau, options with { FirstPath = path }).Final.ToArray();
        var motion = new BrownianPath(options.Seed, path, 0, tau, Reactions);
        double[] before = motion.At(SettlingSteps * tau);
        StageCounts? stages = null;
        try
        {
            for (int n = SettlingSteps; n < HeatShockExperiment.Steps; n++)
            {
                stages = n % SettlingSteps == 0 ? PapersStages(split, x, options) : stages;
                if (stages is null)
                {
                    return true;
                }

                // A new stepper with fixed stages takes one step of the formula, stable or not.
                double[] after = motion.At((n + 1) * tau);
                createStepper(options with { Stages = stages })(n * tau, tau, x, [.. after.Zip(before, (a, b) => a - b)]);
                before = after;
            }

            return false;
        }
        catch (SolverException)
        {
            return true;
        }
    }

    // The paper's conditions, on the radii that the solver meets in the next steps.
    private static StageCounts? PapersStages(ISplit split, double[] x, SolverOptions options)
    {
        Statistics radii = split.Solve(x, 0, SettlingSteps * options.StepSize, options).Statistics;
        double s = Math.Max(1, Math.Ceiling(Math.Sqrt(Safety * options.StepSize * radii.MeanSlowRadius / Beta)));
        double m = 2 * Math.Ceiling(Math.Sqrt(1 + (6 * Safety * options.StepSize * radii.MeanFastRadius / (Beta * Beta * s * s))) / 2);
        return s * m <= MostEvaluations ? new((int)s, (int)m) : null;
    }
}
