using MskRock.Generator.Support;

namespace MskRock.Generator.Ir;

/// <summary>Traversals of the IR.</summary>
internal static class Walk
{
    public static Expression WithOperands(this Expression expression, Func<Expression, Expression> map) => expression switch
    {
        Element element => new Element(element.Array, map(element.Index), element.IsNoisy),
        Unary unary => new Unary(unary.Operator, map(unary.Operand)),
        Binary binary => new Binary(binary.Type, binary.Operator, map(binary.Left), map(binary.Right)),
        Conditional conditional => new Conditional(map(conditional.Condition), map(conditional.WhenTrue), map(conditional.WhenFalse)),
        Conversion conversion => new Conversion(conversion.Type, map(conversion.Operand)),
        Call call => new Call(call.Type, call.Function, call.Arguments.Select(map).ToEquatable()),
        Uniform uniform => new Uniform(uniform.Type, uniform.Format, uniform.Arguments.Select(map).ToEquatable()),
        ModelParameter parameter => new ModelParameter(parameter.Slot, map(parameter[0])),
        _ => expression,
    };

    /// <summary>The roots and all that they are computed from, each once and operands first.</summary>
    /// <param name="roots">Where the search starts.</param>
    /// <param name="mayEnter">Whether it goes on to the operands of an expression.</param>
    public static List<Expression> Closure(this IEnumerable<Expression> roots, Func<Expression, bool> mayEnter)
    {
        Cancellation.Check();
        HashSet<Expression> seen = [];
        List<Expression> found = [.. roots.Where(seen.Add)];
        for (int i = 0; i < found.Count; i++)
        {
            found.AddRange(mayEnter(found[i]) ? found[i].Operands.Where(seen.Add) : []);
        }

        return [.. found.OrderBy(node => node.Depth)];
    }

    /// <summary>Whether it is computed from the state or the time, rather than being one of them or a constant.</summary>
    public static bool IsVaryingOperation(Expression node) => node.Varies && node is not (Element or Time);

    /// <summary>
    /// The expression and everything in it, as often as it would be printed. That suits statements, which keep what they share in
    /// locals; a graph needs <see cref="Closure"/>.
    /// </summary>
    public static IEnumerable<Expression> Nodes(this Expression expression)
    {
        Stack<Expression> pending = new([expression]);
        while (pending.Count > 0)
        {
            Expression node = pending.Pop();
            yield return node;
            foreach (Expression operand in node.Operands)
            {
                pending.Push(operand);
            }
        }
    }

    /// <summary>The expressions that a statement itself evaluates.</summary>
    public static IReadOnlyList<Expression> Operands(this Statement statement) => statement switch
    {
        Declare declare => [declare.Value],
        Assign assign => [assign.Value],
        Store store => [store.Index, store.Value],
        DeclareSlice slice => [slice.Start, slice.Length],
        Throw failure => [failure.Exception],
        If branch => [branch.Condition],
        While loop => [loop.Condition],
        Invoke call => call.Arguments,
        _ => (Expression[])[],
    };

    /// <summary>The local that a statement declares or assigns, if any.</summary>
    public static Local? Target(this Statement statement) => (statement as Declare)?.Local ?? (statement as Assign)?.Local;

    /// <summary>The statements, and those nested in them, in order.</summary>
    public static IEnumerable<Statement> Flatten(this IEnumerable<Statement> statements)
    {
        Stack<Statement> pending = new(statements.Reverse());
        while (pending.Count > 0)
        {
            Statement statement = pending.Pop();
            yield return statement;
            IEnumerable<Statement> nested = statement is If branch ? branch.Then.Concat(branch.Else)
                : (statement as While)?.Body ?? (statement as Nest)?.Body ?? [];
            foreach (Statement each in nested.Reverse())
            {
                pending.Push(each);
            }
        }
    }

    /// <summary>Every expression in the statements.</summary>
    public static IEnumerable<Expression> Nodes(this IEnumerable<Statement> statements) =>
        statements.Flatten().SelectMany(Operands).SelectMany(Nodes);

    /// <summary>The locals that the statements read or assign.</summary>
    public static IEnumerable<Local> UsedLocals(this IEnumerable<Statement> statements) =>
        statements.Nodes().OfType<Local>().Concat(statements.Flatten().OfType<Assign>().Select(assign => assign.Local));

    /// <summary>Rebuilds the statements from the inside out. One that maps to null is dropped.</summary>
    public static EquatableArray<Statement> Rewrite(
        this IEnumerable<Statement> statements, Func<Expression, Expression> expression, Func<Statement, Statement?> statement) =>
        statements.Select(each => statement(each switch
        {
            Declare declare => declare with { Value = expression(declare.Value) },
            Assign assign => assign with { Value = expression(assign.Value) },
            Store store => store with { Index = expression(store.Index), Value = expression(store.Value) },
            DeclareSlice slice => slice with { Start = expression(slice.Start), Length = expression(slice.Length) },
            Throw failure => new Throw(expression(failure.Exception)),
            If branch => new If(
                expression(branch.Condition), branch.Then.Rewrite(expression, statement), branch.Else.Rewrite(expression, statement)),
            While loop => new While(expression(loop.Condition), loop.Body.Rewrite(expression, statement)),
            Nest nest => nest with { Body = nest.Body.Rewrite(expression, statement) },
            Invoke call => call with { Arguments = [.. call.Arguments.Select(expression)] },
            _ => each,
        })).OfType<Statement>().ToEquatable();

    /// <summary>Maps the expressions of one statement, and of those nested in it.</summary>
    public static Statement Rewrite(this Statement statement, Func<Expression, Expression> expression) =>
        new[] { statement }.Rewrite(expression, same => same)[0];

    /// <summary>Maps the expressions and also the targets, so the map must give a local for a local.</summary>
    public static EquatableArray<Statement> Rename(this IEnumerable<Statement> statements, Func<Expression, Expression> map) =>
        statements.Rewrite(map, statement => statement switch
        {
            Declare declare => declare with { Local = (Local)map(declare.Local) },
            Assign assign => assign with { Local = (Local)map(assign.Local) },
            _ => statement,
        });

    /// <summary>Replaces each statement of one kind by any number of others, from the inside out.</summary>
    public static EquatableArray<Statement> Replace<T>(this IEnumerable<Statement> statements, Func<T, IEnumerable<Statement>> replace)
        where T : Statement =>
        statements.Select(each => each switch
        {
            If branch => branch with { Then = branch.Then.Replace(replace), Else = branch.Else.Replace(replace) },
            While loop => loop with { Body = loop.Body.Replace(replace) },
            Nest nest => nest with { Body = nest.Body.Replace(replace) },
            _ => each,
        }).SelectMany(each => each is T match ? replace(match) : [each]).ToEquatable();

    /// <summary>Finds the whole array that a name stands for, which differs for slices.</summary>
    public static Func<string, string> WholeArrays(this IEnumerable<Statement> statements)
    {
        Dictionary<string, string> wholes = [];
        foreach (DeclareSlice slice in statements.Flatten().OfType<DeclareSlice>())
        {
            wholes[slice.Array] = Whole(slice.Source);
        }

        return Whole;

        string Whole(string array) => wholes.TryGetValue(array, out string? whole) ? whole : array;
    }
}
