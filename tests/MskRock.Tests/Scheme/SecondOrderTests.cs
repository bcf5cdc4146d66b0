namespace MskRock.Tests.Scheme;

public class SecondOrderTests
{
    private static readonly SolverOptions Options = new() { Method = Method.SecondOrder };

    public static TheoryData<int> Counts => [2, 3, 4, 7, 30, 200];

    [Theory]
    [MemberData(nameof(Counts))]
    public void WithoutNoiseTheOrderIsTwo(int stages)
    {
        // x' = −2t·x² is solved by 1/(1 + t²).
        var problem = new Ode(1, (t, x, dx) => dx[0] = -t * x[0] * x[0], (t, x, dx) => dx[0] = -t * x[0] * x[0]);
        double Error(double h) => Math.Abs(problem.Solve([1], 0, 2, Options with { StepSize = h, Stages = new(stages, 2) }).Final[0] - 0.2);
        Assert.Equal(2, Math.Log2(Error(1.0 / 128) / Error(1.0 / 256)), 0.02);
    }

    [Theory]
    [MemberData(nameof(Counts))]
    public void TheStepIsTheChebyshevPolynomialAndIsStableInMeanSquare(int s)
    {
        double omega0 = 1 + 2.0 / 13 / (s * s), angle = Math.Acosh(omega0), value = Math.Cosh(s * angle);
        double slope = s * Math.Sinh(s * angle) / Math.Sinh(angle), curvature = (s * s * value - omega0 * slope) / (omega0 * omega0 - 1);
        for (int k = 1; k <= 400; k++)
        {
            // On dX = λX dt + μX dW at the edge of the equation's own stability, where μ² = −2λ.
            double z = -0.65 * (s * s - 1) * Math.Pow(k / 400.0, 2), w = omega0 + slope / curvature * z;
            double chebyshev = w > 1 ? Math.Cosh(s * Math.Acosh(w)) : Math.Cos(s * Math.Acos(w));
            double drift = Step(z, 0), noise = Step(z, 1) - drift;
            Assert.Equal(1 + curvature / (slope * slope) * (chebyshev - value), drift, 1e-8);
            Assert.InRange(drift * drift + noise * noise, 0, 1 + 1e-9);
        }

        double Step(double z, double dW)
        {
            double[] x = [1];
            new LinearTest(z, 0, Math.Sqrt(-2 * z)).CreateStepper(Options with { Stages = new(s, 2) }).Step(0, 1, x, [dW]);
            return x[0];
        }
    }

    [Fact]
    public void WithNoiseTheStrongOrderIsAHalfAndTheWeakOrderOne()
    {
        const int paths = 20_000;
        double[] exact = [.. Enumerable.Range(0, paths).Select(path => Math.Sinh(0.5 + new BrownianPath(3, path, 0, 1).At(1)[0] / Math.Sqrt(2)))];
        double[] Errors(double h)
        {
            Ensemble ensemble = new Sinh().SolveEnsemble([0], 0, 1, paths, Options with { StepSize = h, Seed = 3, KeepPaths = true });
            return [.. exact.Select((value, path) => ensemble.PathState(path, ^1)[0] - value)];
        }

        double Strong(double h) => Math.Sqrt(Errors(h).Average(error => error * error));
        Assert.Equal(0.5, Math.Log2(Strong(1.0 / 32) / Strong(1.0 / 512)) / 4, 0.03);

        // The second moment of a linear equation follows from one step's factor exactly.
        double Weak(double h)
        {
            double[] plain = [1], kicked = [1];
            LinearTest.Stepper stepper = new LinearTest(-0.5, -0.5, 1).CreateStepper(Options);
            stepper.Step(0, h, plain, [0]);
            stepper.Step(0, h, kicked, [Math.Sqrt(h)]);
            return Math.Pow(plain[0] * plain[0] + Math.Pow(kicked[0] - plain[0], 2), 1 / h) - Math.Exp(-1);
        }

        Assert.Equal(1, Math.Log2(Weak(1.0 / 256) / Weak(1.0 / 512)), 0.01);
    }
}
