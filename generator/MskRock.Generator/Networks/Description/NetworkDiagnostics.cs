namespace MskRock.Generator.Networks.Description;

/// <summary>What may be said about a reaction network. docs/network-diagnostics.md explains each.</summary>
internal static class NetworkDiagnostics
{
    public static readonly RemarkKind InternalError = new(
        "MSK099", Severity.Error, "The generator failed on '{0}'; please report this: {1}");

    public static readonly RemarkKind MissingFile = new(
        "MSK100", Severity.Error,
        "The build was not given '{0}'. Add <AdditionalFiles Include=\"{0}\" /> to an <ItemGroup> of the project file.");

    public static readonly RemarkKind InvalidAttribute = new("MSK101", Severity.Error, "{0}");

    public static readonly RemarkKind Unreadable = new("MSK102", Severity.Error, "{0}");

    public static readonly RemarkKind Unsupported = new("MSK103", Severity.Error, "MskRock does not support {0}. {1}.");

    public static readonly RemarkKind InvalidModel = new("MSK104", Severity.Error, "{0}");

    public static readonly RemarkKind MissingValue = new("MSK105", Severity.Error, "{0}");

    public static readonly RemarkKind Cycle = new(
        "MSK106", Severity.Error, "These definitions form a cycle: {0}. Define one of them without the others.");

    public static readonly RemarkKind TooLarge = new("MSK107", Severity.Error, "The model is past the limit of {0} {1}");

    public static readonly RemarkKind UnsplitLaw = new(
        "MSK110", Severity.Warning,
        "The rate law of the reversible reaction '{0}' could not be split into a forward and a reverse rate, so its noise follows the "
        + "net rate and may be too small. Write it as two reactions, or mark it irreversible if it is.");

    public static readonly RemarkKind SystemSizeNeeded = new(
        "MSK111", Severity.Warning,
        "Amounts in '{0}' are in {1}, so the default SystemSize of 1 gives noise of the wrong size. "
        + "Add SystemSize = {2} to the attribute, or SystemSize = 1 if the amounts do count molecules.");

    public static readonly RemarkKind UncheckedConstraint = new(
        "MSK112", Severity.Warning, "This constraint is not checked, and paths that break it count like any other");

    public static readonly RemarkKind RenamedParameter = new(
        "MSK113", Severity.Info, "The property for the parameter '{0}' is named '{1}', as '{2}' is taken");

    public static readonly RemarkKind ChainedPowers = new(
        "MSK114", Severity.Warning,
        "a^b^c is read as a^(b^c), but libAntimony also writes (a^b)^c that way. Add brackets to say which is meant.");

    public static readonly RemarkKind AssumedValue = new("MSK115", Severity.Warning, "{0}. Give it a value if that is not right.");

    public static readonly RemarkKind FleetingTrigger = new(
        "MSK116", Severity.Warning,
        "The trigger of '{0}' tests a continuous value for equality, so the event may never fire. Write >= or <= instead.");

    public static readonly RemarkKind InfiniteValue = new(
        "MSK117", Severity.Info, "'{0}' may be infinite. Formulas read it so, but the state and the results hold 1e100 in its place.");
}
