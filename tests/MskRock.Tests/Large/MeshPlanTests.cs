namespace MskRock.Tests.Large;

/// <summary>Among thousands of cells, some always cross zero or lie in a tail. None of those may hold up the plan.</summary>
public partial class MeshPlanTests
{
    private const int Cells = 1200, FineCells = 4000, FewSteps = 2000;
    private const double Rate = 200;

    [Fact]
    public void TailsAreHeldToAShareOfTheirField()
    {
        Solution path = new Line().Solve(Of(i => i == Cells / 2 ? 1 : 0), 0, 1, new());
        Assert.Equal(Verdict.Verified, path.Accuracy.Verdict);
        Assert.Contains("Errors under 1E-08 count as none", path.Accuracy.ToString());
        Assert.InRange(path.Statistics.Steps, 1, FewSteps);
        AssertClose(Of(i => Enumerable.Range(0, Cells).Average(mode => Mode(mode, i - Cells / 2, 1))), path.Final, 1e-8);
    }

    [Fact]
    public void CellsThatCrossZeroTogetherHaveNotSlipped()
    {
        double[] At(double t) => Of(i => Mode(1, i, t) + 0.7 * Mode(23, i + 5, t));
        Solution path = new Line().Solve(At(0), 0, 1, new());
        Assert.Equal(Verdict.Verified, path.Accuracy.Verdict);
        Assert.InRange(path.Statistics.Steps, 1, FewSteps);
        AssertClose(At(1), path.Final, 1e-5);
    }

    [Fact]
    public void ARegionThatIsUsedUpDoesNotSlipPastZero()
    {
        // Each cell loses 1 a unit of time until nothing is left. Beyond the pole it would go on to −1.
        Solution path = new Line { Uptake = 1 }.Solve(Of(_ => 1), 0, 2, new());
        AssertClose(Of(_ => 0), path.Final, 1e-5);
    }

    [Fact]
    public void AFrontDoesNotHideASlipElsewhere()
    {
        // A zero sweeps over dozens of cells in each step while the last component is used up. Beyond its pole that would go on to −1.2.
        IEnumerable<double> wave = Enumerable.Range(0, FineCells).Select(i => 0.1 + double.SinPi((2.0 * i + 1) / FineCells));
        Solution path = new LineBesideAPole().Solve([.. wave, 0.8], 0, 2, new());
        Assert.Equal(Verdict.Verified, path.Accuracy.Verdict);
        Assert.Equal(0, path.Final[FineCells], 1e-5);
    }

    [Fact]
    public void NoiseSparesTheStepsThatCellsNearZeroWouldAskFor()
    {
        double[] start = Of(i => Mode(1, i, 0) + 0.7 * Mode(23, i + 5, 0) + (i == 7 ? 30 : 0));
        var options = new SolverOptions { Method = Method.SecondOrder, OnWarning = _ => { } };
        Ensemble noisy = new Line { Noise = 1 }.SolveEnsemble(start, 0, 1, 8, options);
        Assert.Equal(Verdict.Verified, noisy.Accuracy.Verdict);
        Assert.InRange(noisy.Statistics.Steps / 8, 1, new Line().Solve(start, 0, 1, options).Statistics.Steps - 1);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AFieldInTinyUnitsKeepsItsOwnTolerance(bool isInterleaved)
    {
        const double Tiny = 1e-15, Fast = 15;
        bool IsTiny(int i) => isInterleaved ? i % 2 == 1 : i >= Cells / 2;
        Solution path = new TwoFields(isInterleaved, [0.1, Fast]).Solve(Of(i => IsTiny(i) ? Tiny : 1), 0, 1, new());
        Assert.Equal(Verdict.Verified, path.Accuracy.Verdict);
        AssertClose(Of(i => IsTiny(i) ? Tiny * Math.Exp(Fast) : Math.Exp(0.1)), path.Final, 0);
    }

    /// <summary>The plan's coarse rungs reject many steps. An estimate from nothing after each takes about 40 calls, and triples the plan.</summary>
    [Fact]
    public void AWaveThatRejectsStepsKeepsItsEstimate()
    {
        var wave = new DampedWave();
        Solution path = wave.Solve(Of(i => i % 2 == 0 ? Math.Sin(4 * Math.PI * i / Cells) : 0), 0, 60, new() { AbsoluteTolerance = 1e-3, MaxDegreeOfParallelism = 1 });
        Assert.Equal(Verdict.Verified, path.Accuracy.Verdict);
        Assert.InRange(wave.Calls, path.Statistics.SlowEvaluations, 100_000);
    }

    private static double[] Of(Func<int, double> value) => [.. Enumerable.Range(0, Cells).Select(value)];

    private static double Mode(int mode, int cell, double t) =>
        double.CosPi(2.0 * mode * cell / Cells) * Math.Exp(-2 * Rate * t * (1 - double.CosPi(2.0 * mode / Cells)));

    private static void AssertClose(double[] exact, ReadOnlySpan<double> found, double floor)
    {
        for (int i = 0; i < Cells; i++)
        {
            Assert.Equal(exact[i], found[i], Math.Max(0.01 * Math.Abs(exact[i]), floor));
        }
    }

    [SdeProblem(Dimension = Cells)]
    private sealed partial class Line
    {
        public double Uptake { get; init; }

        public double Noise { get; init; }

        private void Drift(ReadOnlySpan<double> x, Span<double> dx)
        {
            for (int i = 0; i < Cells; i++)
            {
                dx[i] = Rate * (x[(i + Cells - 1) % Cells] + x[(i + 1) % Cells] - 2 * x[i]) - (Uptake == 0 ? 0 : Uptake * x[i] / (1e-4 + x[i]));
            }
        }

        private void Diffusion(ReadOnlySpan<double> x, Span<double> g) => g.Fill(Noise);
    }

    [SdeProblem(Dimension = Cells)]
    private sealed partial class DampedWave
    {
        public long Calls { get; private set; }

        private void Drift(ReadOnlySpan<double> x, Span<double> dx)
        {
            Calls++;
            for (int i = 2; i < Cells - 2; i += 2)
            {
                (dx[i], dx[i + 1]) = (x[i + 1], x[i - 2] + x[i + 2] - 2 * x[i] - 0.075 * x[i + 1]);
            }
        }
    }

    [SdeProblem(Dimension = FineCells + 1)]
    private sealed partial class LineBesideAPole
    {
        private static void Drift(ReadOnlySpan<double> x, Span<double> dx)
        {
            for (int i = 0; i < FineCells; i++)
            {
                dx[i] = 1e6 * (x[(i + FineCells - 1) % FineCells] + x[(i + 1) % FineCells] - 2 * x[i]);
            }

            dx[FineCells] = -x[FineCells] / (1e-6 + x[FineCells]);
        }
    }

    [SdeProblem(Dimension = Cells)]
    private sealed partial class TwoFields(bool isInterleaved, double[] rates)
    {
        private void Drift(ReadOnlySpan<double> x, Span<double> dx)
        {
            if (isInterleaved)
            {
                for (int i = 0; i < Cells; i += 2)
                {
                    (dx[i], dx[i + 1]) = (rates[0] * x[i], rates[1] * x[i + 1]);
                }

                return;
            }

            for (int field = 0; field < rates.Length; field++)
            {
                for (int i = field * Cells / 2; i < (field + 1) * Cells / 2; i++)
                {
                    dx[i] = rates[field] * x[i];
                }
            }
        }
    }
}
