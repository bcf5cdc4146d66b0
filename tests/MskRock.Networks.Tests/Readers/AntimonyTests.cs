namespace MskRock.Networks.Tests.Readers;

/// <summary>The meaning of Antimony, as its reference manual and libSBML's infix syntax give it.</summary>
public sealed class AntimonyTests
{
    [Fact]
    public void FormulasFollowTheInfixSyntax()
    {
        (string Formula, double Value)[] table =
        [
            ("1 + 2*3 - 4/8", 6.5), ("7 - 2 - 1", 4), ("8/4/2", 1), ("-2^2", -4), ("2^-1", 0.5), ("2^3^2", 512), ("- -3", 3), ("1/2", 0.5),
            ("-7 % 3", -1), ("1.5E+2 + .5 + 2.", 152.5), ("3.3 mM * 2 seconds", 6.6), ("(1 +\n 2)", 3), ("1 + \\\n 2", 3),
            ("log(exponentiale)", 1), ("log(2, 8)", 3), ("log10(1000)", 3), ("ln(1)", 0), ("sqrt(16) + sqr(3)", 13), ("root(3, 27)", 3),
            ("pow(2, 5) + ceil(0.2)", 33), ("asin(1)", Math.PI / 2), ("acoth(2)", Math.Log(3) / 2), ("avogadro", 6.02214179e23),
            ("1 < 2 < 3", 1), ("3 > 2 > 2", 0), ("1 != 2 && !(1 >= 2)", 1), ("true || true && false", 0), ("not false and 1 == 1", 1),
            ("piecewise(5, time > 20, 8, 1 < 100, 15)", 8), ("max(1, 7, 3) - min(4, 2)", 5), ("-inf", double.NegativeInfinity),
        ];
        INetwork network = Build.Network(string.Join('\n', table.Select((row, index) => $"v{index} = {row.Formula}")));
        Assert.All(table, (row, index) => Close.To(row.Value, network.AtStart($"v{index}")));
    }

    [Fact]
    public void ReactionsTakeEveryForm()
    {
        INetwork network = Build.Network("""
            /* Every form
               of a reaction. */
            model *forms(A, k)
              J0: A + 2 B => 3C; k*A   # a name, and stoichiometries
              => A; 5;                 // no reactants
              0.5 B => ; 8
              J1: $E + A => n D;
              J1 = k*E
              const F
              F => D; 1
              i0: E -o J1
              A = 10; B = 20; E = 3; F = 1; k = 2; n = 4
            end
            """);

        Assert.Equal(["A", "B", "C", "E", "D", "F"], network.Species());
        Close.To([-20 + 5 - 6, -40 - 4, 60, 0, 24 + 1, 0], network.Drift(network.InitialState.ToArray(), 5));
        Assert.Equal(8, network.AtStart("_J1"));
    }

    [Fact]
    public void SpeciesAreConcentrationsUnlessDeclaredOtherwise()
    {
        INetwork network = Build.Network("""
            compartment cell = 4, nucleus = cell/8
            species A in cell = 3, $B in nucleus
            substanceOnly species N in cell
            J0 in nucleus: C => ; C
            D => ; D in cell
            B = 2/nucleus; N = 7; C = 6; D = 1
            seen := A + N
            """);

        Assert.Equal([12, 2, 7, 3, 4], network.InitialState.ToArray());
        Assert.Equal([3, 1.75, 10], [network.AtStart("[A]"), network.AtStart("[N]"), network.AtStart("seen")]);
    }

    [Fact]
    public void OrderDoesNotMatterButTheLastDefinitionWins()
    {
        INetwork network = Build.Network("pH = 7\nk1 = twice(pH)\npH = 8.25\nfunction twice(x)\n  2*x;\nend");
        Assert.Equal(16.5, network.AtStart("k1"));
    }

    [Fact]
    public void RulesHoldAtAllTimesAndInitialValuesOnlyAtTheStart()
    {
        INetwork network = Build.Network("""
            species S = 1
            S' = -S
            S => P; 1
            atStart = 2*S
            always := 2*S + time
            """);

        Close.To(Math.Exp(-1), network.At("S", 1), 1e-7);
        Close.To((2 * Math.Exp(-1)) + 1, network.At("always", 1), 1e-7);
        Assert.Equal(2, network.At("atStart", 1));
    }

    [Theory]
    [InlineData("model first; k = 1; end\nmodel second; k = 2; end", 2)]
    [InlineData("model *first(); k = 1; end\nmodel second(); k = 2; end", 1)]
    public void TheMainModelIsTheMarkedOneOrElseTheLast(string text, double expected) =>
        Assert.Equal(expected, Build.Network(text).AtStart("k"));

    [Fact]
    public void WhatLibAntimonyWritesAroundAModelIsAccepted()
    {
        var build = Build.Of("""
            // Created by libAntimony v2.14.0
            function rate(k, s)
              k*s;
            end

            rate is "Mass action"

            model *Decay()
              compartment cell;
              species S in cell, $P in cell;
              v1: S => $P; cell*rate(k, S);
              S = 3/cell; P = 0; cell = 2; cell has volume; k = 0.5; k has per_second;
              const cell, k;
              unit volume = 1e-3 litre;
              unit per_second = 1 / second;
              unit substance = item;
              S is "A &quot;name&quot;; k = 9";
              S identity "http://identifiers.org/chebi/CHEBI:17234",
                         "http://identifiers.org/kegg.compound/C00293"
              v1.sboTerm = SBO:0000179
              model creator1.givenName "Ada"
              model notes ```
                k = 9
              ```
            end

            Decay is "A model of decay"
            """);

        Assert.Empty(build.Diagnostics);
        Close.To(3 * Math.Exp(-1), build.Create().At("S", 2), 1e-7);
    }
}
