using MskRock.Cli.Messages;

namespace MskRock.Cli.Files;

/// <summary>Writes a file under another name and renames it, so that an earlier one stays whole until the new one is.</summary>
internal static class WholeFile
{
    /// <summary>The file that a path leads to, through a link if it is one.</summary>
    public static string Target(string path) => new FileInfo(path) is { LinkTarget: not null } link
        ? link.ResolveLinkTarget(returnFinalTarget: true)!.FullName
        : Path.GetFullPath(path);

    /// <summary>Finds out, before any work, whether the file can be written.</summary>
    public static void Check(string path, string flag)
    {
        if (Path.GetFileName(path).Length == 0 || Directory.Exists(path))
        {
            throw new UsageException($"{flag} '{path}' is not a file. Give a file's name.");
        }

        if (IsWrittenInPlace(path))
        {
            return;
        }

        string target = Target(path);
        if (!Directory.Exists(Path.GetDirectoryName(target)))
        {
            throw new MistakeException($"{flag} {path}: The folder '{Path.GetDirectoryName(target)}' does not exist. Create it first.");
        }

        try
        {
            File.Create(DraftOf(target), 1, FileOptions.DeleteOnClose).Dispose();
            if (File.Exists(target))
            {
                File.Open(target, FileMode.Open, FileAccess.Write, FileShare.ReadWrite | FileShare.Delete).Dispose();
            }
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new MistakeException($"{flag} {path}: The file cannot be written. Choose another path. {exception.Message}");
        }
    }

    public static void Write(string path, byte[] content)
    {
        if (IsWrittenInPlace(path))
        {
            using var stream = new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite);
            stream.Write(content);
            return;
        }

        string target = Target(path), draft = DraftOf(target);
        try
        {
            using (FileStream file = File.Create(draft))
            {
                file.Write(content);
                file.Flush(flushToDisk: true);
            }

            if (!OperatingSystem.IsWindows() && File.Exists(target))
            {
                File.SetUnixFileMode(draft, File.GetUnixFileMode(target));
            }

            File.Move(draft, target, overwrite: true);
        }
        catch when (File.Exists(draft))
        {
            File.Delete(draft);
            throw;
        }
    }

    // Devices and pipes must not be replaced. They show as empty files or as links to nothing, which have no content to lose.
    private static bool IsWrittenInPlace(string path) =>
        File.Exists(path) && new FileInfo(Target(path)) is { Exists: false } or { Length: 0 };

    private static string DraftOf(string target) => $"{target}.{Path.GetRandomFileName()}.partial";
}
