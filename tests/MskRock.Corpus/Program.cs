using System.CommandLine;
using MskRock.Corpus.Checks;
using MskRock.Corpus.Models;

const string Events = "events", NoisyEvents = "noisy-events";
var checks = new Dictionary<string, Action<Settings, Report>>
{
    ["accuracy"] = AccuracyCheck.Run,
    ["noise"] = NoiseCheck.Run,
    ["verdicts"] = VerdictCheck.Both,
    ["abundant"] = VerdictCheck.Abundant,
    ["rare"] = VerdictCheck.Rare,
    ["jumps"] = JumpCheck.Run,
    ["hybrid-rare"] = (settings, report) => VerdictCheck.Hybrid(settings, report, isAbundant: false),
    ["hybrid-abundant"] = (settings, report) => VerdictCheck.Hybrid(settings, report, isAbundant: true),
    ["schemes"] = SchemeCheck.Run,
    ["split"] = SplitCheck.Run,
    ["values"] = ValueCheck.Run,
};
var check = new Argument<string>("check") { Description = "What to measure." };
check.AcceptOnlyFromAmong([.. checks.Keys, Events, NoisyEvents]);
var ids = new Argument<int[]>("ids") { Description = "The models' numbers in BioModels or the SBML Test Suite; all by default." };
Option<int?> sample = Count("--sample", "Run this many models, evenly spaced.");
Option<int?> steps = Count("--steps", "Take this many fixed steps. By default the solver chooses, and 'split' takes 10,000.");
Option<int?> paths = Count("--paths", "The paths of each ensemble.", 8);
Option<int?> threads = Count("--threads", "The most threads for one solve.", 1);
Option<int?> limit = Count("--limit", "Cancel a solve after this many seconds of work.", 20);
var stale = new Option<bool>("--stale") { Description = "Reuse each model's last assembly, without running the generator." };
var verbose = new Option<bool>("--verbose") { Description = "Print each model's result and statistics." };
var command = new RootCommand("Runs curated BioModels against reference results. MSKROCK_CORPUS_CACHE names a folder for compiled models.")
{
    check, ids, sample, steps, paths, threads, limit, stale, verbose,
};
command.SetAction(parsed =>
{
    if (!Directory.Exists(Reference.Folder))
    {
        Console.WriteLine($"Skipped: the models are not in {Reference.Folder}.");
        return 0;
    }

    // The models with events have no references. Their numbers are those of the SBML Test Suite, or of BioModels.
    bool hasEvents = parsed.GetRequiredValue(check) is Events or NoisyEvents;
    List<Reference> references = hasEvents ? [] : Reference.ReadAll();
    int[][] groups = hasEvents ? [EventSuiteCheck.Ids, EventModelCheck.Ids] : [[.. references.Select(model => model.Id)]];
    int[] wanted = parsed.GetValue(ids) ?? [];
    if (wanted.Except(groups.SelectMany(group => group)).ToList() is [_, ..] unknown)
    {
        Console.Error.WriteLine($"This check has no model {string.Join(", ", unknown)} in {Repository.Suites}.");
        return 2;
    }

    int[][] chosen =
        [.. groups.Select(group => Spaced([.. wanted.Length == 0 ? group : group.Intersect(wanted)], parsed.GetValue(sample)))];
    var settings = new Settings(
        [.. references.Where(model => chosen[0].Contains(model.Id))],
        parsed.GetValue(steps),
        parsed.GetValue(paths)!.Value,
        parsed.GetValue(threads)!.Value,
        TimeSpan.FromSeconds(parsed.GetValue(limit)!.Value),
        parsed.GetValue(stale),
        parsed.GetValue(verbose));
    var report = new Report();
    if (parsed.GetRequiredValue(check) == NoisyEvents)
    {
        EventModelCheck.RunWithNoise(chosen[1], settings, report);
    }
    else if (hasEvents)
    {
        EventSuiteCheck.Run(chosen[0], settings, report);
        EventModelCheck.Run(chosen[1], settings, report);
    }
    else
    {
        checks[parsed.GetRequiredValue(check)](settings, report);
    }

    return report.Finish();
});
return command.Parse(args).Invoke();

static int[] Spaced(int[] all, int? most)
{
    int count = Math.Min(all.Length, most ?? all.Length);
    return [.. Enumerable.Range(0, count).Select(index => all[index * all.Length / count])];
}

static Option<int?> Count(string name, string description, int? byDefault = null)
{
    var option = new Option<int?>(name) { Description = description, DefaultValueFactory = byDefault is null ? null : _ => byDefault };
    option.Validators.Add(result =>
    {
        if (result.Tokens is [var token] && int.TryParse(token.Value, out int value) && value < 1)
        {
            result.AddError($"{name} must be at least 1.");
        }
    });
    return option;
}
