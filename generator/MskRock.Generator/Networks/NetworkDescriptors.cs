using Microsoft.CodeAnalysis;
using MskRock.Generator.Diagnostics;
using MskRock.Generator.Networks.Description;
using static Microsoft.CodeAnalysis.DiagnosticSeverity;

namespace MskRock.Generator.Networks;

/// <summary>The <see cref="NetworkDiagnostics"/> as the compiler knows them. Release tracking needs a field for each.</summary>
internal static class NetworkDescriptors
{
    private const string Category = "MskRock";
    private const string Text = "{0}";

    public static readonly DiagnosticDescriptor MissingFile = new(
        "MSK100", "The model file is not an AdditionalFiles item", Text, Category, Error, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor InvalidAttribute = new(
        "MSK101", "The ReactionNetwork attribute is not valid", Text, Category, Error, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor Unreadable = new(
        "MSK102", "The model file cannot be read", Text, Category, Error, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor Unsupported = new(
        "MSK103", "The model uses a feature that is not supported", Text, Category, Error, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor InvalidModel = new(
        "MSK104", "The model is not valid", Text, Category, Error, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor MissingValue = new(
        "MSK105", "The model needs a value that it does not give", Text, Category, Error, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor Cycle = new(
        "MSK106", "Definitions form a cycle", Text, Category, Error, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor TooLarge = new(
        "MSK107", "The model is past a limit", Text, Category, Error, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor UnsplitLaw = new(
        "MSK110", "A reversible rate law could not be split", Text, Category, Warning, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor SystemSizeNeeded = new(
        "MSK111", "The model's amounts are not numbers of molecules", Text, Category, Warning, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor UncheckedConstraint = new(
        "MSK112", "A constraint is not checked", Text, Category, Warning, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor RenamedParameter = new(
        "MSK113", "A parameter's property has another name", Text, Category, Info, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor ChainedPowers = new(
        "MSK114", "A chain of powers has no brackets", Text, Category, Warning, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor AssumedValue = new(
        "MSK115", "A value that the model leaves out is assumed", Text, Category, Warning, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor FleetingTrigger = new(
        "MSK116", "A trigger tests a continuous value for equality", Text, Category, Warning, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor InfiniteValue = new(
        "MSK117", "A value that events set may be infinite", Text, Category, Info, isEnabledByDefault: true);

    private static readonly Dictionary<string, DiagnosticDescriptor> ById = typeof(NetworkDescriptors).GetFields()
        .Select(field => (DiagnosticDescriptor)field.GetValue(null))
        .ToDictionary(descriptor => descriptor.Id);

    public static Finding ToFinding(Remark remark, Place? place) => remark.Kind == NetworkDiagnostics.InternalError
        ? new Finding(Descriptors.InternalError, place, remark.Arguments)
        : new Finding(ById[remark.Id], place, [remark.Text]);
}
