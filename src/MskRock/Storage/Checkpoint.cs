using System.Diagnostics;

namespace MskRock.Storage;

/// <summary>The file that a run goes on from. It is locked while the run lasts, and written only once it is known to be this run's.</summary>
internal sealed class Checkpoint : IDisposable
{
    private readonly Run run;
    private readonly string path;
    private readonly FileStream guard;
    private long savedAt;
    private (long Paths, long Pairs, int Remarks) saved;

    /// <summary>Keeps other runs from the file until this is disposed.</summary>
    public Checkpoint(Run run, string path)
    {
        Require.That(run.Options.CheckpointInterval >= TimeSpan.Zero, run.Options.CheckpointInterval.TotalSeconds, "zero seconds or more", "options.CheckpointInterval");
        (this.run, this.path) = (run, path);
        EnsembleFile.MakeFolderOf(path);
        try
        {
            // The system releases the lock of a killed process, so a lock file that is left behind blocks nothing.
            guard = new FileStream(path + ".lock", FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 1, FileOptions.DeleteOnClose);
        }
        catch (IOException exception) when (File.Exists(path + ".lock"))
        {
            throw new IOException($"The checkpoint '{path}' is in use by a run that is still going. Give each run its own CheckpointPath.", exception);
        }
    }

    /// <summary>What the file held, if there was one.</summary>
    public EnsembleData? Stored => field ??= File.Exists(path) ? EnsembleFile.Load(path) : null;

    public void Dispose() => guard.Dispose();

    /// <summary>Returns what the file holds. Where there is none it writes the empty one, so that a bad path fails before any work.</summary>
    public EnsembleData Open(EnsembleData empty)
    {
        savedAt = Stopwatch.GetTimestamp();
        if (Stored is not { } stored)
        {
            Write(empty);
            return empty;
        }

        saved = ProgressOf(stored);
        return (stored.DifferenceFrom(empty, "in the file", "now") ?? Difference(stored.Request, empty.Request!)) is { } difference
            ? throw new InvalidOperationException(
                $"The checkpoint '{path}' is of another run: {difference}. It was left as it is. Choose another CheckpointPath, or delete the file.")
            : stored;
    }

    public void SaveIfDue(Func<EnsembleData> soFar)
    {
        if (Stopwatch.GetElapsedTime(savedAt) >= run.Options.CheckpointInterval)
        {
            Save(soFar());
        }
    }

    /// <summary>A full disk is a warning, since to stop would lose the very work that could not be saved.</summary>
    public void Save(EnsembleData data)
    {
        try
        {
            if (ProgressOf(data).CompareTo(saved) > 0)
            {
                Write(data);
            }
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            run.Warn(new Warning(
                WarningCode.CheckpointNotWritten, $"The checkpoint '{path}' could not be written, and the run goes on without it. {exception.Message}"));
        }

        savedAt = Stopwatch.GetTimestamp();
    }

    private static (long, long, int) ProgressOf(EnsembleData data) => (data.Totals.Attempted, data.Totals.Pairs?.Count ?? 0, data.Remarks.Length);

    private static string? Difference(Request? stored, Request asked) =>
        stored is null ? "the file holds merged shards"
        : stored.Range != asked.Range ? Require.Text(
            $"it is for {stored.Range.Count} paths from FirstPath {stored.Range.First}, not {asked.Range.Count} from {asked.Range.First}")
        : stored.Target != asked.Target ? $"the target for the standard error is {stored.Target} in the file, but {asked.Target} now"
        : null;

    private void Write(EnsembleData data)
    {
        EnsembleFile.Save(data, path, path + ".partial");
        saved = ProgressOf(data);
    }
}
