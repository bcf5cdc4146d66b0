using System.Buffers.Binary;
using System.Text;

namespace MskRock.Storage;

/// <summary>Reads one section of a known number of words and its checksum, and not a byte beyond.</summary>
internal sealed class WordReader(Stream stream, long words, string source)
{
    private readonly byte[] buffer = new byte[1 << 15];
    private int position, filled;
    private long unread = words + 1;
    private uint crc = uint.MaxValue;

    public static InvalidDataException Truncated(string source) =>
        new($"{source} is truncated: it ends before the ensemble does. Copy it again, or run its paths again.");

    /// <summary>Refuses data that no writer would have made.</summary>
    public void Expect(bool condition)
    {
        if (!condition)
        {
            throw new InvalidDataException(
                $"{source} is corrupt: it has changed since it was written. Copy it again, or run its paths again.");
        }
    }

    public long Integer()
    {
        Expect(unread > 0);
        if (position == filled)
        {
            (position, filled) = (0, (int)Math.Min(unread, buffer.Length / sizeof(long)) * sizeof(long));
            if (stream.ReadAtLeast(buffer.AsSpan(0, filled), filled, throwOnEndOfStream: false) < filled)
            {
                throw Truncated(source);
            }
        }

        long word = BinaryPrimitives.ReadInt64LittleEndian(buffer.AsSpan(position));
        (position, unread, crc) = (position + sizeof(long), unread - 1, BitOperations.Crc32C(crc, (ulong)word));
        return word;
    }

    public double Real() => BitConverter.Int64BitsToDouble(Integer());

    /// <summary>A number of items that must fit in the rest of the section, so that a damaged count cannot exhaust memory.</summary>
    public int Count(long wordsEach = 1)
    {
        long count = Integer();
        Expect(count >= 0 && count <= Math.Min(Array.MaxLength, unread / wordsEach));
        return (int)count;
    }

    public double[] Reals(int count) => Fill(new double[count]);

    public double[] Fill(double[] values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = Real();
        }

        return values;
    }

    public string Text()
    {
        long length = Integer();
        Expect(length >= 0 && length < 1 << 29 && length / sizeof(long) < unread);
        byte[] padded = new byte[(length + 7) & ~7];
        for (int i = 0; i < padded.Length; i += sizeof(long))
        {
            BinaryPrimitives.WriteInt64LittleEndian(padded.AsSpan(i), Integer());
        }

        return Encoding.UTF8.GetString(padded, 0, (int)length);
    }

    public T[] List<T>(Func<T> read) => [.. Enumerable.Range(0, Count()).Select(_ => read())];

    public void CheckSeal()
    {
        long expected = ~crc;
        Expect(unread == 1 && Integer() == expected);
    }
}
