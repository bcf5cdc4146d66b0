using System.Collections.Concurrent;

namespace MskRock.Stages;

/// <summary>
/// The scalar tables of every usual count, for all steppers of a process, so that a change of count costs nothing. Their memory is
/// reserved at once, but a count's part of it is touched only when that count is first met.
/// </summary>
internal sealed class SharedStages
{
    public const int MostStages = 1024;
    private static readonly ConcurrentDictionary<(double Damping, bool IsSecondOrder), SharedStages> All = [];
    private readonly double damping;
    private readonly double[] inlined;
    private readonly StageTable scratch;
    private readonly int columns;
    private readonly double[] cells;
    private readonly (double Shift, double Theta, bool IsReady)[] heads = new (double, double, bool)[MostStages + 1];

    private SharedStages(double damping, double[] inlined, int columns)
    {
        (this.damping, this.inlined, this.columns, scratch) = (damping, inlined, columns, new(columns, 1, MostStages, padFirst: false));
        cells = GC.AllocateUninitializedArray<double>(StartOf(MostStages + 1));
    }

    /// <inheritdoc cref="StageRule.EtaTimesLimit"/>
    public double[] EtaTimesLimit { get; } = [.. Enumerable.Range(0, MostStages + 1).Select(StageRule.EtaTimesLimit)];

    public static SharedStages For(double damping, double[] inlined, bool isSecondOrder) => All.GetOrAdd(
        (damping, isSecondOrder), _ => new(damping, inlined, isSecondOrder ? StageTable.SecondOrderColumns : StageTable.FirstOrderColumns));

    /// <summary>Makes a table show the first <paramref name="length"/> of <paramref name="count"/> stages.</summary>
    [MethodImpl(Jit.Inline)]
    public (double Shift, double Theta) Lend(StageTable table, int count, int length)
    {
        ref (double Shift, double Theta, bool IsReady) head = ref heads[count];
        if (!Volatile.Read(ref head.IsReady))
        {
            Compute(count);
        }

        table.Show(cells, StartOf(count), length);
        return (head.Shift, head.Theta);
    }

    private int StartOf(int count) => columns * (count * (count - 1) / 2);

    private void Compute(int count)
    {
        lock (scratch)
        {
            (heads[count].Shift, heads[count].Theta) = scratch.Fill<OneLane>(1, count, count, damping, inlined);
            scratch.Cells.CopyTo(cells.AsSpan(StartOf(count)));
            Volatile.Write(ref heads[count].IsReady, true);
        }
    }
}
