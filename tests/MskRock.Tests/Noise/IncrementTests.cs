using MskRock.Grids;
using MskRock.Noise;
using MskRock.Simd;

namespace MskRock.Tests.Noise;

public class IncrementTests
{
    /// <summary>The public path walks the tree one point at a time, and so shares none of a block's midpoints.</summary>
    [Theory]
    [InlineData(1, 1, 256)]
    [InlineData(3, 3, 64)]
    [InlineData(6, 1, 64)]
    [InlineData(37, 37, 16)]
    [InlineData(131, 131, 4)]
    [InlineData(140, 130, 4)]
    public void BlocksOfAnyStartAndLengthLieOnThePublicPath(int dimension, int used, int mostSteps) =>
        Assert.All(Enum.GetValues<NoiseStream>(), stream => CheckEveryWidth(stream, dimension, [.. Enumerable.Range(0, used)], mostSteps));

    [Theory]
    [InlineData(2, 1, 1, 256)]
    [InlineData(9, 0, 4, 16)]
    [InlineData(40, 7, 3, 1)]
    [InlineData(700, 1, 5, 4)]
    public void TheFastStreamDrawsOnlyTheProcessesThatAct(int dimension, int first, int stride, int mostSteps) =>
        CheckEveryWidth(NoiseStream.Fast, dimension, [.. Enumerable.Range(first, dimension - first).Where(i => (i - first) % stride == 0)], mostSteps);

    /// <summary>A batch that starts with the last one's only block repeats its bridges, and must still be able to go on from there.</summary>
    [Fact]
    public void ABatchKeepsNothingOfThePathsBeforeIt()
    {
        var noise = new BrownianIncrements<OneLane>(NoiseStream.Portable, 1, [0], new Grid([], 1, 1), 256);
        Stretch block = new(0, 200, 200, 0, 200, 1), shorter = block.Part(0, 77), next = new(200, 208, 8, 200, 208, 1);
        Stretch half = block.Part(197, 1).Halves()!.Value.Second;
        Stretch[][] batches = [[block], [block], [block, next], [block], [block, half], [block], [shorter], [shorter, next], [block]];
        foreach ((int number, Stretch[] draws) in batches.Index())
        {
            var path = new BrownianPath(3, number, 0, 1);
            noise.Reset(3, number);
            foreach (Stretch steps in draws)
            {
                OneLane[] drawn = (steps == half ? noise.OfPart(steps) : noise.OfBlock(steps)).ToArray();
                IEnumerable<Stretch> each = Enumerable.Range(0, (int)steps.Steps).Select(k => steps.Part(k, 1));
                Assert.Equal(each.Select(step => path.At(step.To)[0] - path.At(step.From)[0]), drawn.Select(lane => (double)lane));
            }
        }
    }

    private static void CheckEveryWidth(NoiseStream stream, int dimension, int[] used, int mostSteps)
    {
        Check<OneLane>(stream, dimension, used, mostSteps);
        Check<VectorLanes>(stream, dimension, used, mostSteps);
        Check<VectorPair>(stream, dimension, used, mostSteps);
        Check<WideLanes>(stream, dimension, used, mostSteps);
        Check<WidePair>(stream, dimension, used, mostSteps);
    }

    private static void Check<T>(NoiseStream stream, int dimension, int[] used, int mostSteps)
        where T : unmanaged, ILanes<T>
    {
        const double h = 0.375;
        var path = new BrownianPath(3, 10 + T.Count - 1, 0, h, dimension, stream);
        double[][] w = [.. Enumerable.Range(0, (2 * mostSteps) + 4).Select(k => path.At(k * h))];
        var grid = new Grid([], h, 1);
        var noise = new BrownianIncrements<T>(stream, dimension, used, grid, mostSteps);
        noise.Reset(3, 10);
        foreach (int first in new[] { 0, 1, 2, 3, (mostSteps / 2) + 1, mostSteps })
        {
            foreach (int count in new[] { 1, 2, 3, mostSteps - 2, mostSteps - 1, mostSteps }.Where(count => count > 0 && count <= mostSteps))
            {
                T[] drawn = noise.OfBlock(new Stretch(first, first + count, count, first * h, (first + count) * h, h)).ToArray();
                Assert.Equal(
                    Enumerable.Range(first, count).SelectMany(k => w[k + 1].Zip(w[k], (end, start) => end - start).Select((dW, i) => Array.BinarySearch(used, i) >= 0 ? dW : 0)),
                    drawn.Select(lanes => LaneSet.At(ref lanes, T.Count - 1)));
            }
        }
    }
}
