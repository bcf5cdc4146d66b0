namespace MskRock.Tests.Problems;

/// <summary>dX = dt + dW, until it leaves (−1, 1).</summary>
[SdeProblem(Dimension = 1)]
internal sealed partial class DriftingWalk
{
    /// <summary>A level that paths may pass on their way.</summary>
    public double Mark { get; init; } = 100;

    private static void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = 1;

    private static void Diffusion(ReadOnlySpan<double> x, Span<double> g) => g[0] = 1;

    [SdeEvent(Stops = true)]
    private static double Exit(ReadOnlySpan<double> x) => Math.Abs(x[0]) - 1;

    [SdeEvent]
    private double Passage(ReadOnlySpan<double> x) => x[0] - Mark;
}

/// <summary>A leaky integrate-and-fire neuron.</summary>
[SdeProblem(Dimension = 1)]
internal sealed partial class LeakyNeuron
{
    public double Input { get; init; } = 1.2;

    public double Sigma { get; init; } = 0.3;

    public double Reset { get; init; }

    private void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = Input - x[0];

    private void Diffusion(ReadOnlySpan<double> x, Span<double> g) => g[0] = Sigma;

    [SdeEvent]
    private static double Spike(ReadOnlySpan<double> x) => x[0] - 1;

    private void OnSpike(Span<double> x) => x[0] = Reset;
}

/// <summary>Izhikevich's neuron, with the parameters under which inhibition from t = 50 to 250 makes it spike.</summary>
[SdeProblem(Dimension = 2)]
internal sealed partial class InhibitedNeuron
{
    private static void Slow(double t, ReadOnlySpan<double> x, Span<double> dx)
    {
        dx[0] = (0.04 * x[0] * x[0]) + (5 * x[0]) + 140 - x[1] + (t > 50 && t < 250 ? 75 : 80);
        dx[1] = 0.02 * (x[0] + x[1]);
    }

    [SdeEvent]
    private static double Spike(ReadOnlySpan<double> x) => x[0] - 30;

    private static void OnSpike(Span<double> x) => (x[0], x[1]) = (-60, x[1] + 8);
}

/// <summary>A ball under unit gravity. From the height 1/2 it first lands at t = 1, and comes to rest at (1 + e)/(1 − e).</summary>
[SdeProblem(Dimension = 2)]
internal sealed partial class BouncingBall
{
    public double Restitution { get; init; } = 0.5;

    private static void Slow(ReadOnlySpan<double> x, Span<double> dx) => (dx[0], dx[1]) = (x[1], -1);

    [SdeEvent]
    private static double Bounce(ReadOnlySpan<double> x) => -x[0];

    private void OnBounce(Span<double> x) => x[1] *= -Restitution;
}

/// <summary>A Brownian motion that is seen only through a fast component which follows it.</summary>
[SdeProblem(Dimension = 2)]
internal sealed partial class FollowedWalk
{
    public double Mark { get; init; } = 100;

    private static void Fast(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = -1e6 * (x[0] - x[1]);

    private static void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[1] = 1;

    private static void Diffusion(ReadOnlySpan<double> x, Span<double> g) => g[1] = 1;

    [SdeEvent(Stops = true)]
    private static double Exit(ReadOnlySpan<double> x) => (x[0] * x[0]) - 1;

    [SdeEvent]
    private double Passage(ReadOnlySpan<double> x) => x[0] - Mark;
}

/// <summary>A dose of 100 at <see cref="Time"/> binds fast, and the bound drug decays at the rate 1.</summary>
[SdeProblem(Dimension = 2)]
internal sealed partial class Dosing
{
    public double Time { get; init; } = 1;

    private static void Fast(ReadOnlySpan<double> x, Span<double> dx) => (dx[0], dx[1]) = (-1e4 * x[0], 1e4 * x[0]);

    private static void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[1] = -x[1];

    [SdeEvent]
    private double Dose(double t, ReadOnlySpan<double> x) => t - Time;

    private static void OnDose(Span<double> x) => x[0] += 100;
}

/// <summary>A clock. Two events fire together as it reaches 1, and with <see cref="Loops"/> two others then trigger each other.</summary>
[SdeProblem(Dimension = 3)]
internal sealed partial class Relay
{
    public bool Loops { get; init; }

    private static void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = 1;

    [SdeEvent]
    private static double Twice(ReadOnlySpan<double> x) => x[0] - 1;

    private static void OnTwice(Span<double> x) => x[1] *= 2;

    [SdeEvent]
    private static double Plus(ReadOnlySpan<double> x) => x[0] - 1;

    private static void OnPlus(Span<double> x) => (x[1], x[2]) = (x[1] + 1, 1);

    [SdeEvent]
    private static double Up(ReadOnlySpan<double> x) => x[2] - 0.5;

    private static void OnUp(Span<double> x) => x[2] = -1;

    [SdeEvent]
    private static double Down(ReadOnlySpan<double> x) => -0.5 - x[2];

    private void OnDown(Span<double> x) => x[2] = Loops ? 1 : 0;
}

/// <summary>x′ = −k·x, where k is a second component that never moves.</summary>
[SdeProblem(Dimension = 2)]
internal sealed partial class RandomDecay
{
    private static void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = -x[1] * x[0];
}
