using MskRock.Cli.Messages;
using MskRock.CompilerServices;

namespace MskRock.Cli.Running;

/// <summary>Passes on the library's warnings: at once for a single run, and for a study once for each kind, at its end.</summary>
internal sealed class Warnings(Study study, Columns columns, Terminal terminal)
{
    private readonly List<(int Run, Warning Warning)> held = [];

    public void Add(int run, Warning warning)
    {
        // That a run will take hours is of no use once it has ended.
        if (study.IsSwept && warning.Code != WarningCode.LongRun)
        {
            held.Add((run, warning));
        }
        else
        {
            terminal.Warn(Text(run, warning));
        }
    }

    public void Flush()
    {
        foreach (IGrouping<WarningCode, (int Run, Warning Warning)> kind in held.GroupBy(each => each.Warning.Code))
        {
            (int run, Warning first) = kind.First();
            int others = kind.DistinctBy(each => each.Run).Count() - 1;
            terminal.Warn(Text(run, first) + (others > 0 ? $" The like holds for {Wording.Counted(others, "more run")}." : ""));
        }

        held.Clear();
    }

    private string Text(int run, Warning warning) => study.PrefixOf(run) + columns.Translate(warning.ToString());
}
