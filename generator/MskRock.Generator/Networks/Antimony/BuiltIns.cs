using MskRock.Generator.Networks.Description;

namespace MskRock.Generator.Networks.Antimony;

/// <summary>
/// Antimony's constants and functions: MathML's names, and the short forms of libSBML's infix syntax. A file that defines one of the
/// short functions or the capitalized constants for itself means its own.
/// </summary>
internal sealed class BuiltIns
{
    private static readonly HashSet<string> Distributions =
    [
        "normal", "uniform", "bernoulli", "binomial", "cauchy", "chisquare", "exponential", "gamma", "laplace", "lognormal", "poisson",
        "rayleigh", "truncatedNormal", "truncatedExponential", "truncatedGamma", "truncatedPoisson",
    ];

    private readonly HashSet<string> ownValues = [];
    private readonly HashSet<string> ownFunctions = [];

    public bool AreRedefined => ownValues.Count + ownFunctions.Count > 0;

    public static bool IsReserved(string name) => ReservedConstant(name) is not null;

    public static bool IsDistribution(string name) => Distributions.Contains(name);

    public void DefineValue(string name)
    {
        if (CapitalizedConstant(name) is not null)
        {
            ownValues.Add(name);
        }
    }

    public void DefineFunction(string name)
    {
        if (OperatorOf(name) is not null)
        {
            ownFunctions.Add(name);
        }
    }

    public Number? Constant(string name) => ReservedConstant(name) ?? (ownValues.Contains(name) ? null : CapitalizedConstant(name));

    /// <summary>Null if the name is not built in.</summary>
    public Formula? Call(string name, List<Formula> arguments, Position at) => (name, arguments) switch
    {
        _ when ownFunctions.Contains(name) => null,
        ("delay", _) => throw Refusals.Delay(at),

        // Antimony's logarithm of one argument is the natural one, unlike MathML's.
        ("log", [_]) => Operators.Apply("ln", arguments, at),
        ("log10", [var x]) => Operators.Apply("log", [new Number(10), x], at),
        ("sqrt" or "root", [var x]) => Operators.Apply("root", [new Number(2), x], at),
        ("sqr", [var x]) => Operators.Apply("power", [x, new Number(2)], at),
        ("log10" or "sqrt" or "sqr", _) =>
            throw ModelException.Invalid(at, $"'{name}' takes 1 argument, but is given {arguments.Count}."),
        _ => OperatorOf(name) is { } known ? Operators.Apply(known, arguments, at) : null,
    };

    private static Number? ReservedConstant(string name) => name switch
    {
        "avogadro" => Number.Avogadro,
        "inf" or "INF" => Number.Named("infinity"),
        "nan" or "NaN" => Number.Named("notanumber"),
        _ => Number.Named(name),
    };

    private static Number? CapitalizedConstant(string name) =>
        name is "True" or "TRUE" or "False" or "FALSE" or "NAN" ? ReservedConstant(name.ToLowerInvariant()) : null;

    private static string? OperatorOf(string name) => name switch
    {
        "log10" => "log",
        "sqrt" => "root",
        "pow" or "sqr" => "power",
        "ceil" => "ceiling",
        "equals" => "eq",
        _ when Operators.Exists(name) => name,
        _ => name[0] == 'a' && Operators.Exists("arc" + name.Substring(1)) ? "arc" + name.Substring(1) : null,
    };
}
