using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using MskRock.Generator.Diagnostics;
using MskRock.Generator.Emit;
using MskRock.Generator.Model;
using MskRock.Generator.Support;

namespace MskRock.Generator.Reading;

/// <summary>Describes the type that generated files will reopen, and reports what would keep them from doing so.</summary>
internal static class HostTypeReader
{
    public static HostType Read(INamedTypeSymbol type, TypeDeclarationSyntax syntax, SemanticModel model, List<Finding> findings)
    {
        if (syntax.SyntaxTree.Options is CSharpParseOptions { LanguageVersion: < LanguageVersion.CSharp12 and var version })
        {
            findings.Add(Finding.At(syntax.Identifier.GetLocation(), Descriptors.OldLanguage, type.Name, version.ToDisplayString()));
        }

        List<TypeDeclarationSyntax> nesting = [.. syntax.AncestorsAndSelf().OfType<TypeDeclarationSyntax>().Reverse()];
        foreach (TypeDeclarationSyntax declaration in nesting)
        {
            string? obstacle = declaration.Modifiers.Any(SyntaxKind.FileKeyword) ? "file-local"
                : declaration != syntax ? null
                : type.IsStatic ? "static" : type.IsRefLikeType ? "a ref struct" : type.TypeKind == TypeKind.Interface ? "an interface" : null;
            if (obstacle is not null)
            {
                findings.Add(Finding.At(declaration.Identifier.GetLocation(), Descriptors.UnsupportedType, declaration.Identifier.Text, obstacle));
            }
            else if (!declaration.Modifiers.Any(SyntaxKind.PartialKeyword))
            {
                findings.Add(Finding.At(declaration.Identifier.GetLocation(), Descriptors.NotPartial, declaration.Identifier.Text));
            }
        }

        findings.AddRange(type.GetMembers().Concat(type.TypeParameters).Append(type).Where(TakesGeneratedName)
            .Select(member => Finding.At(member.Locations.FirstOrDefault(), Descriptors.NameTaken, member.Name)));
        return new HostType(
            type.ContainingNamespace.IsGlobalNamespace ? null : type.ContainingNamespace.ToDisplayString(),
            nesting.Select(Reopen).ToEquatable(),
            type.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat),
            type.Name,
            FileStem(type),
            LibraryNames.Namespaces.Where(each => IsShadowed(each.Key, each.Value, syntax, model)).Select(each => each.Key).ToEquatable())
        {
            IsUnoptimized = model.Compilation.Options.OptimizationLevel == OptimizationLevel.Debug,
        };
    }

    // A method of the user's own may overload a generated one.
    private static bool TakesGeneratedName(ISymbol member) => member switch
    {
        IMethodSymbol { Name: "Solve" or "SolveEnsemble" or "CheckAccuracy" } method =>
            method.Parameters.Length == (method.Name == "Solve" ? 5 : 6) && method.Parameters[0].Type.Name == "ReadOnlySpan",
        IMethodSymbol { Name: "CreateStepper" } method => method.Parameters is [{ Type.Name: "SolverOptions" }],
        _ => ProblemEmitter.MemberNames.Contains(member.Name) || member.Name is "MskRockShape" or "MskRockSolver" or "MskRockCoefficients"
            or IdentityEmitter.MethodName or BreakpointEmitter.MethodName
            || new[] { NumberType.Scalar, NumberType.Vector, NumberType.Vector512 }.Any(number => number.Kernel == member.Name),
    };

    private static string Reopen(TypeDeclarationSyntax declaration)
    {
        string kind = declaration is RecordDeclarationSyntax record && record.ClassOrStructKeyword.IsKind(SyntaxKind.StructKeyword)
            ? "record struct"
            : declaration.Keyword.Text;
        IEnumerable<string>? parameters = declaration.TypeParameterList?.Parameters.Select(each => $"{each.VarianceKeyword.Text} {each.Identifier.Text}".Trim());
        return $"partial {kind} {declaration.Identifier.Text}{(parameters is null ? "" : $"<{string.Join(", ", parameters)}>")}";
    }

    // File names ignore case and allow few characters, so a hash of the exact name keeps them apart.
    private static string FileStem(INamedTypeSymbol type)
    {
        uint hash = type.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat).Aggregate(2166136261, (sum, letter) => unchecked((sum ^ letter) * 16777619));
        return $"{new string([.. type.Name.Where(char.IsLetterOrDigit)])}_{hash:x8}";
    }

    private static bool IsShadowed(string name, string home, TypeDeclarationSyntax syntax, SemanticModel model)
    {
        int inside = syntax.OpenBraceToken.RawKind == 0 || syntax.OpenBraceToken.IsMissing ? syntax.Identifier.SpanStart : syntax.OpenBraceToken.Span.End;
        IEnumerable<ISymbol> visible = model.LookupSymbols(inside, name: name);
        for (INamedTypeSymbol? type = model.GetDeclaredSymbol(syntax); type is not null; type = type.BaseType)
        {
            visible = visible.Concat(type.GetMembers(name));
        }

        return visible.Any(symbol => symbol is not INamedTypeSymbol { ContainingType: null } || symbol.ContainingNamespace.ToDisplayString() != home);
    }
}
