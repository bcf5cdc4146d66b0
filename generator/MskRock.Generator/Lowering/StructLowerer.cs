using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using MskRock.Generator.Ir;

namespace MskRock.Generator.Lowering;

/// <summary>Translates the making of one of the <see cref="PlainStructs"/>, and the reading of its properties.</summary>
internal sealed class StructLowerer(Scope scope)
{
    private readonly ExpressionLowerer expressions = new(scope);

    public Expression Read(IPropertyReferenceOperation reference) =>
        scope.Structs.IsComplex(reference.Instance!.Type) ? new ComplexLowerer(scope).Lower(reference.Property.GetMethod!, [reference.Instance], reference)
        : scope.Structs.PositionOf(reference.Property) is int position && expressions.Lower(reference.Instance) is TupleValue items ? items[position]
        : new CallLowerer(scope).Inline(
            reference.Property.GetMethod ?? throw UnsupportedException.At(reference), reference.Instance, Inliner.Bound(reference.Arguments), reference)!;

    public Expression Create(IObjectCreationOperation creation)
    {
        IMethodSymbol constructor = creation.Constructor ?? throw UnsupportedException.At(creation);
        if (scope.Structs.IsComplex(creation.Type))
        {
            return new ComplexLowerer(scope).Lower(constructor, CallLowerer.Ordered(creation.Arguments), creation);
        }

        TupleValue value = constructor is { IsImplicitlyDeclared: true, Parameters.IsEmpty: true } ? Zeros(creation) : Construct(constructor, creation);
        foreach (IOperation setting in creation.Initializer?.Initializers ?? Enumerable.Empty<IOperation>())
        {
            if (setting is not ISimpleAssignmentOperation { Target: IMemberReferenceOperation target } assignment
                || scope.Structs.PositionOf(target.Member) is not int position)
            {
                throw UnsupportedException.At(setting);
            }

            scope.Assign(value[position], expressions.Lower(assignment.Value), setting);
        }

        return value;
    }

    private TupleValue Zeros(IOperation creation) =>
        (TupleValue)scope.Copy("part", TupleValue.Default(creation.Type, creation, scope));

    private TupleValue Construct(IMethodSymbol constructor, IObjectCreationOperation creation)
    {
        SyntaxNode? syntax = SyntaxOf(constructor);
        if (syntax is not (TypeDeclarationSyntax or ConstructorDeclarationSyntax { Initializer: null }))
        {
            throw UnsupportedException.At(creation, $"this constructor of {Constructs.Name(creation.Type)} calls another");
        }

        IBlockOperation? body = syntax is TypeDeclarationSyntax ? null : new CallLowerer(scope).BodyOf(constructor, creation);
        (Frame caller, int entry) = (scope.Frame, scope.Now);
        TupleValue value = Zeros(creation);
        new Inliner(scope).BindAll(constructor, Inliner.Bound(creation.Arguments), body, creation);
        scope.Frame = new Frame(caller, value, constructor, null, entry);
        IReadOnlyList<IFieldSymbol> fields = scope.Structs.FieldsOf(creation.Type)!;
        for (int i = 0; i < fields.Count; i++)
        {
            if (Initial(fields[i], constructor) is { } initial)
            {
                scope.Assign(value[i], initial, creation);
            }
        }

        if (body is not null)
        {
            new StatementLowerer(scope).LowerMethod(body);
        }

        scope.Frame = caller;
        return value;
    }

    private Expression? Initial(IFieldSymbol field, IMethodSymbol constructor)
    {
        SyntaxNode? syntax = SyntaxOf(field.AssociatedSymbol ?? field);
        EqualsValueClauseSyntax? clause = (syntax as VariableDeclaratorSyntax)?.Initializer ?? (syntax as PropertyDeclarationSyntax)?.Initializer;
        return syntax is ParameterSyntax positional
            ? constructor.Parameters.Where(each => each.Name == positional.Identifier.ValueText).Select(each => scope.Values[each]).FirstOrDefault()
            : clause is not null && scope.Bodies.ModelOf(clause).GetOperation(clause, scope.Bodies.Cancellation) is ISymbolInitializerOperation setting
                ? expressions.Lower(setting.Value)
                : null;
    }

    private SyntaxNode? SyntaxOf(ISymbol symbol) =>
        symbol.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax(scope.Bodies.Cancellation) is { } syntax
        && scope.Bodies.Compilation.ContainsSyntaxTree(syntax.SyntaxTree) ? syntax : null;
}
