namespace MskRock.Simd;

/// <summary>Zeroed memory for a number of items on every lane, placed so that no vector straddles a cache line.</summary>
internal readonly struct LaneBuffer
{
    private const int CacheLine = 64;
    private readonly double[] array;
    private readonly int offset;

    public unsafe LaneBuffer(int items, int width, bool isAligned = true)
    {
        Items = items;
        Length = checked(items * width);

        // Pinned memory is slow to get, and a small scalar solve gains nothing from it.
        if (!isAligned || (width == 1 && items < 2048))
        {
            array = new double[Length];
            return;
        }

        array = GC.AllocateArray<double>(Length + (CacheLine / sizeof(double)), pinned: true);
        nuint address = (nuint)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(array));
        offset = (int)((0 - address) % CacheLine) / sizeof(double);
    }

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
        get => ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(array), offset);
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
