using System.Globalization;
using System.Text.RegularExpressions;

namespace MskRock.Cli.Files;

/// <summary>Where a path leads, however it is spelt.</summary>
/// <param name="Target">The full path, with every link followed.</param>
/// <param name="Identity">Equal for two paths to one file, also for one that is yet to be made.</param>
/// <param name="Descriptor">The stream of this process that the path names or that is writing to the file, if there is one.</param>
/// <param name="IsDevice">Whether something other than a plain file is there, such as a named pipe or /dev/null.</param>
internal sealed partial record Place(string Target, string Identity, int? Descriptor, bool IsDevice)
{
    public const int StandardOutput = 1, StandardError = 2;
    private const int MostLinks = 40;

    public static Place Of(string path)
    {
        int links = 0;
        string full = OperatingSystem.IsWindows() ? Path.GetFullPath(path) : Path.Combine(Environment.CurrentDirectory, path);
        string target = Follow(full, ref links);
        int? named = DescriptorAt(target);
        if (Posix.Status(target) is var (identity, isRegular))
        {
            int?[] streams = isRegular ? [StandardOutput, StandardError] : [];
            return new(target, identity, named ?? Array.Find(streams, each => Posix.Status($"/dev/fd/{each}")?.Identity == identity), !isRegular);
        }

        // Names that differ only in case are one file on the usual disks of macOS and Windows.
        string folder = Path.GetDirectoryName(target) ?? target, name = $"{Posix.Status(folder)?.Identity ?? folder}/{Path.GetFileName(target)}";
        return new(target, OperatingSystem.IsLinux() ? name : name.Normalize().ToUpperInvariant(), named, LooksLikeADevice(target));
    }

    // Where the system does not say, an empty file may be a device, and has nothing to lose by being taken for one.
    private static bool LooksLikeADevice(string target) => OperatingSystem.IsWindows()
        ? target.StartsWith(@"\\.\", StringComparison.Ordinal)
        : new FileInfo(target) is { Exists: true, Length: 0 };

    /// <summary>Goes name by name, as the system does: after a link, ".." is the parent of its target.</summary>
    private static string Follow(string path, ref int links)
    {
        string reached = Path.GetPathRoot(path)!;
        foreach (string name in path[reached.Length..].Split([Path.DirectorySeparatorChar, '/'], StringSplitOptions.RemoveEmptyEntries))
        {
            string next = Path.GetFullPath(Path.Combine(reached, name));
            reached = DescriptorAt(next) is not null || new FileInfo(next).LinkTarget is not { } link ? next
                : ++links <= MostLinks ? Follow(Path.Combine(reached, link), ref links)
                : throw new IOException($"The links at '{next}' go round in a circle.");
        }

        return reached;
    }

    private static int? DescriptorAt(string path) => DescriptorPath().Match(path) is { Success: true } match
        && (!match.Groups["process"].Success || match.Groups["process"].Value == $"{Environment.ProcessId}")
            ? int.Parse(match.Groups["number"].Value, CultureInfo.InvariantCulture)
            : null;

    [GeneratedRegex(@"^/(dev|proc/(?<process>[0-9]+)(/task/[0-9]+)?)/fd/(?<number>[0-9]{1,9})$")]
    private static partial Regex DescriptorPath();
}
