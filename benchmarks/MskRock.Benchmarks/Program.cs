using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text;
using MskRock.Benchmarks.Baselines.Gillespie;
using MskRock.Benchmarks.Reports;
using MskRock.Benchmarks.Suites;
using MskRock.Benchmarks.Targets;
using MskRock.Benchmarks.Timing;
using MskRock.Benchmarks.Workloads;
using MskRock.Benchmarks.WorkPrecision;

Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
if (args is ["suite", .. var forBenchmarkDotNet])
{
    return Suite.Run(forBenchmarkDotNet) ? 0 : 1;
}

var clock = new Option<ClockKind>("--clock") { Description = "Cpu is the thread's CPU time, for a busy machine.", Recursive = true };
var rounds = new Option<int?>("--rounds") { Description = "How many interleaved rounds each median is taken over.", Recursive = true };
clock.Validators.Add(Refuse(
    word => !Clock.HasCpuTime && word.Equals("cpu", StringComparison.OrdinalIgnoreCase),
    "--clock cpu needs Linux or macOS."));
rounds.Validators.Add(Refuse(word => int.TryParse(word, out int count) && count < 1, "--rounds must be at least 1."));

string rowNames = string.Join(", ", Target.All.Select(target => target.Name));
var rows = new Argument<string[]>("rows") { Description = $"Rows, or their first words; all by default. They are {rowNames}." };
rows.Validators.Add(Refuse(word => !TargetsTable.Select([word]).Any(), $"Choose rows from {rowNames}."));
var targets = new Command("targets", "Measures the performance targets, and prints a Markdown table.") { rows };
targets.SetAction(parsed => TargetsTable.Print(RaceOf(parsed, 9), parsed.GetValue(rows) ?? []) ? 0 : 1);

var rowName = new Argument<string>("name") { HelpName = "name", Description = $"One of {rowNames}." }
    .AcceptOnlyFromAmong([.. Target.All.Select(target => target.Name)]);
var row = new Command("row", "Measures one row of the targets in this process, for a profiler or a disassembly.") { rowName };
row.SetAction(parsed => TargetsTable.MeasureRow(RaceOf(parsed, 9), parsed.GetRequiredValue(rowName)));

var worker = new Command("worker") { Hidden = true };
worker.SetAction(parsed => ProcessMeasures.Work(parsed.GetValue(clock)));

var names = new Argument<string[]>("names")
{
    HelpName = "names",
    Description = $"All by default. They are {string.Join(", ", Workload.Names)}.",
}.AcceptOnlyFromAmong(Workload.Names);
var workloads = new Command("workloads", "Times each workload under mSK-ROCK and SK-ROCK, scalar and on lanes.") { names };
workloads.SetAction(parsed => WorkloadsTable.Print(RaceOf(parsed, 9), parsed.GetValue(names) is [_, ..] chosen ? chosen : Workload.Names));

var scaling = new Command("scaling", "Times the mesh from 100 to a million unknowns.");
scaling.SetAction(parsed => ScalingTable.Print(RaceOf(parsed, 3)));

var forms = new Argument<string[]>("forms")
{
    HelpName = "forms",
    Description = $"All by default. They are {string.Join(", ", HeatTable.Names)}.",
}.AcceptOnlyFromAmong(HeatTable.Names);
var heat = new Command("heat", "Times one path of a million unknowns against C++, and on two threads.") { forms };
heat.SetAction(parsed => HeatTable.Print(RaceOf(parsed, 3), parsed.GetValue(forms) is [_, ..] chosen ? chosen : HeatTable.Names));

var answers = new Command("answers", "Times distributions on heat shock, and Estimate against a single rung.");
answers.SetAction(parsed => AnswersTable.Print(RaceOf(parsed, 3)));

var models = new Argument<string[]>("models")
{
    HelpName = "models",
    Description = $"All by default. They are {string.Join(", ", CvodeTable.Names)}.",
}.AcceptOnlyFromAmong(CvodeTable.Names);
var cvode = new Command("cvode", "Times noise-free solves of published models against SUNDIALS CVODE, at equal accuracy.") { models };
cvode.SetAction(parsed => CvodeTable.Print(RaceOf(parsed, 7) with { WarmUpSeconds = 2 }, parsed.GetValue(models) ?? []));

var output = new Option<DirectoryInfo>("--output") { Description = "The folder to write to.", DefaultValueFactory = _ => new("output") };
var precision = new Command("work-precision", "Plots error against time for each method.") { output };
precision.SetAction(parsed => Plot(parsed, (race, folder) => Figure.Save([DimerizationStudy.Run(race), HeatShockStudy.Run(race)], folder)));

var stiffness = new Command("stiffness", "Plots the cost of a step against stiffness for each scheme.") { output };
stiffness.SetAction(parsed => Plot(parsed, StiffnessStudy.Save));

var jumps = new Command("jumps", "Times exact jumps against the optimized direct method in C++.");
jumps.SetAction(parsed => JumpTable.Print(RaceOf(parsed, 5)) ? 0 : 1);

var hybrid = new Command("hybrid", "Compares hybrid kinetics with exact jumps, in results and in time.");
hybrid.SetAction(parsed => HybridTable.Print(RaceOf(parsed, 3)) ? 0 : 1);

var suite = new Command("suite", "Runs BenchmarkDotNet, and passes it the arguments that follow.");
var root = new RootCommand("MskRock's benchmarks.") { targets, row, workloads, scaling, heat, answers, cvode, jumps, hybrid, precision, stiffness, suite, worker, clock, rounds };
return root.Parse(args).Invoke();

Race RaceOf(ParseResult parsed, int usualRounds) => new(parsed.GetValue(clock), parsed.GetValue(rounds) ?? usualRounds);

int Plot(ParseResult parsed, Action<Race, DirectoryInfo> save)
{
    try
    {
        DirectoryInfo folder = Directory.CreateDirectory(parsed.GetRequiredValue(output).FullName);
        Race race = RaceOf(parsed, 3) with { WarmUpSeconds = 0.05 };
        save(race, folder);
        Markdown.Footer(race);
        return 0;
    }
    catch (Exception error) when (error is IOException or UnauthorizedAccessException)
    {
        Console.Error.WriteLine($"{error.Message} Choose another folder with --output.");
        return 1;
    }
}

static Action<SymbolResult> Refuse(Func<string, bool> wrong, string message) => result =>
{
    if (result.Tokens.Any(token => wrong(token.Value)))
    {
        result.AddError(message);
    }
};
