namespace MskRock.Simd;

/// <summary>Zeroed memory for a number of items on every lane, placed so that no vector straddles a cache line.</summary>
internal readonly struct LaneBuffer
{
    private const int CacheLine = 64;

    public unsafe LaneBuffer(int items, int width, bool isAligned = true)
    {
        Items = items;
        Length = checked(items * width);

        // Pinned memory is slow to get, and a small scalar solve gains nothing from it.
        if (!isAligned || (width == 1 && items < 2048))
        {
            Array = new double[Length];
            return;
        }

        Array = GC.AllocateArray<double>(Length + (CacheLine / sizeof(double)), pinned: true);
        nuint address = (nuint)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(Array));
        Offset = (int)((0 - address) % CacheLine) / sizeof(double);
    }

    private LaneBuffer(double[] array, int offset, int items, int width) => (Array, Offset, Items, Length) = (array, offset, items, items * width);

    /// <summary>What holds the memory, from <see cref="Offset"/> on.</summary>
    public double[] Array { get; }

    public int Offset { get; }

    public int Items { get; }

    public int Length { get; }

    public Span<double> Flat
    {
        [MethodImpl(Jit.Inline)]
        get => MemoryMarshal.CreateSpan(ref Start, Length);
    }

    private ref double Start
    {
        [MethodImpl(Jit.Inline)]
        get => ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(Array), Offset);
    }

    /// <summary>Several buffers in one piece of memory.</summary>
    public static LaneBuffer[] Many(int count, int items, int width)
    {
        (var whole, var parts) = (new LaneBuffer(count * items, width), new LaneBuffer[count]);
        for (int k = 0; k < count; k++)
        {
            parts[k] = new(whole.Array, whole.Offset + (k * items * width), items, width);
        }

        return parts;
    }

    /// <summary>One vector fewer of some memory on the stack, placed in the same way.</summary>
    [MethodImpl(Jit.Inline)]
    public static unsafe Span<T> Aligned<T>(Span<T> stack)
        where T : unmanaged
    {
        nuint address = (nuint)Unsafe.AsPointer(ref stack[0]);
        return new((void*)(address + ((0 - address) % (nuint)sizeof(T))), stack.Length - 1);
    }

    /// <summary>The items, where <typeparamref name="T"/> has the width that the buffer was made with.</summary>
    [MethodImpl(Jit.Inline)]
    public Span<T> As<T>()
        where T : unmanaged => MemoryMarshal.CreateSpan(ref Unsafe.As<double, T>(ref Start), Items);
}
