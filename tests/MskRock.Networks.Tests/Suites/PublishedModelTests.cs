using System.Xml.Linq;
using Microsoft.CodeAnalysis;
using Xunit.Abstractions;

namespace MskRock.Networks.Tests.Suites;

public sealed class PublishedModelTests(ITestOutputHelper output)
{
    /// <summary>Each sum is a conserved moiety, whose total the file's initial state gives.</summary>
    [SkippableTheory]
    [InlineData("proctor2005", 1, 1, "ATP ADP", 11_000)]
    [InlineData("kholodenko1999", 6.02214076e14, 60, "[PLCg] [RPLCg] [RPLCgP] [PLCgP] [PLCgl]", 105)]
    [InlineData("schoeberl2002", 1, 1, "x44 x46 x73", 40_000)]
    [InlineData("multistate", 1, 2, "S2 S4 S6 S7", 1160)]
    [InlineData("egfr_net", 1, 0.2, "Sos(", 62_000)]
    public void ModelsBuildAndRun(string name, double systemSize, double end, string sum, double total)
    {
        Skip.If(name == "egfr_net" && !Folders.RunsWholeSuites, "Its 3749 reactions take long to compile. Set MSKROCK_WHOLE_SUITE=1.");
        string path = Path.Combine(Folders.Suite("published"), name + ".xml");
        var build = Build.Of([ModelFile.Load(path)]);
        Assert.Equal(systemSize == 1 ? [] : ["MSK111"], build.Diagnostics.Where(d => d.Severity >= DiagnosticSeverity.Warning)
            .Select(d => d.Id));
        JitLimits.AssertEveryMethodIsOptimized(build.Assembly);

        INetwork network = build.Create().With("SystemSize", systemSize);
        Ensemble ensemble = network.SolveEnsemble(network.InitialState, 0, end, 8, new SolverOptions { StepSize = end / 500 });
        output.WriteLine($"{name}: fast [{string.Join(' ', network.FastReactions())}]. {ensemble}");
        Assert.Equal(0, ensemble.FailedPaths);
        Assert.Contains(ensemble.StandardDeviation(^1).ToArray(), spread => spread > 0);
        Close.To(total, Members(sum, path).Sum(one => network.Evaluate(one, end, ensemble.Mean(^1))), 1e-9);
    }

    /// <summary>A list of ids, or else a molecule as BioNetGen writes it, once for each time that a species' name holds it.</summary>
    private static IEnumerable<string> Members(string sum, string path) => !sum.EndsWith('(')
        ? sum.Split(' ')
        : XDocument.Load(path).Descendants().Where(element => element.Name.LocalName == "species").SelectMany(species =>
            Enumerable.Repeat((string)species.Attribute("id"), ((string)species.Attribute("name")).Split(sum).Length - 1));
}
