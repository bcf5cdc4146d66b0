using System.Runtime.CompilerServices;
using MskRock.Simd;

namespace MskRock.Stages;

/// <summary>Each lane's matrices for a linear <c>Fast</c>. Every batch of paths meets the same steps, so they are remembered.</summary>
internal sealed class InnerMatrices
{
    // Enough for the steps of the ramps, at the few stage counts that each meets.
    private const int MostRemembered = 256, LeastRemembered = 64, UsualNumbers = 1 << 14;
    private readonly ChebyshevDoubling doubling;
    private readonly Dictionary<(int M, long Eta), int> places;
    private readonly double[] slopes, remembered;
    private readonly (int M, double EtaFactor)[] stages;
    private readonly LaneBuffer cells;

    // The step that the cells are for, or NaN if stages have changed since.
    private double step = double.NaN;

    public InnerMatrices(int rows, int columns, double damping, int width)
    {
        int entries = rows * columns, capacity = Math.Clamp(UsualNumbers / (2 * entries), LeastRemembered, MostRemembered);
        (doubling, places, cells) = (new(rows, columns, damping), new(capacity), new(2 * entries, width));
        (slopes, remembered, stages) = (new double[entries], new double[2 * entries * capacity], new (int, double)[width]);
    }

    /// <summary>The entries of Φ, and then those of Ψ.</summary>
    [MethodImpl(Jit.Inline)]
    public ReadOnlySpan<T> Cells<T>()
        where T : unmanaged => cells.As<T>();

    [MethodImpl(Jit.Inline)]
    public void SetStages(int lane, int m, double etaFactor)
    {
        if (stages[lane].M != m || stages[lane].EtaFactor != etaFactor)
        {
            (stages[lane], step) = ((m, etaFactor), double.NaN);
        }
    }

    /// <summary>Brings the cells up to date. It compares the Jacobian, since a parameter may change between steps.</summary>
    [MethodImpl(Jit.Inline)]
    public void Prepare(double h, ReadOnlySpan<double> jacobian)
    {
        bool isSame = true;
        for (int i = 0; i < jacobian.Length; i++)
        {
            isSame &= jacobian[i] == slopes[i];
        }

        if (!isSame)
        {
            jacobian.CopyTo(slopes);
            places.Clear();
        }

        if (!isSame || h != step)
        {
            Fill(h);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Fill(double h)
    {
        Span<double> all = cells.Flat;
        ReadOnlySpan<double> entries = [];
        for (int lane = 0; lane < stages.Length; lane++)
        {
            entries = lane > 0 && stages[lane] == stages[lane - 1] ? entries : Find(stages[lane].M, h * stages[lane].EtaFactor);
            for (int i = 0; i < entries.Length; i++)
            {
                all[(i * stages.Length) + lane] = entries[i];
            }
        }

        step = h;
    }

    [MethodImpl(Jit.Hot)]
    private Span<double> Find(int m, double eta)
    {
        (int, long) key = (m, BitConverter.DoubleToInt64Bits(eta));
        if (!places.TryGetValue(key, out int place))
        {
            if (places.Count * cells.Items == remembered.Length)
            {
                places.Clear();
            }

            places[key] = place = places.Count * cells.Items;
            doubling.Evaluate(slopes, m, eta, remembered.AsSpan(place), remembered.AsSpan(place + slopes.Length));
        }

        return remembered.AsSpan(place, cells.Items);
    }
}
