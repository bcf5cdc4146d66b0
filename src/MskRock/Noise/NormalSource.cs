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
    public abstract void Draw(ReadOnlySpan<double> points, ReadOnlySpan<double> deviations, int first, int components, Span<double> normals);
}

internal sealed class NormalSource<T>(bool isSinglePath) : NormalSource
    where T : unmanaged, IBitLanes<T>
{
    // Philox blocks are made in tiles, and each phase is a short loop, so that the processor overlaps their long dependency chains.
    private const int Tile = 32;
    private readonly LaneBuffer keys = new(2 * Philox.Rounds, T.Count, isAligned: !isSinglePath);
    private readonly int perVector = isSinglePath ? T.Count : 1;
    private T tag, laneNumbers;

    [MethodImpl(Jit.Hot)]
    public override void Reset(ulong seed, long firstPath)
    {
        for (int lane = 0; lane < T.Count; lane++)
        {
            LaneSet.At(ref laneNumbers, lane) = BitConverter.Int64BitsToDouble(lane);
        }

        T a = T.AddBits(T.OfBits((ulong)firstPath), isSinglePath ? default : laneNumbers), b = a >>> 32, c = default, d = default;
        Span<T> key = keys.As<T>();
        Philox.Schedule(T.OfBits(seed), T.OfBits(seed >> 32), key);
        for (int word = 0; word < key.Length; word += 4)
        {
            Philox.TwoRounds(ref a, ref b, ref c, ref d, ref key[word]);
        }

        Philox.Schedule(a, b, key);
        tag = c;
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
                DrawRow(row, points.Slice(point, length), deviations.Slice(point, length), normals[(((point * components) + (4 * block)) * width)..]);
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private static T Join(T high, T low) => (high << 32) | (low & T.OfBits(uint.MaxValue));

    // A row's point or deviation for one vector. Lanes beyond the row's end repeat what is there, and are never written out.
    [MethodImpl(Jit.Inline)]
    private T Input(ReadOnlySpan<double> values, int vector)
    {
        if (!isSinglePath || values.Length == 1)
        {
            return T.Of(values[Math.Min(vector, values.Length - 1)]);
        }

        return (vector + 1) * T.Count <= values.Length ? MemoryMarshal.Cast<double, T>(values)[vector] : LastInputs(values, vector);
    }

    [MethodImpl(Jit.Hot)]
    private static T LastInputs(ReadOnlySpan<double> values, int vector)
    {
        T lanes = default;
        for (int lane = 0; lane < T.Count; lane++)
        {
            LaneSet.At(ref lanes, lane) = values[Math.Min((vector * T.Count) + lane, values.Length - 1)];
        }

        return lanes;
    }

    [MethodImpl(Jit.Hot)]
    private void DrawRow(in Row row, ReadOnlySpan<double> points, ReadOnlySpan<double> deviations, Span<double> normals)
    {
        Span<T> scratch = stackalloc T[5 * Tile];
        Span<T> radii = scratch.Slice(2 * Tile, Tile), pairs = scratch[(3 * Tile)..];
        Encrypt(row, points, scratch[..Tile], scratch.Slice(Tile, Tile));
        for (int pair = 0; pair < 2 && row.BlocksWith(2 * pair) is > 0 and int firsts; pair++)
        {
            ReadOnlySpan<T> bits = scratch.Slice(pair * Tile, (firsts + perVector - 1) / perVector);
            int seconds = row.BlocksWith((2 * pair) + 1);
            Radii(bits, deviations, radii);
            if (isSinglePath)
            {
                Directions(bits, radii, pairs, 2, bits.Length);
                Scatter(pairs, normals[(2 * pair)..], row.Stride, firsts);
                Scatter(pairs[1..], normals[Math.Min((2 * pair) + 1, normals.Length)..], row.Stride, seconds);
            }
            else
            {
                Directions(bits, radii, MemoryMarshal.Cast<double, T>(normals)[(2 * pair)..], row.Stride, seconds);
            }
        }
    }

    // Two blocks at a time.
    [MethodImpl(Jit.Hot)]
    private void Encrypt(in Row row, ReadOnlySpan<double> points, Span<T> low, Span<T> high)
    {
        ref T firstKey = ref keys.As<T>()[0];
        T block = T.OfBits((ulong)row.FirstBlock), step = T.OfBits(row.IsAlongPoints ? 0 : (ulong)perVector);
        block = isSinglePath && !row.IsAlongPoints ? T.AddBits(block, laneNumbers) : block;
        for (int i = 0; i * perVector < row.Blocks; i += 2)
        {
            T a = Input(points, i), e = Input(points, i + 1), b = a >>> 32, f = e >>> 32;
            T c = block, g = T.AddBits(c, step), d = tag, h = tag;
            block = T.AddBits(g, step);
            for (int word = 0; word < 2 * Philox.Rounds; word += 4)
            {
                ref T key = ref Unsafe.Add(ref firstKey, word);
                Philox.TwoRounds(ref a, ref b, ref c, ref d, ref key);
                Philox.TwoRounds(ref e, ref f, ref g, ref h, ref key);
            }

            (low[i], high[i], low[i + 1], high[i + 1]) = (Join(b, a), Join(d, c), Join(f, e), Join(h, g));
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Radii(ReadOnlySpan<T> bits, ReadOnlySpan<double> deviations, Span<T> radii)
    {
        for (int i = 0; i < bits.Length; i++)
        {
            T deviation = Input(deviations, i);
            radii[i] = BoxMuller.Radius(bits[i]) * deviation;
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Directions(ReadOnlySpan<T> bits, ReadOnlySpan<T> radii, Span<T> normals, int stride, int seconds)
    {
        for (int i = 0; i < bits.Length; i++)
        {
            (T first, T second) = BoxMuller.Direction(bits[i]);
            normals[i * stride] = radii[i] * first;
            if (i < seconds)
            {
                normals[(i * stride) + 1] = radii[i] * second;
            }
        }
    }

    // Takes the lanes of every other vector.
    [MethodImpl(Jit.Hot)]
    private static void Scatter(ReadOnlySpan<T> pairs, Span<double> normals, int stride, int count)
    {
        ReadOnlySpan<double> drawn = MemoryMarshal.Cast<T, double>(pairs);
        for (int i = 0; i < count; i++)
        {
            normals[i * stride] = drawn[i + (i & -T.Count)];
        }
    }

    /// <summary>Some Philox blocks, whose normals lie <paramref name="Stride"/> apart, with so many components from the first on.</summary>
    private readonly record struct Row(bool IsAlongPoints, int Blocks, int FirstBlock, int Components, int Stride)
    {
        /// <summary>How many of the blocks need this one of their four normals.</summary>
        [MethodImpl(Jit.Inline)]
        public int BlocksWith(int normal) => IsAlongPoints ? (normal < Components ? Blocks : 0) : Math.Min(Blocks, (Components - normal + 3) / 4);
    }
}
