using MskRock.Benchmarks.Baselines;
using MskRock.Benchmarks.Baselines.Cpp;
using MskRock.Benchmarks.Steps;
using MskRock.Samples.HeatShock;

namespace MskRock.Baselines.Tests;

public sealed class CppTests
{
    [SkippableTheory]
    [InlineData(CppSolver.Textbook, 32)]
    [InlineData(CppSolver.Tuned, 250)]
    public void ItTakesTheGeneratedStepsAndSurvivesTheColdStart(string solver, int paths)
    {
        Skip.If(NativeProgram.CompilerVersion is null, NativeProgram.NoCompiler);
        using var cpp = new CppSolver(solver);
        StepCase test = StepCase.HeatShock;
        BareStep generated = test.Kernels.Scalar(test.Options);
        generated.Reset(test.Settled);
        foreach (double[] dW in test.Loop(generated).Increments.ToArray().Chunk(generated.NoiseDimension).Take(8))
        {
            double[] theirs = cpp.Step(test.Stages, test.Workload.StepSize, generated.Lane(0), dW);
            generated.Step(test.Workload.StepSize, dW);

            // The paper's form of the recurrence rounds more than increments do.
            Agreement.AssertClose(generated.Lane(0), theirs, 1e-8);
        }

        CppEnsemble ensemble = cpp.Solve(test.Workload with { Paths = paths });
        Assert.Equal(0, ensemble.Lost);
        IReadOnlyList<Reference> reference = Reference.Load();
        Assert.All([HeatShockNetwork.S8, HeatShockNetwork.S13, HeatShockNetwork.S22], i =>
            Agreement.AssertSampleOf(reference[i].Mean, reference[i].StandardDeviation, ensemble.Mean[i], ensemble.StandardDeviation[i], paths));
        if (solver == CppSolver.Tuned)
        {
            Agreement.AssertNormal(cpp.Normals(1 << 15));
        }
    }
}
