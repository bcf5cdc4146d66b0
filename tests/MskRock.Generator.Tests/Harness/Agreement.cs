using MskRock.CompilerServices;
using MskRock.Rows;

namespace MskRock.Generator.Tests.Harness;

/// <summary>Compares every kernel of a problem with the user's own methods, on sixteen paths that differ in state and stages.</summary>
internal sealed class Agreement
{
    private const int Paths = 16;
    private const double Time = 0.3712, Step = 0.0078;

    // The textbook form divides differences of states by η, which costs it about four digits.
    private const double Tolerance = 1e-10;

    // Our own Exp and the like differ from the library's by a few units in the last place, which a body's arithmetic can magnify.
    private const double FunctionTolerance = 1e-14;
    private readonly CompiledProblem problem;
    private readonly double[][] states, increments;
    private readonly StageCounts[] stages;

    private Agreement(CompiledProblem problem, Random random)
    {
        this.problem = problem;
        states = Draw(problem.Shape.Dimension, 2);
        increments = Draw(problem.Shape.NoiseDimension, 0.05);
        stages = [.. states.Select(_ => problem.Shape.Stages ?? new StageCounts(random.Next(1, 4), 2 * random.Next(1, 4)))];

        double[][] Draw(int length, double size) =>
            [.. Enumerable.Range(0, Paths).Select(_ => new double[length].Select(_ => size * ((2 * random.NextDouble()) - 1)).ToArray())];
    }

    public static void Check(CompiledProblem problem, int seed = 1)
    {
        var agreement = new Agreement(problem, new Random(seed));
        agreement.CheckDrift("Fast", problem.Shape.Rows?.Fast, (kernel, x, dx) => kernel.EvaluateFast(Time, x, dx));
        agreement.CheckDrift("Slow", problem.Shape.Rows?.Slow, (kernel, x, dx) => kernel.EvaluateSlow(Time, x, dx));
        agreement.CheckStep(new SolverOptions { NoiseDamping = NoiseDamping.Chebyshev });
        agreement.CheckStep(new SolverOptions { NoiseDamping = NoiseDamping.Averaged });
        agreement.CheckStep(new SolverOptions { Method = Method.SkRock });
        agreement.CheckStep(new SolverOptions { Method = Method.SecondOrder, Stages = new StageCounts(2, 2) });
    }

    private static double[] Interleave(double[][] paths) => [.. paths[0].SelectMany((_, i) => paths.Select(path => path[i]))];

    // A drift must give exactly what the user's method gives, unless it has functions of our own. Lanes are exact in any case.
    private void CheckDrift(string name, RowTerm? rows, Action<IKernel, double[], double[]> evaluate)
    {
        double[] expected = [.. states.SelectMany(state =>
        {
            double[] drift = new double[state.Length];
            problem.Method(name)?.Invoke(Time, state, [], drift);
            return drift;
        })];
        foreach ((IKernel kernel, int width) in problem.Kernels)
        {
            double[] actual = Run(width, (_, x, result) => evaluate(kernel, x, result));
            Compare($"{name} on {width} lanes", expected, actual, width == 1 && problem.HasOwnFunctions ? FunctionTolerance : 0);
            expected = actual;
        }

        if (rows is not null)
        {
            // The middle of the state is a cell of its own, so that turns must leave out some of their stores.
            RowProgram program = new TurnRecorder(new(problem.Shape.Dimension, [], [new(1, Math.Min(3, problem.Shape.Dimension))]), null).Record(problem.Shape, rows);
            Compare($"{name} by rows", expected, Run(1, (_, x, result) => program.Evaluate(0, Time, x, [], result)), 0);
        }
    }

    private void CheckStep(SolverOptions options)
    {
        // A step of second order has at least two stages.
        int extra = options.Method == Method.SecondOrder ? 1 : 0;
        StageCounts[] counts = [.. stages.Select(each => new StageCounts(each.Outer + extra, each.Inner))];
        var textbook = new TextbookStep(problem, options);
        double[] expected = [.. states.SelectMany((state, path) => textbook.Take(Time, Step, state, increments[path], counts[path]))];
        Assert.All(expected, value => Assert.True(double.IsFinite(value)));
        foreach ((IKernel kernel, int width) in problem.Kernels)
        {
            double[] actual = Run(width, (first, x, result) =>
            {
                StepPlan plan = problem.Plan(options, counts[first..(first + width)]);
                kernel.Advance(plan, Time, Step, 1, x, Interleave(increments[first..(first + width)]), result, new double[x.Length]);
            });

            // Lanes are held to the scalar kernel, exactly.
            Compare($"{options.Method} {options.NoiseDamping} on {width} lanes", expected, actual, width == 1 ? Tolerance : 0);
            expected = actual;
        }
    }

    private double[] Run(int width, Action<int, double[], double[]> batch) => [.. Enumerable.Range(0, Paths / width).SelectMany(number =>
    {
        double[] x = Interleave(states[(number * width)..((number + 1) * width)]), result = new double[x.Length];
        batch(number * width, x, result);
        return Enumerable.Range(0, width).SelectMany(lane => result.Where((_, i) => i % width == lane));
    })];

    private void Compare(string what, double[] expected, double[] actual, double tolerance)
    {
        int wrong = Enumerable.Range(0, expected.Length)
            .FirstOrDefault(i => !(Math.Abs(expected[i] - actual[i]) <= tolerance * (1 + Math.Abs(expected[i]))), -1);
        if (wrong >= 0)
        {
            Assert.Fail($"{problem.Shape.Name}, {what}: component {wrong % states[0].Length} is {actual[wrong]}, not {expected[wrong]}");
        }
    }
}
