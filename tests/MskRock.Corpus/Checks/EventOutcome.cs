using MskRock.Corpus.Models;

namespace MskRock.Corpus.Checks;

/// <summary>How a model with events fared.</summary>
internal sealed record EventOutcome(int Id, Verdict Verdict, string Detail)
{
    private static readonly (Verdict Verdict, string Title)[] Causes =
    [
        (Verdict.WrongWithWarning, "Differ, with a warning"),
        (Verdict.WrongWithoutWarning, "Differ, without a warning"),
        (Verdict.Failed, "Failed"),
        (Verdict.TimedOut, "Timed out"),
        (Verdict.Refused, "Refused"),
    ];

    public static EventOutcome Of(int id, Settings settings, Func<(Verdict, string)> judge)
    {
        (Verdict verdict, string detail) = Attempt(judge, settings.Limit);
        if (settings.IsVerbose)
        {
            Console.WriteLine($"{id,5}  {verdict}. {detail}");
        }

        return new(id, verdict, detail);
    }

    public static void ListFaults(List<EventOutcome> outcomes) => Array.ForEach(Causes, cause =>
        Report.List(cause.Title, outcomes.Where(each => each.Verdict == cause.Verdict).Select(each => (each.Id, each.Detail))));

    private static (Verdict, string) Attempt(Func<(Verdict, string)> judge, TimeSpan limit)
    {
        try
        {
            return judge();
        }
        catch (RefusedException refusal)
        {
            return (Verdict.Refused, refusal.Message);
        }
        catch (OperationCanceledException)
        {
            return (Verdict.TimedOut, $"Stopped after {limit.TotalSeconds} s.");
        }
        catch (Exception exception) when (exception is SolverException or ArgumentException)
        {
            return (Verdict.Failed, exception.Message);
        }
    }
}
