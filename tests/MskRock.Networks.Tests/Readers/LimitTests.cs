using static MskRock.Networks.Tests.Harness.Sbml;

namespace MskRock.Networks.Tests.Readers;

/// <summary>Nothing in a file may overflow the compiler's stack or keep it busy for ever.</summary>
public sealed class LimitTests
{
    private static readonly Dictionary<string, Func<string>> Files = new()
    {
        ["characters in a file"] = () => "#" + new string(' ', 64_000_000),
        ["characters in an id"] = () => new string('k', 501) + " = 1",
        ["reactions"] = () => Lines(20_001, i => "A => B; 1"),
        ["species, parameters and compartments"] = () => Lines(20_002, i => $"k{i} = 1"),
        ["levels of nesting"] = () => "k = " + new string('(', 100_000),
        ["levels of nesting "] = () => "k = " + new string('-', 100_000),
        ["levels of nesting  "] = () => Level3(Decay(string.Concat(Enumerable.Repeat("<apply><minus/>", 100_000)))),
        ["levels of nesting   "] = () => "k = 1" + string.Concat(Enumerable.Repeat("^1", 100_000)),
        ["levels of nesting    "] = () => "k has " + new string('(', 100_000),
        ["levels of nesting, through definitions"] = () => Lines(10_000, i => $"k{i} := k{i + 1}"),
        ["operations in a row"] = () => "k := " + string.Join('+', Enumerable.Repeat("time", 100_000)),
        ["operations, with function calls expanded"] = () =>
            "function f0(x) x end\nk := f60(time)\n" + Lines(60, i => $"function f{i + 1}(x) f{i}(x + 1)*f{i}(2*x) end"),
    };

    public static TheoryData<string> Limits => [.. Files.Keys];

    [Theory]
    [MemberData(nameof(Limits))]
    public void FilesPastALimitAreRefused(string limit) =>
        Assert.Matches($"^MSK107 .* limit of [0-9,]+ {limit.Trim()}", Build.Error(Files[limit]()));

    [Fact]
    public void FilesJustWithinTheLimitsCompile()
    {
        INetwork network = Build.Network($"""
            nested := {new string('(', 990)}time{string.Concat(Enumerable.Repeat(" + 1)", 990))}
            {Lines(2000, i => $"k{i} := k{i + 1} + 1")}
            k2000 := time
            => A; nested + k0 + {string.Join('+', Enumerable.Repeat("time", 10_000))}
            """);
        Assert.Equal(991 + 2001 + 10_000, network.Evaluate("_J0", 1, [0]));
    }

    [Fact]
    public void SharedDefinitionsAreNotExpandedExponentially()
    {
        INetwork network = Build.Network("r0 := A\nA -> ; r100; A = 1\n" + Lines(100, i => $"r{i + 1} := (r{i} + r{i})*r{i}/2"));
        Close.To([-1], network.Drift([1], 1));
    }

    private static string Lines(int count, Func<int, string> line) => string.Join('\n', Enumerable.Range(0, count).Select(line));
}
