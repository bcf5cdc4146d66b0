using System.Diagnostics;

namespace MskRock.Benchmarks.Timing;

/// <summary>A child process with piped input and output. Its errors go to ours.</summary>
internal sealed class Child : IDisposable
{
    private readonly Process process;

    private Child(string program, IEnumerable<string> arguments, bool withoutAvx512 = false)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardInput = true, RedirectStandardOutput = true };
        if (withoutAvx512)
        {
            start.Environment["DOTNET_EnableAVX512"] = "0";
        }

        process = Process.Start(start)!;
    }

    public static Child Of(string program) => new(program, []);

    /// <summary>Starts this program afresh.</summary>
    public static Child OfSelf(string[] arguments, bool withoutAvx512 = false)
    {
        string host = Environment.ProcessPath!;
        string[] assembly = Path.GetFileNameWithoutExtension(host) == "dotnet" ? [typeof(Child).Assembly.Location] : [];
        return new Child(host, [.. assembly, .. arguments], withoutAvx512);
    }

    public static string Run(string program, string[] arguments, string? input = null)
    {
        using var child = new Child(program, arguments);
        if (input is not null)
        {
            child.Send(input);
        }

        return child.Finish();
    }

    public void Send(string line) => process.StandardInput.WriteLine(line);

    public string Receive() => process.StandardOutput.ReadLine() ?? throw Failure();

    /// <summary>Waits for the end, and returns the rest of the output.</summary>
    public string Finish()
    {
        process.StandardInput.Close();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? output : throw Failure();
    }

    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.Dispose();
    }

    private InvalidOperationException Failure() =>
        new($"'{process.StartInfo.FileName} {string.Join(' ', process.StartInfo.ArgumentList)}' failed.");
}
