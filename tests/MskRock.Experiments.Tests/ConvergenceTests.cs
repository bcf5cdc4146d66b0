using Experiments.Dimerization;
using Experiments.Measuring;
using Experiments.Sinh;

namespace Experiments.Tests;

public class ConvergenceTests
{
    [Fact]
    public void ErrorsLeaveOutFailedPaths()
    {
        var errors = new Errors("", 0, 1);
        errors.Add([4, 4], [1, 0], x => x[0]);
        errors.Add([double.NaN, double.NaN], [1, 0], x => x[0]);
        errors.Add([0, 0], [5, 0], x => x[0]);

        Assert.Equal((2, 5, 1, 4), (errors.Paths, errors.Strong, errors.Weak, errors.WeakStandardError));
    }

    [Fact]
    public void SinhConvergesWithTheOrdersOfTheTheory()
    {
        // Two batches, so that the paths of the second must line up too. Only the finer half is asymptotic in the strong sense.
        List<Errors> rows = SinhExperiment.Run(8000, 1, _ => { }, finestExponent: 6);

        Assert.All(rows.GroupBy(r => r.Scheme), scheme =>
        {
            Assert.InRange(Errors.Order(scheme.Skip(3), r => r.Strong)!.Value, 0.4, 0.6);
            Assert.InRange(Errors.Order(scheme.Take(3), r => r.Weak)!.Value, 0.8, 1.2);
        });
    }

    [Fact]
    public void DimerizationHasWeakOrderOneOnceTheStepResolvesTheDimer()
    {
        // The slope over two halvings is uncertain by the relative errors of its ends, over ln 4.
        Errors[] rows = [.. DimerizationExperiment.Run(4096, 1, _ => { }).Where(r => r is { Scheme: "mSK-ROCK", Exponent: 8 or 10 })];
        double uncertainty = Math.Sqrt(rows.Sum(r => Math.Pow(r.WeakStandardError / r.Weak, 2))) / Math.Log(4);

        Assert.InRange(uncertainty, 0, 0.1);
        Assert.Equal(1, Errors.Order(rows, r => r.Weak)!.Value, 3 * uncertainty);
    }
}
