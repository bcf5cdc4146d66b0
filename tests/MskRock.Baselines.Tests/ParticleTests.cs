using MskRock.Benchmarks.Steps;

namespace MskRock.Baselines.Tests;

/// <summary>The particles' code by hand takes the generated stepper's steps.</summary>
public sealed class ParticleTests
{
    [Fact]
    public void WithTheSameRadiiItGivesTheSameNumbers()
    {
        // The cubic's room is the stepper's own. A few of its steps outrun that, and the stepper takes those again.
        (ParticleCase Test, double Tolerance, int Retaken)[] cases =
        [
            (ParticleCase.OfTwoModes(0, 0), 1e-10, 0), (ParticleCase.OfTwoModes(1, 1), 1e-10, 0), (ParticleCase.OfCarriedRates(), 1e-10, 0),
            (ParticleCase.OfSinglePrecision(), 1e-5, 0), (ParticleCase.OfCubic(1.5, room: 1.3), 1e-8, ParticleCase.Particles / 20),
        ];
        foreach ((ParticleCase test, double tolerance, int retaken) in cases)
        {
            Assert.InRange(test.Run(test.Step)().Zip(test.Run(test.ByHand)()).Count(pair => !(Math.Abs(pair.First - pair.Second) <= tolerance)), 0, retaken);
        }
    }

    [Fact]
    public void OnLanesItIsAsAccurate()
    {
        // Lanes by hand share their stages, which changes the fast components. The slow one, which comes last or before the rates, hardly moves.
        foreach ((ParticleCase test, int slow, double tolerance) in new[]
        {
            (ParticleCase.OfTwoModes(0, 0), 2, 1e-10), (ParticleCase.OfCarriedRates(), 2, 1e-4), (ParticleCase.OfCubic(0), 1, 0.05), (ParticleCase.OfCubic(1.5), 1, 0.05),
        })
        {
            (double[] ours, double[] theirs, int width) = (test.Run(test.StepMany)(), test.Run(test.LanesByHand)(), test.Start.Length / ParticleCase.Particles);
            Assert.All(Enumerable.Range(0, ParticleCase.Particles), row => Assert.Equal(ours[row * width + slow], theirs[row * width + slow], tolerance));
        }
    }
}
