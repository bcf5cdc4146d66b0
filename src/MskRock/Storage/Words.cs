using System.Buffers.Binary;
using System.Text;

namespace MskRock.Storage;

/// <summary>
/// One section of little-endian 64-bit words and their CRC-32C, on its way to or from a stream. A writer writes the value that a method is
/// given, and returns it. A reader ignores that value, and returns what it read. So one description of the format serves both.
/// </summary>
internal sealed class Words
{
    private readonly Stream stream;
    private readonly string? source;
    private readonly byte[] buffer = new byte[1 << 15];
    private int position, filled;
    private long unread;
    private uint crc = uint.MaxValue;

    /// <summary>Makes a writer.</summary>
    public Words(Stream stream) => this.stream = stream;

    /// <summary>Makes a reader of so many words and their checksum, which reads not a byte beyond.</summary>
    public Words(Stream stream, long words, string source) => (this.stream, this.source, unread) = (stream, source, words + 1);

    public bool IsReading => source is not null;

    public long Written { get; private set; }

    public static InvalidDataException Truncated(string source) =>
        new($"{source} is truncated: it ends before the ensemble does. Copy it again, or run its paths again.");

    /// <summary>Refuses to read data that no writer would have made.</summary>
    public void Expect(bool condition)
    {
        if (IsReading && !condition)
        {
            throw new InvalidDataException(
                $"{source} is corrupt: it has changed since it was written. Copy it again, or run its paths again.");
        }
    }

    public long Integer(long? value = null)
    {
        long word = IsReading ? Read() : Write(value!.Value);
        crc = BitOperations.Crc32C(crc, (ulong)word);
        return word;
    }

    public double Real(double? value = null) => BitConverter.Int64BitsToDouble(Integer(BitConverter.DoubleToInt64Bits(value ?? 0)));

    public bool Flag(bool? value) => Integer(value == true ? 1 : 0) != 0;

    /// <summary>A number of items that must fit in the rest of the section, so that a damaged count cannot exhaust memory.</summary>
    public int Count(int? value, long wordsEach = 1)
    {
        long count = Integer(value);
        Expect(count >= 0 && count <= Math.Min(Array.MaxLength, unread / wordsEach));
        return (int)count;
    }

    /// <summary>A list of reals, or else a <paramref name="count"/> of them that both sides know.</summary>
    public double[] Reals(double[]? values, int? count = null)
    {
        int length = count ?? Count(values?.Length);
        Fill(values = IsReading ? new double[length] : values!);
        return values;
    }

    /// <summary>Writes the values, or reads into them.</summary>
    public void Fill(double[] values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = Real(values[i]);
        }
    }

    public string Text(string? text = null)
    {
        long length = Integer(Encoding.UTF8.GetByteCount(text ??= ""));
        Expect(length >= 0 && length < 1 << 29 && length / sizeof(long) < unread);
        byte[] padded = new byte[(length + 7) & ~7];
        Encoding.UTF8.GetBytes(IsReading ? "" : text, padded);
        for (int i = 0; i < padded.Length; i += sizeof(long))
        {
            BinaryPrimitives.WriteInt64LittleEndian(padded.AsSpan(i), Integer(BinaryPrimitives.ReadInt64LittleEndian(padded.AsSpan(i))));
        }

        return Encoding.UTF8.GetString(padded, 0, (int)length);
    }

    public T[] List<T>(IReadOnlyList<T>? items, Func<T?, T> pass, long wordsEach = 1) =>
        [.. Enumerable.Range(0, Count(items?.Count, wordsEach)).Select(k => pass(IsReading ? default : items![k]))];

    /// <summary>Writes a list, or reads into an empty one.</summary>
    public void Fill<T>(List<T> items, Func<T?, T> pass) => items.AddRange(List(items, pass) is var passed && IsReading ? passed : []);

    /// <summary>Ends the section with the checksum of its words.</summary>
    public void Seal()
    {
        long checksum = ~crc;
        Expect(Integer(checksum) == checksum && unread == 0);
        if (!IsReading)
        {
            Flush();
        }
    }

    private long Read()
    {
        Expect(unread > 0);
        if (position == filled)
        {
            (position, filled) = (0, (int)Math.Min(unread, buffer.Length / sizeof(long)) * sizeof(long));
            if (stream.ReadAtLeast(buffer.AsSpan(0, filled), filled, throwOnEndOfStream: false) < filled)
            {
                throw Truncated(source!);
            }
        }

        (position, unread) = (position + sizeof(long), unread - 1);
        return BinaryPrimitives.ReadInt64LittleEndian(buffer.AsSpan(position - sizeof(long)));
    }

    private long Write(long word)
    {
        if (position == buffer.Length)
        {
            Flush();
        }

        BinaryPrimitives.WriteInt64LittleEndian(buffer.AsSpan(position), word);
        (position, Written) = (position + sizeof(long), Written + 1);
        return word;
    }

    private void Flush()
    {
        stream.Write(buffer, 0, position);
        position = 0;
    }
}
