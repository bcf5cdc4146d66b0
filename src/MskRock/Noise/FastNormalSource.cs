namespace MskRock.Noise;

/// <summary>
/// The normals of <see cref="NoiseStream.Fast"/>. A block of seven Philox rounds gives four. For most Wiener processes those belong to four
/// processes at one point. For the first two they belong to four neighbouring points, so that a small problem wastes none.
/// </summary>
/// <param name="width">The number of paths.</param>
/// <param name="processes">The Wiener process of each component that may be asked for, in rising order; null for all of one path.</param>
internal sealed class FastNormalSource<T>(int width, int[]? processes) : KeyedSource<T>(width, NoiseStream.Fast)
    where T : unmanaged, IBitLanes<T>
{
    // Blocks are made in tiles, which stay in the nearest cache from one phase to the next.
    private const int Tile = 32, AlongPoints = 2;
    private const ulong Fraction = (1UL << 52) - 1;
    private readonly bool isSinglePath = width == 1;
    private readonly int capacity = width == 1 ? Tile * T.Count : Tile;

    // The blocks, and then the two halves of their counters.
    private readonly LaneBuffer tile = new(Tile * (Philox.BlockWords + 2), T.Count);

    // For each normal along a row, four times its block and then its place in the block.
    private readonly int[] places = new int[Tile * T.Count * Philox.BlockWords];

    private Span<ulong> Keys
    {
        [MethodImpl(Jit.Inline)]
        get => MemoryMarshal.Cast<T, ulong>(tile.As<T>().Slice(Tile * Philox.BlockWords, Tile));
    }

    private Span<ulong> Numbers
    {
        [MethodImpl(Jit.Inline)]
        get => MemoryMarshal.Cast<T, ulong>(tile.As<T>()[^Tile..]);
    }

    [MethodImpl(Jit.Hot)]
    public override void Draw(ReadOnlySpan<double> points, ReadOnlySpan<double> deviations, int first, int components, Span<double> normals)
    {
        ReadOnlySpan<int> asked = processes is not null ? processes.AsSpan(first, components) : first == 0 ? [0, 1] : [];
        int done = 0;
        for (; done < asked.Length && asked[done] < AlongPoints; done++)
        {
            for (int point = 0; point < points.Length;)
            {
                point += DrawAlongPoints(points[point..], deviations[point..], asked[done], normals[(((point * components) + done) * Width)..], components);
            }
        }

        for (int point = 0; processes is null && point < points.Length; point++)
        {
            DrawAll(points[point], deviations[point], first + done, normals[((point * components) + done)..((point + 1) * components)]);
        }

        while (done < asked.Length && !points.IsEmpty)
        {
            done += DrawAlongProcesses(points, deviations, asked[done..], normals[(done * Width)..], components);
        }
    }

    // Takes as many points as one tile holds. Those of a block differ only in the two bits above their lowest set one.
    [MethodImpl(Jit.Hot)]
    private int DrawAlongPoints(ReadOnlySpan<double> points, ReadOnlySpan<double> deviations, int process, Span<double> normals, int stride)
    {
        (int blocks, int count, ulong last) = (0, 0, 0);
        Span<ulong> keys = Keys, numbers = Numbers;
        Span<int> place = places.AsSpan(0, Math.Min(places.Length, points.Length));
        for (; count < place.Length; count++)
        {
            ulong bits = BitConverter.DoubleToUInt64Bits(points[count]), within = bits & (6 * (bits & (0 - bits))) & Fraction;
            if (bits - within != last)
            {
                if (blocks == capacity)
                {
                    break;
                }

                (keys[blocks], numbers[blocks]) = (last = bits - within, (ulong)process);
                blocks++;
            }

            place[count] = (4 * (blocks - 1)) + (int)(within >> BitOperations.TrailingZeroCount(bits) >> 1);
        }

        place = place[..count];
        for (int vector = 0; vector < Streams.Length; vector++)
        {
            Span<T> drawn = Fill(vector, blocks), target = MemoryMarshal.Cast<double, T>(normals);
            for (int i = 0; isSinglePath && i < place.Length; i++)
            {
                normals[i * stride] = OfOnePath(drawn, place[i]) * deviations[i];
            }

            for (int i = 0, step = stride * Streams.Length, end = isSinglePath ? 0 : count; i < end; i++)
            {
                target[(i * step) + vector] = drawn[place[i]] * T.Of(deviations[i]);
            }
        }

        return count;
    }

    // Takes as many processes as one tile holds, at every point.
    [MethodImpl(Jit.Hot)]
    private int DrawAlongProcesses(ReadOnlySpan<double> points, ReadOnlySpan<double> deviations, ReadOnlySpan<int> asked, Span<double> normals, int stride)
    {
        (int blocks, int count) = (0, 0);
        Span<ulong> keys = Keys, numbers = Numbers;
        for (; count < asked.Length; count++)
        {
            (int number, int within) = Math.DivRem(asked[count] + (3 * AlongPoints), 4);
            if (blocks == 0 || numbers[blocks - 1] != (ulong)number)
            {
                if (blocks == capacity)
                {
                    break;
                }

                numbers[blocks++] = (ulong)number;
            }

            places[count] = (4 * (blocks - 1)) + within;
        }

        int together = Math.Min(points.Length, capacity / blocks);
        for (int block = blocks; block < together * blocks; block++)
        {
            numbers[block] = numbers[block - blocks];
        }

        for (int first = 0; first < points.Length; first += together)
        {
            int rows = Math.Min(together, points.Length - first);
            for (int row = 0, block = 0; row < rows; row++)
            {
                for (int end = block + blocks; block < end; block++)
                {
                    keys[block] = BitConverter.DoubleToUInt64Bits(points[first + row]);
                }
            }

            for (int vector = 0; vector < Streams.Length; vector++)
            {
                Deliver(Fill(vector, rows * blocks), places.AsSpan(0, count), 4 * blocks, deviations.Slice(first, rows),
                    normals[((first * stride * Width) + (vector * T.Count))..], stride * Width);
            }
        }

        return count;
    }

    // Takes consecutive processes of a single path at one point.
    [MethodImpl(Jit.Hot)]
    private void DrawAll(double point, double deviation, int first, Span<double> normals)
    {
        Span<double> inOrder = MemoryMarshal.Cast<T, double>(LaneBuffer.Aligned(stackalloc T[(4 * Tile) + 1]));
        Keys.Fill(BitConverter.DoubleToUInt64Bits(point));
        for (int done = 0; done < normals.Length;)
        {
            (int number, int within) = Math.DivRem(first + done + (3 * AlongPoints), 4);
            int count = Math.Min(normals.Length - done, inOrder.Length - within), blocks = (within + count + 3) / 4;
            Span<T> counters = MemoryMarshal.Cast<ulong, T>(Numbers)[..((blocks + T.Count - 1) / T.Count)];
            for (int i = 0; i < counters.Length; i++)
            {
                counters[i] = T.AddBits(T.OfBits((ulong)(number + (i * T.Count))), LaneNumbers);
            }

            LaneRows.Scatter<T>(inOrder, Fill(0, blocks)[..(4 * counters.Length)], deviation);
            inOrder.Slice(within, count).CopyTo(normals[done..]);
            done += count;
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Deliver(Span<T> drawn, ReadOnlySpan<int> place, int rowLength, ReadOnlySpan<double> deviations, Span<double> normals, int stride)
    {
        for (int row = 0, step = Streams.Length; row < deviations.Length; row++)
        {
            Span<double> target = normals[(row * stride)..];
            if (isSinglePath)
            {
                for (int i = 0; i < place.Length; i++)
                {
                    target[i] = OfOnePath(drawn, (row * rowLength) + place[i]) * deviations[row];
                }

                continue;
            }

            ref T from = ref drawn.Slice(row * rowLength, rowLength)[0];
            ref T to = ref MemoryMarshal.Cast<double, T>(target)[..(((place.Length - 1) * step) + 1)][0];
            T deviation = T.Of(deviations[row]);
            for (int i = 0; i < place.Length; i++)
            {
                Unsafe.Add(ref to, i * step) = Unsafe.Add(ref from, place[i]) * deviation;
            }
        }
    }

    // A single path has a block on each lane.
    [MethodImpl(Jit.Inline)]
    private static double OfOnePath(Span<T> drawn, int place)
    {
        (uint vector, uint lane) = Math.DivRem((uint)place / 4, (uint)T.Count);
        return LaneSet.At(ref drawn[(4 * (int)vector) + (place & 3)], (int)lane);
    }

    // Makes the listed blocks for one vector of paths.
    [MethodImpl(Jit.Inline)]
    private Span<T> Fill(int vector, int blocks)
    {
        Span<Philox.Block<T>> room = MemoryMarshal.Cast<T, Philox.Block<T>>(tile.As<T>())[..(isSinglePath ? (blocks + T.Count - 1) / T.Count : blocks)];
        Philox.EncryptBriefly(Streams[vector], Keys, Numbers, isSinglePath, room);
        SingleBoxMuller<T>.Transform(room);
        return tile.As<T>();
    }
}
