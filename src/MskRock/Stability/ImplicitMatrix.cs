namespace MskRock.Stability;

/// <summary>The matrix I/(γτ) − J of a linearly implicit step, with its factors. J is generated, or else comes from differences.</summary>
internal sealed class ImplicitMatrix<T>(LaneKernel<T> kernel, JacobianPattern pattern)
    where T : unmanaged, ILanes<T>
{
    // A difference moves a component by this share of its size, which is at least a thousandth of the largest one's.
    private const double Nudge = 1.0 / (1 << 22), SinglePrecisionNudge = 1.0 / (1 << 13), LeastSize = 1e-3;
    private readonly Elimination elimination = pattern.Elimination;
    private readonly int dimension = kernel.Scheme.Shape.Dimension;
    private readonly LaneBuffer cells = new(pattern.Elimination.Cells, T.Count);

    /// <summary>What <see cref="Solve"/> solves for, and destroys.</summary>
    public Span<T> RightSide => cells.As<T>().Slice(elimination.RightSide, dimension);

    private Span<T> Entries => cells.As<T>()[..elimination.Entries];

    private Span<T> Solution => cells.As<T>().Slice(elimination.Solution, dimension);

    /// <summary>Takes J at a state, where the drift is known. An entry that is not finite, as that of √x at zero, counts as zero.</summary>
    [MethodImpl(Jit.Hot)]
    public void MoveTo(double t, ReadOnlySpan<T> x, ReadOnlySpan<T> drift, int lanes)
    {
        if (kernel.Scheme.Shape.Jacobian is null)
        {
            TakeDifferences(t, x, drift, lanes);
        }
        else
        {
            kernel.Jacobian(t, x, Entries, lanes);
        }

        foreach (ref T entry in Require.FirstNotFinite(MemoryMarshal.Cast<T, double>(Entries)) < 0 ? [] : Entries)
        {
            entry &= T.Abs(entry) <= T.Of(double.MaxValue);
        }
    }

    /// <summary>About the spectral radius of J, from each component's own rate and its couplings both ways. Units do not change it.</summary>
    [MethodImpl(Jit.Hot)]
    public T Radius()
    {
        ReadOnlySpan<T> entries = cells.As<T>();
        Span<T> couplings = Solution;
        couplings.Clear();
        foreach ((int component, int there, int back) in elimination.Couplings)
        {
            couplings[component] += T.Abs(entries[there] * entries[back]);
        }

        T radius = default;
        for (int i = 0; i < couplings.Length; i++)
        {
            radius = T.Max(radius, T.Sqrt(couplings[i]) + T.Abs(entries[elimination.Diagonal[i]]));
        }

        return radius;
    }

    /// <summary>Factors the matrix for a <paramref name="shift"/> of 1/(γτ), and returns a mask of the lanes on which that is sound.</summary>
    public T Factor(double shift) => elimination.Decompose(cells.As<T>(), shift);

    /// <inheritdoc cref="Elimination.Soundness"/>
    public T Soundness(ReadOnlySpan<T> sizes) => elimination.Soundness<T>(cells.As<T>(), sizes);

    /// <summary>The solution, which holds until the next call of any method.</summary>
    [MethodImpl(Jit.Inline)]
    public ReadOnlySpan<T> Solve()
    {
        elimination.Solve(ref cells.As<T>()[0]);
        return Solution;
    }

    private void TakeDifferences(double t, ReadOnlySpan<T> x, ReadOnlySpan<T> drift, int lanes)
    {
        Span<T> moved = RightSide, there = Solution, entries = Entries;
        T largest = default;
        foreach (T value in x)
        {
            largest = T.MaxAbs(largest, value);
        }

        x.CopyTo(moved);
        T least = T.Select(largest > default(T), T.Of(LeastSize) * largest, T.Of(1));
        for (int j = 0; j < dimension; j++)
        {
            moved[j] += T.Of(kernel.Scheme.Shape.MayUseSinglePrecision ? SinglePrecisionNudge : Nudge) * T.MaxAbs(least, x[j]);
            kernel.Drift(t, moved, there, lanes);
            for (int i = 0; i < dimension; i++)
            {
                entries[(i * dimension) + j] = (there[i] - drift[i]) / (moved[j] - x[j]);
            }

            moved[j] = x[j];
        }
    }
}
