using System.Diagnostics;
using System.Globalization;
using MskRock;
using MskRock.Benchmarks.Workloads;

// Prints the microseconds of one solve of 200 steps. The first second lets the JIT finish.
var options = new SolverOptions { StepSize = 0.01 };
double microseconds = 0;
for (int second = 0; second < 2; second++)
{
    (long start, long path) = (Stopwatch.GetTimestamp(), 0);
    while (Stopwatch.GetElapsedTime(start).TotalSeconds < 1)
    {
        new Decay().Solve([1], 0, 2, options with { FirstPath = path++ });
    }

    microseconds = Stopwatch.GetElapsedTime(start).TotalMicroseconds / path;
}

Console.WriteLine(microseconds.ToString("F2", CultureInfo.InvariantCulture));
