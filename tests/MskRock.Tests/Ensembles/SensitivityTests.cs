using MskRock.Sensitivities;

namespace MskRock.Tests.Ensembles;

public class SensitivityTests
{
    private static readonly SolverOptions Coarse = new() { StepSize = 0.25, Seed = 4, OnWarning = _ => { } };

    [Theory]
    [InlineData(0, 0.02)]
    [InlineData(1.0 / 8, 0.02)]
    [InlineData(1.0 / 128, 0.25)]
    public void DerivativesMatchClosedFormsWithinTheirStatedErrors(double stepSize, double share)
    {
        Parameter Of(string name, double value) => new(name, value) { Step = share * value };
        var result = Sensitivity.Of(
            [Of("rate", 1), Of("volatility", 0.5), Of("death", 0.5), Of("price", 1)],
            4000,
            Coarse with { StepSize = stepSize, Method = Method.SkRock, Observables = [(t, x) => x[2] * x[2], (t, x) => x[0] > 0 ? 1 : 0] },
            (p, paths, options) => new Textbook { Rate = p[0], Volatility = p[1], Death = p[2] }.SolveEnsemble([2, 0, p[3], 400], 0, 1, paths, options));

        // The chance that the first component is positive is Φ(z), where z is its mean over its spread.
        static double Z(double rate) => 2 * Math.Exp(-rate) / Math.Sqrt((1 - Math.Exp(-2 * rate)) / (2 * rate));
        (double e, double half) = (Math.Exp(-1), Math.Exp(-0.5));
        (Derivatives Of, int Index, double Exact)[] cases =
        [
            (result.State("rate"), 0, -2 * e),
            (result.State("rate"), 1, 2 * ((2 * e) - 1)),
            (result.Observables("volatility"), 0, Math.Exp(0.65)),
            (result.State("death"), 3, (2600 * half) - 2000),
            (result.State("price"), 2, Math.Exp(0.2)),
        ];

        // Only a wide step takes enough paths across a threshold for their errors to say much.
        cases = share < 0.1 ? cases : [.. cases, (result.Observables("rate"), 1, Math.Exp(-Z(1) * Z(1) / 2) / Math.Sqrt(2 * Math.PI) * (Z(1 + 1e-6) - Z(1)) / 1e-6)];
        Assert.All(cases, each =>
        {
            double stated = (3 * each.Of.StandardError(^1)[each.Index]) + each.Of.Bias(^1)[each.Index];
            Assert.Equal(each.Exact, each.Of.Mean(^1)[each.Index], stated);
            Assert.InRange(stated, 0, Math.Abs(each.Exact));
        });
        Assert.Equal(0, result.State("death").Mean(^1)[0]);
    }

    // Doubling or halving such a step would change none of the first steps.
    [Theory]
    [InlineData(1, new[] { 0.25, 0.5, 0.75 })]
    [InlineData(0.3, new[] { 0.01, 0.02, 0.1 })]
    [InlineData(5, new double[0])]
    public void TheBiasCoversFixedStepsThatSavedTimesCutShort(double stepSize, double[] times)
    {
        var result = Sensitivity.Of([new("rate", 1)], 2, Coarse with { StepSize = stepSize, SaveAt = times }, (p, paths, options) =>
            new Ode(1, slow: (t, x, dx) => dx[0] = -p[0] * x[0]).SolveEnsemble([1], 0, 1, paths, options));
        Derivatives slope = result.State("rate");
        foreach ((int k, double t) in result.Ensemble.Times.Index())
        {
            double error = Math.Abs(slope.Mean(k)[0] + (t * Math.Exp(-t)));
            Assert.InRange(slope.Bias(k)[0], error, 4 * error);
        }
    }

    [Fact]
    public void SharedNoiseBeatsIndependentRunsTenfoldAtEqualCost()
    {
        long solved = 0;
        var forcing = new Parameter("forcing", 1);
        var result = Sensitivity.Of([forcing], 1000, new() { SaveAt = [1, 2], Method = Method.MskRock }, (p, paths, options) =>
        {
            solved += paths;
            return new ForcedRelaxation { Forcing = p[0] }.SolveEnsemble([1, 1], 0, 5, paths, options);
        });
        foreach ((int k, double t) in result.Ensemble.Times.Index())
        {
            // Two runs, each of half of all those paths, are subtracted.
            double independent = Math.Sqrt(2) * result.Ensemble.StandardDeviation(k)[1] / Math.Sqrt(solved / 2.0) / (2 * forcing.Step);
            Derivatives slope = result.State("forcing");
            Assert.InRange(slope.StandardError(k)[1], double.Epsilon, independent / 10);
            Assert.Equal(ForcedRelaxation.MeanAt(t) - Math.Exp(-t), slope.Mean(k)[1], (3 * slope.StandardError(k)[1]) + slope.Bias(k)[1]);
        }
    }

    [Fact]
    public void PathsThatFailOnOneSideAreLeftOutWithAWarning()
    {
        var result = Sensitivity.Of([new("births", 400) { Step = 2000 }], 64, Coarse, (p, paths, options) =>
            new Textbook().SolveEnsemble([2, 0, 1, p[0]], 0, 1, paths, options));
        Assert.Contains("64 of 64 paths failed when births was moved", Assert.Single(result.Warnings));
        Assert.Equal(double.NaN, result.State("births").Mean(0)[3]);
    }

    [Theory]
    [InlineData(5, true)]
    [InlineData(6, false)]
    public void ALeapInAMeanGetsAWarning(double value, bool leaps)
    {
        var result = Sensitivity.Of([new("k", value)], 64, Coarse, (p, paths, options) =>
            new Wiener().SolveEnsemble([(p[0] * p[0]) + (p[0] >= 5 ? 10 : 0)], 0, 1, paths, options));
        Assert.Equal(leaps, result.Warnings.Any(warning => warning.Contains("leaps or bends sharply as k moves", StringComparison.Ordinal)));
    }

    [Fact]
    public void MistakesSayWhatToChange()
    {
        static Ensemble Solve(double[] p, long paths, SolverOptions options) => new Wiener().SolveEnsemble([p[0]], 0, 1, paths, options);
        Assert.Contains("a positive Step", Assert.Throws<ArgumentException>(() => Sensitivity.Of([new("x", 0)], 4, Coarse, Solve)).Message);
        Assert.Contains("Rename one", Assert.Throws<ArgumentException>(() => Sensitivity.Of([new("x", 1), new("x", 2)], 4, Coarse, Solve)).Message);
        Assert.Contains("parameters are x", Assert.Throws<ArgumentException>(() => Sensitivity.Of([new("x", 1)], 4, Coarse, Solve).State("y")).Message);
        Assert.Contains("Hand its last two arguments on", Assert.Throws<InvalidOperationException>(
            () => Sensitivity.Of([new("x", 1)], 4, Coarse, (p, paths, _) => Solve(p, paths, Coarse))).Message);
    }
}
