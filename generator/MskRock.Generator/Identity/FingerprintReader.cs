using Microsoft.CodeAnalysis;
using MskRock.Generator.Emit;
using MskRock.Generator.Model;
using MskRock.Generator.Support;
using MskRock.Generator.Symbols;

namespace MskRock.Generator.Identity;

/// <summary>Takes the fingerprint of an <c>[SdeProblem]</c> from its source, since the IR changes with the generator.</summary>
internal static class FingerprintReader
{
    /// <summary>The methods are the terms, the radius bounds and the events, each with what it serves as, and null if absent.</summary>
    public static Fingerprint Read(
        INamedTypeSymbol host, SourceBodies bodies, (string Role, IMethodSymbol? Method)[] methods, ISymbol? fastIndices)
    {
        var code = new ReachableCode(bodies);
        Array.ForEach(methods, each => code.Add(each.Role, each.Method));
        HashSet<ISymbol> written = code.Written.Symbols();
        List<ISymbol> read = [.. code.Read.Concat(new[] { fastIndices }.OfType<ISymbol>()).Distinct(SymbolEqualityComparer.Default)];
        HashSet<ISymbol> wanted =
            new(read.Select(ReachableCode.Key).Where(symbol => !written.Contains(symbol)), SymbolEqualityComparer.Default);
        var shapes = new ShapeReader(host, bodies.Compilation, code, wanted);
        List<Parameter> parameters = [];
        List<CapturedParameter> captured = [];

        foreach (ISymbol member in shapes.Reachable(host, IsParameter))
        {
            Add(member, member.Name, "problem." + Identifiers.Escape(member.Name));
        }

        foreach (ISymbol member in read.Where(
            each => each.IsStatic && IsParameter(each) && !ReachableCode.IsLibrary(each) && CanName(each)))
        {
            Add(member, $"{NameOf(member.ContainingType)}.{member.Name}",
                $"{FullName(member.ContainingType)}.{Identifiers.Escape(member.Name)}");
        }

        foreach (IParameterSymbol parameter in wanted.OfType<IParameterSymbol>()
            .Where(each => SymbolEqualityComparer.Default.Equals(each.ContainingType, host)))
        {
            var access = new CapturedParameter(FullName(parameter.Type), parameter.Name, "MskRockCaptured_" + parameter.Name);
            captured.AddRange(Add(parameter, parameter.Name, "problem." + access.Accessor) ? [access] : []);
        }

        // Probes would add to the user's counters, so a problem that has any is spared them if all that it reads is in sight.
        bool counts = written.Any(symbol => symbol is IFieldSymbol or IPropertySymbol
            or IParameterSymbol { ContainingSymbol: IMethodSymbol { MethodKind: MethodKind.Constructor } });
        bool seesAll = !code.IsOpaque && !shapes.WasCut && read.All(IsSeen);
        return new Fingerprint(Fingerprint.Hash(code.Words), parameters.OrderBy(each => each.Name, StringComparer.Ordinal).ToEquatable())
        {
            Probes = !(counts && seesAll),
            Captured = captured.OrderBy(each => each.Name, StringComparer.Ordinal).ToEquatable(),
        };

        bool IsParameter(ISymbol member) =>
            wanted.Contains(ReachableCode.Key(member))
                && (code.IsData(member) || SymbolEqualityComparer.Default.Equals(member, fastIndices));

        // An object of the user's that is never replaced is seen if what is read from it is.
        bool IsSeen(ISymbol member) =>
            ReachableCode.IsLibrary(member) || !code.IsData(member) || shapes.Covered.Contains(ReachableCode.Key(member))
            || (wanted.Contains(ReachableCode.Key(member)) && ShapeReader.TypeOf(member) is { TypeKind: TypeKind.Class } type
                && !ReachableCode.IsLibrary(type) && shapes.Of(type) is null);

        // A helper's type parameters mean nothing in the problem, so statics of generic types are left to the probes.
        bool CanName(ISymbol member) =>
            member.CanBeReferencedByName && !member.IsAbstract && !member.IsVirtual && shapes.CanRead(member, null)
            && Nesting(member.ContainingType).All(type => type is { IsFileLocal: false, CanBeReferencedByName: true }
                && (type.Arity == 0 || Nesting(host).Contains(type, SymbolEqualityComparer.Default)));

        bool Add(ISymbol member, string name, string expression)
        {
            ValueShape? shape = shapes.OfMember(member);
            parameters.AddRange(shape is null ? [] : [new Parameter(name, expression, shape)]);
            return shape is not null;
        }
    }

    private static string FullName(ITypeSymbol type) => type.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat);

    private static string NameOf(ITypeSymbol type) => FullName(type).Replace("global::", "");

    private static IEnumerable<INamedTypeSymbol> Nesting(INamedTypeSymbol? type) =>
        type is null ? [] : Nesting(type.ContainingType).Append(type);
}
