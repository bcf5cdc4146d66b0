namespace MskRock.Rows;

/// <summary>Consecutive components that fit the nearest cache, and take a stage together.</summary>
/// <param name="Start">The first component.</param>
/// <param name="Length">How many there are.</param>
/// <param name="Packed">Where a fast window starts among the fast components; negative for any other.</param>
internal readonly record struct Window(int Start, int Length, int Packed)
{
    public const int MostComponents = 1024;

    public bool IsFast => Packed >= 0;
}

/// <summary>Cuts the state into windows, each all fast or all slow, and those into cells, each with rows of one term of a split drift.</summary>
internal sealed class Cells
{
    private readonly int[] starts, windowOfCell, firstOfTile;

    public Cells(int dimension, ComponentRun[] fast, ComponentRun[] stiff)
    {
        IEnumerable<int> tiles = Enumerable.Range(0, ((dimension - 1) / Window.MostComponents) + 1).Select(tile => tile * Window.MostComponents);
        int[] edges = [.. tiles.Concat(Edges(fast)).Append(dimension).Distinct().Order()];
        starts = [.. edges.Concat(Edges(stiff)).Distinct().Order()];
        firstOfTile = [.. tiles.Select(start => Array.BinarySearch(starts, start))];
        windowOfCell = Array.ConvertAll(starts, start => Array.BinarySearch(edges, start) is var at && at < 0 ? ~at - 1 : at);

        HashSet<int> fastEdges = [.. Edges(fast)];
        Windows = new Window[edges.Length - 1];
        for (int w = 0, packed = 0, crossed = 0; w < Windows.Length; w++)
        {
            bool isFast = (crossed += fastEdges.Contains(edges[w]) ? 1 : 0) % 2 == 1;
            Windows[w] = new(edges[w], edges[w + 1] - edges[w], isFast ? packed : -1);
            packed += isFast ? Windows[w].Length : 0;
        }

        static IEnumerable<int> Edges(ComponentRun[] runs) => runs.SelectMany(run => new[] { run.Start, run.End });
    }

    public Window[] Windows { get; }

    public int Count => starts.Length - 1;

    [MethodImpl(Jit.Inline)]
    public int Of(int component)
    {
        int cell = firstOfTile[(uint)component / Window.MostComponents];
        while (starts[cell + 1] <= component)
        {
            cell++;
        }

        return cell;
    }

    public int WindowOf(int cell) => windowOfCell[cell];
}
