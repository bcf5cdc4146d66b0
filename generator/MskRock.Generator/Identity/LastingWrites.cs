using Microsoft.CodeAnalysis;
using MskRock.Generator.Symbols;

namespace MskRock.Generator.Identity;

/// <summary>Finds a field that a handler changes and that then steers the run, so that one path would leave its mark on the next.</summary>
internal static class LastingWrites
{
    /// <summary>The <paramref name="equations"/> are the terms and the conditions.</summary>
    public static ISymbol? Find(IMethodSymbol handler, IEnumerable<IMethodSymbol?> equations, SourceBodies bodies)
    {
        (ReachableCode own, ReachableCode others) = (new(bodies), new(bodies));
        own.Add("", handler);
        equations.ToList().ForEach(method => others.Add("", method));
        HashSet<ISymbol> written = own.Written.Symbols();

        // What the equations write too is scratch space, and so is an array that only the handler reads.
        written.ExceptWith(others.Written.Symbols());
        return others.Read.Concat(own.Read.Where(each => SymbolFacts.IsPrimitive(ShapeReader.TypeOf(each))))
            .FirstOrDefault(each => !ReachableCode.IsLibrary(each) && written.Contains(ReachableCode.Key(each)));
    }
}
