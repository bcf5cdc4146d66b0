namespace MskRock.Ladder;

/// <summary>
/// A drift may jump, and point at its jump from both sides, as dry friction does. Steps without noise then chatter across the jump however
/// short they are, and no pass settles. Noise takes a path off the jump at once.
/// </summary>
internal static class Sliding
{
    public static string Advice(string component) =>
        $"The drift of {component} jumps, and holds the path at its jump from both sides, which no steps can follow. "
        + "Smooth the jump, as Math.Tanh(v / 1e-4) does for Math.Sign(v).";

    /// <summary>A component whose drift so reverses within a step of a state, or null.</summary>
    public static int? Find(IKernel code, Run run, double t, double[] x)
    {
        var kernel = new LaneKernel<OneLane>(code, run.Scheme, run.Scheme.CreatePlan(1, capacity: 1));
        double[] DriftAt(double[] state)
        {
            double[] drift = new double[x.Length];
            return Probes.Attempt(() => kernel.Drift(t, MemoryMarshal.Cast<double, OneLane>(state), MemoryMarshal.Cast<double, OneLane>(drift.AsSpan()), 1))
                ? drift
                : new double[x.Length];
        }

        // Halving the way along the drift leaves a jump its size, while a smooth drift vanishes where it turns.
        double[] onward = DriftAt(x), before = x, beyond = Moved(x, onward, run.Length / QuietSearch.FirstSteps);
        for (int level = 0; level < GradedSteps.FinestLevel(0); level++)
        {
            double[] middle = [.. before.Zip(beyond, (a, b) => (a + b) / 2)];
            (before, beyond) = DriftAt(middle).Where((speed, i) => speed * onward[i] < 0).Any() ? (before, middle) : (middle, beyond);
        }

        // A pole reverses the drift too, but falls off at once behind.
        double instant = Tolerances.Rounding * run.Length;
        double[] back = DriftAt(beyond), again = DriftAt(Moved(beyond, back, instant)), behind = DriftAt(Moved(beyond, onward, instant));
        return Enumerable.Range(0, x.Length).Cast<int?>().FirstOrDefault(each => each is int i && back[i] * onward[i] < 0 && back[i] * again[i] < 0
            && Math.Abs(back[i]) <= 2 * Math.Abs(behind[i]) && Math.Abs(back[i]) * run.Length > run.Options.Tolerance * Math.Max(Math.Abs(x[i]), Math.Abs(onward[i]) * run.Length));
    }

    private static double[] Moved(double[] x, double[] drift, double duration) => [.. x.Zip(drift, (value, speed) => value + (duration * speed))];
}
