using static MskRock.Networks.Tests.Harness.Sbml;

namespace MskRock.Networks.Tests.Generated;

public sealed class SetValueTests
{
    private const string Premised = """
        => X; (b - d)*X
        A -> B; 10*A - 10*B^n
        => P; 10*X^m
        S + I => 2 I; 0.5*S*I/(K + S + I)
        V => ; 0.001*V*V
        => H; X^h/(1 + X^h)
        c Y => Z; k*Y*(Y - 1)
        X = 1; A = 1; B = 1; S = 5; I = 5; V = v0; Y = 9
        b = 2; d = 2*half; half = 0.5; n = 0; m = 2; K = 1; v0 = 1; h = 2; c = 2; k = 1
        """;

    private static readonly Lazy<Build> Shared = new(() => Build.Of(Premised));
    private static readonly SolverOptions OneStep = new() { StepSize = 1e-3, OnWarning = _ => { } };

    [Theory]
    [InlineData("d", 3)]
    [InlineData("half", 1.5)]
    [InlineData("n", 1)]
    [InlineData("m", 1)]
    [InlineData("K", 0)]
    [InlineData("v0", -50)]
    [InlineData("c", 1)]
    public void AValueThatChangesTheEquationsFormIsRefusedByName(string name, double value)
    {
        INetwork model = Shared.Value.Create().With("k", 2).With(name, value);
        string expected = FormattableString.Invariant($"With {name} = {value}, ");
        Assert.StartsWith(expected, Assert.Throws<InvalidOperationException>(() => Solve(model)).Message, StringComparison.Ordinal);
        Assert.Throws<InvalidOperationException>(() => model.StepOnce(1, [.. model.InitialState], new double[7]));

        // The rate equations have the same form whatever the values.
        Solve(model.WithoutNoise());
    }

    [Theory]
    [InlineData("d", 2)]
    [InlineData("k", 0)]
    [InlineData("m", 2.5)]
    [InlineData("h", 1)]
    [InlineData("K", 1e-9)]
    [InlineData("v0", 0)]
    [InlineData("c", 3)]
    public void OtherValuesNeedNoOtherBuild(string name, double value) =>
        Assert.Equal(2, Solve(Shared.Value.Create().With(name, value)).Paths);

    [Fact]
    public void ValuesAreJudgedTogether() => Assert.Equal(2, Solve(Shared.Value.Create().With("d", 3).With("b", 4)).Paths);

    [Fact]
    public void ASpeciesThatStartsBelowZeroKeepsItsSignInAPower() =>
        Close.To([10 - (0.01 * 400)], Build.Network("=> V; 10\nV => ; 0.01*V^2\nV = -20").Drift([-20], 2));

    [Fact]
    public void ALawsOwnParameterIsAProperty()
    {
        const string own =
            "<listOfLocalParameters><localParameter id='k' value='1'/><localParameter id='x' value='4'/></listOfLocalParameters>";
        var build = Build.Of(Level3(Decay(Apply("times", "k", "x", "J_x"), locals: own)
            + "<listOfParameters><parameter id='J_x' value='1'/></listOfParameters>"));
        Close.To([-4], build.Create().Drift([10], 1));
        Close.To([-30], build.Create().With("J_k", 2).With("J_x", 3).With("J_x_", 5).Drift([10], 1));
        Assert.Equal(2, build.Create().With("J_k", 2).AtStart("J.k"));

        Assert.Contains(Solve(build.Create().With("k", 7)).Warnings, warning =>
            warning.Contains("J has its own k: set J_k", StringComparison.Ordinal));
        Assert.DoesNotContain(Solve(build.Create().With("J_k", 7)).Warnings, warning =>
            warning.Contains("no effect", StringComparison.Ordinal));
    }

    [Fact]
    public void AnEventMaySetAndReadInfinity()
    {
        INetwork model = Build.Network("""
            A = 10; A => ; A; off = inf; k = 0; was = 0; late = 0
            at A < 5 && off == inf: off = time + 1, was = 1/off
            at time > off: k = 1, late = inf
            at late > 1e200: was = was + 2
            """).WithoutNoise();
        Solution path = model.Solve(model.InitialState, 0, 2, new SolverOptions { StepSize = 1e-4, SaveAt = [1.69, 1.70] });
        Assert.Equal([0, 1], [model.Evaluate("k", 1.69, path.State(0)), model.Evaluate("k", 1.70, path.State(1))]);
        Assert.Equal(1 + System.Math.Log(2), model.Evaluate("off", 2, path.Final), 1e-3);
        Assert.Equal(2, model.Evaluate("was", 2, path.Final));
    }

    private static Ensemble Solve(INetwork model) => model.SolveEnsemble(model.InitialState, 0, 1e-3, 2, OneStep);
}
