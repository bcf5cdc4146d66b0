using MskRock.Samples.HeatShock;

namespace MskRock.Tests.Stepping;

public class ManyStatesTests
{
    private const double H = 0.01;
    private static readonly SolverOptions Options = new() { StepSize = H, Seed = 5 };

    private delegate ReadOnlySpan<int> ManyMethod(double t, double stepSize, Span<double> states, ReadOnlySpan<double> dW);

    [Theory]
    [InlineData(Method.MskRock, 1)]
    [InlineData(Method.MskRock, 37)]
    [InlineData(Method.MskRock, 4099)]
    [InlineData(Method.SkRock, 37)]
    [InlineData(Method.SecondOrder, 37)]
    public void EachRowGetsTheBitsOfASingleStep(Method method, int rows)
    {
        (var random, var options, var cubic) = (new Random(rows), new SolverOptions { Method = method }, new CubicFollower());
        double[] OnTheCubic() => 3 * (random.NextDouble() - 0.5) is var u ? [u, u * u * u + u] : [];
        Compare(cubic.CreateStepper(options).StepMany, () => cubic.CreateStepper(options).Step, OnTheCubic, 2);
        Compare(new OpaqueCubic(cubic.Fast).CreateStepper(options).StepMany, () => new OpaqueCubic(cubic.Fast).CreateStepper(options).Step, OnTheCubic, 2);
        Compare(new CarriedRates().CreateStepper(options).StepMany, () => new CarriedRates().CreateStepper(options).Step,
            () => [1, 1, 1, Math.Pow(10, 7 * random.NextDouble()), 1e4], 0);
        Compare(new CubicLimit().CreateStepper(options).StepMany, () => new CubicLimit().CreateStepper(options).Step, () => [random.NextDouble() - 0.5], 1);
        Compare(new SinglePrecision().CreateStepper(options).StepMany, () => new SinglePrecision().CreateStepper(options).Step,
            () => [1 + (0.1 * random.NextDouble()), 1], 0);
        Compare(new Rod(24, 10).CreateStepper(options).StepMany, () => new Rod(24, 10).CreateStepper(options).Step,
            () => [.. Enumerable.Range(0, 24).Select(_ => random.NextDouble())], 24);

        void Compare(ManyMethod many, Func<StepMethod> single, Func<double[]> draw, int noises)
        {
            double[][] states = [.. Enumerable.Range(0, rows).Select(_ => draw())];
            double[] together = [.. states.SelectMany(x => x)], dW = [.. Enumerable.Range(0, rows * noises).Select(_ => 0.5 * (random.NextDouble() - 0.5))];
            Assert.Empty(many(0, H, together, dW).ToArray());
            StepMethod step = single();
            for (int row = 0; row < rows; row++)
            {
                step(0, H, states[row], dW.AsSpan(row * noises, noises));
            }

            Assert.Equal(states.SelectMany(x => x), together);
        }
    }

    /// <summary>
    /// Many of these outrun their stages, and so are taken again alone. Some of those also fill a batch's spare lanes. A rare one is mildly
    /// unstable, and gets more stages only if it is examined. A stepper examines its first step, and not its second.
    /// </summary>
    [Theory]
    [InlineData(NoiseDamping.Chebyshev, 3)]
    [InlineData(NoiseDamping.Chebyshev, 700)]
    [InlineData(NoiseDamping.Averaged, 700)]
    public void RowsThatShareTheirStagesGetThoseBitsToo(NoiseDamping damping, int rows)
    {
        (var random, var options) = (new Random(rows), new SolverOptions { NoiseDamping = damping });
        (TwoCubics.Stepper many, int mended) = (new TwoCubics().CreateStepper(options), 0);
        double[] together = [.. Enumerable.Range(0, rows).Select(_ => 2 * (random.NextDouble() - 0.5)).SelectMany(u => new[] { u, u * u * u + u })];
        for (double t = 0.5; t < 0.54; t += H)
        {
            double[] dW = [.. together.Select(_ => 0.4 * (random.NextDouble() - 0.5))], before = [.. together];
            Assert.Empty(many.StepMany(t, H, together, dW).ToArray());
            for (int i = 0; i < together.Length; i += 2)
            {
                Range row = i..(i + 2);
                double[] second = Alone(t, before[row], dW[row], stepsBefore: 1);
                if (!second.SequenceEqual(together[row]))
                {
                    Assert.Equal(Alone(t, before[row], dW[row], stepsBefore: 0), together[row]);
                    mended++;
                }
            }
        }

        Assert.InRange(mended, 0, 1);

        double[] Alone(double t, double[] x, double[] dW, int stepsBefore)
        {
            TwoCubics.Stepper single = new TwoCubics().CreateStepper(options);
            for (int k = 0; k <= stepsBefore; k++)
            {
                single.Step(t, H, k < stepsBefore ? new double[2] : x, dW);
            }

            return x;
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void RowsThatFailAreListedAndLeftAlone(bool vectorize)
    {
        CubicFollower.Stepper stepper = new CubicFollower().CreateStepper(Options with { Vectorize = vectorize });
        double[] start = [.. Enumerable.Range(0, 20).SelectMany(row => new[] { row switch { 0 or 9 => double.NaN, 3 or 19 => 1e80, _ => 0.5 }, 0.625 })];
        double[] stepped = [.. start], advanced = [.. start], dW = [.. Enumerable.Repeat(0.05, 40)];
        dW[11] = double.PositiveInfinity;
        Check([0, 3, 5, 9, 19], stepper.StepMany(0, H, stepped, dW).ToArray(), stepped);
        Check([0, 3, 9, 19], stepper.AdvanceMany(0, 0.1, advanced).ToArray(), advanced);
        Assert.Equal(7, Assert.Throws<SolverException>(() => stepper.Advance(0, 1, [1e80, 0], path: 7)).Path);

        void Check(int[] expected, int[] failed, double[] states)
        {
            Assert.Equal(expected, failed);
            Assert.Equal(expected, Enumerable.Range(0, 20).Where(row => states.AsSpan(2 * row, 2).SequenceEqual(start.AsSpan(2 * row, 2))));
        }
    }

    [Fact]
    public void AdvanceTakesTheSolversOwnPaths()
    {
        var problem = new Pulsed();
        Pulsed.Stepper stepper = problem.CreateStepper(Options);
        double[] whole = [.. Enumerable.Repeat(1.0, 2 * 19)], inParts = [.. whole];
        Assert.Empty(stepper.AdvanceMany(0, 1, whole, firstPath: 100).ToArray());
        foreach ((double from, double to) in new[] { (0, 0.1), (0.1, 0.1), (0.1, 0.3337), (0.3337, 0.75), (0.75, 1) })
        {
            Assert.Empty(stepper.AdvanceMany(from, to, inParts, firstPath: 100).ToArray());
        }

        for (int row = 0; row < 19; row++)
        {
            double[] alone = [1, 1], solved = problem.Solve([1, 1], 0, 1, Options with { FirstPath = 100 + row }).Final.ToArray();
            stepper.Advance(0, 1, alone, 100 + row);
            Assert.Equal(alone, whole[(2 * row)..(2 * row + 2)]);

            // Other noise would move it by 0.2, and a missed switch by 0.025. Each part begins with short steps, which err less.
            Assert.Equal(solved[1], alone[1], 1e-3);
            Assert.Equal(solved[1], inParts[2 * row + 1], 5e-3);
        }
    }

    [Fact]
    public void NothingAllocatesOnceWarm()
    {
        double[] relaxed = new PaperHeatShock().Solve(HeatShockNetwork.InitialState, 0, 0.1, new() { StepSize = HeatShockNetwork.StepSize }).Final.ToArray();
        double[] cubics = [.. Enumerable.Range(0, 200).Select(i => i % 2 == 0 ? 0.5 : 0.625)], pulsed = [.. cubics], cells = [.. Enumerable.Repeat(relaxed, 9).SelectMany(x => x)];
        (var cubic, var pulses, var shock, var modes) = (new CubicFollower().CreateStepper(), new Pulsed().CreateStepper(Options), new PaperHeatShock().CreateStepper(), new TwoModes());
        (TwoModes.Stepper changing, double[] x, double[] dW, int k) = (modes.CreateStepper(), [1, 1, 1], [.. Enumerable.Range(0, 9 * 61).Select(i => 0.01 * Math.Sin(i))], 0);
        long Round()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            for (int end = k + 10; k < end; k++)
            {
                cubic.StepMany(0, H, cubics, dW.AsSpan(k, 200));
                shock.StepMany(0, HeatShockNetwork.StepSize, cells, dW);
                pulses.AdvanceMany(k * 0.07, (k + 1) * 0.07, pulsed);
                pulses.Advance(k * 0.07, (k + 1) * 0.07, pulsed.AsSpan(0, 2));
                modes.B = 1e5 * (k + 1);
                changing.Step(0, H / (1 + k % 3), x, []);
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.True(Round() > 0);
        Assert.Equal(0, Enumerable.Range(0, 3).Min(_ => Round()));
    }

    [Fact]
    public void BadArgumentsSayWhatToChange()
    {
        CubicFollower.Stepper stepper = new CubicFollower().CreateStepper(Options);
        Assert.Contains("whole rows", Assert.Throws<ArgumentException>(() => stepper.StepMany(0, H, new double[3], new double[3]).ToArray()).Message);
        Assert.Contains("a row for each", Assert.Throws<ArgumentException>(() => stepper.StepMany(0, H, new double[4], new double[2]).ToArray()).Message);
        Assert.Contains("start at time 0", Assert.Throws<ArgumentOutOfRangeException>(() => stepper.Advance(-1, 1, new double[2])).Message);
        Assert.Contains("from t0 = 2 on", Assert.Throws<ArgumentOutOfRangeException>(() => stepper.Advance(2, 1, new double[2])).Message);
        Assert.Throws<ArgumentOutOfRangeException>(() => stepper.Advance(0, 1, new double[2], path: -1));
        Assert.Contains("StepSize", Assert.Throws<InvalidOperationException>(() => new CubicFollower().CreateStepper().Advance(0, 1, new double[2])).Message);
        Assert.Contains("Use Solve", Assert.Throws<InvalidOperationException>(() => new BouncingBall().CreateStepper(Options).Advance(0, 1, new double[2])).Message);
        Assert.Empty(stepper.StepMany(0, H, [], []).ToArray());
    }
}
