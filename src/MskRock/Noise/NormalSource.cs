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
    private readonly LaneBuffer scratch = new(Row.Count * Tile, T.Count, isAligned: !isSinglePath);
    private T tag;

    [MethodImpl(Jit.Hot)]
    public override void Reset(ulong seed, long firstPath)
    {
        T a = default, c = default, d = default;
        for (int lane = 0; lane < T.Count; lane++)
        {
            LaneSet.At(ref a, lane) = BitConverter.Int64BitsToDouble(firstPath + (isSinglePath ? 0 : lane));
        }

        T b = a >>> 32;
        Span<T> key = keys.As<T>();
        Philox.Schedule(T.OfBits(seed), T.OfBits(seed >> 32), key);
        for (int word = 0; word < key.Length; word += 2)
        {
            Philox.Round(ref a, ref b, ref c, ref d, key[word], key[word + 1]);
        }

        Philox.Schedule(a, b, key);
        tag = c;
    }

    [MethodImpl(Jit.Hot)]
    public override void Draw(ReadOnlySpan<double> points, ReadOnlySpan<double> deviations, int first, int components, Span<double> normals)
    {
        int blocks = (components + 3) / 4, perVector = isSinglePath ? T.Count : 1, pairs = components > 2 ? 2 : 1;
        for (int done = 0, total = points.Length * blocks; done < total; done += Tile * perVector)
        {
            int count = Math.Min(Tile * perVector, total - done), vectors = (count + perVector - 1) / perVector;
            (int point, int block) = blocks == 1 ? (done, 0) : Math.DivRem(done, blocks);
            Gather(points[point..], deviations[point..], first / 4, block, blocks, count);
            Encrypt(vectors);
            for (int pair = 0; pair < pairs; pair++)
            {
                Transform(Rows(Row.Bits + pair)[..vectors], Rows(Row.Normals + (2 * pair)), Rows(Row.Normals + (2 * pair) + 1));
            }

            Scatter(normals[(((point * components) + (4 * block)) * (T.Count / perVector))..], components, 4 * block, count);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static T Join(T high, T low) => (high << 32) | (low & T.OfBits(uint.MaxValue));

    [MethodImpl(Jit.Inline)]
    private Span<T> Rows(int row) => scratch.As<T>().Slice(row * Tile, Tile);

    // Lists the counter and the deviation of each Philox block: one a lane for a single path, and else one a vector.
    [MethodImpl(Jit.Hot)]
    private void Gather(ReadOnlySpan<double> points, ReadOnlySpan<double> deviations, int firstBlock, int block, int blocks, int count)
    {
        Span<T> pointRow = Rows(Row.Points), blockRow = Rows(Row.Blocks), deviationRow = Rows(Row.Deviations);
        for (int item = 0, point = 0; item < count; item++)
        {
            double number = BitConverter.Int64BitsToDouble(firstBlock + block);
            if (isSinglePath)
            {
                LaneSet.At(ref pointRow[0], item) = points[point];
                LaneSet.At(ref blockRow[0], item) = number;
                LaneSet.At(ref deviationRow[0], item) = deviations[point];
            }
            else
            {
                (pointRow[item], blockRow[item], deviationRow[item]) = (T.Of(points[point]), T.Of(number), T.Of(deviations[point]));
            }

            (point, block) = block + 1 == blocks ? (point + 1, 0) : (point, block + 1);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Encrypt(int vectors)
    {
        ReadOnlySpan<T> key = keys.As<T>()[..(2 * Philox.Rounds)], points = Rows(Row.Points), blocks = Rows(Row.Blocks);
        Span<T> low = Rows(Row.Bits), high = Rows(Row.Bits + 1);
        for (int i = 0; i < vectors; i += 2)
        {
            T a = points[i], b = a >>> 32, c = blocks[i], d = tag;
            T e = points[i + 1], f = e >>> 32, g = blocks[i + 1], h = tag;
            for (int word = 0; word < 2 * Philox.Rounds; word += 2)
            {
                Philox.Round(ref a, ref b, ref c, ref d, key[word], key[word + 1]);
                Philox.Round(ref e, ref f, ref g, ref h, key[word], key[word + 1]);
            }

            (low[i], high[i], low[i + 1], high[i + 1]) = (Join(b, a), Join(d, c), Join(f, e), Join(h, g));
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Transform(ReadOnlySpan<T> bits, Span<T> firsts, Span<T> seconds)
    {
        ReadOnlySpan<T> deviations = Rows(Row.Deviations);
        for (int i = 0; i < bits.Length; i++)
        {
            firsts[i] = BoxMuller.Radius(bits[i]) * deviations[i];
        }

        for (int i = 0; i < bits.Length; i++)
        {
            (T cosine, T sine) = BoxMuller.Direction(bits[i]);
            (firsts[i], seconds[i]) = (firsts[i] * cosine, firsts[i] * sine);
        }
    }

    // Each block has four normals, of which the last block of a point may need fewer.
    [MethodImpl(Jit.Hot)]
    private void Scatter(Span<double> normals, int components, int component, int count)
    {
        ReadOnlySpan<T> drawn = scratch.As<T>()[(Row.Normals * Tile)..];
        ReadOnlySpan<double> drawnSingly = MemoryMarshal.Cast<T, double>(drawn);
        Span<T> lanes = MemoryMarshal.Cast<double, T>(normals);
        for (int item = 0, at = 0; item < count; item++)
        {
            int needed = Math.Min(4, components - component);
            for (int k = 0; k < needed; k++, at++)
            {
                if (isSinglePath)
                {
                    normals[at] = drawnSingly[(k * Tile * T.Count) + item];
                }
                else
                {
                    lanes[at] = drawn[(k * Tile) + item];
                }
            }

            component = component + 4 >= components ? 0 : component + 4;
        }
    }

    /// <summary>The rows of the scratch memory, each as long as a tile.</summary>
    private static class Row
    {
        public const int Points = 0, Blocks = 1, Deviations = 2, Bits = 3, Normals = 5, Count = 9;
    }
}
