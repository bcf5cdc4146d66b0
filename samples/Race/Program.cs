using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using MskRock.Samples.Race;
using Perfolizer.Horology;

// With --dry it only checks that everything runs.
Job job = Job.Default.WithWarmupCount(5).WithIterationCount(15).WithIterationTime(TimeInterval.FromMilliseconds(200));
IConfig config = DefaultConfig.Instance.AddJob((args is ["--dry"] ? Job.Dry : job).WithToolchain(InProcessEmitToolchain.Instance))
    .WithArtifactsPath(Path.Combine(Path.GetTempPath(), "mskrock-race"));
Summary summary = BenchmarkRunner.Run<Race>(config);

Console.WriteLine($"Times are for one path. Each contender took the fewest steps that reach an error of {Problem.TargetError}:");
Print(nameof(Race.EulerByHand), Race.OfEuler);
Print(nameof(Race.SameSchemeByHand), Race.OfTheSameScheme);
Print(nameof(Race.Step), Race.OfStep);
Print(nameof(Race.StepMany), Race.OfStepMany);
return summary.Reports is { Length: > 0 } reports && reports.All(report => report.Success) ? 0 : 1;

static void Print(string name, Contender contender) => Console.WriteLine($"{name,18}: {contender.Steps,6:N0} steps, error {contender.Error:G2}");
