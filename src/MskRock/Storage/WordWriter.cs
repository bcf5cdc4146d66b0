using System.Buffers.Binary;
using System.Text;

namespace MskRock.Storage;

/// <summary>Writes little-endian 64-bit words, and keeps their CRC-32C.</summary>
internal sealed class WordWriter(Stream stream)
{
    private readonly byte[] buffer = new byte[1 << 15];
    private int filled;
    private uint crc = uint.MaxValue;

    public long Words { get; private set; }

    public void Write(long word)
    {
        if (filled == buffer.Length)
        {
            Flush();
        }

        BinaryPrimitives.WriteInt64LittleEndian(buffer.AsSpan(filled), word);
        (filled, crc) = (filled + sizeof(long), BitOperations.Crc32C(crc, (ulong)word));
        Words++;
    }

    public void Write(double value) => Write(BitConverter.DoubleToInt64Bits(value));

    public void Write(double[] values) => Array.ForEach(values, Write);

    public void WriteIntegers(params long[] values) => Array.ForEach(values, Write);

    public void Write(string text)
    {
        int length = Encoding.UTF8.GetByteCount(text);
        byte[] padded = new byte[(length + 7) & ~7];
        Encoding.UTF8.GetBytes(text, padded);
        Write(length);
        for (int i = 0; i < padded.Length; i += sizeof(long))
        {
            Write(BinaryPrimitives.ReadInt64LittleEndian(padded.AsSpan(i)));
        }
    }

    public void WriteList<T>(IReadOnlyCollection<T> items, Action<T> write)
    {
        Write(items.Count);
        foreach (T item in items)
        {
            write(item);
        }
    }

    /// <summary>Ends a section with the checksum of its words.</summary>
    public void Seal()
    {
        Write(~crc);
        crc = uint.MaxValue;
        Flush();
    }

    private void Flush()
    {
        stream.Write(buffer, 0, filled);
        filled = 0;
    }
}
