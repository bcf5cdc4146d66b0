using MskRock.Cli.Messages;
using MskRock.Cli.Running;

namespace MskRock.Cli.Output;

/// <summary>The one table of a study, with a row for each run.</summary>
internal static class StudyTable
{
    // The columns of figures that fit a terminal. Quantities that the user named are all shown.
    private const int MostFigures = 6, MostEvents = 2;

    public static void Write(TextWriter writer, Results results)
    {
        Study study = results.Study;
        string[] figures = Summary.FigureNames(results), events = EventTable.NamesIn(results);
        string[] shown = results.Leading(results.Columns.Shown, results.ShowsNamedQuantities ? int.MaxValue : Math.Max(1, MostFigures / figures.Length), ^1..);
        string[] headings =
        [
            .. shown.SelectMany(name => results.HasSpreads ? figures.Select(figure => $"{figure}({name})") : [name]),
            .. events.Take(MostEvents).SelectMany(name => new[] { $"count({name})", $"mean_first({name})" }),
        ];
        string[] Cells(Ensemble? ensemble) => ensemble is null ? [.. headings.Select(_ => "-"), "no result"] :
        [
            .. shown.SelectMany(name => Summary.Figures(results, ensemble, name)),
            .. events.Take(MostEvents).Select(ensemble.Event).SelectMany(fired => EventTable.Cells(fired.MeanCount(^1), fired.MeanFirstTime)),
            Verdicts.Mark(ensemble),
        ];
        IEnumerable<string[]> rows = results.Runs.Select((ensemble, run) =>
            (string[])[.. study.SettingsOf(run).Select(setting => Wording.Number(setting.Value)), .. Cells(ensemble)]);
        IEnumerable<string> names = shown.Where(name => results.NameOf(name).Length > 0).Select(name => $"{name} is {results.NameOf(name)}");
        writer.WriteLine(Terminal.Plain(string.Join("; ", [$"At t = {Wording.Number(results.Times[^1])}", .. names])));

        // A swept starting amount must not share its heading with the amount at the end.
        IEnumerable<string> swept = study.Sweeps.Select(sweep => headings.Contains(sweep.Name) ? $"{sweep.Name}(0)" : sweep.Name);
        Tables.Write(writer, [.. swept, .. headings, ""], rows, firstNumeric: 0);
        Summary.NoteOmissions(writer, results, shown.Length);
        EventTable.WriteNotes(writer, results, MostEvents);
    }
}
