using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace MskRock.Generator.Symbols;

/// <summary>The bodies of methods and getters that this compilation has the source of.</summary>
internal sealed class SourceBodies(SemanticModel first, CancellationToken cancellation)
{
    private readonly Dictionary<SyntaxTree, SemanticModel> models = new() { [first.SyntaxTree] = first };
    private readonly Dictionary<IMethodSymbol, IBlockOperation?> bodies = new(SymbolEqualityComparer.Default);
    private List<INamedTypeSymbol>? types;

    public Compilation Compilation => first.Compilation;

    public CancellationToken Cancellation => cancellation;

    /// <summary>The symbol whose parameters the body refers to.</summary>
    public static IMethodSymbol Implementation(IMethodSymbol method) =>
        method.OriginalDefinition.PartialImplementationPart ?? method.OriginalDefinition;

    public IBlockOperation? Of(IMethodSymbol? method) =>
        method is null ? null : bodies.TryGetValue(method, out IBlockOperation? body) ? body : bodies[method] = Find(method);

    /// <summary>Whether the method surely reads none of its parameters.</summary>
    public bool IgnoresArguments(IMethodSymbol method) => !SymbolFacts.MayBeOverridden(method) && Of(method) is { } body
        && !body.Descendants().OfType<IParameterReferenceOperation>().Any(use => SymbolEqualityComparer.Default.Equals(use.Parameter.ContainingSymbol, Implementation(method)));

    /// <summary>The method, and whatever in this project overrides or implements it.</summary>
    public IEnumerable<IMethodSymbol> Targets(IMethodSymbol method)
    {
        if (!SymbolFacts.MayBeOverridden(method) || method.ContainingType.SpecialType == SpecialType.System_Object)
        {
            return [method];
        }

        types ??= [.. TypesIn(Compilation.Assembly.GlobalNamespace)];
        IEnumerable<ISymbol?> others = method.ContainingType.TypeKind == TypeKind.Interface
            ? types.Select(type => type.FindImplementationForInterfaceMember(method))
            : types.SelectMany(type => type.GetMembers(method.Name)).Where(Overrides);
        return others.OfType<IMethodSymbol>().Prepend(method);

        bool Overrides(ISymbol member) => member is IMethodSymbol { OverriddenMethod: { } overridden }
            && (SymbolEqualityComparer.Default.Equals(overridden.OriginalDefinition, method.OriginalDefinition) || Overrides(overridden));
    }

    private static IEnumerable<INamedTypeSymbol> TypesIn(INamespaceOrTypeSymbol container) =>
        container.GetMembers().OfType<INamespaceOrTypeSymbol>().SelectMany(TypesIn).Concat(container is INamedTypeSymbol type ? [type] : []);

    private IBlockOperation? Find(IMethodSymbol method)
    {
        SyntaxNode? syntax = Implementation(method).DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax(cancellation);
        if (syntax is null || !Compilation.ContainsSyntaxTree(syntax.SyntaxTree))
        {
            return null;
        }

        return syntax is ParameterSyntax or TypeDeclarationSyntax ? null : ModelOf(syntax).GetOperation(syntax, cancellation) switch
        {
            IMethodBodyBaseOperation body => body.BlockBody ?? body.ExpressionBody,
            ILocalFunctionOperation function => function.Body,
            IBlockOperation block => block,
            _ => null,
        };
    }

    /// <summary>The value of a constant, or of a property that only returns one and cannot be overridden.</summary>
    public object? ConstantOf(ISymbol? member) => member switch
    {
        IFieldSymbol { HasConstantValue: true } field => field.ConstantValue,
        IPropertySymbol property when !SymbolFacts.MayBeOverridden(property) =>
            Of(property.GetMethod) is { Operations: [IReturnOperation { ReturnedValue.ConstantValue: { HasValue: true } constant }] }
                ? constant.Value : null,
        _ => null,
    };

    public SemanticModel ModelOf(SyntaxNode syntax) =>
        models.TryGetValue(syntax.SyntaxTree, out SemanticModel? model) ? model
            : models[syntax.SyntaxTree] = Compilation.GetSemanticModel(syntax.SyntaxTree);
}
