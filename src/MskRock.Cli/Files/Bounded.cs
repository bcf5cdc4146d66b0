using MskRock.Cli.Messages;

namespace MskRock.Cli.Files;

/// <summary>Reads a stream up to a limit, whatever length it claims, so that a small archive cannot fill the memory.</summary>
internal static class Bounded
{
    // The longest text that the readers accept, at four bytes a character.
    private const int MostBytes = 256_000_000;

    /// <summary>Reads the stream to its end, and closes it.</summary>
    public static byte[] Read(Stream stream, string name)
    {
        using Stream source = stream;
        using var content = new MemoryStream();
        byte[] block = new byte[1 << 16];
        for (int count; (count = source.Read(block)) > 0;)
        {
            if (content.Length + count > MostBytes)
            {
                throw new MistakeException(
                    $"{name}: The content is past the limit of {MostBytes / 1_000_000} MB, unpacked. Check that this is the model's file.");
            }

            content.Write(block, 0, count);
        }

        return content.ToArray();
    }
}
