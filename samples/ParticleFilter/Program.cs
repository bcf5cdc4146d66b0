using System.Diagnostics;
using MskRock.Samples.ParticleFilter;

const int Particles = 10_000, Measurements = 100;
var clock = Stopwatch.StartNew();
Reading[] readings = Study.Run(Particles, Measurements, seed: 1);
Console.WriteLine($"{Particles:N0} particles and {Measurements} measurements took {clock.Elapsed.TotalSeconds:F1} s.");
Console.WriteLine("    t   particles: mean  spread   Kalman: mean  spread");
foreach ((double t, Belief ours, Belief exact, _, _) in readings.Where((_, k) => k % 10 == 9))
{
    Console.WriteLine($"{t,5:F1} {ours.Mean,17:F4} {Math.Sqrt(ours.Variance),7:F4} {exact.Mean,14:F4} {Math.Sqrt(exact.Variance),7:F4}");
}

double worst = readings.Max(each => Math.Abs(each.Particles.Mean - each.Exact.Mean) / each.StandardError);
Console.WriteLine($"The means differ by at most {worst:F1} standard errors.");
Console.WriteLine($"After its first update the filter allocated {readings.Skip(1).Sum(each => each.Bytes)} bytes.");
