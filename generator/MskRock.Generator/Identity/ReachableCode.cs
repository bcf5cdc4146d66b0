using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using MskRock.Generator.Lowering;
using MskRock.Generator.Model;
using MskRock.Generator.Symbols;

namespace MskRock.Generator.Identity;

/// <summary>Follows a problem's methods through the source that they call, and notes its words and the data that it reads.</summary>
internal sealed class ReachableCode(SourceBodies bodies)
{
    private readonly HashSet<ISymbol> visited = new(SymbolEqualityComparer.Default);
    private readonly Queue<IMethodSymbol> pending = [];
    private readonly List<(ISymbol Symbol, IOperation Use)> references = [];

    /// <summary>The tokens of every body, without spaces or comments, and the values of the constants in it.</summary>
    public List<string> Words { get; } = [];

    public WrittenData Written { get; } = new(bodies);

    /// <summary>Whether some of the code that runs has no source here, or is chosen at run time.</summary>
    public bool IsOpaque { get; private set; }

    /// <summary>The fields, properties and constructor parameters that are used for their values, unlike a counter.</summary>
    public IEnumerable<ISymbol> Read => references.Where(each => !Written.IsOnlyUpdated(each.Use)).Select(each => each.Symbol);

    public static bool IsLibrary(ISymbol symbol) =>
        !symbol.Locations.Any(location => location.IsInSource) && symbol.ContainingNamespace?.ToDisplayString().Split('.')[0] == "System";

    /// <summary>One symbol for a member, whatever its type arguments and overrides.</summary>
    public static ISymbol Key(ISymbol symbol) => symbol switch
    {
        IFieldSymbol { AssociatedSymbol: IPropertySymbol property } => Key(property),
        IPropertySymbol { OverriddenProperty: { } overridden } => Key(overridden),
        _ => symbol.OriginalDefinition,
    };

    /// <summary>Whether a symbol holds a value of its own, rather than one that follows from code that can be seen.</summary>
    public bool IsData(ISymbol symbol) => symbol is not IPropertySymbol property
        || SymbolFacts.MayBeOverridden(property)
        || bodies.Of(property.GetMethod) is null
        || property.ContainingType.GetMembers()
        .Any(each => SymbolEqualityComparer.Default.Equals((each as IFieldSymbol)?.AssociatedSymbol, property));

    public void Add(string role, IMethodSymbol? method)
    {
        Words.AddRange(method is null ? [] : [role]);
        Follow(method);
        while (pending.Count > 0)
        {
            Visit(pending.Dequeue());
        }
    }

    private void Follow(IMethodSymbol? method)
    {
        if (method is null || IsLibrary(method) && method.MethodKind != MethodKind.DelegateInvoke)
        {
            return;
        }

        bool hasSource = bodies.Of(method) is not null;
        IsOpaque |= !hasSource || SymbolFacts.MayBeOverridden(method);
        if (hasSource && visited.Add(SourceBodies.Implementation(method)))
        {
            pending.Enqueue(SourceBodies.Implementation(method));
        }
    }

    private void Visit(IMethodSymbol method)
    {
        IBlockOperation body = bodies.Of(method)!;
        Words.AddRange(method.Parameters.Select(parameter => parameter.Name));
        Words.AddRange(body.Syntax.DescendantTokens().Select(token =>
            token.IsKind(SyntaxKind.NumericLiteralToken) ? Fingerprint.Word(token.Value) : token.ValueText));
        List<(int Position, string Word)> constants = [];
        List<(int Position, IMethodSymbol? Method)> callees = [];
        foreach (IOperation operation in body.Descendants())
        {
            bodies.Cancellation.ThrowIfCancellationRequested();
            Written.Visit(operation, method);
            callees.Add((operation.Syntax.Span.End, Callee(operation)));
            switch (operation)
            {
                case IFieldReferenceOperation { Field.HasConstantValue: true } constant:
                    constants.Add((operation.Syntax.Span.End, Fingerprint.Word(constant.Field.ConstantValue)));
                    break;
                case IFieldReferenceOperation or IPropertyReferenceOperation:
                    references.Add((((IMemberReferenceOperation)operation).Member, operation));
                    break;
                case IParameterReferenceOperation { Parameter: var parameter } when IsCaptured(parameter):
                    references.Add((parameter, operation));
                    break;
            }
        }

        // The order is that of the text, which no version of the compiler can change.
        Words.AddRange(constants.OrderBy(each => each.Position).Select(each => each.Word));
        callees.OrderBy(each => each.Position).ToList().ForEach(each => Follow(each.Method));
    }

    private IMethodSymbol? Callee(IOperation operation) => operation switch
    {
        // A callback that returns nothing and gets only numbers can count or log, but cannot change a term.
        IInvocationOperation { TargetMethod: { ReturnsVoid: true, MethodKind: MethodKind.DelegateInvoke } callback }
            when callback.Parameters.All(each => each.RefKind == RefKind.None && each.Type.SpecialType != SpecialType.None) => null,
        IInvocationOperation call => call.TargetMethod,
        IMethodReferenceOperation reference => reference.Method,
        IObjectCreationOperation creation => creation.Constructor,
        IPropertyReferenceOperation { Property: var property } when property.IsIndexer || bodies.Of(property.GetMethod) is not null =>
            property.GetMethod,
        IBinaryOperation binary => binary.OperatorMethod,
        ICompoundAssignmentOperation assignment => assignment.OperatorMethod,
        IUnaryOperation unary => unary.OperatorMethod,
        IConversionOperation conversion => conversion.OperatorMethod,
        _ => null,
    };

    private bool IsCaptured(IParameterSymbol parameter) =>
        parameter.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax(bodies.Cancellation).Parent?.Parent is TypeDeclarationSyntax;
}
