using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using MskRock.Generator.Symbols;

namespace MskRock.Generator.Lowering;

/// <summary>Decides whether a property gives the same value however often it is read in a step.</summary>
internal sealed class SteadyGetters(SourceBodies bodies)
{
    private readonly Dictionary<IPropertySymbol, bool> known = new(SymbolEqualityComparer.Default);

    public bool IsSteady(IPropertySymbol property) => known.TryGetValue(property, out bool steady)
        ? steady
        : known[property] = property.GetMethod is { } getter && new SharedStateScanner(bodies).FirstWrite(getter) is null
            && SeesOnlyData(getter);

    private bool SeesOnlyData(IMethodSymbol getter)
    {
        HashSet<IMethodSymbol> seen = new(SymbolEqualityComparer.Default);
        Stack<IMethodSymbol> pending = new([getter]);
        while (pending.Count > 0)
        {
            foreach (IMethodSymbol method in bodies.Targets(pending.Pop()).Where(each => seen.Add(each.OriginalDefinition)))
            {
                if (bodies.Of(method) is not { } body)
                {
                    if (!IsHarmless(method))
                    {
                        return false;
                    }

                    continue;
                }

                body.Descendants()
                    .Select(each => (each as IInvocationOperation)?.TargetMethod ?? (each as IPropertyReferenceOperation)?.Property.GetMethod)
                    .OfType<IMethodSymbol>().ToList().ForEach(pending.Push);
            }
        }

        return true;
    }

    // A library's static property may be a clock.
    private static bool IsHarmless(IMethodSymbol method) => method.MethodKind == MethodKind.PropertyGet
        ? !method.IsStatic || method.Locations.Any(location => location.IsInSource)
        : CallLowerer.IsMath(method) || method.Name is "AsSpan" or "Slice" or "GetLength";
}
