using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using MskRock.Generator.Analysis;
using MskRock.Generator.Diagnostics;
using MskRock.Generator.Ir;
using MskRock.Generator.Lowering;
using MskRock.Generator.Model;
using MskRock.Generator.Support;
using MskRock.Generator.Symbols;

namespace MskRock.Generator.Reading;

/// <summary>Reads a term or an event. A body that cannot be translated is no error: the stepper calls the method as it is.</summary>
internal sealed class TermReader(INamedTypeSymbol type, SourceBodies bodies, MemberFinder members, List<Finding> findings)
{
    private readonly MemberAccess access = new(type, bodies);

    public EquatableArray<CapturedParameter> CapturedParameters => access.Captured.ToEquatable();

    public EquatableArray<Accessor> Accessors => access.Accessors.ToEquatable();

    /// <summary>The <paramref name="outline"/> gives the sizes.</summary>
    public Term? Read(IMethodSymbol? method, Problem outline) => method is null ? null
        : MemberFinder.IsGeneralNoise(method) ? Read(method, outline, [Arrays.State, Arrays.Increments, Arrays.Output])
        : Read(method, outline, [Arrays.State, Arrays.Output]);

    public ProblemEvent Read(EventMethods each, Problem outline) => new(each.Condition.Name, Read(each.Condition, outline, [Arrays.State]))
    {
        Handler = each.Handler is { } handler ? Read(handler, outline, [ProblemEvent.StateArray]) : null,
        Stops = each.Stops,
        IsOnTimeAlone = IgnoresState(each.Condition),
    };

    private bool IgnoresState(IMethodSymbol condition) => (type.IsSealed || !SymbolFacts.MayBeOverridden(condition))
        && bodies.Of(condition)?.Descendants().OfType<IParameterReferenceOperation>().Any(use =>
            SymbolEqualityComparer.Default.Equals(use.Parameter, SourceBodies.Implementation(condition).Parameters.Last())) == false;

    private Term Read(IMethodSymbol method, Problem outline, string[] arrays)
    {
        List<IParameterSymbol> spans = [.. SourceBodies.Implementation(method).Parameters.Skip(MemberFinder.TakesTime(method) ? 1 : 0)];
        CheckIndices(method, parameter => spans.IndexOf(parameter) is >= 0 and int position ? SizeOf(arrays[position], outline) : null);
        var scope = new Scope(access, bodies);
        Translation translation = Translate(method, outline, arrays, scope);
        if (translation.Reason is not null && scope.Structs.WereMet)
        {
            Translation split = Translate(method, outline, arrays, new Scope(access, bodies, splitsStructs: true));
            translation = split.Body is null && translation.Body is not null ? translation : split;
        }

        if (translation.Reason is { } reason)
        {
            Report(method, translation.Location, reason);
        }

        var term = new Term(members.Call(method), translation.Body);
        return term.Body is null && MemberFinder.TakesTime(method) ? term with { Sketch = Sketch(method, arrays) } : term;
    }

    private static (string Name, int? Length) SizeOf(string array, Problem outline) =>
        array == Arrays.Increments ? ("NoiseDimension", outline.NoiseDimension?.Constant) : ("Dimension", outline.Dimension.Constant);

    private Translation Translate(IMethodSymbol method, Problem outline, string[] arrays, Scope scope)
    {
        Array.ForEach(arrays, array => scope.Constants.SetLength(array, SizeOf(array, outline).Length));
        if (arrays is [ProblemEvent.StateArray])
        {
            scope.NewName(ProblemEvent.StateArray);
        }

        try
        {
            EquatableArray<Statement> body = new CallLowerer(scope).LowerTerm(method, arrays);
            var uniformity = new Uniformity(body);
            if (uniformity.Obstacle is not { } obstacle)
            {
                return new(body);
            }

            // Only terms are unrolled, and only they may have lookups.
            EquatableArray<Statement>? asReals = IntegerChoices.AsReals(body, uniformity);
            return asReals is not null
                || (arrays.Contains(Arrays.Output) && new TermAnalysis(method.Name, new Term(members.Call(method), body), outline).Vectorizes)
                ? new(asReals ?? body)
                : Lookups.Obstacle(body, uniformity) is var (cause, reason) ? new(body, reason, scope.LocationOf(cause))
                : new(body, "an event has an integer or an index that depends on the state or the time",
                    scope.LocationOf((obstacle as Assign)?.Value ?? obstacle));
        }
        catch (UnsupportedException unsupported)
        {
            return new(null, unsupported.Message, unsupported.Location);
        }
        catch (InsufficientExecutionStackException)
        {
            return new(null, "it is too deeply nested");
        }
    }

    private EquatableArray<Statement> Sketch(IMethodSymbol method, string[] arrays)
    {
        try
        {
            return new CallLowerer(new Scope(access, bodies, isSketch: true)).LowerTerm(method, arrays);
        }
        catch (Exception exception) when (exception is UnsupportedException or InsufficientExecutionStackException)
        {
            return [];
        }
    }

    private void Report(IMethodSymbol method, Location? location, string reason) => findings.Add(Finding.At(
        new[] { location }.Concat(method.Locations).Concat(type.Locations).FirstOrDefault(each => each is { IsInSource: true }),
        Descriptors.NotVectorized,
        method.Name,
        reason));

    private void CheckIndices(IMethodSymbol method, Func<IParameterSymbol, (string Name, int? Length)?> sizeOf)
    {
        List<IOperation> operations = [.. bodies.Of(method)?.Descendants() ?? []];
        List<ISymbol> reassigned = [.. operations.OfType<IAssignmentOperation>()
            .Select(assignment => (assignment.Target as IParameterReferenceOperation)?.Parameter).OfType<ISymbol>()];
        foreach (IPropertyReferenceOperation element in operations.OfType<IPropertyReferenceOperation>())
        {
            if (element is { Instance: IParameterReferenceOperation span, Arguments: [{ Value: { ConstantValue.Value: int index } argument }] }
                && sizeOf(span.Parameter) is var (name, length) && (index < 0 || index >= length)
                && !reassigned.Contains(span.Parameter, SymbolEqualityComparer.Default) && !IsGuarded(element.Syntax))
            {
                string range = length is null || index < 0 ? "indices start at 0" : $"use 0 to {length - 1}, or raise {name}";
                string text = index.ToString(CultureInfo.InvariantCulture);
                findings.Add(Finding.At(argument.Syntax.GetLocation(), Descriptors.IndexOutOfRange, text, span.Parameter.Name, range));
            }
        }
    }

    // A test of a constant or of a length, around the access or before it, may rule it out.
    private bool IsGuarded(SyntaxNode access) => access.Ancestors().OfType<MethodDeclarationSyntax>().Take(1)
        .SelectMany(method => method.DescendantNodes())
        .Select(node => node switch
        {
            IfStatementSyntax branch when branch.Span.Contains(access.Span)
                || branch.Statement.DescendantNodesAndSelf().Any(each => each is ReturnStatementSyntax) => branch.Condition,
            ConditionalExpressionSyntax choice when choice.Span.Contains(access.Span) => choice.Condition,
            BinaryExpressionSyntax { OperatorToken.Text: "&&" or "||" } logical when logical.Span.Contains(access.Span) => logical.Left,
            SwitchStatementSyntax choice when choice.Span.Contains(access.Span) => choice.Expression,
            _ => null,
        })
        .Any(condition => condition is not null && condition.Span.End <= access.SpanStart
            && (bodies.ModelOf(condition).GetConstantValue(condition).HasValue
                || condition.DescendantTokens().Any(token => token.Text is "Length" or "Dimension" or "NoiseDimension")));

    // The reason says why it is not vector code. There may be a body all the same, which serves for analysis.
    private sealed record Translation(EquatableArray<Statement>? Body, string? Reason = null, Location? Location = null);
}
