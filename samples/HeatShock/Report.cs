using Spectre.Console;
using static MskRock.Samples.HeatShock.HeatShockNetwork;

namespace MskRock.Samples.HeatShock;

internal static class Report
{
    public static void Print(Ensemble ensemble, TimeSpan elapsed)
    {
        Table table = new Table().Title($"Molecules at t = {EndTime}").AddColumn("Species");
        foreach (string heading in (string[])["Mean", "Reference", "Spread", "Reference"])
        {
            table.AddColumn(heading, column => column.RightAligned());
        }

        foreach ((int i, Reference reference) in Reference.Load().Index())
        {
            string name = reference.Name + (reference.Mean < (ensemble.Grid is null ? 50 : 1) ? " *" : "");
            table.AddRow(name, Number(ensemble.Mean(^1)[i]), Number(reference.Mean), Number(ensemble.StandardDeviation(^1)[i]), Number(reference.StandardDeviation));
        }

        AnsiConsole.Write(table);
        Statistics work = ensemble.Statistics;
        Console.WriteLine(ensemble.Accuracy is { } accuracy
            ? $"* Below one molecule, where the reference is itself only a rough guide.{Environment.NewLine}{accuracy}"
            : "* Rare, and much faster than the step: the mean is resolved, the spread is not.");
        Console.WriteLine($"The fastest rate is {work.MeanSlowRadius + work.MeanFastRadius:G3}; {work.RetriedSteps:N0} of {work.Steps:N0} steps redone");
        Console.WriteLine($"S6 + S7 + S8 + S9 changed by {Math.Abs(Conserved(ensemble.Mean(^1)) - Conserved(InitialState)):G2} molecules");
        Console.WriteLine($"{ensemble.Paths:N0} paths, {ensemble.FailedPaths:N0} lost, in {elapsed.TotalSeconds:F1} s: {ensemble.Paths / elapsed.TotalSeconds:N0} paths a second");
    }

    private static double Conserved(ReadOnlySpan<double> x) => x[S6] + x[S7] + x[S8] + x[S9];

    private static string Number(double value) => Math.Abs(value) >= 1000 ? $"{value:N0}" : $"{value:G4}";
}
