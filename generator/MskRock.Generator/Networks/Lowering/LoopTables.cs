using MskRock.Generator.Ir;

namespace MskRock.Generator.Networks.Lowering;

/// <summary>
/// The rows that the loops of a large network run over: indices of species and increments, and of constants in a second table.
/// </summary>
/// <param name="owner">The C# that reads the tables' object, up to its dot.</param>
internal sealed class LoopTables(string owner)
{
    private readonly Dictionary<Expression, int> positions = [];

    public List<int> Rows { get; } = [];

    public List<Expression> Constants { get; } = [];

    public void Add(Expression leaf)
    {
        if (!leaf.Varies && !positions.ContainsKey(leaf))
        {
            positions[leaf] = Constants.Count;
            Constants.Add(leaf);
        }

        Rows.Add(leaf is Element element ? element.Slot : positions[leaf]);
    }

    public Expression Row(Expression position) => new Uniform(IrType.Integer, owner + "Rows[{0}]", [position]);

    public Expression Constant(Expression position) => new Uniform(IrType.Real, owner + "Constants[{0}]", [position]);
}
