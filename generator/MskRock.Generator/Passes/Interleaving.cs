using MskRock.Generator.Ir;
using MskRock.Generator.Schemes;
using MskRock.Generator.Support;

namespace MskRock.Generator.Passes;

/// <summary>Starts a branch whose inner stages need all of 16 vector registers.</summary>
internal sealed record FreeRegisters : Statement;

/// <summary>Runs the two recurrences of a noise damping in one loop, where each fills the time that the other waits.</summary>
internal static class Interleaving
{
    // A loop needs about three registers for each value that it carries.
    private const int MostCarried = 5;

    /// <summary>Marks the dampings whose loops carry many values.</summary>
    public static EquatableArray<Statement> MakeRoom(IEnumerable<Statement> body)
    {
        return body.Replace<If>(branch => [branch.Condition == Plan.AveragesNoise ? branch with { Then = Marked(branch.Then), Else = Marked(branch.Else) } : branch]);

        static EquatableArray<Statement> Marked(EquatableArray<Statement> block) =>
            block.OfType<StageLoop>().Any(loop => loop.Body.OfType<Assign>().Distinct().Count() > MostCarried) ? [new FreeRegisters(), .. block] : block;
    }

    /// <summary>Takes recurrences on locals, of which neither reads the other's results.</summary>
    public static EquatableArray<Statement> Merge(IEnumerable<Statement> body, Func<Recurrence, IEnumerable<Statement>> expand)
    {
        return body.Replace<If>(branch => [branch with { Then = Pair(branch.Then), Else = Pair(branch.Else) }]);

        EquatableArray<Statement> Pair(EquatableArray<Statement> block)
        {
            if (block is not [Comment comment, Recurrence first, Recurrence second])
            {
                return block;
            }

            Statement[][] both = [[.. expand(first)], [.. expand(second)]];
            EquatableArray<Statement> merged =
            [
                comment,
                .. both.SelectMany(each => each.TakeWhile(statement => statement is not StageLoop)),
                new StageLoop(first.Row, [.. both.SelectMany(each => each.OfType<StageLoop>().Single().Body)]),
                .. both.SelectMany(each => each.SkipWhile(statement => statement is not StageLoop).Skip(1)),
            ];
            return first.Unknowns.Zip(second.Unknowns, (kept, taken) => (kept.Offset, taken.Offset)).Aggregate(merged, ShareSum);
        }
    }

    // Where two offsets only add up their increments, and are then subtracted, one sum does for both and saves a register.
    private static EquatableArray<Statement> ShareSum(EquatableArray<Statement> block, (Expression Kept, Expression Taken) offsets)
    {
        (Expression kept, Expression taken) = offsets;
        bool IsSum(Statement statement, Expression offset) => statement is Assign { Value: Binary { Operator: "+" } sum } assign && assign.Local == offset && sum.Left == offset;
        bool IsDifference(Statement statement) =>
            statement is Assign { Value: Binary { Operator: "-" } rest } assign && rest.Left == assign.Local && rest.Right == taken * Plan.PerEta;
        bool OnlySums(Expression offset) => block.OfType<StageLoop>().Single().Body.Any(each => IsSum(each, offset)) && block.Nodes().Count(node => node == offset) == 2;
        return !OnlySums(kept) || !OnlySums(taken) || !block.Any(IsDifference) ? block : block.Where(statement => !IsDifference(statement))
            .Replace<StageLoop>(loop => [loop with { Body = [.. loop.Body.Select(each => IsSum(each, taken) ? Notation.Set(kept, kept - ((Assign)each).Value[1]) : each)] }]);
    }
}
