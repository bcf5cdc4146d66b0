using MskRock.Benchmarks.Baselines;
using MskRock.Benchmarks.Baselines.Library;
using MskRock.Benchmarks.Steps;
using MskRock.Benchmarks.Workloads;
using MskRock.Samples.HeatShock;

namespace MskRock.Baselines.Tests;

public sealed class EulerTests
{
    [Theory]
    [InlineData("two-component")]
    [InlineData("dimerization")]
    [InlineData("heat-shock")]
    public void AStepIsTheFormulaOnTheDeclaredTerms(string name)
    {
        const double H = 1e-3;
        (PaperHeatShock heat, Dimerization dimers) = (new(), new());
        LibraryProblem terms = name switch
        {
            "heat-shock" => new(28, 61, heat.Fast, heat.Slow, heat.Diffusion),
            "dimerization" => new(7, 10, dimers.Fast, dimers.Slow, dimers.Diffusion),
            _ => LibraryProblems.TwoComponent,
        };
        for (ulong seed = 0; seed < 16; seed++)
        {
            // States of both signs, to meet the rules for negative populations.
            double[] x = new double[terms.Dimension], dW = new double[terms.NoiseDimension];
            double[] fast = [.. x], slow = [.. x], noise = [.. x];
            var normals = new Normals(seed);
            normals.Fill(x, 5);
            normals.Fill(dW, Math.Sqrt(H));
            terms.Fast(x, fast);
            terms.Slow(x, slow);
            terms.Diffusion(x, dW, noise);

            BareStep step = EulerMaruyama.StepOf(Workload.Named(name)!, lanes: seed % 2 == 0);
            step.Reset(x);
            step.Step(H, [.. dW.SelectMany(value => Enumerable.Repeat(value, step.Lanes))]);
            Agreement.AssertClose([.. x.Select((value, i) => value + (H * (fast[i] + slow[i])) + noise[i])], step.Lane(step.Lanes - 1), 1e-12);
        }
    }

    [Fact]
    public void TheLargestStableStepIsStableAndALargerOneIsNot()
    {
        // Dimerization's radius is 0.38·X4, and X4 stays near 30,000.
        Workload workload = Workload.Dimerization with { Paths = 8, End = 1 };
        long steps = EulerMaruyama.FewestStableSteps(workload);
        Assert.InRange(steps, 0.38 * 30_000 / 2, 1.05 * 0.38 * 30_000 / 2);
        double LargestX1(long count)
        {
            Summary summary = EulerMaruyama.Solve(EulerMaruyama.StepOf(workload, lanes: false), workload.Start, 1.0 / count, count, 8);
            return summary.Lost > 0 ? double.PositiveInfinity : Math.Abs(summary.Mean[0]) + summary.StandardDeviation(0);
        }

        Assert.InRange(LargestX1(steps), 0, 100);
        Assert.InRange(LargestX1(steps * 9 / 10), 100, double.PositiveInfinity);
    }
}
