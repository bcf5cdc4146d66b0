using Microsoft.CodeAnalysis;

namespace MskRock.Generator.Diagnostics;

/// <summary>What the generator reports about a declaration. docs/diagnostics.md explains each.</summary>
internal static class Descriptors
{
    private const string Category = "MskRock";

    public static readonly DiagnosticDescriptor NotPartial = new(
        "MSK001", "The type is not partial", "Add the 'partial' modifier to '{0}', so that the solvers can be generated inside it",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor WrongSignature = new(
        "MSK002", "A member has the wrong signature", "'{0}' must be declared once, as {1}",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor LikelyMisspelling = new(
        "MSK003", "A member looks misspelled", "The solver ignores '{0}'; rename it to '{1}' if that is what it is",
        Category, DiagnosticSeverity.Warning, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor NoDimension = new(
        "MSK004", "A dimension is missing", "'{0}' needs a {1}: set it on the attribute, or add the property 'int {1}'",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor IndexOutOfRange = new(
        "MSK005", "A constant index is out of range", "The index {0} is outside '{1}'; {2}",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor InvalidSetting = new(
        "MSK006", "A setting on the attribute is invalid", "'{0}' {1}",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor NoTerms = new(
        "MSK007", "The problem has no equation", "'{0}' needs at least one of the methods Drift, Fast, Slow and Diffusion",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor NameTaken = new(
        "MSK008", "A name is needed for a generated member", "Rename '{0}': the generator adds a member of that name",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor UnsupportedType = new(
        "MSK009", "The type cannot be a problem", "'{0}' cannot hold generated solvers because it is {1}; make it an ordinary class, record or struct",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor NotVectorized = new(
        "MSK010", "A method runs as scalar code", "'{0}' is not vectorized, so an ensemble calls it for one path at a time: {1}",
        Category, DiagnosticSeverity.Info, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor SharedState = new(
        "MSK011", "A method changes shared state", "'{0}' changes memory that threads would share, so ensembles run on one thread, without vector lanes; use locals or stackalloc instead",
        Category, DiagnosticSeverity.Info, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor UnusedMember = new(
        "MSK012", "A member has no effect", "'{0}' has no effect without a method '{1}'; add that, or remove this",
        Category, DiagnosticSeverity.Warning, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor OldLanguage = new(
        "MSK013", "The language version is too old",
        "The solvers of '{0}' need C# 12 or later, but the project uses C# {1}; raise or remove its LangVersion",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor LastingWrite = new(
        "MSK014", "A handler changes the problem itself",
        "'{0}' changes '{1}', which all paths share, so each would start where the last one left it; keep that value in a component of x",
        Category, DiagnosticSeverity.Warning, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor IgnoredInSubclass = new(
        "MSK015", "A subclass adds a member that the solvers ignore",
        "The solvers ignore '{0}', since '{1}' inherits them from '{2}'; mark '{1}' with [SdeProblem] too, or override a virtual method",
        Category, DiagnosticSeverity.Info, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor NotByRows = new(
        "MSK016", "A method cannot be taken by rows",
        "'{0}' cannot be taken by rows, so one long path runs it as scalar code on one thread, and does not split it: {1}",
        Category, DiagnosticSeverity.Info, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor InternalError = new(
        "MSK099", "The generator failed", "The generator failed on '{0}'; please report this: {1}",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true);
}
