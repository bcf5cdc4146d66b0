using MskRock.Generator.Analysis;
using MskRock.Generator.Ir;
using MskRock.Generator.Support;

namespace MskRock.Generator.Passes;

/// <summary>Removes the locals that nothing stored depends on, such as the point of an unknown that <c>Fast</c> does not read.</summary>
internal static class DeadCode
{
    public static EquatableArray<Statement> Remove(IEnumerable<Statement> body) => Sweep(body, []);

    /// <summary>For straight-line code, in which a comment goes with the statement after it.</summary>
    public static EquatableArray<Statement> RemoveWithComments(List<Statement> body)
    {
        HashSet<Statement> live = [.. Remove(body)];
        return [.. body.Where((each, at) => live.Contains(each is Comment ? body.ElementAtOrDefault(at + 1) : each))];
    }

    // Goes backwards, with the locals that are needed further on.
    private static EquatableArray<Statement> Sweep(IEnumerable<Statement> block, HashSet<Local> needed)
    {
        List<Statement> kept = [];
        foreach (Statement statement in block.Reverse())
        {
            if (Keep(statement, needed) is { } live)
            {
                needed.UnionWith(live.Operands().SelectMany(Walk.Nodes).OfType<Local>());
                kept.Add(live);
            }
        }

        return [.. Enumerable.Reverse(kept)];
    }

    // What a loop needs at its start, it needs from its own end.
    private static EquatableArray<Statement> SweepLoop(EquatableArray<Statement> body, HashSet<Local> needed)
    {
        EquatableArray<Statement> kept = body;
        for (int known = -1; known != needed.Count;)
        {
            known = needed.Count;
            kept = Sweep(body, needed);
        }

        return kept;
    }

    private static Statement? Keep(Statement statement, HashSet<Local> needed)
    {
        switch (statement)
        {
            case Declare declare:
                return needed.Remove(declare.Local) || MayThrow(declare.Value) ? declare : null;
            case Assign assign when MayThrow(assign.Value):
                needed.Add(assign.Local);
                return assign;
            case Assign assign:
                return needed.Contains(assign.Local) && assign.Value != assign.Local ? assign : null;
            case Store store:
                return store.Value == new Element(store.Array, store.Index) ? null : store;
            case If branch:
                return new If(branch.Condition, Sweep(branch.Then, needed), Sweep(branch.Else, needed));
            case While loop:
                needed.UnionWith(loop.Condition.Nodes().OfType<Local>());
                return loop with { Body = SweepLoop(loop.Body, needed) };
            case Nest loop:
                return SweepLoop(loop.Body, needed) is { Count: > 0 } body ? loop with { Body = body } : null;
            default:
                return statement;
        }
    }

    private static bool MayThrow(Expression value) => value.Nodes().Any(node => node is not Element && Hazards.MayThrow(node));
}
