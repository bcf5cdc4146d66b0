namespace MskRock.Noise;

/// <summary>The normals of <see cref="NoiseStream.Portable"/>. Philox of (key; point, component / 4, tag) gives four.</summary>
internal sealed class PortableNormalSource<T>(int width) : KeyedSource<T>(width, NoiseStream.Portable)
    where T : unmanaged, IBitLanes<T>
{
    // Philox blocks are made in tiles, which stay in the nearest cache from one phase to the next.
    private const int Tile = 32;
    private readonly bool isSinglePath = width == 1;
    private readonly int perVector = width == 1 ? T.Count : 1;

    // A tile is a row of blocks along the points or along the components, whichever are more.
    [MethodImpl(Jit.Hot)]
    public override void Draw(ReadOnlySpan<double> points, ReadOnlySpan<double> deviations, int first, int components, Span<double> normals)
    {
        (int blocks, int span) = ((components + 3) / 4, Tile * perVector);
        bool alongPoints = points.Length >= blocks;
        for (int point = 0; point < points.Length; point += alongPoints ? span : 1)
        {
            for (int block = 0; block < blocks; block += alongPoints ? 1 : span)
            {
                int count = Math.Min(span, alongPoints ? points.Length - point : blocks - block), length = alongPoints ? count : 1;
                var row = new Row(alongPoints, count, (first / 4) + block, components - (4 * block), alongPoints ? components : 4);
                int start = ((point * components) + (4 * block)) * Width;
                for (int i = 0; i < Streams.Length; i++, start += T.Count)
                {
                    DrawRow(row, ref Streams[i], points.Slice(point, length), deviations.Slice(point, length), normals[start..]);
                }
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void DrawRow(
        in Row row, ref Philox.Series<T> stream, ReadOnlySpan<double> points, ReadOnlySpan<double> deviations, Span<double> normals)
    {
        // The blocks' room is free again once their two halves are known.
        Span<T> scratch = LaneBuffer.Aligned(stackalloc T[((Philox.BlockWords + 2) * Tile) + 1]);
        Span<T> halves = scratch[(Philox.BlockWords * Tile)..], counters = halves[..VectorsFor(row.Blocks)];
        Span<T> scales = scratch[..counters.Length], squares = scratch.Slice(Tile, Tile), spare = scratch.Slice(2 * Tile, Tile);
        Spread(points, counters);
        stream.Number = T.AddBits(T.OfBits((ulong)row.FirstBlock), isSinglePath && !row.IsAlongPoints ? LaneNumbers : default);
        stream.Step = T.OfBits(row.IsAlongPoints ? 0 : (ulong)perVector);
        Philox.Encrypt(stream, counters, halves[Tile..], MemoryMarshal.Cast<T, Philox.Block<T>>(scratch));
        Spread(deviations, scales);
        for (int normal = 0; normal < 4 && row.BlocksWith(normal) is > 0 and int firsts; normal += 2)
        {
            ReadOnlySpan<T> bits = halves.Slice(normal / 2 * Tile, VectorsFor(firsts));
            int seconds = row.BlocksWith(normal + 1), vectors = Streams.Length;
            BoxMuller.SquaredRadii(bits, squares, spare);
            if (isSinglePath)
            {
                BoxMuller.Normals(bits, squares, scales, spare, squares, 1, seconds);
                Scatter(spare, normals, normal, row.Stride, firsts);
                Scatter(squares, normals, normal + 1, row.Stride, seconds);
            }
            else
            {
                Span<T> target = MemoryMarshal.Cast<double, T>(normals)[(normal * vectors)..];
                BoxMuller.Normals(bits, squares, scales, target, seconds > 0 ? target[vectors..] : [], row.Stride * vectors, seconds);
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private int VectorsFor(int blocks) => isSinglePath ? (blocks + T.Count - 1) / T.Count : blocks;

    // A row's points or deviations, for each of its vectors. Lanes beyond the row's end are never written out.
    [MethodImpl(Jit.Inline)]
    private void Spread(ReadOnlySpan<double> values, Span<T> vectors)
    {
        if (isSinglePath && values.Length > 1)
        {
            vectors[^1] = default;
            values.CopyTo(MemoryMarshal.Cast<T, double>(vectors));
            return;
        }

        for (int i = 0, stride = values.Length > 1 ? 1 : 0; i < vectors.Length; i++)
        {
            vectors[i] = T.Of(values[i * stride]);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Scatter(ReadOnlySpan<T> vectors, Span<double> normals, int first, int stride, int count)
    {
        ReadOnlySpan<double> drawn = MemoryMarshal.Cast<T, double>(vectors)[..count];
        if (stride == 1 && count > 0)
        {
            drawn.CopyTo(normals[first..]);
            return;
        }

        for (int i = 0; i < drawn.Length; i++)
        {
            normals[first + (i * stride)] = drawn[i];
        }
    }

    /// <summary>Some Philox blocks, whose normals lie <paramref name="Stride"/> apart, with so many components from the first on.</summary>
    private readonly record struct Row(bool IsAlongPoints, int Blocks, int FirstBlock, int Components, int Stride)
    {
        /// <summary>How many of the blocks need this one of their four normals.</summary>
        [MethodImpl(Jit.Inline)]
        public int BlocksWith(int normal) =>
            IsAlongPoints ? (normal < Components ? Blocks : 0) : Math.Min(Blocks, (Components - normal + 3) / 4);
    }
}
