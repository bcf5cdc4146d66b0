using System.Runtime.InteropServices;

namespace MskRock.Cli.Files;

/// <summary>What Linux and macOS know of a file, and .NET does not tell.</summary>
internal static partial class Posix
{
    private const int KindBits = 0xF000, RegularKind = 0x8000, Interrupted = 4;

    // Both systems' records fit in this many bytes. The offsets below are those of struct statx and of struct stat.
    private const int RecordSize = 256;

    private static int WouldBlock => OperatingSystem.IsLinux() ? 11 : 35;

    /// <summary>The device and the inode that a path leads to. Null if there is no such file, or the system does not say.</summary>
    public static (string Identity, bool IsRegular)? Status(string path)
    {
        const int fromWorkingFolder = -100, kindAndInode = 0x101;
        byte[] record = new byte[RecordSize];
        (string, bool) Of(long device, int inodeAt, int modeAt) =>
            ($"{device}:{BitConverter.ToUInt64(record, inodeAt)}", (BitConverter.ToUInt16(record, modeAt) & KindBits) == RegularKind);
        try
        {
            if (OperatingSystem.IsLinux() && StatX(fromWorkingFolder, path, 0, kindAndInode, record) == 0)
            {
                return Of(BitConverter.ToInt64(record, 136), inodeAt: 32, modeAt: 28);
            }

            bool isIntel = RuntimeInformation.ProcessArchitecture == Architecture.X64;
            return OperatingSystem.IsMacOS() && (isIntel ? IntelMacStat(path, record) : MacStat(path, record)) == 0
                ? Of(BitConverter.ToInt32(record, 0), inodeAt: 8, modeAt: 4)
                : null;
        }
        catch (EntryPointNotFoundException)
        {
            return null;
        }
    }

    /// <summary>Whether the caller opened this descriptor for us to write to. Those of .NET itself are marked to close on exec.</summary>
    public static bool IsInheritedForWriting(int descriptor)
    {
        const int getDescriptorFlags = 1, getStatusFlags = 3, accessBits = 3;
        return Control(descriptor, getDescriptorFlags) == 0 && (Control(descriptor, getStatusFlags) & accessBits) != 0;
    }

    /// <summary>Writes at the position that the descriptor shares with the shell, where a FileStream would keep one of its own.</summary>
    public static void Write(int descriptor, ReadOnlySpan<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            nint written = WriteSome(descriptor, bytes, bytes.Length);
            int error = Marshal.GetLastPInvokeError();
            if (written >= 0)
            {
                bytes = bytes[(int)written..];
            }
            else if (error == Interrupted || error == WouldBlock)
            {
                Thread.Sleep(1);
            }
            else
            {
                throw new IOException(Marshal.GetPInvokeErrorMessage(error));
            }
        }
    }

    [LibraryImport("libc", EntryPoint = "statx", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int StatX(int folder, string path, int flags, int wanted, [Out] byte[] record);

    [LibraryImport("libc", EntryPoint = "stat", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int MacStat(string path, [Out] byte[] record);

    [LibraryImport("libc", EntryPoint = "stat$INODE64", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int IntelMacStat(string path, [Out] byte[] record);

    [LibraryImport("libc", EntryPoint = "fcntl")]
    private static partial int Control(int descriptor, int command);

    [LibraryImport("libc", EntryPoint = "write", SetLastError = true)]
    private static partial nint WriteSome(int descriptor, ReadOnlySpan<byte> bytes, nint count);
}
