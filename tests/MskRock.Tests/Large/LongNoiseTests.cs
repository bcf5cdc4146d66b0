using MskRock.Grids;
using MskRock.Noise;
using MskRock.Simd;

namespace MskRock.Tests.Large;

public class LongNoiseTests
{
    [Theory]
    [InlineData(NoiseStream.Portable, 0.3)]
    [InlineData(NoiseStream.Fast, 0.3)]
    [InlineData(NoiseStream.Fast, 1500)]
    public void IncrementsFollowTheSeedsBrownianPath(NoiseStream stream, double stepSize)
    {
        const int processes = 1303;
        var increments = new LongIncrements(processes, stream, stepSize, new Team(1, processes));
        foreach (long number in (long[])[5, 6])
        {
            var path = new BrownianPath(9, number, 0, stepSize, processes, stream);
            increments.Reset(9, number);

            // A ramp, steps across two anchors, a step that is redone in halves, and one that is cut short.
            double[] positions = [0, 1.0 / 1024, 1.0 / 512, 0.5, 1, 2, 7, 8, 9, 8, 8.5, 9, 16, 17, 17.25, 18];
            foreach ((double from, double to) in positions.Zip(positions[1..]).Where(step => step.First < step.Second))
            {
                double[] expected = [.. path.At(to * stepSize).Zip(path.At(from * stepSize), (after, before) => after - before)];
                ReadOnlySpan<OneLane> drawn = increments.OfPart(new Stretch(from, to, 1, from * stepSize, to * stepSize, stepSize));
                Assert.All(drawn.ToArray().Index(), each => Assert.Equal(expected[each.Index], (double)each.Item, 1e-6 * Math.Sqrt(stepSize)));
            }
        }
    }
}
