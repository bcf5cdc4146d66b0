using System.CommandLine;
using MskRock.Coverage;

var names = new Argument<string[]>("problems") { Description = "Which problems to run; all by default." };
names.AcceptOnlyFromAmong([.. Case.All.Select(each => each.Name)]);
var paths = new Option<long[]>("--paths") { Description = "The sizes of the ensembles.", DefaultValueFactory = _ => [2000, 50_000] };
var seeds = new Option<int>("--seeds") { Description = "How many seeds to run.", DefaultValueFactory = _ => 40 };
var command = new RootCommand("Measures how often runs are verified, on sound grids and on coarse ones, against exact answers.") { names, paths, seeds };
command.SetAction(parsed =>
{
    (int met, int missed, int runs) = (0, 0, parsed.GetValue(seeds));
    void Target(bool isMet, string finding)
    {
        (met, missed) = isMet ? (met + 1, missed) : (met, missed + 1);
        Console.WriteLine($"{(isMet ? "Met" : "MISSED")}: {finding}");
    }

    foreach (Case problem in Case.All.Where(each => parsed.GetValue(names) is not [_, ..] chosen || chosen.Contains(each.Name)))
    {
        foreach (long count in parsed.GetRequiredValue(paths))
        {
            var measurement = new Measurement(problem, count, runs);
            (int verified, int covered, double bias) = measurement.OnTheChosenGrid();
            Target(
                10 * covered >= 9 * runs && bias <= 1,
                $"{problem.Name}, {count} paths, {measurement.Grid}: {verified} of {runs} are verified, and StepError covers the bias in {covered}. "
                + $"The bias beyond sampling error is {bias:F2} of the allowance.");
            if (measurement.OnACoarseGrid() is var (fooled, coarse, tolerance))
            {
                Target(20 * fooled <= runs, $"  on {coarse.Steps} steps at a tolerance of {tolerance:G2}, {fooled} of {runs} are verified.");
            }
            else
            {
                Console.WriteLine("Not measured: no grid has so large a bias.");
            }
        }
    }

    Console.WriteLine($"{met} passed, {missed} failed");
    return missed == 0 ? 0 : 1;
});
return command.Parse(args).Invoke();
