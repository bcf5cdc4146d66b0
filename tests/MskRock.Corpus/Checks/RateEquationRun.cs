using MskRock.Corpus.Models;

namespace MskRock.Corpus.Checks;

internal enum Grade
{
    Right,
    WrongWithWarning,
    WrongWithoutWarning,
    Failed,
    TimedOut,
    Refused,
}

/// <summary>One solve without noise, compared with the reference.</summary>
/// <param name="Grade">How it went.</param>
/// <param name="Detail">The worst variable and the first warning, or what stopped the solve.</param>
/// <param name="Time">See <see cref="SolveClock"/>.</param>
/// <param name="Error">The largest error of a variable at a saved time, as a fraction of its peak; infinite without a solution.</param>
/// <param name="Solution">Null if the solve did not finish.</param>
internal sealed record RateEquationRun(
    Grade Grade, string Detail, TimeSpan Time = default, double Error = double.PositiveInfinity, Solution? Solution = null)
{
    /// <summary>The error up to which a model is right.</summary>
    private const double Tolerance = 0.01;

    public static RateEquationRun Of(INetwork network, Reference reference, SolverOptions options, TimeSpan limit)
    {
        network.WithoutNoise();
        using var clock = new SolveClock(limit);
        try
        {
            Solution solution = network.Solve(network.InitialState, 0, reference.T, options, clock.Token);
            TimeSpan time = clock.Elapsed;
            (double error, string name) = WorstError(network, reference, solution);
            Grade grade = error <= Tolerance ? Grade.Right
                : solution.Warnings.Count > 0 ? Grade.WrongWithWarning
                : Grade.WrongWithoutWarning;
            string detail = $"{100 * error:G3} % off in {name}. {string.Join(' ', solution.Warnings)}".TrimEnd();
            return new RateEquationRun(grade, detail, time, error, solution);
        }
        catch (OperationCanceledException)
        {
            return new RateEquationRun(Grade.TimedOut, $"Stopped after {limit.TotalSeconds} s.", clock.Elapsed);
        }
        catch (Exception exception) when (exception is SolverException or ArgumentException)
        {
            return new RateEquationRun(Grade.Failed, exception.Message, clock.Elapsed);
        }
    }

    public override string ToString() => $"{Grade}, {Time.TotalMilliseconds:F1} ms, {Solution?.Statistics}: {Detail}";

    private static (double Error, string Name) WorstError(INetwork network, Reference reference, Solution solution)
    {
        double[] times = reference.Times;
        double Error(int variable, int time)
        {
            double value = network.Evaluate(reference.Names[variable], times[time], solution.State(time));
            double difference = Math.Abs(value - reference.Value(variable, time));
            return difference == 0 ? 0 : double.IsNaN(difference) ? double.PositiveInfinity : difference / reference.Peaks[variable];
        }

        return reference.Names.Select((name, variable) => (Error: times.Select((_, time) => Error(variable, time)).Max(), name))
            .MaxBy(each => each.Error);
    }
}
