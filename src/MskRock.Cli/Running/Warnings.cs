using MskRock.Cli.Messages;

namespace MskRock.Cli.Running;

/// <summary>Passes on the library's warnings: at once for a single run, and for a study once for each kind, at its end.</summary>
internal sealed class Warnings(Study study, Columns columns, Terminal terminal)
{
    // That a run will take hours is of no use once it has ended.
    private const string Urgent = "(MSK214)";
    private readonly List<(int Run, string Text)> held = [];

    public void Add(int run, string warning)
    {
        if (study.IsSwept && !warning.EndsWith(Urgent, StringComparison.Ordinal))
        {
            held.Add((run, columns.Translate(warning)));
        }
        else
        {
            terminal.Warn(study.PrefixOf(run) + columns.Translate(warning));
        }
    }

    /// <summary>A warning's kind is its code, which ends it.</summary>
    public void Flush()
    {
        foreach (IGrouping<string, (int Run, string Text)> kind in held.GroupBy(each => each.Text.Split(' ')[^1]))
        {
            (int run, string text) = kind.First();
            int others = kind.DistinctBy(each => each.Run).Count() - 1;
            terminal.Warn(study.PrefixOf(run) + text + (others > 0 ? $" The like holds for {Wording.Counted(others, "more run")}." : ""));
        }

        held.Clear();
    }
}
