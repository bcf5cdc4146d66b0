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
    private readonly Count[] counts = new Count[MostStages + 1];

    private SharedStages(double damping, double[] inlined, int columns)
    {
        (this.damping, this.inlined, this.columns, scratch) = (damping, inlined, columns, new(columns, 1, MostStages, padFirst: false));
        Cells = GC.AllocateUninitializedArray<double>(StartOf(MostStages + 1));
        var rule = new StageRule(damping);
        for (int count = 1; count <= MostStages; count++)
        {
            ref Count made = ref counts[count];
            (made.Start, made.OuterLimit, made.PerOuterLimit) = (StartOf(count), rule.OuterLimit(count), 1 / rule.OuterLimit(count));
            (made.InnerUnit, made.PerInnerUnit) = (rule.InnerUnit(count), StageRule.Short / rule.InnerUnit(count));
            (made.EtaTimesLimit, made.InnerUnits) = (StageRule.EtaTimesLimit(count), ((double)count * count) - 1);
            made.FewerInnerUnits = count > 2 ? counts[count - 2].InnerUnits : -1;
        }
    }

    public double[] Cells { get; }

    public static SharedStages For(double damping, double[] inlined, bool isSecondOrder) => All.GetOrAdd(
        (damping, isSecondOrder), _ => new(damping, inlined, isSecondOrder ? StageTable.SecondOrderColumns : StageTable.FirstOrderColumns));

    /// <summary>What goes with a count of up to <see cref="MostStages"/>. Its stages, shift and θ mean nothing until it is ready.</summary>
    [MethodImpl(Jit.Inline)]
    public ref readonly Count Peek(int count) => ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(counts), (uint)count);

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
            table.Show(Cells, found.Start, length);
        }
        else
        {
            table.Copy<T>(lanes, Cells.AsSpan(found.Start, length * columns));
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
            scratch.Cells.CopyTo(Cells.AsSpan(made.Start));
            Volatile.Write(ref made.IsReady, true);
        }

        return ref made;
    }

    /// <summary>A count's place among the cells, and the factors of the first-order <see cref="StageRule"/> with it as s or as m.</summary>
    public struct Count
    {
        public double Shift, Theta, OuterLimit, PerOuterLimit, InnerUnit, PerInnerUnit, EtaTimesLimit, InnerUnits, FewerInnerUnits;
        public int Start;
        public bool IsReady;
    }
}
