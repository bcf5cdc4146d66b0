extern alias generator;

using System.Reflection;
using generator::MskRock.Generator.Networks;
using generator::MskRock.Generator.Networks.Description;
using generator::MskRock.Generator.Networks.Input;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace MskRock.Networks.Tests.Readers;

/// <summary>A model can be read, and its faults told, without the compiler.</summary>
public sealed class RemarkTests
{
    [Fact]
    public void ReadersAndEquationsCompileWithoutRoslyn()
    {
        string[] folders =
        [
            "Support", "Ir", "Algebra", "Networks/Description", "Networks/Antimony", "Networks/Sbml", "Networks/Input",
            "Networks/Equations", "Networks/Splitting",
        ];
        string root = Path.Combine(Repository.Root, "generator", "MskRock.Generator");
        IEnumerable<string> linked = File.ReadAllText(Path.Combine(root, "MskRock.Generator.csproj")).Split('"', ';')
            .Where(part => part.EndsWith(".cs", StringComparison.Ordinal));
        IEnumerable<SyntaxTree> trees = folders.SelectMany(folder => Directory.GetFiles(Path.Combine(root, folder), "*.cs"))
            .Concat(linked.Select(path => Path.Combine(root, path)))
            .Select(path => CSharpSyntaxTree.ParseText(File.ReadAllText(path), path: path))
            .Append(CSharpSyntaxTree.ParseText(
                "global using System; global using System.Collections.Generic; global using System.IO; global using System.Linq; "
                + "global using System.Threading;"));
        IEnumerable<MetadataReference> framework = Toolchain.Compile("").References
            .Where(reference => Path.GetFileName(reference.Display).StartsWith("System.", StringComparison.Ordinal));

        var alone = CSharpCompilation.Create("Alone", trees, framework, new(OutputKind.DynamicallyLinkedLibrary));
        Assert.Empty(alone.GetDiagnostics().Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error));
    }

    [Fact]
    public void ARemarkHasAnIdASeverityATextAndAPosition()
    {
        Remark remark = Assert.Throws<ModelException>(() => ModelReader.Read("k = 1\n  x := delay(k, 1)")).Remark;
        Assert.Equal(("MSK103", Severity.Error, new Position(2, 8)), (remark.Id, remark.Severity, remark.Position));
        Assert.StartsWith("MskRock does not support delays.", remark.Text, StringComparison.Ordinal);
    }

    [Fact]
    public void TheCompilerKnowsEveryKindWithItsSeverity()
    {
        IEnumerable<RemarkKind> kinds = typeof(NetworkDiagnostics).GetFields(BindingFlags.Public | BindingFlags.Static)
            .Select(field => (RemarkKind)field.GetValue(null));
        Assert.All(kinds, kind =>
        {
            DiagnosticDescriptor known = NetworkDescriptors.ToFinding(new Remark(kind, null, ["a", "b", "c", "d"]), null).Descriptor;
            Assert.Equal((kind.Id, kind.Severity.ToString()), (known.Id, known.DefaultSeverity.ToString()));
        });
    }
}
