using System.Reflection;

namespace MskRock.Networks.Tests.Jumps;

/// <summary>The models of the tests of exact jumps. One build serves them all.</summary>
internal static class JumpModels
{
    public const string Saturated = "S=5; =>S; 5; S=>; 10*S/(0.2+S)";
    public const string Outbreak = "S + I => 2 I; S*I/1000\nI => R; 0.1*I\nS = 999; I = 1; R = 0";
    public const string GeneAboveAChain = "Off => On; 0.1*Off; On => Off; 0.3*On; Off = 1; On = 0\nOn => On + M; 200*On; M => ; M; M => M + P; 5*M\n"
        + "P => Q; P; Q => R; Q; R => S; R; S => T; S; T => U; T; U => ; U";

    public const string BirthAndDeath = "=> A; b; A => ; A; A = 0; b = 10";
    public const string Pump = "A => B; 5; A = 3";
    public const string Backwards = "=> A; b - A; A = 30; b = 10";
    public const string Fractions = "A => 0.1 B; A; 0.3 B => ; 1000*go; A = 9; go = 0; at time > 50: go = 1";
    public const string Pole = "=> A; 1; bad: => B; 1/(3 - A); A = 0";
    public const string Pulse = "=> A; piecewise(k, time > 2 && time < 2.001, 0); k = 5000";
    public const string Wave = "=> A; 10*(1 + sin(time))";
    public const string Spike = "=> A; 2000*exp(-((time - 3.3)/0.002)^2)";
    public const string Ruled = "=> A; y; y' = -k*y; y = 20; k = 1";
    public const string Integral = "A => ; A; A = 20; y' = A; y = 0";
    public const string Division = "=> A; 10*v; v' = v; v = 1; A = 0; split: at v >= 2: v = 1, A = A/2";
    public const string Threshold = "=> A; 1; A = 0; full: at A == 5: A = 0";
    public const string Doses = "A => ; 0.5*A; A = 0; next = 1; dose: at time >= next: A = A + 10, next = next + 1";
    public const string Delayed = "=> A; 1; => B; go; go = 0; at 2 after A >= 1: go = 10";
    public const string Overdrawn = "=> A; 1; A = 0; take: at time > 1: A = A - 100";
    public const string Clocked = "=> A; 1; A = 0; late: at time > 2 + A: A = 100";

    /// <summary>Too large for lanes: 120 kinds of molecule bind and leave one hub, each at rates of its own.</summary>
    public static readonly string Hub = "H = 200; => Z; 4; Z => ; 8*Z/(1 + Z); 2 W => ; 0.01*W*(W - 1); W = 7; => N; 0.3; count: at N >= 1: N = 0\n" + string.Concat(
        Enumerable.Range(0, 120).Select(k => $"A{k} + H => B{k} + H; {1 + (k % 7)}e-3*A{k}*H; B{k} => A{k}; {1 + (k % 3)}*B{k}; A{k} = {(k < 3 ? 100 : 1)}\n"))
        + "=> H; 200; H => ; H";

    private static readonly string[] All = [.. typeof(JumpModels).GetFields(BindingFlags.Public | BindingFlags.Static).Select(field => (string)field.GetValue(null)!)];
    private static readonly Lazy<Build> Built = new(() => Build.Of([.. All.Select((text, k) => new ModelFile($"/project/{k}.ant", text))], Toolchain.Jumps));

    public static SolverOptions Options { get; } = new() { Seed = 1, MaxDegreeOfParallelism = 1, OnWarning = _ => { } };

    public static INetwork Create(string model) => Built.Value.Create(Array.IndexOf(All, model));

    public static Ensemble Run(this INetwork network, double end, long paths, SolverOptions? options = null) =>
        network.SolveEnsemble(network.InitialState, 0, end, paths, options ?? Options);

    /// <summary>Holds a species at the end to its exact mean and variance, within four standard errors.</summary>
    /// <param name="ensemble">The run.</param>
    /// <param name="species">Its id.</param>
    /// <param name="mean">The exact mean.</param>
    /// <param name="variance">The exact variance.</param>
    /// <param name="kurtosis">At least that of the exact law.</param>
    public static void Has(this Ensemble ensemble, string species, double mean, double variance, double kurtosis = 4)
    {
        int i = ensemble.Names.ToList().IndexOf(species);
        (double ofMean, double ofVariance) = (4 * Math.Sqrt(variance / ensemble.Paths), 4 * variance * Math.Sqrt((kurtosis - 1) / ensemble.Paths));
        Assert.True(ensemble.Grid is null || ensemble.Accuracy!.Verdict == Verdict.Verified, $"{ensemble.Accuracy} {ensemble.Grid}");
        Assert.InRange(ensemble.Mean(^1)[i], mean - ofMean, mean + ofMean);
        Assert.InRange(Math.Pow(ensemble.StandardDeviation(^1)[i], 2), variance - ofVariance, variance + ofVariance);
    }
}
