namespace MskRock.Cli.Tests;

public sealed class VerdictTests : Workspace
{
    public VerdictTests() => File.WriteAllText("decay.ant", "A => B; A; A = 1000; B = 0");

    [Fact]
    public void StrictExitsWithThreeUnlessTheRunIsVerified()
    {
        const string run = "run decay.ant --until 5 --points 2 --paths 200";
        Assert.Equal(0, Try(run + " --strict").Status);
        Assert.Equal((0, 3), (Try(run + " --max-steps 4").Status, Try(run + " --max-steps 4 --strict --save few.mskrock").Status));
        Assert.Equal(3, Try(run + " --step 0.01 --strict").Status);
        Assert.Equal((0, 3), (Try("merge few.mskrock").Status, Try("merge few.mskrock --strict").Status));
    }

    [Fact]
    public void StepErrorsFollowTheUsualColumnsAndBoundTheError()
    {
        const string run = "run decay.ant --until 2 --points 2 --no-noise --species A,A+2*B --csv -";
        Reply plain = Run(run), bounded = Run(run + " --step-error");
        Assert.Equal([.. plain.Header, "step_error(A)", "step_error(A+2*B)"], bounded.Header);
        Assert.InRange(bounded.Column("step_error(A)")[1], Math.Abs(bounded.Column("mean(A)")[1] - 1000 * Math.Exp(-2)), 10);
        Assert.Equal(2, Try("run decay.ant --until 2 --step-error").Status);
    }

    [Fact]
    public void ThePromiseCanBeLimitedToWhatIsShown()
    {
        File.WriteAllText("two.ant", "A => ; A; A = 1; x = 1; y = 0; x' = 30*y; y' = -30*x");
        const string run = "run two.ant --until 5 --points 2 --no-noise --species A --tolerance 1e-3 --max-steps 2000 --strict";
        Assert.Equal((3, 0), (Try(run).Status, Try(run + " --verify-shown").Status));
    }

    [Fact]
    public void AValueThatIsUndefinedAtTheStartIsNamedAndBuysNoSteps()
    {
        File.WriteAllText("urine.ant", "compartment Vu=0; Vu' = 0.06; compartment Vp=5; species D in Vp, U in Vu; D=20; U=0\nD => U; 0.5*D");
        Reply reply = Run("run urine.ant --until 10 --no-noise --concentrations --max-steps 2000 --strict --csv -");
        Assert.Equal(0, reply.Status);
        Assert.Equal(100 * (1 - Math.Exp(-1)) / 0.6, reply.Column("mean([U])")[^1], 1.5);
        Assert.Contains("[U] at t = 0 is undefined", reply.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void NegligibleNoiseIsNotSampledUnlessPathsAreAskedFor()
    {
        const string run = "run decay.ant --until 1 --points 2 --system-size 6e23 --csv -";
        Reply spared = Run(run), sampled = Run(run + " --paths 400");
        Assert.Contains("these are the rate equations", spared.Error, StringComparison.Ordinal);
        Assert.Equal(Run("run decay.ant --until 1 --points 2 --no-noise --csv -").Output, spared.Output);
        Assert.Equal(1, sampled.Column("sd(A)")[1] / Math.Sqrt(1000 * Math.Exp(-1) * (1 - Math.Exp(-1)) / 6e23), 0.05 + 4 / Math.Sqrt(800));
    }
}
