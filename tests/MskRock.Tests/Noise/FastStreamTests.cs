using MskRock.Noise;
using MskRock.Simd;

namespace MskRock.Tests.Noise;

public partial class FastStreamTests() : BrownianPathTests(NoiseStream.Fast)
{
    /// <summary>Stored results depend on these. They were computed apart from the library, in double precision, from docs/noise.md.</summary>
    [Theory]
    [InlineData(0, 1.5232869, 3.0510062, 3.2058330, 2.1613697, 3.3244917)]
    [InlineData(1, -0.2914906, -0.6760241, -1.4541055, -2.0100409, -2.3300866)]
    [InlineData(2, 0.1193333, 1.0613385, -0.5149121, -1.2542421, -1.8590684)]
    [InlineData(5, -0.4906464, -2.5273798, -3.4557050, -3.6818594, -3.0753075)]
    [InlineData(8, -0.5706554, 7.0120572, 5.9437991, 7.4174566, 5.6395728)]
    public void TheMotionOfASeedIsPinned(int component, double at1, double at9, double at11, double at13, double at15)
    {
        var path = new BrownianPath(seed: 42, path: 7, t0: 0, stepSize: 1, dimension: 9, NoiseStream.Fast);
        Assert.All([(1, at1), (9, at9), (11, at11), (13, at13), (15, at15)], ((int T, double W) known) => Assert.Equal(known.W, path.At(known.T)[component], 3e-6));
    }

    /// <summary>The known answers of Philox4x32-7 that are published with Random123.</summary>
    [Theory]
    [InlineData(0UL, 0UL, 0u, 0u, new uint[] { 0x5f6fb709, 0x0d893f64, 0x4f121f81, 0x4f730a48 })]
    [InlineData(0x299f31d0_a4093822UL, 0x85a308d3_243f6a88, 0x13198a2eu, 0x03707344u, new uint[] { 0x4dfccaba, 0x190a87f0, 0xc47362ba, 0xb6b5242a })]
    public void BlocksMatchThePublishedAnswers(ulong key, ulong low, uint number, uint tag, uint[] expected)
    {
        var blocks = new Philox.Block<VectorLanes>[1];
        Philox.EncryptBriefly<VectorLanes>(new() { Key = VectorLanes.OfBits(key), Tag = VectorLanes.OfBits(tag) }, [low], [number], perLane: false, blocks);
        Assert.Equal(expected, Items(blocks[0]).Select(word => (uint)BitConverter.DoubleToUInt64Bits(word)));
    }

    /// <summary>Each power of two of the radius's word is tried, since no sample reaches the far tail.</summary>
    [Fact]
    public void NormalsAreTheBoxMullerTransformOfTheirBits()
    {
        var random = new Random(1);
        IEnumerable<(int, uint)> drawn = Enumerable.Range(0, 20_000).Select(k => ((int)random.NextInt64() >> (k % 32), (uint)random.NextInt64()));
        foreach ((int word, uint angle) in drawn.Concat([(0, 0u), (-1, uint.MaxValue), (int.MaxValue, 255u), (int.MinValue, 0u)]))
        {
            double radius = Math.Sqrt(-2 * Math.Log(Math.Abs(word + (((angle & 255) + 0.5) / 256)) / (1L << 31)));
            double theta = (((angle >> 8) & 0x3F_FFFF) + 0.5) / (1 << 22) * Math.PI / 2;
            (VectorLanes first, VectorLanes second) = (VectorLanes.OfBits((uint)word), VectorLanes.OfBits(angle));
            Philox.Block<VectorLanes>[] block = [new() { A = first, B = first, C = second, D = second }];
            SingleBoxMuller<VectorLanes>.Transform(block);

            // A uniform number is rounded to 2⁻²⁴ of itself, which the square root magnifies near zero.
            double tolerance = (3e-7 * radius) + Math.Min(4e-4, 1.2e-7 / radius);
            double cosine = radius * Math.Cos(theta) * ((angle >> 30 & 1) == 0 ? 1 : -1), sine = radius * Math.Sin(theta) * (angle >> 31 == 0 ? 1 : -1);
            Assert.All(Items(block[0]).Zip([cosine, cosine, sine, sine]), pair => Assert.Equal(pair.Second, pair.First, tolerance));
        }
    }

    [Fact]
    public void ItIsIndependentOfThePortableStream()
    {
        const int samples = 50_000;
        double[] fast = new BrownianPath(1, 0, 0, 1, samples, NoiseStream.Fast).At(1), portable = new BrownianPath(1, 0, 0, 1, samples).At(1);
        Assert.Equal(0, fast.Zip(portable, (a, b) => a * b).Average(), 4.5 / Math.Sqrt(samples));
    }

    [Fact]
    public void AnUnknownStreamIsRefused() =>
        Assert.Equal("stream", Assert.Throws<ArgumentOutOfRangeException>(() => new BrownianPath(1, 0, 0, 1, 1, (NoiseStream)7)).ParamName);

    /// <summary>The processes that act keep their numbers, whichever others are left out.</summary>
    [Fact]
    public void UnusedProcessesAreLeftOut()
    {
        var options = new SolverOptions { StepSize = 0.25, Seed = 2, NoiseStream = NoiseStream.Fast };
        double[] w = new BrownianPath(2, 0, 0, 0.25, 7, NoiseStream.Fast).At(3);
        Assert.Equal([1, 6], new Sparse().Active);
        Assert.All(new Sparse().Solve([0, 0], 0, 3, options).State(^1).ToArray().Zip([w[6], w[1] - w[6]]), pair => Assert.Equal(pair.Second, pair.First, 1e-13));
    }

    private static double[] Items(Philox.Block<VectorLanes> block) => [.. new[] { block.A, block.B, block.C, block.D }.Select(lanes => LaneSet.At(ref lanes, 1))];

    [SdeProblem(Dimension = 2, NoiseDimension = 7)]
    private sealed partial class Sparse
    {
        public int[] Active => MskRockShape().ActiveNoises;

        private void Diffusion(ReadOnlySpan<double> x, ReadOnlySpan<double> dW, Span<double> gdW) => (gdW[0], gdW[1]) = (dW[6], dW[1] - dW[6]);
    }
}
