using MskRock.Generator.Ir;

namespace MskRock.Generator.Lowering;

/// <summary>
/// Checks that a translation uses each name inside the block that declares it. C# is more generous: an <c>out var</c> after
/// <c>&amp;&amp;</c> outlives its branch, and the sections of a switch share their locals.
/// </summary>
internal static class Scoping
{
    /// <summary>The names that are <paramref name="visible"/> at first are those of the parameters.</summary>
    public static bool IsSound(IEnumerable<Statement> block, HashSet<string> visible)
    {
        List<string> declared = [];
        bool sound = block.All(statement => statement.Operands().SelectMany(Walk.Nodes).All(IsVisible) && statement switch
        {
            Declare declare => Add(declare.Local.Name),
            DeclareArray array => Add(array.Array),
            DeclareSlice slice => visible.Contains(slice.Source) && Add(slice.Array),
            Assign assign => IsVisible(assign.Local),
            Store store => visible.Contains(store.Array),
            If branch => IsSound(branch.Then, visible) && IsSound(branch.Else, visible),
            While loop => IsSound(loop.Body, visible),
            _ => true,
        });
        visible.ExceptWith(declared);
        return sound;

        bool Add(string name)
        {
            declared.Add(name);
            return visible.Add(name);
        }

        bool IsVisible(Expression node) => node switch
        {
            Local local => visible.Contains(local.Name),
            Element element => visible.Contains(element.Array),
            Length length => visible.Contains(length.Array),
            _ => node is not TupleValue,
        };
    }
}
