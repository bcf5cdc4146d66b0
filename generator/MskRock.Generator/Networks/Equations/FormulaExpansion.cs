using MskRock.Generator.Algebra;
using MskRock.Generator.Ir;
using MskRock.Generator.Networks.Description;

namespace MskRock.Generator.Networks.Equations;

/// <summary>Turns a formula into an expression, with function calls expanded and ids replaced by their values.</summary>
internal sealed class FormulaExpansion(ExpressionGraph g, OperatorExpansion operators, SymbolTable symbols, ModelValues values)
{
    private int depth;
    private int visited;

    /// <summary>What an id means.</summary>
    public Func<Reference, Moment, Expression> ValueOf { get; init; } = values.ValueOf;

    public Expression Expand(Formula formula, Moment moment) => Expand(formula, moment, null);

    private Expression Expand(Formula formula, Moment moment, Scope? scope)
    {
        Position? at = (formula as Reference)?.Position ?? scope?.Call.Position;
        Limit.DefinitionDepth.Check(++depth, at);
        Limit.Operations.Check(Math.Max(++visited, g.Count), at);
        Expression result = formula switch
        {
            Number number => g.Constant(number.Value),
            Omitted omitted => g.Make(new Missing(omitted)),
            CurrentTime => moment == Moment.Start ? g.Zero : g.Time,
            Reference reference => Argument(reference.Id, moment, scope) ?? ValueOf(reference, moment),
            Concentrations brackets => values.Report(brackets.Inner, asConcentrations: true),
            Application { Operator: Operators.RateOf } rateOf => values.RateOf(Expand(rateOf.Arguments[0], Moment.Running, scope), moment),
            Application application =>
                g.Real(operators.Apply(application.Operator, [.. application.Arguments.Select(x => Expand(x, moment, scope))])),
            FunctionCall call => ExpandBody(Enter(call, scope), moment),
            _ => throw new ArgumentException($"Unknown formula {formula.GetType().Name}.", nameof(formula)),
        };
        depth--;
        return result;
    }

    private Expression ExpandBody(Scope scope, Moment moment) => Expand(scope.Function.Body, moment, scope);

    private Scope Enter(FunctionCall call, Scope? caller)
    {
        if (!symbols.Functions.TryGetValue(call.Id, out FunctionDefinition? function))
        {
            throw ModelException.Invalid(call.Position, $"The model has no function '{call.Id}'.");
        }

        List<string> callers = [];
        for (Scope? outer = caller; outer is not null; outer = outer.Caller)
        {
            callers.Insert(0, outer.Function.Id);
            if (outer.Function.Id == call.Id)
            {
                throw Definitions.Cycle(callers, call.Position);
            }
        }

        return function.Parameters.Count == call.Arguments.Count || function.Body is Omitted
            ? new Scope(function, call, caller)
            : throw ModelException.Invalid(
                call.Position, $"'{call.Id}' takes {function.Parameters.Count} argument(s), but is given {call.Arguments.Count}.");
    }

    /// <summary>Arguments are expanded when they are used, since rateOf needs them as running values even at the start.</summary>
    private Expression? Argument(string id, Moment moment, Scope? scope)
    {
        int index = scope?.Function.Parameters.TakeWhile(parameter => parameter != id).Count() ?? 0;
        if (scope is null || index == scope.Function.Parameters.Count)
        {
            return null;
        }

        if (!scope.Expanded.TryGetValue((index, moment), out Expression? value))
        {
            scope.Expanded[(index, moment)] = value = Expand(scope.Call.Arguments[index], moment, scope.Caller);
        }

        return value;
    }

    private sealed record Scope(FunctionDefinition Function, FunctionCall Call, Scope? Caller)
    {
        public Dictionary<(int, Moment), Expression> Expanded { get; } = [];
    }
}
