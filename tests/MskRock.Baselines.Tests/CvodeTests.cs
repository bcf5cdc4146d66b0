using MskRock.Benchmarks.Baselines.Cvode;
using MskRock.Benchmarks.Timing;
using MskRock.Benchmarks.Workloads;

namespace MskRock.Baselines.Tests;

public sealed class CvodeTests : IDisposable
{
    private const double Rate = 1e7, End = 5;
    private readonly string model = Path.GetTempFileName();

    public void Dispose() => File.Delete(model);

    [SkippableFact]
    public void BothSolversMeetAKnownSolutionAndTheErrorIsMeasuredAgainstIt()
    {
        Skip.If(CvodeSolver.Version is null, CvodeSolver.Absent);
        File.WriteAllText(model, $"J1: 2 A => B; A*A/2; J2: C => D; {Rate:F0}*C; J3: D => ; D; A = 1; B = 0; C = 1; D = 0");
        double[][] exact =
        [
            .. Enumerable.Range(1, CvodeTuner.Saves).Select(k => End * k / CvodeTuner.Saves)
                .Select(t => new[] { 1 / (1 + t), t / (1 + t) / 2, 0, Rate / (Rate - 1) * Math.Exp(-t) }),
        ];
        using var cvode = new CvodeSolver(model);
        var ours = new RateEquations(model);
        var tuner = new CvodeTuner(cvode, ours.Start, End);

        Assert.InRange(tuner.Error(exact), 0, 1e-8);
        Assert.Equal(0.01, tuner.Error([.. exact.Select(x => new[] { 1.01 * x[0], x[1], x[2], x[3] })]), 1e-8);
        Agreement.AssertClose(exact[^1], ours.Solve(End, CvodeTuner.Saves, new SolverOptions { Tolerance = 1e-4 }).Final.ToArray(), 1e-4);
        Assert.InRange(tuner.Error(cvode.Solve(tuner.Fastest(1e-4, ClockKind.Wall), End, CvodeTuner.Saves).States), 1e-6, 1e-4);

        // Without the right Jacobian, the stiff reaction would hold Newton's method to steps near 1 / Rate.
        Assert.All([CvodeMethod.BdfDense, CvodeMethod.BdfKlu], method =>
            Assert.InRange(cvode.Solve(new(method, 1e-4, [1e-4, 1e-4, 1e-4, 1e-4]), End, CvodeTuner.Saves).Steps, 1, 300));
    }
}
