using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace MskRock.Generator.Symbols;

/// <summary>Tracks what may refer to memory that threads share: the problem, static fields, and whatever those lead to.</summary>
internal sealed class SharedMemory(SourceBodies bodies)
{
    // Locals, parameters, and the methods whose `this` is shared.
    private readonly HashSet<ISymbol> aliases = new(SymbolEqualityComparer.Default);
    private readonly HashSet<ISymbol> returningShared = new(SymbolEqualityComparer.Default);
    private IMethodSymbol? current;

    /// <summary>Grows with each alias that is found.</summary>
    public int Count => aliases.Count + returningShared.Count;

    public static bool IsThreadSafe(ISymbol member) =>
        member.ContainingNamespace?.ToDisplayString() is "System.Threading" or "System.Collections.Concurrent"
        || member.ContainingType is { Name: "ArrayPool" or "Console" }
        || member.GetAttributes().Any(attribute => attribute.AttributeClass?.Name == "ThreadStaticAttribute");

    public void Share(IEnumerable<ISymbol> symbols) => aliases.UnionWith(symbols);

    /// <summary>Notes the aliases that an operation of a method makes.</summary>
    public void Follow(IOperation operation, IMethodSymbol method)
    {
        current = method;
        switch (operation)
        {
            case IVariableDeclaratorOperation local when CanRefer(local.Symbol) && IsShared(local.GetVariableInitializer()?.Value):
                aliases.Add(local.Symbol);
                break;
            case IForEachLoopOperation loop when IsShared(loop.Collection):
                Share(loop.Locals.Where(CanRefer));
                break;
            case IAssignmentOperation assignment
                when (assignment is ISimpleAssignmentOperation { IsRef: true } || Refers(assignment.Value.Type)) && IsShared(assignment.Value):
                Share(Variables(assignment.Target));
                break;
            case IIsPatternOperation test when IsShared(test.Value):
                Share(Variables(test.Pattern));
                break;
            case IArgumentOperation { Parameter.RefKind: RefKind.Out, Parent: IInvocationOperation call } argument
                when IsShared(call.Instance) || call.Arguments.Any(Exposes):
                Share(Variables(argument.Value));
                break;
            case IReturnOperation exit when IsShared(exit.ReturnedValue):
                returningShared.Add(method);
                break;
        }
    }

    public bool Exposes(IArgumentOperation argument) =>
        argument.Parameter is { } parameter && (Refers(parameter.Type) || parameter.RefKind != RefKind.None) && IsShared(argument.Value);

    /// <summary>Whether assigning to the target writes to shared memory, and not just to a variable that refers to some.</summary>
    public bool IsSharedPlace(IOperation target) => target switch
    {
        IDeclarationExpressionOperation or IDiscardOperation => false,
        ITupleOperation tuple => tuple.Elements.Any(IsSharedPlace),
        ILocalReferenceOperation local => local.Local.IsRef && IsShared(target),
        IParameterReferenceOperation { Parameter: var parameter } =>
            (parameter.RefKind != RefKind.None || IsCaptured(parameter)) && IsShared(target),
        _ => IsShared(target),
    };

    public bool IsShared(IOperation? operation)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        return operation switch
        {
            null => false,
            IInstanceReferenceOperation instance => instance.ReferenceKind == InstanceReferenceKind.ContainingTypeInstance && IsThisShared,
            IMemberReferenceOperation member => !IsThreadSafe(member.Member) && (member.Instance is null || IsShared(member.Instance)),
            ILocalReferenceOperation local => aliases.Contains(local.Local),
            IParameterReferenceOperation use => aliases.Contains(use.Parameter) || (IsCaptured(use.Parameter) && IsThisShared),
            IInvocationOperation call => (Refers(call.Type) || call.TargetMethod.RefKind != RefKind.None) && ReturnsShared(call),
            IObjectCreationOperation creation => creation.Arguments.Any(Exposes) || IsShared(creation.Initializer),
            IConditionalAccessInstanceOperation => IsShared(Receiver(operation)),
            IAddressOfOperation address => IsShared(address.Reference),
            IConditionalOperation choice => IsShared(choice.WhenTrue) || IsShared(choice.WhenFalse),
            IAnonymousFunctionOperation or IDelegateCreationOperation or IBinaryOperation
            {
                OperatorMethod: null,
                Type: not IPointerTypeSymbol
            } => false,

            // Elements, conversions, tuples and the like lead wherever their operands do.
            _ => operation.ChildOperations.Any(child => (child.Type is null || Refers(child.Type)) && IsShared(child)),
        };
    }

    private bool IsThisShared => current is { MethodKind: MethodKind.LocalFunction } || aliases.Contains(current!);

    // A struct other than a number may hold a reference, or be an inline array.
    private static bool Refers(ITypeSymbol? type) => type is not (null or { SpecialType: SpecialType.System_String or SpecialType.System_Void })
        && !SymbolFacts.IsPrimitive(type)
        && (type is not INamedTypeSymbol { IsTupleType: true } tuple || tuple.TupleElements.Any(item => Refers(item.Type)));

    private static bool CanRefer(ILocalSymbol local) => local.IsRef || (Refers(local.Type) && !IsPlainData(local.Type));

    // A local of such a type is a copy.
    private static bool IsPlainData(ITypeSymbol type) => type is { IsUnmanagedType: true, IsRefLikeType: false } and not IPointerTypeSymbol;

    private static bool IsCaptured(IParameterSymbol parameter) =>
        parameter.ContainingSymbol is IMethodSymbol { MethodKind: MethodKind.Constructor };

    private static IEnumerable<ISymbol> Variables(IOperation target) => target switch
    {
        IArrayElementReferenceOperation element => Variables(element.ArrayReference),
        IMemberReferenceOperation { Instance: { } owner } and not { Parent: IPropertySubpatternOperation } => Variables(owner),
        IParameterReferenceOperation use => Refers(use.Type) ? [use.Parameter] : [],
        _ => target.DescendantsAndSelf()
            .Select(each => (each as ILocalReferenceOperation)?.Local
                ?? (each as IDeclarationPatternOperation)?.DeclaredSymbol ?? (each as IRecursivePatternOperation)?.DeclaredSymbol)
            .OfType<ILocalSymbol>().Where(CanRefer),
    };

    private static IOperation? Receiver(IOperation operation) => operation.Parent switch
    {
        IConditionalAccessOperation access when access.WhenNotNull == operation => access.Operation,
        { } parent => Receiver(parent),
        null => null,
    };

    private bool ReturnsShared(IInvocationOperation call) => call.TargetMethod.MethodKind != MethodKind.DelegateInvoke
        && !call.TargetMethod.DeclaringSyntaxReferences.IsEmpty
        ? bodies.Targets(call.TargetMethod).Select(SourceBodies.Implementation).Any(returningShared.Contains)
        : !IsThreadSafe(call.TargetMethod) && call.TargetMethod.Name is not ("ToArray" or "ToList" or "Clone")
            && (IsShared(call.Instance) || call.Arguments.Any(Exposes));
}
