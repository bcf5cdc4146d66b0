namespace MskRock.Tests.Noise;

public class PortableStreamTests() : BrownianPathTests(NoiseStream.Portable)
{
    /// <summary>Stored results depend on these. They were computed apart from the library, from the construction in docs/method.md.</summary>
    [Theory]
    [InlineData(0, 0.092359992460, 0.129601976097, 0.250131182537, 0.083013823746)]
    [InlineData(1, 0.177301443238, 0.272965782420, -0.043877479817, -0.245209754823)]
    [InlineData(2, -0.015687181007, 0.509088529335, 0.521746301522, 0.899347027237)]
    [InlineData(5, -0.526356140657, -0.547068637785, 0.096350312926, -0.153904174188)]
    public void TheFirstIncrementsOfASeedArePinned(int component, double first, double second, double third, double fourth)
    {
        var path = new BrownianPath(seed: 42, path: 7, t0: 0, stepSize: 0.1, dimension: 6);
        foreach ((int k, double expected) in new[] { first, second, third, fourth }.Index())
        {
            Assert.Equal(expected, path.At((k + 1) * 0.1)[component] - path.At(k * 0.1)[component], 1e-10);
        }
    }

    /// <summary>The values are those of the first release, which drew one step at a time.</summary>
    [Theory]
    [InlineData(1, 0.01, 1.0271548908847623)]
    [InlineData(2, 3.0, -1.84667916812427)]
    [InlineData(5, 0.01, 1.9996334233854047)]
    [InlineData(61, 3.0, -4.502843916323448)]
    [InlineData(700, 0.01, -0.3205331548083169)]
    public void BlocksOfStepsKeepEveryBitOfThePath(int dimension, double h, double expected)
    {
        var options = new SolverOptions { StepSize = h, Seed = 7, SaveAt = [2.5 * h, 77 * h], KeepPaths = true };
        Assert.Equal(expected, new Wiener(dimension).SolveEnsemble(new double[dimension], 0, 80 * h, 5, options).PathState(3, 1)[^1]);
        Assert.Equal(expected, new Wiener(dimension).Solve(new double[dimension], 0, 80 * h, options with { FirstPath = 3 }).State(1)[^1]);
    }
}
