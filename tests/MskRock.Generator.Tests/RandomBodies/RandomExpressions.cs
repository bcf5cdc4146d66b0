namespace MskRock.Generator.Tests.RandomBodies;

/// <summary>Writes random C# expressions that are finite and throw nothing, but only thanks to their guards.</summary>
internal sealed class RandomExpressions(Random random, int dimension)
{
    /// <summary>The members that expressions and statements use.</summary>
    public const string Members = """
        const double Half = 1.0 / 2; static readonly float Tenth = 0.1f; double gain = 0.7; int two = 2, zero = 0; bool on = true;
        double Rate { get; } = -1.3; double Twice => 2 * gain; int Three => 3; double[] k = [0.3, -0.6, 0.9];
        static double Hill(double y) => y * y / (1 + y * y);
        double Ramp(double y,
            double top) { if (y < 0) return 0; y *= gain; for (int i = 0; i < two; i++) { if (y > top) return top; y += 0.1; } return y; }
        static void Split(double y, out double low, out double high) { low = Math.Min(y, 0); high = y - low; }
        static void Move(Span<double> into, int from, int to, double rate) { if (rate < 0) return; into[from] -= rate; into[to] += rate; }
        static (double, double) Order(double a, double b) => a < b ? (a, b) : (b, a);
        """;

    /// <summary>What can be read as a double, besides the state and the members.</summary>
    public List<string> Reals { get; } = [];

    /// <summary>Loop counters, which are valid indices.</summary>
    public List<string> Counters { get; } = [];

    /// <summary>Whether indices may be known only at run time, which keeps a body from being unrolled.</summary>
    public bool IsDynamic { get; set; }

    /// <summary>Without the runtime's own functions, a drift is held to the very bits of the user's method.</summary>
    public bool UsesOwnFunctions { get; init; }

    private string[] Functions => UsesOwnFunctions ? ["Sin", "Cos", "Tanh", "Atan", "Abs"] : ["Asinh", "Atan", "Abs"];

    public string Pick(params Func<string>[] choices) => choices[random.Next(choices.Length)]();

    public string Pick(params string[] choices) => choices[random.Next(choices.Length)];

    public string Index() => Counters.Count > 0 && random.Next(2) == 0 ? Pick([.. Counters])
        : IsDynamic && random.Next(6) == 0 ? "two"
        : $"{random.Next(dimension)}";

    public string Real(int depth) => depth <= 0 ? Leaf() : Pick(
        () => $"({Real(depth - 1)} {Pick("+", "-")} {Real(depth - 1)})",
        () => $"({Real(depth - 1)} {Pick("+", "-", "*")} {Pick(Parameter, Integer)})",
        () => $"({Real(depth - 1)} * Hill({Real(depth - 1)}))",
        () => $"(-{Real(depth - 1)} / (1.5 + Math.Abs({Real(depth - 1)})))",
        () => $"({Condition(depth - 1)} ? {Real(depth - 1)} : {Pick(() => Real(depth - 1), Integer)})",
        () => $"Math.{Pick(Functions)}({Real(depth - 1)})",
        () => $"Math.{Pick("Min", "Max")}({Real(depth - 1)}, {Real(depth - 1)})",
        () => $"Ramp({Real(depth - 1)}, {Leaf()})",
        () => Guarded(Leaf()),
        () => $"({State()} switch {{ < -0.5 => {Leaf()}, > 0.25 and < 1.25 => {Real(depth - 1)}, _ => 1 }})",
        Leaf);

    // Each comparison has an offset, so that rounding cannot break a tie.
    public string Condition(int depth) => depth <= 0 ? $"{State()} {Pick("<", ">=")} {Parameter()} - 0.0137" : Pick(
        () => $"{Real(depth - 1)} + 0.0137 {Pick("<", "<=", ">", ">=")} {Real(depth - 1)}",
        () => $"({Condition(depth - 1)} {Pick("&&", "||", "&", "^", "==")} ({Condition(depth - 1)}))",
        () => $"!({Condition(depth - 1)})",
        () => $"({Pick("on", "two < 1", $"{Index()} % 2 == 0")} {Pick("&&", "||")} {Condition(depth - 1)})",
        () => Pick("on", "!on", $"{Index()} == two"));

    private string State() => $"x[{Index()}]";

    private string Leaf() => Pick(State, State, () => Reals.Count == 0 ? State() : Pick([.. Reals]), () => $"(double){Parameter()}");

    private string Parameter() =>
        Pick("Half", "Tenth", "gain", "Rate", "Twice", "0.25", "(Tenth * Three)", $"k[{Index()} % 3]", "(1f / Three)");

    private string Integer() => Pick("(1 / 2)", "(Three / two)", "(-Three % two)", $"({Index()} % 2)", "(int)Twice", "(two - Three)");

    private string Guarded(string value) => Pick(
        $"({value} > 0.01 ? Math.Sqrt({value}) : 0)",
        $"(Math.Abs({value}) > 0.51 ? 1 / {value} : {value})",
        $"({value} > 1e9 ? k[two + 1] + 1 / zero : {value})",
        Counters.Count == 0 ? value : $"({Counters[^1]} > 0 ? x[{Counters[^1]} - 1] : {value})");
}
