using Microsoft.CodeAnalysis;
using MskRock.Generator.Diagnostics;
using MskRock.Generator.Emit;
using MskRock.Generator.Model;

namespace MskRock.Generator.Reading;

/// <summary>Finds a problem's members by name, in the type or its bases, and checks their signatures.</summary>
internal sealed class MemberFinder(INamedTypeSymbol type, Compilation compilation, List<Finding> findings)
{
    private const string Input = "System.ReadOnlySpan<double>", Output = "System.Span<double>";

    public static bool TakesTime(IMethodSymbol method) => method.Parameters is [{ Type.SpecialType: SpecialType.System_Double }, ..];

    public static bool IsGeneralNoise(IMethodSymbol method) => method.Parameters.Length == (TakesTime(method) ? 4 : 3);

    public IMethodSymbol? Drift(string name) =>
        Method(name, $"'void {name}([double t,] ReadOnlySpan<double> x, Span<double> dx)'", "void", [Input, Output]);

    public IMethodSymbol? Diffusion() => Method(
        "Diffusion",
        "'void Diffusion([double t,] ReadOnlySpan<double> x, [ReadOnlySpan<double> dW,] Span<double> g)'",
        "void",
        [Input, Output],
        [Input, Input, Output]);

    public IMethodSymbol? Radius(string name) => Method(name, $"'double {name}([double t,] ReadOnlySpan<double> x)'", "double", [Input]);

    public static string ConditionSignature(string name) => $"'double {name}([double t,] ReadOnlySpan<double> x)'";

    public IMethodSymbol? Condition(string name) => Method(name, ConditionSignature(name), "double", [Input]);

    public IMethodSymbol? Handler(string name) => Method(name, $"'void {name}([double t,] Span<double> x)'", "void", [Output]);

    public ISymbol? Size(string name) => Value(name, $"the property 'int {name}'", "int");

    public ISymbol? FastIndices() => Value(
        "FastIndices", "the property 'ReadOnlySpan<int> FastIndices'", "System.ReadOnlySpan<int>", "System.Span<int>", "int[]",
        "System.Collections.Generic.IReadOnlyList<int>", "System.Collections.Generic.List<int>",
            "System.Collections.Immutable.ImmutableArray<int>");

    /// <summary>How generated code names a member.</summary>
    public string Reference(ISymbol member) =>
        $"{(member.IsStatic ? type.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat) : "problem")}.{Identifiers.Escape(member.Name)}";

    public UserMethod? Call(IMethodSymbol? method) => method is null ? null : new UserMethod(Reference(method), TakesTime(method));

    private static string NameOf(ITypeSymbol symbol) => symbol.WithNullableAnnotation(NullableAnnotation.None).ToDisplayString();

    private IMethodSymbol? Method(string name, string expected, string returns, params string[][] shapes) =>
        (IMethodSymbol?)Find(name, expected, member =>
        member is IMethodSymbol { IsGenericMethod: false, IsAsync: false, RefKind: RefKind.None, CanBeReferencedByName: true } method
        && NameOf(method.ReturnType) == returns
        && method.Parameters.All(parameter => parameter.RefKind is RefKind.None or RefKind.In)
        && (!method.IsPartialDefinition || method.PartialImplementationPart is not null)
        && shapes.Any(method.Parameters.Skip(TakesTime(method) ? 1 : 0).Select(parameter => NameOf(parameter.Type)).SequenceEqual));

    private ISymbol? Value(string name, string expected, params string[] types) => Find(name, expected, member => member switch
    {
        IPropertySymbol { GetMethod: { } getter } property =>
            types.Contains(NameOf(property.Type)) && compilation.IsSymbolAccessibleWithin(getter, type),
        IFieldSymbol field => types.Contains(NameOf(field.Type)),
        _ => false,
    });

    // The most derived type that has a fitting member wins. Other overloads beside it are the user's own helpers.
    private ISymbol? Find(string name, string expected, Func<ISymbol, bool> fits)
    {
        for (INamedTypeSymbol? owner = type; owner is not null; owner = owner.BaseType)
        {
            List<ISymbol> named = [.. owner.GetMembers(name)], fitting = [.. named.Where(fits)];
            if (fitting is [ISymbol found] && compilation.IsSymbolAccessibleWithin(found, type))
            {
                return found;
            }

            if (named.Count > 0)
            {
                ISymbol culprit = fitting.LastOrDefault() ?? named[0];
                string remedy = fitting.Count == 1 ? $"{expected}, and not private to a base type" : expected;
                Location? location = culprit.Locations.Concat(type.Locations).FirstOrDefault(each => each.IsInSource);
                findings.Add(Finding.At(location, Descriptors.WrongSignature, name, remedy));
                return null;
            }
        }

        return null;
    }
}
