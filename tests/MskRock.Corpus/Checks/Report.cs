namespace MskRock.Corpus.Checks;

/// <summary>Prints a check's findings, and remembers whether every target was met.</summary>
internal sealed class Report
{
    private int met;
    private int missed;

    public static void List(string title, IEnumerable<(int Id, string Detail)> models)
    {
        List<(int Id, string Detail)> all = [.. models];
        if (all.Count > 0)
        {
            Console.WriteLine($"{title} ({all.Count}):");
            all.ForEach(model => Console.WriteLine($"{model.Id,5}  {model.Detail}"));
        }
    }

    public void Target(bool isMet, string finding, string target)
    {
        (met, missed) = isMet ? (met + 1, missed) : (met, missed + 1);
        Console.WriteLine($"{(isMet ? "Met" : "MISSED")}: {finding}; the target is {target}.");
    }

    public void Share(int count, int total, string what, int leastPercent) => Target(
        100 * count >= leastPercent * total, $"{count} of {total} ({100.0 * count / total:F1} %) {what}", $"{leastPercent} %");

    /// <summary>Prints the totals, and returns the exit code.</summary>
    public int Finish()
    {
        Console.WriteLine($"{met} passed, {missed} failed");
        return missed == 0 ? 0 : 1;
    }
}
