namespace MskRock.Tests.Failures;

public class ArgumentTests
{
    private static readonly SolverOptions Good = new() { StepSize = 0.1 };

    public static TheoryData<double[], double, double, string> BadStarts => new()
    {
        { [1], 0, 1, "dimension is 2" },
        { [1, 1, 1], 0, 1, "length 3" },
        { [1, double.NaN], 0, 1, "x0[1]" },
        { [double.PositiveInfinity, 1], 0, 1, "x0[0]" },
        { [1, 1], double.NaN, 1, "t0" },
        { [1, 1], 0, double.PositiveInfinity, "t1" },
        { [1, 1], 1, 1, "after t0" },
        { [1, 1], 1, 0, "after t0" },
        { [1, 1], 1e17, 2e17, "too small to advance" },
    };

    private static Dictionary<string, SolverOptions> BadOptions => new()
    {
        ["Tolerance is 0"] = new() { Tolerance = 0 },
        ["Tolerance is -0.1"] = new() { Tolerance = -0.1 },
        ["Tolerance is NaN"] = new() { Tolerance = double.NaN },
        ["Tolerance is 5"] = new() { Tolerance = 5 },
        ["AbsoluteTolerance is -1"] = new() { AbsoluteTolerance = -1 },
        ["MaxSteps is 0"] = new() { MaxSteps = 0 },
        ["Breakpoints[1] is NaN"] = Good with { Breakpoints = [0.5, double.NaN] },
        ["s must be at least 2"] = Good with { Method = Method.SecondOrder, Stages = new(1, 2) },
        ["StepSize is -1"] = new() { StepSize = -1 },
        ["StepSize is NaN"] = new() { StepSize = double.NaN },
        ["StepSize is Infinity"] = new() { StepSize = double.PositiveInfinity },
        ["too small to advance"] = new() { StepSize = 1e-300 },
        ["SaveAt[1] is 0.2, which is not after 0.5"] = Good with { SaveAt = [0.5, 0.2] },
        ["remove repeats"] = Good with { SaveAt = [0.5, 0.5] },
        ["SaveAt[0] is -0.1, outside"] = Good with { SaveAt = [-0.1] },
        ["SaveAt[0] is 1.1, outside"] = Good with { SaveAt = [1.1] },
        ["SaveAt[0] is NaN"] = Good with { SaveAt = [double.NaN] },
        ["m even"] = Good with { Stages = new(2, 3) },
        ["s must be at least 1"] = Good with { Stages = default(StageCounts) },
        ["Keep each count"] = Good with { Stages = new(int.MaxValue, 2) },
        ["FirstPath"] = Good with { FirstPath = -1 },
        ["named values"] = Good with { Method = (Method)7 },
    };

    public static TheoryData<string> OptionMessages => [.. BadOptions.Keys];

    [Theory]
    [MemberData(nameof(BadStarts))]
    public void ABadStartIsNamed(double[] x0, double t0, double t1, string message) => AllRefuse(x0, t0, t1, Good, message);

    [Theory]
    [MemberData(nameof(OptionMessages))]
    public void ABadOptionIsNamed(string message) => AllRefuse([1, 1], 0, 1, BadOptions[message], message);

    [Fact]
    public void BadEnsembleArgumentsAreNamed()
    {
        Refuses("paths", () => new Sinh().SolveEnsemble([0], 0, 1, 0, Good));
        Refuses("FirstPath + paths", () => new Sinh().SolveEnsemble([0], 0, 1, 10, Good with { FirstPath = long.MaxValue }));
        Refuses("MaxDegreeOfParallelism", () => new Sinh().SolveEnsemble([0], 0, 1, 10, Good with { MaxDegreeOfParallelism = 0 }));
        Refuses("options", () => new Sinh().Solve([0], 0, 1, null));
        Refuses("Dimension 0", () => new Wiener(0).Solve([], 0, 1, Good));
        Refuses("no saved time", () => new Sinh().Solve([0], 0, 1, Good).State(1));
    }

    [Fact]
    public void BadStepArgumentsAreNamed()
    {
        Relaxation.Stepper stepper = new Relaxation().CreateStepper();
        Refuses("dimension is 2", () => stepper.Step(0, 0.1, [1.0], [0, 0]));
        Refuses("noise dimension is 2", () => stepper.Step(0, 0.1, [1.0, 1], []));
        Refuses("dW[1]", () => stepper.Step(0, 0.1, [1.0, 1], [0, double.NaN]));
        Refuses("x[0]", () => stepper.Step(0, 0.1, [double.NaN, 1], [0, 0]));
        Refuses("stepSize is 0", () => stepper.Step(0, 0, [1.0, 1], [0, 0]));
        Refuses("advance t", () => stepper.Step(1, 1e-20, [1.0, 1], [0, 0]));
        Refuses("t is NaN", () => stepper.Step(double.NaN, 0.1, [1.0, 1], [0, 0]));
        Refuses("m even", () => new Relaxation().CreateStepper(new() { Stages = new(1, 5) }));
    }

    private static void AllRefuse(double[] x0, double t0, double t1, SolverOptions options, string message)
    {
        Refuses(message, () => new Relaxation().Solve(x0, t0, t1, options));
        Refuses(message, () => new Relaxation().SolveEnsemble(x0, t0, t1, 10, options));
        Refuses(message, () => new Relaxation().CheckAccuracy(x0, t0, t1, 10, options));
    }

    private static void Refuses(string message, Action action) => Assert.Contains(message, Assert.ThrowsAny<ArgumentException>(action).Message);
}
