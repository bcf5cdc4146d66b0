using System.Diagnostics;
using MskRock.Cli.Files;

namespace MskRock.Cli.Tests;

public sealed class FileTests : Workspace
{
    private const string Quick = "run births.ant --until 1 --points 2 --step 0.5 --paths 16";

    [SkippableTheory]
    [InlineData("ln -s . here", "--csv here/births.ant", "is also an input")]
    [InlineData("ln births.ant twin", "--save twin", "is also an input")]
    [InlineData("mkdir -p a/b; ln -s a/b deep; ln -s ../../births.ant a/b/link", "--checkpoint deep/link", "is also an input")]
    [InlineData("mkdir -p a/b; ln -s a/b deep", "--csv deep/../../births.ant", "is also an input")]
    [InlineData("ln -s . here", "--csv new --save here/new", "is also the file of --csv")]
    [InlineData("ln -s new link", "--csv link --save new", "is also the file of --csv")]
    [InlineData("ln -s births.ant run.partial", "--checkpoint run", "run.partial, which is also an input")]
    [InlineData("true", "--checkpoint run --csv run.lock", "run.lock, which is also the file of --csv")]
    [InlineData("true", "--csv - --save /dev/fd/1", "is also the file of --csv")]
    [InlineData("mkfifo pipe", "--checkpoint pipe", "cannot be read back")]
    [InlineData("true", "--checkpoint -", "cannot be read back")]
    public void OneFileUnderTwoNamesIsRefused(string preparation, string options, string expected)
    {
        byte[] model = File.ReadAllBytes("births.ant");
        Shell(preparation);
        Refuses($"{Quick} {options}", expected, status: 2);
        Assert.Equal(model, File.ReadAllBytes("births.ant"));
    }

    [SkippableFact]
    public void AMergeKeepsItsShards()
    {
        Shell("ln -s . here");
        Run($"{Quick} --save shard");
        Refuses("merge shard --csv here/shard", "is also an input", status: 2);
    }

    [SkippableTheory]
    [InlineData("--csv /dev/stderr 2>>log")]
    [InlineData("--csv /dev/fd/1 >>log")]
    [InlineData("--csv /dev/fd/7 7>>log")]
    [InlineData("--csv log 2>>log")]
    public void AStreamIsAppendedTo(string options)
    {
        string table = Run($"{Quick} --csv -").Output;
        Shell($"echo earlier >log; mskrock {Quick} {options}");
        Assert.StartsWith("earlier\n", File.ReadAllText("log"), StringComparison.Ordinal);
        Assert.EndsWith(table, File.ReadAllText("log"), StringComparison.Ordinal);
    }

    [SkippableFact]
    public void TheShellGoesOnWhereAStreamEnded()
    {
        string table = Run($"{Quick} --csv -").Output;
        Shell($"{{ echo earlier >&7; mskrock {Quick} --csv /dev/fd/7; echo later >&7; }} 7>log");
        Assert.Equal($"earlier\n{table}later\n", File.ReadAllText("log"));
    }

    [SkippableFact]
    public void AStreamThatTheCallerDidNotOpenIsRefused()
    {
        Skip.If(OperatingSystem.IsWindows());
        using FileStream own = File.Create("own");
        Refuses($"{Quick} --csv /dev/fd/{own.SafeFileHandle.DangerousGetHandle()}", "is not open for writing");
    }

    [SkippableFact]
    public async Task ANamedPipeStaysOne()
    {
        Shell("mkfifo pipe");
        Task<string> reader = Task.Run(() => Shell("cat pipe"));
        Run($"{Quick} --csv pipe");
        Assert.Equal(Run($"{Quick} --csv -").Output, await reader);
        Shell("test -p pipe");
    }

    [SkippableFact]
    public void LinksAndPermissionsStay()
    {
        Shell("echo earlier >private; chmod 600 private; ln -s private table; ln -s elsewhere checkpoint");
        Run($"{Quick} --csv table --checkpoint checkpoint");
        Assert.StartsWith("-rw-------", Shell("test -L table; test -L checkpoint; ls -l private"), StringComparison.Ordinal);
        Assert.StartsWith("time,", File.ReadAllText("private"), StringComparison.Ordinal);
        Assert.Equal(16, Ensemble.Load("elsewhere").Paths);
    }

    [SkippableFact]
    public void LinksInACircleAreRefused()
    {
        Shell("ln -s a b; ln -s b a");
        Refuses($"{Quick} --csv a", "in a circle");
    }

    [Fact]
    public void AnEnsembleCanBePipedButNotShown()
    {
        Assert.Equal(16, Ensemble.Load(new MemoryStream(Run($"{Quick} --save -").Bytes)).Paths);
        Assert.Contains("binary data to the screen", Try($"{Quick} --save -", isInteractive: true).Error, StringComparison.Ordinal);
        Assert.False(File.Exists("-"));
    }

    [SkippableFact]
    public void AnOutputThatFailsDoesNotCostTheOthers()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "Only Linux has a device that is always full.");
        Reply reply = Try($"{Quick} --save /dev/full --csv table");
        Assert.Equal(1, reply.Status);
        Assert.Contains("error: --save /dev/full could not be written", reply.Error, StringComparison.Ordinal);
        Assert.Equal(3, File.ReadAllLines("table").Length);
    }

    [Fact]
    public void ASignalTakesTheDraftAwayAtOnce()
    {
        using var signal = new CancellationTokenSource();
        File.WriteAllText("table", "earlier");
        void Interrupted(Stream draft)
        {
            Assert.Equal(3, Directory.GetFiles(".").Length);
            signal.Cancel();
            Assert.Equal(2, Directory.GetFiles(".").Length);
        }

        Assert.ThrowsAny<IOException>(() => OutputFile.Replace("table", Interrupted, signal.Token));
        Assert.Equal("earlier", File.ReadAllText("table"));
    }

    /// <summary>Runs a script that must succeed, in which mskrock is a process of its own, and returns its output.</summary>
    private static string Shell(string script)
    {
        Skip.If(OperatingSystem.IsWindows(), "This needs a Unix shell.");
        string host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        string tool = Path.Combine(AppContext.BaseDirectory, "MskRock.Cli.dll");
        string[] arguments = ["-ec", $"host=$1 tool=$2; mskrock() {{ \"$host\" \"$tool\" \"$@\"; }}; {script}", "sh", host, tool];
        var start = new ProcessStartInfo("sh", arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        using Process shell = Process.Start(start)!;
        (string output, string error) = (shell.StandardOutput.ReadToEnd(), shell.StandardError.ReadToEnd());
        shell.WaitForExit();
        Assert.True(shell.ExitCode == 0, error);
        return output;
    }
}
