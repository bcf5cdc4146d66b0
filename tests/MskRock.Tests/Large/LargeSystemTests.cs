namespace MskRock.Tests.Large;

public class LargeSystemTests
{
    private static readonly SolverOptions Options = new() { StepSize = 0.01 };

    public static TheoryData<int[], string> BadIndices => new() { { [0, 50], "holds 50" }, { [-1], "holds -1" }, { [3, 4, 3], "repeats 3" } };

    [Theory]
    [MemberData(nameof(BadIndices))]
    public void BadIndicesAreRefused(int[] indices, string message) => Refuses(new(50, indices, (t, x, dx) => dx[3] = -x[3]), message);

    [Fact]
    public void AStrayFastIsCaughtBeforeTheFirstStep()
    {
        Refuses(new(50, [3], (t, x, dx) => dx[3] = x[17] - x[3]), "reads component 17");
        Refuses(new(50, [3], (t, x, dx) => dx[3] = -x[3] * x[49]), "reads component 49");
        Refuses(new(50, [3], (t, x, dx) => dx[3] = x[0] > 5 ? 1 : -x[3]), "reads component 0");
        Refuses(new(50, [3], (t, x, dx) => (dx[3], dx[20]) = (-x[3], x[3])), "writes component 20");
    }

    [Fact]
    public void AStrayFastThatBeginsLaterIsNotSilent()
    {
        var writer = new IndexedOde(50, [3], (t, x, dx) => dx[t < 0.5 ? 3 : 20] = 1 - x[3]);
        Assert.Contains("writes component 20", Assert.Throws<ArgumentException>(() => writer.Solve(new double[50], 0, 1, Options)).Message);
        var reader = new IndexedOde(50, [3], (t, x, dx) => dx[3] = t < 0.5 ? -x[3] : x[20] - x[3]);
        Assert.Contains("FastIndices", Assert.Throws<SolverException>(() => reader.Solve(new double[50], 0, 1, Options)).Message);
    }

    [Theory]
    [InlineData(NoiseDamping.Chebyshev)]
    [InlineData(NoiseDamping.Averaged)]
    public void ScatteredIndicesGiveTheStepOfTheWholeState(NoiseDamping damping)
    {
        int[] indices = [40, 2, 10, 11, 12, 13, 14, 15, 16, 17, 18, 30, 31];
        Term fast = (t, x, dx) =>
        {
            for (int k = 1; k < indices.Length; k++)
            {
                dx[indices[k]] += 300 * (x[indices[k - 1]] - x[indices[k]] * x[indices[k]] * x[indices[k]]);
            }
        };
        Term slow = (t, x, dx) =>
        {
            for (int i = 0; i < x.Length; i++)
            {
                dx[i] = t - x[(i + 1) % x.Length];
            }
        };
        double[] declared = [.. Enumerable.Range(0, 43).Select(i => Math.Cos(i))], whole = [.. declared];
        var options = new SolverOptions { Stages = new(3, 8), NoiseDamping = damping };
        new IndexedOde(43, indices, fast, slow).CreateStepper(options).Step(1, 0.01, declared, []);
        new Ode(43, fast, slow).CreateStepper(options).Step(1, 0.01, whole, []);
        Assert.All(whole.Zip(declared), pair => Assert.Equal(pair.First, pair.Second, 1e-13));
    }

    [Fact]
    public void AnInnerStageTouchesOnlyTheFastSet()
    {
        // A mark left outside the set would be wiped by any pass over the whole output.
        (bool marking, int survived) = (false, 0);
        var problem = new IndexedOde(1000, [3], (t, x, dx) =>
        {
            dx[3] = -x[3];
            if (marking)
            {
                survived += dx[900] == 42 && double.IsNaN(x[900]) ? 1 : 0;
                dx[900] = 42;
            }
        });
        IndexedOde.Stepper stepper = problem.CreateStepper(new() { Stages = new(5, 20) });
        stepper.Step(0, 0.1, new double[1000], []);
        marking = true;
        stepper.Step(0, 0.1, new double[1000], []);
        Assert.Equal(5 * 20 - 1, survived);
    }

    [Theory]
    [InlineData(Method.MskRock)]
    [InlineData(Method.SkRock)]
    public void HeatOnARefinedRodDecaysAtTheExactRate(Method method)
    {
        const int cells = 200;
        var rod = new Rod(cells, refinement: 300);
        double[] centres = [.. Enumerable.Range(0, cells).Select(i => Enumerable.Range(0, i).Sum(rod.Width) + rod.Width(i) / 2)];
        double wave = 3 * Math.PI / Enumerable.Range(0, cells).Sum(rod.Width), end = 1 / (wave * wave);
        Solution path = rod.Solve([.. centres.Select(x => Math.Cos(wave * x))], 0, end, new() { StepSize = 2, Method = method });
        Assert.All(centres.Index(), each => Assert.Equal(Math.Cos(wave * each.Item) / Math.E, path.Final[each.Index], 0.003));
        Assert.Equal(0, path.Statistics.RetriedSteps);
    }

    [Theory]
    [InlineData(20_000, 10, 1)]
    [InlineData(200_000, 10, 1)]
    [InlineData(20_000, 10_000, 300)]
    public void MemoryIsAFewStateVectorsWhateverTheStages(int cells, double refinement, double stepSize)
    {
        var rod = new Rod(cells, refinement, 0.01);
        double[] start = [.. Enumerable.Repeat(1.0, cells)];
        long before = GC.GetAllocatedBytesForCurrentThread();
        rod.Solve(start, 0, 4 * stepSize, new() { StepSize = stepSize });
        Assert.InRange((GC.GetAllocatedBytesForCurrentThread() - before) / (8.0 * cells), 10, 48);
    }

    private static void Refuses(IndexedOde problem, string message)
    {
        Assert.Contains(message, Assert.ThrowsAny<ArgumentException>(() => problem.Solve(new double[50], 0, 1, Options)).Message);
        Assert.Contains(message, Assert.ThrowsAny<ArgumentException>(() => problem.SolveEnsemble(new double[50], 0, 1, 4, Options)).Message);
        Assert.Contains(message, Assert.ThrowsAny<ArgumentException>(() => problem.CreateStepper().Step(0, 0.1, new double[50], [])).Message);
    }
}
