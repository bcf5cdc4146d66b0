using System.Diagnostics;

namespace MskRock.Storage;

/// <summary>The file that a run goes on from. It is locked while the run lasts, and written only once it is known to be this run's.</summary>
internal sealed class Checkpoint(Run run, string path, EnsembleData? stored)
{
    private readonly RunIdentity identity = RunIdentity.Of(run);
    private long savedAt, savedPaths, resumedPaths;
    private string[] resumedVersions = [];

    /// <summary>Keeps other runs from the file until the result is disposed.</summary>
    public static IDisposable Lock(string path, SolverOptions options)
    {
        if (options.CheckpointInterval < TimeSpan.Zero)
        {
            throw Require.OutOfRange("options.CheckpointInterval", options.CheckpointInterval.TotalSeconds, "zero seconds or more");
        }

        EnsembleFile.MakeFolderOf(path);
        try
        {
            // The system releases the lock of a killed process, so a lock file that is left behind blocks nothing.
            return new FileStream(path + ".lock", FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 1, FileOptions.DeleteOnClose);
        }
        catch (IOException exception) when (File.Exists(path + ".lock"))
        {
            throw new IOException(
                $"The checkpoint '{path}' is in use by a run that is still going. Give each run its own CheckpointPath.", exception);
        }
    }

    /// <summary>Returns what the file holds. Where there is none it writes an empty one, so that a bad path fails before any path.</summary>
    public EnsembleData Open(RunPlan plan)
    {
        savedAt = Stopwatch.GetTimestamp();
        EnsembleData empty = DataOf(plan, EnsembleTotals.For(run));
        if (stored is null)
        {
            Write(empty);
            return empty;
        }

        savedPaths = resumedPaths = stored.Totals.Attempted;
        resumedVersions = stored.Versions;
        return (stored.DifferenceFrom(empty, "in the file", "now") ?? Difference(stored.Plan, plan)) is { } difference
            ? throw new InvalidOperationException(
                $"The checkpoint '{path}' is of another run: {difference}. It was left as it is. Choose another CheckpointPath, or delete the file.")
            : stored;
    }

    /// <summary>The run so far, with the versions that solved the paths which the file held.</summary>
    public EnsembleData DataOf(RunPlan plan, EnsembleTotals totals) => EnsembleData.Of(run, identity, plan, totals) with
    {
        Versions = totals.Attempted > resumedPaths ? SolverVersion.Union([.. resumedVersions, SolverVersion.Current]) : resumedVersions,
    };

    public void SaveIfDue(RunPlan plan, EnsembleTotals totals)
    {
        if (Stopwatch.GetElapsedTime(savedAt) >= run.Options.CheckpointInterval)
        {
            Save(plan, totals);
        }
    }

    /// <summary>A full disk is a warning, since to stop would lose the very work that could not be saved.</summary>
    public void Save(RunPlan plan, EnsembleTotals totals, string[]? remarks = null)
    {
        try
        {
            if (totals.Attempted > savedPaths || (remarks is { Length: > 0 } && totals.Attempted > resumedPaths))
            {
                Write(DataOf(plan, totals) with { Remarks = remarks ?? [] });
            }
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            run.Warn($"The checkpoint '{path}' could not be written, and the run goes on without it. {exception.Message}");
        }

        savedAt = Stopwatch.GetTimestamp();
    }

    private static string? Difference(RunPlan? stored, RunPlan plan) =>
        stored is null ? "the file holds merged shards"
        : stored.Range != plan.Range ? Require.Text(
            $"it is for {stored.Range.Count} paths from FirstPath {stored.Range.First}, not {plan.Range.Count} from {plan.Range.First}")
        : stored.Target != plan.Target ? $"the target for the standard error is {stored.Target} in the file, but {plan.Target} now"
        : null;

    private void Write(EnsembleData data)
    {
        EnsembleFile.Save(data, path, path + ".partial");
        savedPaths = data.Totals.Attempted;
    }
}
