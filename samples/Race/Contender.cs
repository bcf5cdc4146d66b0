namespace MskRock.Samples.Race;

/// <summary>Takes one step of all the paths. Both spans hold one path's row after another.</summary>
internal delegate void Sweep(double t, double h, Span<double> states, ReadOnlySpan<double> dW);

/// <summary>One way to solve the paths, on the fewest steps at which it reaches the target error. All get the same noise, made beforehand.</summary>
internal sealed class Contender
{
    public const int Paths = 256;
    private const int Size = Paths * Problem.Dimension, FewestSteps = 8;
    private static readonly double[] FineNoise = Draw();
    private static readonly double[] Reference = new Contender(Contenders.Euler(), Problem.ReferenceSteps).Solve();
    private readonly Sweep sweep;
    private readonly double[] states = new double[Size], noise;

    private Contender(Sweep sweep, int steps)
    {
        (this.sweep, Steps, noise) = (sweep, steps, new double[steps * Size]);
        for (int fine = 0; fine < Problem.ReferenceSteps; fine++)
        {
            for (int i = 0, at = fine / (Problem.ReferenceSteps / steps) * Size; i < Size; i++)
            {
                noise[at + i] += FineNoise[(fine * Size) + i];
            }
        }
    }

    public int Steps { get; }

    /// <summary>Infinite if a step fails, and NaN if a path blows up unnoticed.</summary>
    public double Error
    {
        get
        {
            try
            {
                return Math.Sqrt(Solve().Zip(Reference, (value, right) => (value - right) * (value - right)).Average());
            }
            catch (SolverException)
            {
                return double.PositiveInfinity;
            }
        }
    }

    public static Contender AtTheTargetError(Sweep sweep) => Enumerable.Range(FewestSteps, Problem.ReferenceSteps)
        .Where(steps => Problem.ReferenceSteps % steps == 0).Select(steps => new Contender(sweep, steps))
        .FirstOrDefault(each => each.Error <= Problem.TargetError)
        ?? throw new InvalidOperationException("A contender never reaches the target error. Raise TargetError or ReferenceSteps.");

    public double[] Solve()
    {
        for (int path = 0; path < Paths; path++)
        {
            Problem.Start.CopyTo(states.AsSpan(path * Problem.Dimension));
        }

        double h = Problem.EndTime / Steps;
        for (int k = 0; k < Steps; k++)
        {
            sweep(k * h, h, states, noise.AsSpan(k * Size, Size));
        }

        return states;
    }

    private static double[] Draw()
    {
        (var random, double h) = (new Random(1), Problem.EndTime / Problem.ReferenceSteps);
        return [.. Enumerable.Range(0, Problem.ReferenceSteps * Size)
            .Select(_ => Math.Sqrt(-2 * h * Math.Log(1 - random.NextDouble())) * double.CosPi(2 * random.NextDouble()))];
    }
}
