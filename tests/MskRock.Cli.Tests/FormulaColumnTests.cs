namespace MskRock.Cli.Tests;

public sealed class FormulaColumnTests : Workspace
{
    private const string Binding = "run binding.ant --until 1 --points 2 --paths 64";

    public FormulaColumnTests() => File.WriteAllText("binding.ant", "G => C; G; C => G; C; G = 600; C = 400");

    // Each part varies, and their sum does not.
    [Fact]
    public void AFormulaIsWorkedOutOnEachPath()
    {
        Reply reply = Run($"{Binding} --species G,G+C --sweep C=400,900 --csv -");
        Assert.Equal([1000, 1000, 1500, 1500], reply.Column("mean(G+C)"), (left, right) => Math.Abs(left - right) < 1e-8);
        Assert.InRange(reply.Column("sd(G)")[1], 10, 22);
        Assert.InRange(reply.Column("sd(G+C)")[1], 0, 1e-8);
    }

    [Fact]
    public void ACommaInAFormulaSplitsNeitherTheListNorTheTable()
    {
        const string start = "time,\"mean(max(G,C))\",\"sd(max(G,C))\",\"se(max(G,C))\",mean(C),sd(C),se(C)\n0,600,0,0,400,0,0\n";
        Assert.StartsWith(start, Run($"{Binding} --species max(G,C),C --save whole --csv -").Output, StringComparison.Ordinal);
        Assert.StartsWith(start, Run("merge whole --csv -").Output, StringComparison.Ordinal);
    }
}
