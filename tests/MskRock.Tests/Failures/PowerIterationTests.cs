namespace MskRock.Tests.Failures;

public class PowerIterationTests
{
    private static Dictionary<string, (double[] State, Term Drift, double Radius)> Cases => new()
    {
        ["zero state"] = ([0, 0], (t, x, dx) => (dx[0], dx[1]) = (-500 * x[0], -3 * x[1]), 500),
        ["zero Jacobian"] = ([1, 2], (t, x, dx) => dx[0] = 4, 0),
        ["nilpotent"] = ([1, 2], (t, x, dx) => dx[0] = 1e4 * x[1], 0),
        ["constants in the kernel"] = ([1, 1], (t, x, dx) => (dx[0], dx[1]) = (400 * (x[1] - x[0]), 400 * (x[0] - x[1])), 800),
        ["equal eigenvalues"] = ([1, 2, 3], (t, x, dx) => (dx[0], dx[1], dx[2]) = (-700 * x[0], -700 * x[1], -x[2]), 700),
        ["a Jordan block"] = ([1, 2], (t, x, dx) => (dx[0], dx[1]) = (-700 * x[0] + 5000 * x[1], -700 * x[1]), 700),
        ["opposite eigenvalues"] = ([0, 0], (t, x, dx) => (dx[0], dx[1]) = (x[1], 9e4 * x[0]), 300),
        ["a complex pair"] = ([0, 0], (t, x, dx) => (dx[0], dx[1]) = (x[1], -1e6 * x[0] - 1900 * x[1]), 1000),
        ["a stiff small component"] = ([1e12, 1e-6], (t, x, dx) => (dx[0], dx[1]) = (1e12 - x[0], 1e15 * (1e-18 - x[1] * x[1] * x[1])), 3000),
        ["a stiff large component"] = ([1e12, 1e-6], (t, x, dx) => (dx[0], dx[1]) = (900 * (1e12 - x[0]), 1e12 * (1e-18 - x[1] * x[1] * x[1])), 900),
        ["nanomolar"] = ([1e-9], (t, x, dx) => dx[0] = 1e12 * (1e-18 - x[0] * x[0]), 2000),
    };

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void TheRadiusIsFoundAndKept(string name)
    {
        (double[] state, Term drift, double radius) = Cases[name];
        Statistics work = new Ode(state.Length, slow: drift).Solve(state, 0, 2, new() { StepSize = 0.01, Method = Method.SkRock }).Statistics;
        Assert.InRange(work.MeanSlowRadius, 0.95 * radius, 1.1 * radius + 10);
        Assert.InRange(work.RetriedSteps, 0, 2);
    }

    [Fact]
    public void AFalseAlarmDoesNotLoseTheDominantEigenvalue()
    {
        // The forcing makes each secant look steep, along the lesser eigenvector or a mix that could cancel the greater.
        var problem = new Ode(2, slow: (t, x, dx) =>
        {
            double forcing = 1e3 * Math.Exp(t) * Math.Cos(313 * t);
            (dx[0], dx[1]) = (-1e4 * x[0] + forcing * Math.Sin(77 * t), -6e3 * x[1] + forcing);
        });
        Statistics work = problem.Solve([0, 0], 0, 5, new() { StepSize = 0.01, Method = Method.SkRock }).Statistics;
        Assert.InRange(work.MeanSlowRadius, 9.7e3, 1.1e4);
    }

    [Fact]
    public void ASteadyRadiusCostsAFewEvaluationsABlockAndTheCountsAreTrue()
    {
        (int fast, int slow) = (0, 0);
        var problem = new Ode(
            2,
            (t, x, dx) => dx[0] = -1e5 * x[0] * (1 + x[1] * x[1]) + 0 * fast++,
            (t, x, dx) => (dx[0], dx[1]) = (1e3 + 0 * slow++, 1e3 * (1 - x[1] * x[1] * x[1])));
        Statistics work = problem.Solve([0, 0.9], 0, 10, new() { StepSize = 0.01 }).Statistics;
        Assert.Equal((fast, slow), (work.FastEvaluations, work.SlowEvaluations));
        Assert.InRange((double)slow / work.Steps - work.MeanStages, 1.0 / 128, 0.1);
    }
}
