using Microsoft.Win32.SafeHandles;

namespace MskRock.Storage;

/// <summary>Replaces a file only once the disk has confirmed its successor, so that one of the two is whole at every moment.</summary>
internal static partial class AtomicFile
{
    // EINTR, and EINVAL from what has nothing to synchronize, such as a pipe or a folder on some network file systems.
    private const int Interrupted = 4, CannotSync = 22;
    private const int ReadOnly = 0;

    /// <summary>Writes <paramref name="draft"/>, and renames it to <paramref name="path"/>, which is in the same folder.</summary>
    public static void Write(string path, string draft, Action<FileStream> write)
    {
        try
        {
            using (var file = new FileStream(draft, FileMode.Create, FileAccess.Write, FileShare.Delete))
            {
                write(file);
                file.Flush();
                Sync(file.SafeFileHandle);
            }

            File.Move(draft, path, overwrite: true);
        }
        catch when (File.Exists(draft))
        {
            File.Delete(draft);
            throw;
        }

        // The new name is in the folder's own data. A folder that may be written but not read cannot be opened to confirm it.
        if (!OperatingSystem.IsWindows() && Open(Path.GetDirectoryName(Path.GetFullPath(path))!, ReadOnly) is >= 0 and int descriptor)
        {
            using var folder = new SafeFileHandle(descriptor, ownsHandle: true);
            Sync(folder);
        }
    }

    /// <summary>Waits for the disk, and throws if it did not take the data. On Unix, .NET's own flush drops that error.</summary>
    public static void Sync(SafeFileHandle file)
    {
        while (!OperatingSystem.IsWindows() && FileSync(file) != 0)
        {
            int error = Marshal.GetLastPInvokeError();
            if (error == CannotSync || error == NotSupported)
            {
                return;
            }

            if (error != Interrupted)
            {
                throw new IOException($"The disk did not take the data: {Marshal.GetPInvokeErrorMessage(error)}.");
            }
        }

        // This is all that Windows needs, and on macOS only this empties the drive's own cache.
        if (!OperatingSystem.IsLinux())
        {
            RandomAccess.FlushToDisk(file);
        }
    }

    private static int NotSupported => OperatingSystem.IsLinux() ? 95 : 45;

    [LibraryImport("libc", EntryPoint = "fsync", SetLastError = true)]
    private static partial int FileSync(SafeFileHandle file);

    [LibraryImport("libc", EntryPoint = "open", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Open(string path, int flags);
}
