namespace MskRock.Noise;

/// <summary>The bridges that give W at two positions, where it is known at two others. Each fills a row of its own, and row 0 is zero.</summary>
internal sealed class Recipe : Bridges
{
    public const int LeftRow = 1, RightRow = 2, FirstDrawnRow = 3;
    private readonly BrownianTree tree;
    private readonly Dictionary<int, double> pointOfSlot = [];
    private readonly Dictionary<double, (double Left, double Right, double Weight, double Deviation)> bridges = [];
    private readonly Dictionary<double, int> rowOfPoint = [];
    private readonly List<double> points = [], deviations = [];
    private readonly List<(int Left, int Right, double Weight)> steps = [];

    public Recipe(double brownianStep) => tree = new(this, brownianStep);

    public ReadOnlySpan<double> Points => CollectionsMarshal.AsSpan(points);

    public ReadOnlySpan<double> Deviations => CollectionsMarshal.AsSpan(deviations);

    /// <summary>The rows between which each of the <see cref="Points"/> is bridged.</summary>
    public ReadOnlySpan<(int Left, int Right, double Weight)> Steps => CollectionsMarshal.AsSpan(steps);

    public int From { get; private set; }

    public int To { get; private set; }

    public int Rows => FirstDrawnRow + steps.Count;

    /// <summary>All four are positions. A known one may be NaN.</summary>
    public void Write(double left, double right, double from, double to)
    {
        Array.ForEach<System.Collections.IList>([points, deviations, steps], list => list.Clear());
        bridges.Clear();
        rowOfPoint.Clear();
        (rowOfPoint[left * tree.Step], rowOfPoint[right * tree.Step], rowOfPoint[0]) = (LeftRow, RightRow, 0);
        tree.Reset();
        tree.Find(from);
        tree.Find(to);
        (From, To) = (RowOf(from * tree.Step), RowOf(to * tree.Step));
    }

    public override void Add(double point, int left, int right, double weight, double deviation, int target) =>
        (bridges[point], pointOfSlot[target]) = ((pointOfSlot.GetValueOrDefault(left), pointOfSlot.GetValueOrDefault(right), weight, deviation), point);

    private int RowOf(double point)
    {
        if (!rowOfPoint.TryGetValue(point, out int row))
        {
            (double left, double right, double weight, double deviation) = bridges[point];
            steps.Add((RowOf(left), RowOf(right), weight));
            points.Add(point);
            deviations.Add(deviation);
            rowOfPoint[point] = row = FirstDrawnRow + steps.Count - 1;
        }

        return row;
    }
}
