using System.Diagnostics;
using System.Globalization;
using MskRock;
using MskRock.Benchmarks.Workloads;

// Prints the microseconds a path of the README's ensemble and of one scalar solve, each on one thread.
const int Paths = 16_384;
var options = new SolverOptions { StepSize = 0.01, Seed = 42, MaxDegreeOfParallelism = 1 };
var example = new Relaxation { Lambda = 1e6 };
double ensemble = Microseconds(first =>
{
    if (example.SolveEnsemble([1, 1], 0, 5, Paths, options with { SaveAt = [1, 2], FirstPath = first * Paths }).FailedPaths > 0)
    {
        throw new InvalidOperationException("The ensemble lost paths, so the times do not compare.");
    }
});
double solve = Microseconds(path => new Decay().Solve([1], 0, 2, options with { FirstPath = path }));
Console.WriteLine(string.Create(CultureInfo.InvariantCulture, $"{ensemble / Paths:F3} {solve:F3}"));

// The first turn lets the JIT finish.
static double Microseconds(Action<long> run)
{
    double each = 0;
    foreach (double seconds in (double[])[0.7, 0.3])
    {
        (long start, long calls) = (Stopwatch.GetTimestamp(), 0);
        while (Stopwatch.GetElapsedTime(start).TotalSeconds < seconds)
        {
            run(calls++);
        }

        each = Stopwatch.GetElapsedTime(start).TotalMicroseconds / calls;
    }

    return each;
}
