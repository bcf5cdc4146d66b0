using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MskRock.Simd;

namespace MskRock.Noise;

/// <summary>
/// The standard normals of a batch of paths, as a pure function of the seed, the path, a point of the Brownian tree and
/// the component. Philox of (seed; path) gives each path a 96-bit stream; Philox of (stream; point, component / 4) gives four normals.
/// </summary>
internal abstract class NormalSource
{
    /// <summary>Lanes run across paths, or for a single path across its points and components.</summary>
    public static NormalSource Create(int width) => width == WideLanes.Count || (width == 1 && WideLanes.AreFaster)
        ? new NormalSource<WideLanes>(width == 1)
        : new NormalSource<VectorLanes>(width == 1);

    public abstract void Reset(ulong seed, long firstPath);

    /// <summary>
    /// Writes, for one point after another, <paramref name="components"/> normals with that point's standard deviation. They are those
    /// of the components from <paramref name="first"/>, which is a multiple of four.
    /// </summary>
    public abstract void Draw(
        ReadOnlySpan<double> points, ReadOnlySpan<double> deviations, int first, int components, Span<double> normals);
}

internal sealed class NormalSource<T>(bool isSinglePath) : NormalSource
    where T : unmanaged, IBitLanes<T>
{
    // Philox blocks are made in tiles, and each phase is a short loop, so that the processor overlaps their long dependency chains.
    private const int Tile = 32;
    private readonly int perVector = isSinglePath ? T.Count : 1;
    private readonly T laneNumbers = MemoryMarshal.Cast<long, T>([0, 1, 2, 3, 4, 5, 6, 7])[0];

    // Two of its words are the key, and the third joins the counter.
    private Philox.Block<T> stream;

    [MethodImpl(Jit.Hot)]
    public override void Reset(ulong seed, long firstPath)
    {
        T path = T.AddBits(T.OfBits((ulong)firstPath), isSinglePath ? default : laneNumbers);
        (stream.A, stream.B, stream.C, stream.D) = (path, path >>> 32, default, default);
        Philox.Encrypt(new(ref stream), T.OfBits(seed), T.OfBits(seed >> 32));
    }

    // A tile is a row of blocks along the points or along the components, whichever are more.
    [MethodImpl(Jit.Hot)]
    public override void Draw(ReadOnlySpan<double> points, ReadOnlySpan<double> deviations, int first, int components, Span<double> normals)
    {
        (int blocks, int span, int width) = ((components + 3) / 4, Tile * perVector, T.Count / perVector);
        bool alongPoints = points.Length >= blocks;
        for (int point = 0; point < points.Length; point += alongPoints ? span : 1)
        {
            for (int block = 0; block < blocks; block += alongPoints ? 1 : span)
            {
                int count = Math.Min(span, alongPoints ? points.Length - point : blocks - block), length = alongPoints ? count : 1;
                var row = new Row(alongPoints, count, (first / 4) + block, components - (4 * block), alongPoints ? components : 4);
                int start = ((point * components) + (4 * block)) * width;
                DrawRow(row, points.Slice(point, length), deviations.Slice(point, length), normals[start..]);
            }
        }
    }

    // A row's points or deviations for one vector. Lanes beyond the row's end are never written out.
    [MethodImpl(Jit.Inline)]
    private T Input(ReadOnlySpan<double> values, int vector) => isSinglePath && values.Length > 1
        ? Unsafe.As<double, T>(ref Unsafe.AsRef(in values[Math.Min(vector * T.Count, values.Length - T.Count)]))
        : T.Of(values[Math.Min(vector, values.Length - 1)]);

    // Lengthens a single path's points or deviations to whole vectors.
    [MethodImpl(Jit.Inline)]
    private ReadOnlySpan<double> Padded(ReadOnlySpan<double> values, Span<T> room)
    {
        if (!isSinglePath || values.Length == 1)
        {
            return values;
        }

        room = room[..VectorsFor(values.Length)];
        room[^1] = default;
        values.CopyTo(MemoryMarshal.Cast<T, double>(room));
        return MemoryMarshal.Cast<T, double>(room);
    }

    [MethodImpl(Jit.Hot)]
    private void DrawRow(in Row row, ReadOnlySpan<double> points, ReadOnlySpan<double> deviations, Span<double> normals)
    {
        Span<T> scratch = LaneBuffer.Aligned(stackalloc T[((Philox.BlockWords + 3) * Tile) + 1]);
        Span<T> room = scratch[..Tile], radii = scratch.Slice(Tile, Tile), lone = scratch.Slice(2 * Tile, Tile);
        Span<T> words = scratch[(3 * Tile)..];
        Span<Philox.Block<T>> blocks = MemoryMarshal.Cast<T, Philox.Block<T>>(words)[..VectorsFor(row.Blocks)];
        SetCounters(row, Padded(points, room), blocks);
        Philox.Encrypt(blocks, stream.A, stream.B);
        ReadOnlySpan<double> scales = Padded(deviations, room);
        for (int word = 0; word < Philox.BlockWords && row.BlocksWith(word) is > 0 and int firsts; word += 2)
        {
            Span<T> radius = radii[..VectorsFor(firsts)];
            int seconds = row.BlocksWith(word + 1);
            Radii(words[word..], scales, radius);
            if (isSinglePath)
            {
                Directions(words[word..], radius, lone, radius, 1, seconds);
                Scatter(lone, normals, word, row.Stride, firsts);
                Scatter(radius, normals, word + 1, row.Stride, seconds);
            }
            else
            {
                Span<T> target = MemoryMarshal.Cast<double, T>(normals)[word..];
                Directions(words[word..], radius, target, target[1..], row.Stride, seconds);
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private int VectorsFor(int blocks) => isSinglePath ? (blocks + T.Count - 1) / T.Count : blocks;

    [MethodImpl(Jit.Hot)]
    private void SetCounters(in Row row, ReadOnlySpan<double> points, Span<Philox.Block<T>> blocks)
    {
        T number = T.OfBits((ulong)row.FirstBlock), step = T.OfBits(row.IsAlongPoints ? 0 : (ulong)perVector), tag = stream.C;
        number = isSinglePath && !row.IsAlongPoints ? T.AddBits(number, laneNumbers) : number;
        for (int i = 0; i < blocks.Length; i++, number = T.AddBits(number, step))
        {
            T point = Input(points, i);
            (blocks[i].A, blocks[i].B, blocks[i].C, blocks[i].D) = (point, point >>> 32, number, tag);
        }
    }

    // Takes the first two words of one block after another.
    [MethodImpl(Jit.Hot)]
    private void Radii(ReadOnlySpan<T> words, ReadOnlySpan<double> deviations, Span<T> radii)
    {
        for (int i = 0; i < radii.Length; i++)
        {
            T deviation = Input(deviations, i);
            radii[i] = BoxMuller.Radius(Philox.Join(words[i * Philox.BlockWords], words[(i * Philox.BlockWords) + 1])) * deviation;
        }
    }

    // Takes the first word of one block after another. With a stride of one, the second normals may replace the radii.
    [MethodImpl(Jit.Hot)]
    private static void Directions(
        ReadOnlySpan<T> words, ReadOnlySpan<T> radii, Span<T> firsts, Span<T> seconds, int stride, int withSecond)
    {
        for (int i = 0; i < radii.Length; i++)
        {
            (T first, T second) = BoxMuller.Direction(words[i * Philox.BlockWords]);
            firsts[i * stride] = radii[i] * first;
            if (i < withSecond)
            {
                seconds[i * stride] = radii[i] * second;
            }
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
