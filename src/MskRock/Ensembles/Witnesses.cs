namespace MskRock.Ensembles;

/// <summary>
/// Some of the states that a run's paths reached, with the values that its observables gave there. They are noted as paths are
/// added, at no extra call, and their number is bounded. A row is a time, a state and the values. The rows are: each column's
/// lowest and highest entry; the rows with each observable's lowest and highest value; and the first rows of the run.
/// </summary>
internal sealed class Witnesses(int dimension, int observables)
{
    // 256 rows miss a set that holds 2 % of the states once in 180 runs. Wide rows get fewer, to keep files small.
    private const int MostFirstRows = 256, MostWordsInFirstRows = 1 << 14;

    // Every chunk in flight has its own witnesses, so a run whose extremes would take over 4 MB keeps none.
    private const int MostWordsInExtremes = 1 << 19;
    private const int LowestRow = 0, HighestRow = 1, FirstExtremeRow = 2;
    private double[]? scratch;

    /// <summary>The rows, one after another, as a file holds them.</summary>
    public List<double> Words { get; } = [];

    public bool IsEmpty => Words.Count == 0;

    public bool IsWellFormed => IsEmpty || (Words.Count % Width == 0 && Rows >= FixedRows);

    /// <summary>The numbers of the rows that some path reached.</summary>
    public IEnumerable<int> Reached => Enumerable.Range(FirstExtremeRow, IsEmpty ? 0 : Rows - FirstExtremeRow);

    private int Width => 1 + dimension + observables;

    private int Rows => Words.Count / Width;

    private int FixedRows => FirstExtremeRow + (2 * observables);

    private bool HasRoom => Rows - FixedRows < Math.Min(MostFirstRows, MostWordsInFirstRows / Width);

    public static int RowOfLowest(int observable) => FirstExtremeRow + (2 * observable);

    public static int RowOfHighest(int observable) => RowOfLowest(observable) + 1;

    public double Time(int row) => Row(row)[0];

    public double[] State(int row) => Row(row).Slice(1, dimension).ToArray();

    public double Value(int row, int observable) => Row(row)[1 + dimension + observable];

    public (double Low, double High) RangeOf(int component) => (Row(LowestRow)[1 + component], Row(HighestRow)[1 + component]);

    public (double Low, double High) RangeOfObservable(int k) => IsEmpty ? (double.NaN, double.NaN) : (Value(RowOfLowest(k), k), Value(RowOfHighest(k), k));

    [MethodImpl(Jit.Hot)]
    public void Add(double time, ReadOnlySpan<double> state, ReadOnlySpan<double> values)
    {
        if (observables == 0 || (long)FixedRows * Width > MostWordsInExtremes)
        {
            return;
        }

        Span<double> row = scratch ??= new double[Width];
        row[0] = time;
        state.CopyTo(row[1..]);
        values.CopyTo(row[(1 + dimension)..]);
        while (Words.Count < FixedRows * Width)
        {
            Words.AddRange(row);
        }

        Widen(row, row);
        for (int k = 0; k < observables; k++)
        {
            Rank(k, row, row);
        }

        if (HasRoom)
        {
            Words.AddRange(row);
        }
    }

    /// <summary>Adds the witnesses of paths with higher numbers.</summary>
    public void Add(Witnesses later)
    {
        if (IsEmpty || later.IsEmpty)
        {
            Words.AddRange(later.Words);
            return;
        }

        Widen(later.Row(LowestRow), later.Row(HighestRow));
        for (int k = 0; k < observables; k++)
        {
            Rank(k, later.Row(RowOfLowest(k)), later.Row(RowOfHighest(k)));
        }

        for (int row = FixedRows; row < later.Rows && HasRoom; row++)
        {
            Words.AddRange(later.Row(row));
        }
    }

    private Span<double> Row(int row) => CollectionsMarshal.AsSpan(Words).Slice(row * Width, Width);

    [MethodImpl(Jit.Hot)]
    private void Widen(ReadOnlySpan<double> low, ReadOnlySpan<double> high)
    {
        Span<double> lowest = Row(LowestRow), highest = Row(HighestRow);
        for (int i = 0; i < lowest.Length; i++)
        {
            lowest[i] = Math.Min(lowest[i], low[i]);
            highest[i] = Math.Max(highest[i], high[i]);
        }
    }

    // CompareTo gives NaN a place in the order, and the earlier of two equal rows stays.
    [MethodImpl(Jit.Hot)]
    private void Rank(int observable, ReadOnlySpan<double> low, ReadOnlySpan<double> high)
    {
        Span<double> lowest = Row(RowOfLowest(observable)), highest = Row(RowOfHighest(observable));
        int column = 1 + dimension + observable;
        if (low[column].CompareTo(lowest[column]) < 0)
        {
            low.CopyTo(lowest);
        }

        if (high[column].CompareTo(highest[column]) > 0)
        {
            high.CopyTo(highest);
        }
    }
}
