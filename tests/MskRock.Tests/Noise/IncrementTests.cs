using MskRock.Grids;
using MskRock.Noise;
using MskRock.Simd;

namespace MskRock.Tests.Noise;

public class IncrementTests
{
    /// <summary>The public path walks the tree one point at a time, and so shares none of a block's midpoints.</summary>
    [Theory]
    [InlineData(1, 256)]
    [InlineData(3, 64)]
    [InlineData(37, 16)]
    [InlineData(131, 4)]
    public void BlocksOfAnyStartAndLengthLieOnThePublicPath(int dimension, int mostSteps)
    {
        Check<OneLane>(dimension, mostSteps);
        Check<VectorLanes>(dimension, mostSteps);
        Check<WideLanes>(dimension, mostSteps);
    }

    private static void Check<T>(int dimension, int mostSteps)
        where T : unmanaged, ILanes<T>
    {
        const double h = 0.375;
        var path = new BrownianPath(3, 10 + T.Count - 1, 0, h, dimension);
        double[][] w = [.. Enumerable.Range(0, (2 * mostSteps) + 1).Select(k => path.At(k * h))];
        var noise = new BrownianIncrements<T>(dimension, new Grid([], h, 1), mostSteps);
        noise.Reset(3, 10);
        foreach (int first in new[] { 0, 1, 2, 3, (mostSteps / 2) + 1, mostSteps })
        {
            foreach (int count in new[] { 1, 2, 3, mostSteps - 2, mostSteps - 1, mostSteps })
            {
                T[] drawn = noise.OfBlock(new Stretch(first, first + count, count, first * h, (first + count) * h, h)).ToArray();
                Assert.Equal(
                    Enumerable.Range(first, count).SelectMany(k => w[k + 1].Zip(w[k], (end, start) => end - start)),
                    drawn.Select(lanes => LaneSet.At(ref lanes, T.Count - 1)));
            }
        }
    }
}
