using System.Globalization;
using System.Text;
using MskRock.Cli.Commands;
using MskRock.Cli.Messages;

// The tool reads the current folder and the environment, which all tests share.
[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace MskRock.Cli.Tests;

public sealed record Reply(int Status, string Output, string Error)
{
    public byte[] Bytes { get; init; } = [];

    public string[] Header => Output.Split('\n')[0].Split(',');

    public double[] Column(string name) =>
    [
        .. Output.TrimEnd().Split('\n').Skip(1)
            .Select(row => double.Parse(row.Split(',')[Array.IndexOf(Header, name)], CultureInfo.InvariantCulture)),
    ];
}

/// <summary>Runs the tool in this process, in a new folder that holds births.ant. The cache lasts as long as the build.</summary>
public abstract class Workspace : IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory("mskrock").FullName;

    protected Workspace()
    {
        Environment.SetEnvironmentVariable("MSKROCK_CACHE", Path.Combine(AppContext.BaseDirectory, "cache"));
        Directory.SetCurrentDirectory(folder);
        File.Copy(Path.Combine(AppContext.BaseDirectory, "births.ant"), "births.ant");
    }

    public void Dispose()
    {
        Directory.SetCurrentDirectory(AppContext.BaseDirectory);
        Directory.Delete(folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    protected static Reply Try(string line, bool isInteractive = false, StringWriter? error = null, CancellationToken cancellation = default)
    {
        using var bytes = new MemoryStream();
        using var output = new StreamWriter(bytes) { AutoFlush = true };
        error ??= new StringWriter();
        var terminal = new Terminal(output, error, isInteractive) { OutputBytes = bytes, ShowsOutput = isInteractive };
        int status = Tool.Run(line.Split(' '), terminal, cancellation);
        return new(status, Encoding.UTF8.GetString(bytes.ToArray()), error.ToString()) { Bytes = bytes.ToArray() };
    }

    protected static Reply Run(string line)
    {
        Reply reply = Try(line);
        Assert.True(reply.Status == 0, reply.Error);
        return reply;
    }

    /// <summary>The command must fail with no output, and end with one line that has the expected text.</summary>
    protected static void Refuses(string line, string expected, int status = 1)
    {
        Reply reply = Try(line);
        string last = reply.Error.TrimEnd().Split('\n')[^1];
        Assert.StartsWith("error: ", last, StringComparison.Ordinal);
        Assert.Contains(expected, last, StringComparison.Ordinal);
        Assert.Equal((status, ""), (reply.Status, reply.Output));
    }
}
