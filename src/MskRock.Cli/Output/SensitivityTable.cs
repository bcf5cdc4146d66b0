using MskRock.Cli.Messages;
using MskRock.Cli.Running;

namespace MskRock.Cli.Output;

/// <summary>Ranks the parameters, each by the quantity that it moves most at the end.</summary>
internal static class SensitivityTable
{
    private const int MostRows = 20;

    public static void Write(TextWriter writer, Results results)
    {
        if (results.Sensitivities is not { } study)
        {
            return;
        }

        Effect[] ranked = [.. study.Parameters.Select(parameter => study.EffectsOf(parameter, ^1).MaxBy(effect => effect.Weight)!).OrderByDescending(effect => effect.Weight)];
        static string Rough(double figure) => double.IsNaN(figure) ? "-" : Wording.Rough(figure);
        IEnumerable<string[]> rows = ranked.Take(MostRows).Select(effect => (string[])
        [
            effect.Parameter.Name, effect.Quantity, Wording.Number(effect.Parameter.Value), Rough(effect.Elasticity), .. EventTable.Cells(effect.Derivative),
            results.HasSpreads ? Rough(effect.Error) : "", Rough(effect.Bias),
        ]);
        writer.WriteLine();
        Tables.Write(writer, ["Sensitivity to", "moves most", "value", "elasticity", "derivative", "se", "bias"], rows, firstNumeric: 2);
        writer.WriteLine("The elasticity is the percent by which the mean at the end moves when the parameter rises by 1 %.");
        if (ranked.Length > MostRows)
        {
            writer.WriteLine($"Of {ranked.Length:N0} parameters, these matter most. Write all with --csv.");
        }
    }

    /// <summary>The last cells of a row of the CSV file.</summary>
    public static string Cells(int row, Results results) => results.Sensitivities is not { } study ? "" : string.Concat(study.Parameters
        .SelectMany(parameter => study.EffectsOf(parameter, Math.Max(0, row - 1)))
        .SelectMany(effect => row > 0
            ? new[] { effect.Derivative, effect.Error, effect.Bias }.Select(TidyWriter.Number)
            : ((string[])["", "se_", "bias_"]).Select(figure => Ensemble.Cell($"{figure}d({effect.Quantity})/d({effect.Parameter.Name})")))
        .Select(cell => "," + cell));
}
