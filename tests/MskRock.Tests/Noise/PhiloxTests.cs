using MskRock.Noise;
using MskRock.Simd;

namespace MskRock.Tests.Noise;

public class PhiloxTests
{
    /// <summary>The known answers of Philox4x32-10 that are published with Random123, with each pair of words packed low first.</summary>
    [Theory]
    [InlineData(0UL, 0UL, 0UL, 0xe169c58d_6627e8d5, 0x9b00dbd8_bc57ac4c)]
    [InlineData(ulong.MaxValue, ulong.MaxValue, ulong.MaxValue, 0x41c83b0e_408f276dUL, 0x6d5451fd_a20bc7c6UL)]
    [InlineData(0x299f31d0_a4093822UL, 0x85a308d3_243f6a88, 0x03707344_13198a2eUL, 0x94fdcceb_d16cfe09, 0x24126ea1_5001e420UL)]
    public void BlocksMatchThePublishedAnswers(ulong key, ulong counterLow, ulong counterHigh, ulong low, ulong high)
    {
        Assert.Equal((low, high), OnLanes<VectorLanes>(key, counterLow, counterHigh));
        Assert.Equal((low, high), OnLanes<WideLanes>(key, counterLow, counterHigh));
    }

    [Fact]
    public void NormalsAreTheBoxMullerTransformOfTheirBits()
    {
        var random = new Random(1);
        foreach (ulong bits in Enumerable.Range(0, 20_000).Select(_ => (ulong)random.NextInt64() << 1 ^ (ulong)random.Next()).Append(0UL).Append(ulong.MaxValue))
        {
            double radius = Math.Sqrt(-2 * Math.Log(((bits >> 24) + 0.5) / (1L << 40))), angle = ((bits & 0x3F_FFFF) + 0.5) / (1 << 22) * Math.PI / 2;
            VectorLanes[] input = [VectorLanes.OfBits(bits)], squares = [default];
            VectorLanes first = default, second = default;
            BoxMuller.SquaredRadii<VectorLanes>(input, squares, new VectorLanes[1]);
            BoxMuller.Normals<VectorLanes>(input, squares, [VectorLanes.Of(1)], new(ref first), new(ref second), 1, 1);

            // The logarithm is good to 1e-13, which the square root magnifies near zero.
            double tolerance = 1e-10 + 1e-13 / radius;
            Assert.Equal(radius * Math.Cos(angle) * ((bits >> 22 & 1) == 0 ? 1 : -1), LaneSet.At(ref first, 0), tolerance);
            Assert.Equal(radius * Math.Sin(angle) * ((bits >> 23 & 1) == 0 ? 1 : -1), LaneSet.At(ref second, 0), tolerance);
        }
    }

    private static (ulong, ulong) OnLanes<T>(ulong key, ulong low, ulong high)
        where T : unmanaged, IBitLanes<T>
    {
        T first = T.OfBits(low), second = default;
        var series = new Philox.Series<T> { Key = T.OfBits(key), Number = T.OfBits(high), Tag = T.OfBits(high >> 32) };
        Philox.Encrypt(series, new(ref first), new(ref second), new Philox.Block<T>[1]);
        return (Bits(first), Bits(second));

        static ulong Bits(T lanes) => BitConverter.DoubleToUInt64Bits(LaneSet.At(ref lanes, T.Count - 1));
    }
}
