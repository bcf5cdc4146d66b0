using System.CommandLine;
using MskRock.Corpus.Checks;
using MskRock.Corpus.Models;

var checks = new Dictionary<string, Action<Settings, Report>>
{
    ["accuracy"] = AccuracyCheck.Run,
    ["noise"] = NoiseCheck.Run,
    ["split"] = SplitCheck.Run,
};
var check = new Argument<string>("check") { Description = "What to measure." };
check.AcceptOnlyFromAmong([.. checks.Keys]);
var ids = new Argument<int[]>("ids") { Description = "The models' numbers in BioModels; all by default." };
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

    List<Reference> all = Reference.ReadAll();
    int[] wanted = parsed.GetValue(ids) ?? [];
    if (wanted.Except(all.Select(model => model.Id)).ToList() is [_, ..] unknown)
    {
        Console.Error.WriteLine($"There is no reference for {string.Join(", ", unknown)} in {Reference.Folder}.");
        return 2;
    }

    List<Reference> chosen = [.. all.Where(model => wanted.Length == 0 || wanted.Contains(model.Id))];
    int count = Math.Min(chosen.Count, parsed.GetValue(sample) ?? chosen.Count);
    var settings = new Settings(
        [.. Enumerable.Range(0, count).Select(index => chosen[index * chosen.Count / count])],
        parsed.GetValue(steps),
        parsed.GetValue(paths)!.Value,
        parsed.GetValue(threads)!.Value,
        TimeSpan.FromSeconds(parsed.GetValue(limit)!.Value),
        parsed.GetValue(stale),
        parsed.GetValue(verbose));
    var report = new Report();
    checks[parsed.GetRequiredValue(check)](settings, report);
    return report.Finish();
});
return command.Parse(args).Invoke();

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
