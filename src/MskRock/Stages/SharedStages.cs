using System.Collections.Concurrent;

namespace MskRock.Stages;

/// <summary>
/// The scalar tables of every usual count, for all steppers of a process, so that a change of count costs nothing. Their memory is
/// reserved at once, but a count's part of it is touched only when that count is first met. It is pinned and never freed.
/// </summary>
internal sealed unsafe class SharedStages
{
    public const int MostStages = 1024;
    private static readonly ConcurrentDictionary<(double Damping, bool IsSecondOrder), SharedStages> All = [];
    private readonly double damping;
    private readonly double[] inlined, cells;
    private readonly StageTable scratch;
    private readonly int columns;
    private readonly Count[] counts = GC.AllocateArray<Count>(MostStages + 1, pinned: true);

    private SharedStages(double damping, double[] inlined, int columns)
    {
        (this.damping, this.inlined, this.columns, scratch) = (damping, inlined, columns, new(columns, 1, MostStages, padFirst: false));
        cells = GC.AllocateUninitializedArray<double>(StartOf(MostStages + 1), pinned: true);
        var rule = new StageRule(damping);
        for (int count = 1; count <= MostStages; count++)
        {
            ref Count made = ref counts[count];
            made.Stages = (double*)Unsafe.AsPointer(ref cells[StartOf(count)]);
            made.Middle = made.Stages + (count / 2 * columns);
            made.End = made.Stages + (count * columns);
            (made.Number, made.OuterLimit, made.PerOuterLimit) = (count, rule.OuterLimit(count), 1 / rule.OuterLimit(count));
            (made.InnerUnit, made.PerInnerUnit) = (rule.InnerUnit(count), StageRule.Short / rule.InnerUnit(count));
            (made.EtaTimesLimit, made.InnerUnits) = (StageRule.EtaTimesLimit(count), ((double)count * count) - 1);
            made.FewerInnerUnits = count > 2 ? counts[count - 2].InnerUnits : -1;
        }
    }

    public static SharedStages For(double damping, double[] inlined, bool isSecondOrder) => All.GetOrAdd(
        (damping, isSecondOrder), _ => new(damping, inlined, isSecondOrder ? StageTable.SecondOrderColumns : StageTable.FirstOrderColumns));

    /// <summary>What goes with a count, or else with <see cref="MostStages"/>. Its stages, shift and θ mean nothing until it is ready.</summary>
    [MethodImpl(Jit.Inline)]
    public Count* Peek(int count) => (Count*)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(counts)) + Math.Min(MostStages, (uint)count);

    [MethodImpl(Jit.Inline)]
    public ref readonly Count Ready(int count) => ref Volatile.Read(ref counts[count].IsReady) ? ref counts[count] : ref Compute(count);

    /// <summary>Gives some lanes of a table the first <paramref name="length"/> of <paramref name="count"/> stages. One lane needs no copy.</summary>
    [MethodImpl(Jit.Inline)]
    public (double Shift, double Theta) Lend<T>(StageTable table, int lanes, int count, int length)
        where T : unmanaged, ILanes<T>
    {
        ref readonly Count found = ref Ready(count);
        if (T.Count == 1)
        {
            table.Show(cells, StartOf(count), length);
        }
        else
        {
            table.Copy<T>(lanes, new Span<double>(found.Stages, length * columns));
        }

        return (found.Shift, found.Theta);
    }

    private int StartOf(int count) => columns * (count * (count - 1) / 2);

    private ref Count Compute(int count)
    {
        ref Count made = ref counts[count];
        lock (scratch)
        {
            (made.Shift, made.Theta) = scratch.Fill<OneLane>(1, count, count, damping, inlined);
            scratch.Cells.CopyTo(cells.AsSpan(StartOf(count)));
            Volatile.Write(ref made.IsReady, true);
        }

        return ref made;
    }

    /// <summary>A count's place among the cells, and the factors of the first-order <see cref="StageRule"/> with it as s or as m.</summary>
    public struct Count
    {
        public double Shift, Theta, OuterLimit, PerOuterLimit, InnerUnit, PerInnerUnit, EtaTimesLimit, InnerUnits, FewerInnerUnits;
        public double* Stages, Middle, End;
        public int Number;
        public bool IsReady;
    }
}
