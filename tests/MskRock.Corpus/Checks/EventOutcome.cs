using MskRock.Corpus.Models;

namespace MskRock.Corpus.Checks;

/// <summary>How a model with events fared.</summary>
internal sealed record EventOutcome(int Id, Grade Grade, string Detail)
{
    private static readonly (Grade Grade, string Title)[] Causes =
    [
        (Grade.WrongWithWarning, "Differ, with a warning"),
        (Grade.WrongWithoutWarning, "Differ, without a warning"),
        (Grade.Failed, "Failed"),
        (Grade.TimedOut, "Timed out"),
        (Grade.Refused, "Refused"),
    ];

    public static EventOutcome Of(int id, Settings settings, Func<(Grade, string)> judge)
    {
        (Grade grade, string detail) = Attempt(judge, settings.Limit);
        if (settings.IsVerbose)
        {
            Console.WriteLine($"{id,5}  {grade}. {detail}");
        }

        return new(id, grade, detail);
    }

    public static void ListFaults(List<EventOutcome> outcomes) => Array.ForEach(Causes, cause =>
        Report.List(cause.Title, outcomes.Where(each => each.Grade == cause.Grade).Select(each => (each.Id, each.Detail))));

    private static (Grade, string) Attempt(Func<(Grade, string)> judge, TimeSpan limit)
    {
        try
        {
            return judge();
        }
        catch (RefusedException refusal)
        {
            return (Grade.Refused, refusal.Message);
        }
        catch (OperationCanceledException)
        {
            return (Grade.TimedOut, $"Stopped after {limit.TotalSeconds} s.");
        }
        catch (Exception exception) when (exception is SolverException or ArgumentException)
        {
            return (Grade.Failed, exception.Message);
        }
    }
}
