using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using MskRock.Generator.Symbols;

namespace MskRock.Generator.Identity;

/// <summary>Finds the members that a problem's methods change, such as counters, caches and scratch arrays. Those are not parameters.</summary>
internal sealed class WrittenData(SourceBodies bodies)
{
    private static readonly string[] Mutators =
        ["Add", "Clear", "Dequeue", "Enqueue", "Fill", "Insert", "Pop", "Push", "Remove", "Set", "TryAdd"];
    private readonly List<ISymbol> assigned = [], filled = [];
    private readonly List<(ISymbol Alias, ISymbol Source)> aliases = [];
    private readonly HashSet<IOperation> updates = [];

    /// <summary>Whether a reference only serves to change what it refers to, as in <c>calls++;</c>.</summary>
    public bool IsOnlyUpdated(IOperation reference) => updates.Contains(reference);

    /// <summary>What is assigned, and what has its contents changed by any of its names.</summary>
    public HashSet<ISymbol> Symbols()
    {
        HashSet<ISymbol> found = new(SymbolEqualityComparer.Default);
        ILookup<ISymbol, ISymbol> sources =
            aliases.ToLookup(each => each.Alias, each => each.Source, (IEqualityComparer<ISymbol>)SymbolEqualityComparer.Default);
        for (Stack<ISymbol> pending = new(filled); pending.Count > 0;)
        {
            ISymbol symbol = pending.Pop();
            (found.Add(symbol) ? sources[symbol] : []).ToList().ForEach(pending.Push);
        }

        found.UnionWith(assigned);
        return found;
    }

    public void Visit(IOperation operation, IMethodSymbol owner)
    {
        switch (operation)
        {
            case IVariableDeclaratorOperation { Initializer.Value: { } value } local:
                Alias(local.Symbol, value);
                break;
            case IForEachLoopOperation loop:
                loop.Locals.ToList().ForEach(local => Alias(local, loop.Collection));
                break;
            case IReturnOperation { ReturnedValue: { } value }:
                Alias(owner.AssociatedSymbol ?? owner, value);
                break;
            case ISimpleAssignmentOperation { Target: ILocalReferenceOperation { Local: { IsRef: false } local } } assignment:
                Alias(local, assignment.Value);
                break;
            case IAssignmentOperation assignment:
                Assign(assignment.Target, operation, owner);
                break;
            case IIncrementOrDecrementOperation increment:
                Assign(increment.Target, operation, owner);
                break;
            case IInvocationOperation call:
                Call(call, owner);
                break;
        }
    }

    private void Call(IInvocationOperation call, IMethodSymbol owner)
    {
        IMethodSymbol method = call.TargetMethod;
        bool hasSource = bodies.Of(method) is not null;
        foreach (IArgumentOperation argument in call.Arguments.Where(argument => argument.Parameter is not null))
        {
            IParameterSymbol parameter = argument.Parameter!;
            if (hasSource)
            {
                Alias(SourceBodies.Implementation(method).Parameters[parameter.Ordinal], argument.Value);
            }
            else if (parameter.RefKind == RefKind.Out
                || (parameter.RefKind == RefKind.Ref && method.ContainingType.Name is "Interlocked" or "Volatile"))
            {
                Assign(argument.Value, call, owner);
            }
            else if (method.ReturnsVoid
                && (parameter.Type.Name == "Span" || parameter.Name.StartsWith("destination", StringComparison.Ordinal)
                || method is { ContainingType.Name: "Array", Name: "Clear" or "Fill" }))
            {
                Fill(argument.Value, call);
            }
        }

        if (!hasSource && call.Instance is { } receiver && Mutators.Any(prefix => method.Name.StartsWith(prefix, StringComparison.Ordinal)))
        {
            Fill(receiver, call);
        }
    }

    private void Assign(IOperation target, IOperation write, IMethodSymbol owner)
    {
        switch (target)
        {
            case ITupleOperation tuple:
                tuple.Elements.ToList().ForEach(element => Assign(element, write, owner));
                break;

            // To build a new object, or to change a local copy of a struct, changes no parameter of the same type.
            case IMemberReferenceOperation { Instance: IInstanceReferenceOperation instance }
                when instance.ReferenceKind == InstanceReferenceKind.ImplicitReceiver || owner.MethodKind == MethodKind.Constructor:
            case IFieldReferenceOperation { Instance: ILocalReferenceOperation { Local: { IsRef: false, Type.IsValueType: true } } }:
                break;
            case IFieldReferenceOperation or IPropertyReferenceOperation { Property.IsIndexer: false }:
            case IParameterReferenceOperation { Parameter.RefKind: RefKind.None }:
                Note(assigned, Holder(target), write);
                break;
            default:
                Fill(target, write);
                break;
        }
    }

    private void Fill(IOperation container, IOperation write) => Note(filled, Holder(container), write);

    private void Note(List<ISymbol> list, (ISymbol Symbol, IOperation Reference)? holder, IOperation write)
    {
        if (holder is var (symbol, reference))
        {
            list.Add(symbol);
            updates.UnionWith(
                write.Parent is IExpressionStatementOperation or IConditionalAccessOperation { Parent: IExpressionStatementOperation }
                ? [reference]
                : []);
        }
    }

    private void Alias(ISymbol alias, IOperation value) =>
        aliases.AddRange(Holder(value) is var (source, _) ? [(ReachableCode.Key(alias), source)] : []);

    /// <summary>The variable or member that holds the memory which an expression refers to.</summary>
    private (ISymbol Symbol, IOperation Reference)? Holder(IOperation? operation) => operation switch
    {
        IPropertyReferenceOperation { Property: { IsIndexer: true } or { Name: "Span", ContainingType.Name: "Memory" } } view =>
            Holder(view.Instance),
        IMemberReferenceOperation member => (ReachableCode.Key(member.Member), operation),
        ILocalReferenceOperation local => (local.Local, operation),
        IParameterReferenceOperation parameter => (ReachableCode.Key(parameter.Parameter), operation),
        IArrayElementReferenceOperation element => Holder(element.ArrayReference),
        IImplicitIndexerReferenceOperation element => Holder(element.Instance),
        IConversionOperation conversion => Holder(conversion.Operand),
        ICoalesceAssignmentOperation lazy => Holder(lazy.Target),
        IConditionalAccessInstanceOperation => Holder(Tested(operation)),
        IInvocationOperation { TargetMethod.Name: "AsSpan" or "Slice" or "Cast" } view =>
            Holder(view.Instance ?? view.Arguments.FirstOrDefault()?.Value),
        IInvocationOperation call when bodies.Of(call.TargetMethod) is not null =>
            (SourceBodies.Implementation(call.TargetMethod), operation),
        _ => null,
    };

    private static IOperation? Tested(IOperation inner) => inner.Parent switch
    {
        null => null,
        IConditionalAccessOperation access when access.WhenNotNull == inner => access.Operation,
        var parent => Tested(parent),
    };
}
