namespace MskRock.Networks.Tests.Readers;

public sealed class AntimonyErrorTests
{
    [Theory]
    [InlineData("x := delay(A, 1)", "delays")]
    [InlineData("0 = A - k", "algebraic rules")]
    [InlineData("rule1: 0 = A - k", "algebraic rules")]
    [InlineData("import \"other.ant\"", "imports")]
    [InlineData("M: other(A)", "submodels")]
    [InlineData("M.k = 3", "submodels")]
    [InlineData("A is C", "synonyms")]
    [InlineData("dna: --P1--G1--", "DNA strands")]
    [InlineData("x = normal(0, 1)", "the distribution 'normal'")]
    [InlineData("x = truncatedNormal(0, 1, 0, 2)", "the distribution 'truncatedNormal'")]
    [InlineData("A * k is C", "synonyms")]
    [InlineData("const operator P", "DNA strands")]
    [InlineData("x = 2*...", "DNA strands")]
    [InlineData("maximize J0", "flux balance objectives")]
    [InlineData("maximize 2*J0 + J0", "flux balance objectives")]
    [InlineData("goal: minimize -(J0)", "flux balance objectives")]
    public void UnsupportedFeaturesAreRefusedByName(string statement, string feature) =>
        Assert.StartsWith($"MSK103 line 2: MskRock does not support {feature}", Build.Error(After(statement)), StringComparison.Ordinal);

    [Theory]
    [InlineData("k = 0,5", "MSK102", "decimal point")]
    [InlineData("species C = 1,5", "MSK102", "decimal point")]
    [InlineData("k = 1e999", "MSK102", "not a number")]
    [InlineData("k = 1_000", "MSK102", "not a number")]
    [InlineData("k = 1.5D-3", "MSK102", "not a number")]
    [InlineData("B => A; 2k", "MSK102", "Write '*'")]
    [InlineData("function f(y) 2 y end", "MSK102", "Write '*'")]
    [InlineData("B => A; k B", "MSK102", "the end of the statement")]
    [InlineData("B => 0; k", "MSK102", "leaves that side of the arrow empty")]
    [InlineData("B <-> A; k", "MSK102", "'->' or '=>'")]
    [InlineData("B <=> A; k", "MSK102", "'->' or '=>'")]
    [InlineData("B → A; k", "MSK102", "U+2192")]
    [InlineData("k = 3 *", "MSK102", "the end of the file")]
    [InlineData("/* never closed", "MSK102", "no closing")]
    [InlineData("A is \"open\nk = 2 # \"", "MSK102", "on its line")]
    [InlineData("A is \"a \\\"b\\\"\"", "MSK102", "no escapes")]
    [InlineData("A is \"a\" k = 2", "MSK102", "the end of the statement")]
    [InlineData("A.mean = 1, k = 2", "MSK102", "the end of the statement")]
    [InlineData("k has mole/", "MSK102", "a unit")]
    [InlineData("pi = 3", "MSK102", "reserved word")]
    [InlineData("model open", "MSK102", "no 'end'")]
    [InlineData("end", "MSK102", "no 'model'")]
    [InlineData("J0: B => A; k", "MSK104", "already, on line 1")]
    [InlineData("compartment A", "MSK104", "cannot also be a compartment")]
    [InlineData("x = f(1)", "MSK104", "no function 'f'")]
    [InlineData("x = sin(1, 2)", "MSK104", "takes 1 argument")]
    [InlineData("B => A; kk*B", "MSK105", "'kk' has no value")]
    [InlineData("B => A;", "MSK105", "no rate law")]
    [InlineData("x := y; y := 2*x", "MSK106", "x → y → x")]
    [InlineData("x = x + 1", "MSK106", "x → x")]
    [InlineData("function f(y) g(y) end; function g(y) f(y) end; x = f(1)", "MSK106", "f → g → f")]
    public void MistakesAreReportedOnTheirLine(string statement, string id, string message)
    {
        string error = Build.Error(After(statement));
        Assert.StartsWith($"{id} line 2: ", error, StringComparison.Ordinal);
        Assert.Contains(message, error, StringComparison.Ordinal);
    }

    [Fact]
    public void StatementsOutsideTheModelAreNotDropped() =>
        Assert.StartsWith("MSK104 line 4: This is outside", Build.Error("model m\nk = 1\nend\nk = 2"), StringComparison.Ordinal);

    [Fact]
    public void AnEmptyFileIsAnError() => Assert.Contains("holds no model", Build.Error("# nothing\n"), StringComparison.Ordinal);

    [Theory]
    [InlineData("constraint A < 20")]
    [InlineData("constraint c: A < 20 && B > 0")]
    [InlineData("constraint: max(A, B) < 20")]
    [InlineData("A < -1")]
    [InlineData("A != 2")]
    [InlineData("J0 == 2")]
    [InlineData("-inf < A")]
    [InlineData("c0: 0 <= J0 <= 10")]
    public void ConstraintsGetAWarning(string statement) =>
        Assert.StartsWith("MSK112 line 2", Build.Describe(Assert.Single(Build.Of(After(statement)).Diagnostics)), StringComparison.Ordinal);

    private static string After(string statement) => "J0: A => B; k*A; A = 10; k = 1\n" + statement;
}
