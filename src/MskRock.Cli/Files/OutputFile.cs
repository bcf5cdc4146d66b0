using Microsoft.Win32.SafeHandles;
using MskRock.Cli.Messages;
using MskRock.Storage;

namespace MskRock.Cli.Files;

/// <summary>
/// Writes every output. A plain file is replaced once the disk has confirmed the new one. A stream or a device is written to where it
/// stands.
/// </summary>
internal sealed class OutputFile
{
    private OutputFile(string flag, string name, Place place) => (Flag, Name, Place) = (flag, name, place);

    public string Flag { get; }

    /// <summary>The path as the user gave it.</summary>
    public string Name { get; }

    public Place Place { get; }

    public bool IsStandardOutput => Place.Descriptor == Place.StandardOutput;

    public bool IsPlain => Place is { Descriptor: null, IsDevice: false };

    /// <summary>Finds out, before any work, whether the path can be written. "-" is standard output.</summary>
    public static OutputFile Checked(string flag, string path)
    {
        if (path is "-" or "/dev/stdout")
        {
            return new(flag, path, Place.Of("/dev/stdout") with { Descriptor = Place.StandardOutput });
        }

        if (Path.GetFileName(path) is "" or "." or ".." || Directory.Exists(path))
        {
            throw new UsageException($"{flag} '{path}' is not a file. Give a file's name.");
        }

        try
        {
            var output = new OutputFile(flag, path, Place.Of(path));
            output.TryOut();
            return output;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new MistakeException($"{flag} {path}: The file cannot be written. Choose another path. {exception.Message}");
        }
    }

    /// <summary>Replaces a plain file, which keeps its permissions. A signal removes the draft, since the process may end at once.</summary>
    public static void Replace(string path, Action<Stream> write, CancellationToken cancellation = default)
    {
        string draft = DraftOf(path);
        CancellationTokenRegistration removal = default;
        try
        {
            AtomicFile.Write(path, draft, file =>
            {
                removal = cancellation.Register(() => File.Delete(draft));
                if (!OperatingSystem.IsWindows() && File.Exists(path))
                {
                    File.SetUnixFileMode(file.SafeFileHandle, File.GetUnixFileMode(path));
                }

                write(file);
            });
        }
        finally
        {
            removal.Dispose();
        }
    }

    public void Write(Action<Stream> write, Terminal terminal, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        try
        {
            if (IsPlain)
            {
                Replace(Place.Target, write, cancellation);
            }
            else
            {
                WriteInPlace(write, terminal);
            }
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new MistakeException($"{Flag} {Name} could not be written. {exception.Message}");
        }
    }

    private static string DraftOf(string target) => $"{target}.{Path.GetRandomFileName()}.partial";

    private void WriteInPlace(Action<Stream> write, Terminal terminal)
    {
        if (Place.Descriptor is not { } descriptor)
        {
            using var device = new FileStream(Place.Target, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
            write(device);
            return;
        }

        write(IsStandardOutput ? terminal.OutputBytes : new DescriptorStream(descriptor));
        if (!Place.IsDevice && !OperatingSystem.IsWindows())
        {
            using var file = new SafeFileHandle(descriptor, ownsHandle: false);
            AtomicFile.Sync(file);
        }
    }

    // A device is not opened, since the reader of a named pipe would take that for the end.
    private void TryOut()
    {
        if (Place.Descriptor is { } descriptor && !Posix.IsInheritedForWriting(descriptor))
        {
            throw new IOException($"Stream {descriptor} is not open for writing.");
        }

        if (!IsPlain)
        {
            return;
        }

        if (Path.GetDirectoryName(Place.Target) is var folder && !Directory.Exists(folder))
        {
            throw new MistakeException($"{Flag} {Name}: The folder '{folder}' does not exist. Create it first.");
        }

        File.Create(DraftOf(Place.Target), 1, FileOptions.DeleteOnClose).Dispose();
        if (File.Exists(Place.Target))
        {
            File.Open(Place.Target, FileMode.Open, FileAccess.Write, FileShare.ReadWrite | FileShare.Delete).Dispose();
        }
    }
}
