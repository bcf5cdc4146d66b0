using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using MskRock;

// Solves one published model with noise, as a new user would, on one thread. Prints the seconds and how it ended.
// The arguments are the file of references, the model's number, and the seconds after which to give up.
using JsonDocument reference = File.ReadLines(args[0]).Select(line => JsonDocument.Parse(line)).First(each =>
    each.RootElement.GetProperty("id").ToString() == args[1] && each.RootElement.GetProperty("kind").ToString() == "lna");
double[] times = [.. reference.RootElement.GetProperty("times").EnumerateArray().Select(time => time.GetDouble())];
Type type = Type.GetType("Model" + args[1], throwOnError: true)!;
object model = Activator.CreateInstance(type)!;
type.GetProperty("SystemSize")!.SetValue(model, reference.RootElement.GetProperty("systemSize").GetDouble());
ReadOnlySpan<double> start = type.GetMethod("get_InitialState")!.CreateDelegate<StateGetter>(model)();
var options = new SolverOptions { SaveAt = times, MaxDegreeOfParallelism = 1, OnWarning = _ => { } };

using var limit = new CancellationTokenSource(TimeSpan.FromSeconds(double.Parse(args[2], CultureInfo.InvariantCulture)));
(long began, string outcome) = (Stopwatch.GetTimestamp(), "");
try
{
    Ensemble ensemble = type.GetMethod("SolveEnsemble")!.CreateDelegate<Solver>(model)(start, 0, times[^1], 1024, options, limit.Token);
    outcome = ensemble.Accuracy!.Passed ? "passed" : "warned";
}
catch (Exception exception) when (exception is OperationCanceledException or SolverException)
{
    outcome = exception is SolverException ? "refused" : "stopped";
}

Console.WriteLine(string.Create(CultureInfo.InvariantCulture, $"{Stopwatch.GetElapsedTime(began).TotalSeconds:F2} {outcome}"));

internal delegate ReadOnlySpan<double> StateGetter();

internal delegate Ensemble Solver(ReadOnlySpan<double> x0, double t0, double t1, long paths, SolverOptions options, CancellationToken cancellation);
