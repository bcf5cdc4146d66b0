namespace MskRock.Events;

/// <summary>How noise took a level to zero inside one step. Given its ends, the level is a Brownian bridge.</summary>
/// <param name="Share">The share of the step at which it first got there.</param>
/// <param name="Peak">The highest that it rose.</param>
/// <param name="End">Where it ended.</param>
/// <param name="Width">The standard deviation of its change in the step.</param>
internal readonly record struct Crossing(double Share, double Peak, double End, double Width)
{
    /// <summary>Draws a crossing between two levels, of which the first is not above zero. Null if there was none.</summary>
    /// <param name="start">The level before the step.</param>
    /// <param name="end">The level after it.</param>
    /// <param name="variance">That of its change in the step.</param>
    /// <param name="random">Gives the draws, of which the first decides whether it crossed.</param>
    public static Crossing? OfBridge(double start, double end, double variance, Random random)
    {
        double peak = 0.5 * (start + end + Math.Sqrt(((end - start) * (end - start)) + (2 * variance * Exponential(random))));
        if (!(peak >= 0 && variance > 0))
        {
            return null;
        }

        // The time before the crossing over the time after it has an inverse Gaussian law (Michael, Schucany and Haas, 1976).
        (double before, double after, double cosine) = (Math.Abs(start), Math.Abs(end), LaneMath.Cos(Math.PI * random.NextDouble()));
        double half = variance * Exponential(random) * cosine * cosine, both = before * after;
        double root = both + half + Math.Sqrt(half * (half + (2 * both)));
        double share = random.NextDouble() * (root + both) <= root ? before * before / ((before * before) + root) : root / (root + (after * after));
        return new(share is >= 0 and <= 1 ? share : 0, peak, end, Math.Sqrt(variance));
    }

    /// <summary>
    /// The same for a level that relaxes many times in the step, so that the step's ends say nothing of its jitter. It then crosses at the
    /// rate of an Ornstein–Uhlenbeck process.
    /// </summary>
    /// <param name="centre">The level that it jitters about.</param>
    /// <param name="end">The level after the step.</param>
    /// <param name="spread">The standard deviation of that jitter.</param>
    /// <param name="relaxations">How many times it relaxes in the step.</param>
    /// <param name="random">Gives the draws.</param>
    public static Crossing? OfJitter(double centre, double end, double spread, double relaxations, Random random)
    {
        // The rate over the normal density, within 15 % from one spread on, and within 1 % from four.
        const double Least = 1.8, Correction = 1.15;
        double b = -centre / spread;
        double expected = b > 0 ? relaxations * Math.Max(Least, b - (Correction / b)) * LaneMath.Exp(-0.5 * b * b) / Math.Sqrt(2 * Math.PI) : 0;
        return Exponential(random) / expected is < 1 and double share ? new(share, Math.Max(end, 0), end, spread) : null;
    }

    private static double Exponential(Random random) => -LaneMath.Log(1 - random.NextDouble());
}
