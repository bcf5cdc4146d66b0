using MskRock.Cli.Messages;

namespace MskRock.Cli.Running;

/// <summary>Works out what a command will need, before it takes any. The counts of copies fit measured peaks to about a third.</summary>
internal static class Memory
{
    private const double Gigabyte = 1e9;

    // Copies of a table with a number for each saved time and quantity: in a result, at work on a thread, and in the choice of steps.
    private const double CopiesInAResult = 4, CopiesOnAThread = 4, CopiesInAPlan = 8;

    // What a saved time takes besides its numbers, counted in quantities.
    private const double Bookkeeping = 12;

    // Vector lanes and the accuracy check take many more copies, but the library uses them only up to so many cells.
    private const double Lanes = 16, MostCellsOnLanes = 1 << 22, CopiesInACheck = 22, MostCheckedCells = 1 << 18;

    // A distribution keeps each value in a list that doubles, until it joins them.
    private const double CopiesInASketch = 2, MostInASketch = 1 << 14;

    public static void Check(Experiment experiment, int quantities, Terminal terminal)
    {
        SolverOptions options = experiment.Options;
        int times = options.SaveAt.Count + (options.SaveAt is [.., double last] && last == experiment.Until ? 0 : 1);
        int runs = experiment.Study.Runs;
        double cells = times * (quantities + Bookkeeping), threads = Math.Min(Environment.ProcessorCount, experiment.Paths);
        bool isPlanned = options.StepSize == 0, usesLanes = options.Vectorize && cells <= MostCellsOnLanes;
        double result = (cells * (CopiesInAResult + (options.KeepPaths ? experiment.Paths : 0)))
            + (options.Distributions ? times * (double)quantities * Math.Min(CopiesInASketch * experiment.Paths, MostInASketch) : 0)
            + (isPlanned ? CopiesInACheck * Math.Min((double)times * quantities, MostCheckedCells) : 0);
        double work = cells * ((isPlanned ? CopiesInAPlan : 0) + (CopiesOnAThread * threads)
            + (usesLanes ? Lanes * Math.Min(threads, Math.Ceiling(experiment.Paths / Lanes)) : 0));
        Require(
            sizeof(double) * ((runs * result) + work),
            $"Saving {quantities:N0} quantities at {times:N0} times{(runs > 1 ? $" in {runs:N0} runs" : "")}",
            $"Save fewer times with --points or --times{(runs > 1 ? ", or sweep fewer values" : "")}.",
            terminal);
    }

    /// <summary>Refuses what cannot fit in this machine or container, and announces what is large.</summary>
    public static void Require(double bytes, string task, string remedy, Terminal terminal)
    {
        double available = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        static string Size(double bytes) => bytes < 10 * Gigabyte ? $"{bytes / Gigabyte:0.##} GB" : $"{bytes / Gigabyte:N0} GB";
        string need = $"{task} needs about {Size(bytes)} of memory, and there is {Size(available)}. {remedy}";
        if (bytes > available)
        {
            throw new MistakeException(need);
        }

        if (bytes > Gigabyte)
        {
            terminal.Warn(need);
        }
    }
}
