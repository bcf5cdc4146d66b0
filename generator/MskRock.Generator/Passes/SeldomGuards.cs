using MskRock.Generator.Analysis;
using MskRock.Generator.Ir;
using MskRock.Generator.Schemes;
using MskRock.Generator.Support;

namespace MskRock.Generator.Passes;

/// <summary>The body of an <see cref="If"/> on a &lt; b, which ends a loop of stages for all lanes if that holds on any.</summary>
internal sealed record Leave : Statement;

/// <summary>
/// A rate law is zero where two populations are both negative. That is seldom, so inner stages start without such guards, and no stage
/// waits for their tests. If one is needed, a second loop takes the rest with them. Both give the same bits where none is.
/// </summary>
internal static class SeldomGuards
{
    // With more, one of them is often needed, and the stages have other work to do while they wait.
    private const int MostGuards = 8;

    /// <summary>Whether the expression is <c>a &lt; bound &amp;&amp; b &lt; bound ? 0 : value</c>.</summary>
    public static bool IsGuarded(Expression node) =>
        node is Conditional && node[1].Is(0)
        && node[0] is Binary { Operator: "&&", Left: Binary { Operator: "<" } one, Right: Binary { Operator: "<" } other }
        && one.Right == other.Right && one.Left.Type == IrType.Real;

    /// <summary>A guard on two components that tests only the larger. One is often negative, and that test would be mispredicted.</summary>
    public static Expression WithOneTest(Expression node) => IsGuarded(node) && node[0][0][0] is Element && node[0][1][0] is Element
        ? new Conditional(new Binary(IrType.Boolean, "<", Larger(node[0]), node[0][0][1]), node[1], node[2])
        : node;

    public static EquatableArray<Statement> Defer(IEnumerable<Statement> body) => body.Replace<StageLoop>(loop =>
    {
        // A guard is tested as the stage begins, so it may read only what is known then.
        HashSet<Expression> inside = [.. loop.Body.Flatten().OfType<Declare>().Select(declare => declare.Local)];
        List<Expression> guarded = [.. loop.Body.OfType<Declare>().Select(declare => declare.Value).Where(value =>
            IsGuarded(value) && !value[0].Nodes().Any(inside.Contains) && !value[0][1][0].Nodes().Any(Hazards.MayThrow))];
        List<Expression> tests = [.. guarded.Select(value => value[0]).Distinct()];
        if (loop.Row != Row.Inner || tests.Count is 0 or > MostGuards || tests.Exists(test => test[0][1] != tests[0][0][1]))
        {
            return [loop];
        }

        Expression lowest = tests.Select(Larger).Aggregate((least, next) => Notation.Apply(KernelFunctions.Min, least, next));
        Statement watch = new If(new Binary(IrType.Boolean, "<", lowest, tests[0][0][1]), [new Leave()], []);
        IEnumerable<Statement> quick = loop.Body.Select(each =>
            each is Declare declare && guarded.Contains(declare.Value) ? declare with { Value = declare.Value[2] } : each);
        return (Statement[])
        [
            new Block(
            [
                loop with { Body = [watch, .. quick], Part = StagePart.Start },
                new Comment("The remaining stages, if a rate law needs its guard."),
                loop with { Part = StagePart.Rest },
            ]),
        ];
    });

    private static Expression Larger(Expression test) => Notation.Apply(KernelFunctions.Max, test[0][0], test[1][0]);
}
