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
        var term = new Term(members.Call(method), null);
        var scope = new Scope(access, bodies);
        Array.ForEach(arrays, array => scope.Constants.SetLength(array, SizeOf(array).Length));
        if (arrays is [ProblemEvent.StateArray])
        {
            scope.NewName(ProblemEvent.StateArray);
        }

        try
        {
            CheckIndices(method, parameter => spans.IndexOf(parameter) is >= 0 and int position ? SizeOf(arrays[position]) : null);
            EquatableArray<Statement> body = new CallLowerer(scope).LowerTerm(method, arrays);
            var uniformity = new Uniformity(body);
            term = term with { Body = uniformity.Obstacle is null ? body : IntegerChoices.AsReals(body, uniformity) ?? body };
            if (uniformity.Obstacle is { } obstacle && !Vectorizes(term))
            {
                Report(method, scope.LocationOf((obstacle as Assign)?.Value ?? obstacle), uniformity.ThrowsOnSomePaths
                    ? "whether it throws depends on the state or the time"
                    : "a value that is not a double or a bool depends on the state or the time");
            }
        }
        catch (UnsupportedException unsupported)
        {
            Report(method, unsupported.Location, unsupported.Message);
        }
        catch (InsufficientExecutionStackException)
        {
            Report(method, null, "it is too deeply nested");
        }

        return term.Body is null && MemberFinder.TakesTime(method) ? term with { Sketch = Sketch(method, arrays) } : term;

        // Only terms are unrolled.
        bool Vectorizes(Term read) => arrays.Contains(Arrays.Output)
            ? new TermAnalysis(method.Name, read, outline).Vectorizes
            : new Uniformity(read.Body!.Value).Obstacle is null;

        (string Name, int? Length) SizeOf(string array) =>
            array == Arrays.Increments ? ("NoiseDimension", outline.NoiseDimension?.Constant) : ("Dimension", outline.Dimension.Constant);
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
}
