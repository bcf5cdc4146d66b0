namespace MskRock.CompilerServices;

/// <summary>Lays each lane's state out for a method that takes one path, and puts its outputs back on lanes. T is a number type.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class LaneCall
{
    private readonly LaneCalls rules;
    private readonly int[] components;
    private readonly int size, noises;
    private readonly double[] states, increments, outputs;

    // The lanes that get an output of their own, and those of them that the method is to be called for.
    private int distinct, taken;

    internal LaneCall(LaneCalls rules, ProblemShape shape, int[] components)
    {
        (this.rules, this.components, size, noises) = (rules, components, shape.Dimension, shape.NoiseIsDiagonal ? 0 : shape.NoiseDimension);
        int copies = rules.Limits.Length > 1 ? rules.Limits.Length : 0;
        (states, increments, outputs) = (new double[copies * size], new double[copies * noises], new double[copies * size]);

        // As in scalar code, a Fast that strays outside FastIndices reads NaN.
        states.AsSpan().Fill(double.NaN);
    }

    /// <summary>Whether the method is to be called for a lane of what was last gathered.</summary>
    public bool Takes(int lane) => LaneSet.Has(taken, lane);

    /// <summary>A lane's state.</summary>
    public ReadOnlySpan<double> State(int lane) => states.AsSpan(lane * size, size);

    /// <summary>A lane's increments of general noise.</summary>
    public ReadOnlySpan<double> Increments(int lane) => increments.AsSpan(lane * noises, noises);

    /// <summary>A lane's output.</summary>
    public Span<double> Output(int lane) => outputs.AsSpan(lane * size, size);

    /// <summary>Whether a term may be given every lane of a state.</summary>
    [MethodImpl(Jit.Inline)]
    public bool Admits<T>(ReadOnlySpan<T> x)
        where T : unmanaged
    {
        bool admits = true;
        foreach (int i in components)
        {
            for (int lane = 0; lane < Width<T>(); lane++)
            {
                admits &= Math.Abs(LaneSet.At(ref Unsafe.AsRef(in x[i]), lane)) <= rules.Limits[lane];
            }
        }

        return admits;
    }

    /// <summary>Gives the output of a call that was not made, or that threw.</summary>
    public void Refuse(Span<double> output)
    {
        foreach (int i in components)
        {
            output[i] = double.NaN;
        }
    }

    /// <summary>Prepares a call for each lane that takes part, with an output of zeros.</summary>
    [MethodImpl(Jit.Hot)]
    public void Gather<T>(ReadOnlySpan<T> x, ReadOnlySpan<T> dW = default)
        where T : unmanaged
    {
        (double[] state, double[] output, double[] limits, int stride, int wild) = (states, outputs, rules.Limits, size, 0);
        foreach (int i in components)
        {
            ref T values = ref Unsafe.AsRef(in x[i]);
            for (int lane = 0, at = i; lane < Width<T>(); lane++, at += stride)
            {
                double value = LaneSet.At(ref values, lane);
                (state[at], output[at]) = (value, 0);
                wild |= Math.Abs(value) <= limits[lane] ? 0 : 1 << lane;
            }
        }

        for (int lane = 0; !dW.IsEmpty && lane < Width<T>(); lane++)
        {
            LaneSet.Gather(MemoryMarshal.Cast<T, double>(dW), Width<T>(), lane, increments.AsSpan(lane * noises, noises));
        }

        (distinct, taken) = (rules.Lanes, rules.Lanes & ~wild);
        foreach (int lane in LaneSet.Each(wild))
        {
            Refuse(Output(lane));
        }
    }

    /// <summary>Prepares a handler's calls, with the state as the output. It may log what it does, so copies of a lane get no call.</summary>
    public void GatherInPlace<T>(Span<T> x)
        where T : unmanaged
    {
        distinct = 1;
        for (int lane = 0; lane < Width<T>(); lane++)
        {
            LaneSet.Gather(MemoryMarshal.Cast<T, double>(x), Width<T>(), lane, Output(lane));
            distinct |= Output(lane).SequenceEqual(Output(0)) ? 0 : 1 << lane;
        }

        taken = distinct;
    }

    /// <summary>Puts the outputs on their lanes, or the first of each if there is room for no more. Idle lanes copy a live one.</summary>
    [MethodImpl(Jit.Hot)]
    public void Scatter<T>(Span<T> dx)
        where T : unmanaged
    {
        (double[] output, int stride, int own, int leader) = (outputs, size, distinct, LaneSet.Lowest(distinct));
        foreach (int i in components.AsSpan(0, dx.Length < size ? 1 : components.Length))
        {
            ref T values = ref dx[i];
            for (int lane = 0; lane < Width<T>(); lane++)
            {
                LaneSet.At(ref values, lane) = output[((LaneSet.Has(own, lane) ? lane : leader) * stride) + i];
            }
        }
    }

    /// <summary>Adds what any call wrote outside the declared components, for the drivers to report.</summary>
    public void ScatterStrays(Span<double> dx)
    {
        for (int lane = 0, width = dx.Length / size; lane < width; lane++)
        {
            Span<double> output = Output(lane);
            foreach (int i in components)
            {
                output[i] = 0;
            }

            for (int i = output.IndexOfAnyExcept(0); i >= 0 && i < size; i++)
            {
                dx[(i * width) + lane] += output[i];
            }
        }
    }

    private static int Width<T>() => Unsafe.SizeOf<T>() / sizeof(double);
}
