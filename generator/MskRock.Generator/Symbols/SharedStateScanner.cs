using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace MskRock.Generator.Symbols;

/// <summary>
/// Looks for writes to fields, or to what fields refer to, in a method and the source that it calls. A scratch array in a
/// field is right on one thread and silently wrong on two, so a doubt counts as a write.
/// </summary>
internal sealed class SharedStateScanner(SourceBodies bodies)
{
    private static readonly string[] MutatingPrefixes =
        ["Add", "Append", "Clear", "Dequeue", "Enqueue", "Fill", "Insert", "Next", "Pop", "Push", "Remove", "Reverse", "Set", "Shuffle",
            "Sort", "TryAdd"];

    private readonly HashSet<IMethodSymbol> reached = new(SymbolEqualityComparer.Default);
    private readonly List<IMethodSymbol> fresh = [];
    private readonly SharedMemory memory = new(bodies);

    public IOperation? FirstWrite(IMethodSymbol? method)
    {
        Reach(method, onSharedObject: true);

        // An alias may be found after its use: in a loop, or in another call of the same helper.
        for (int known = -1; known != reached.Count + memory.Count;)
        {
            known = reached.Count + memory.Count;
            List<IMethodSymbol> methods = [.. reached];
            fresh.Clear();
            for (int i = 0; i < methods.Count; i++)
            {
                if (bodies.Of(methods[i])?.Descendants().FirstOrDefault(operation => Writes(operation, methods[i])) is { } write)
                {
                    return write;
                }

                methods.AddRange(fresh);
                fresh.Clear();
            }
        }

        return null;
    }

    private void Reach(IMethodSymbol? method, bool onSharedObject, IEnumerable<IArgumentOperation>? exposed = null)
    {
        foreach (IMethodSymbol target in method is null ? [] : bodies.Targets(method).Select(SourceBodies.Implementation))
        {
            memory.Share(onSharedObject ? [target] : []);
            memory.Share(exposed?.Select(argument => target.Parameters[argument.Parameter!.Ordinal]) ?? []);
            fresh.AddRange(reached.Add(target) ? [target] : []);
        }
    }

    private bool Writes(IOperation operation, IMethodSymbol method)
    {
        bodies.Cancellation.ThrowIfCancellationRequested();
        try
        {
            memory.Follow(operation, method);
            switch (operation)
            {
                case IAssignmentOperation assignment:
                    return assignment is not ISimpleAssignmentOperation { IsRef: true } && memory.IsSharedPlace(assignment.Target);
                case IIncrementOrDecrementOperation step:
                    return memory.IsSharedPlace(step.Target);
                case IInvocationOperation call:
                    return Calls(call.TargetMethod, call.Instance, call.Arguments);
                case IObjectCreationOperation { Constructor: { } constructor } creation:
                    Reach(constructor, onSharedObject: false, creation.Arguments.Where(memory.Exposes));
                    return false;
                case IPropertyReferenceOperation property:
                    Reach(property.Property.GetMethod, memory.IsShared(property.Instance));
                    return false;
                case IMethodReferenceOperation reference:
                    Reach(reference.Method, memory.IsShared(reference.Instance));
                    return false;
                default:
                    return false;
            }
        }
        catch (InsufficientExecutionStackException)
        {
            return true;
        }
    }

    private bool Calls(IMethodSymbol method, IOperation? receiver, IEnumerable<IArgumentOperation> arguments)
    {
        List<IArgumentOperation> exposed = [.. arguments.Where(memory.Exposes)];
        Reach(method, memory.IsShared(receiver), exposed);
        bool isInSight = !method.DeclaringSyntaxReferences.IsEmpty && !method.IsExtern && method.MethodKind != MethodKind.DelegateInvoke;
        if (isInSight || SharedMemory.IsThreadSafe(method))
        {
            return false;
        }

        return exposed.Any(argument => MayFill(method, argument.Parameter!))
            || (memory.IsShared(receiver) && MutatingPrefixes.Any(prefix => method.Name.StartsWith(prefix, StringComparison.Ordinal)));
    }

    // The base library says by its names and types what it writes to. Other libraries may write to anything that they can.
    private static bool MayFill(IMethodSymbol method, IParameterSymbol parameter)
    {
        bool isView = method.Name is "AsSpan" or "Cast" or "GetReference" or "GetArrayDataReference" or "LoadUnsafe" or "As" or "AsRef"
            || method is { Name: "Add", ContainingType.Name: "Unsafe" };
        bool isBaseLibrary = method.MethodKind != MethodKind.DelegateInvoke
            && method.ContainingNamespace.ToDisplayString().Split('.')[0] == "System";
        return !isView && (parameter.RefKind is RefKind.Ref or RefKind.Out || parameter.Type.Name == "Span"
            || parameter.Name.StartsWith("destination", StringComparison.Ordinal) || parameter.Name is "dst"
            || (method.Name is "Clear" or "Fill" or "Sort" or "Reverse" or "Shuffle" or "CopyTo" && parameter.Name != "source")
            || (!isBaseLibrary && !parameter.Type.Name.Contains("ReadOnly")));
    }
}
