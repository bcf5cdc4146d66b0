using System.Buffers.Binary;

namespace MskRock.Storage;

/// <summary>The frame of the file that docs/file-format.md describes: a header that is the same in every version, and a body.</summary>
internal static class EnsembleFile
{
    private const long Version = 4;

    private static ReadOnlySpan<byte> Magic => "MSKROCK\n"u8;

    /// <summary>Writes <paramref name="temporary"/> and renames it, so that <paramref name="path"/> is whole at every moment.</summary>
    public static void Save(EnsembleData data, string path, string temporary)
    {
        MakeFolderOf(path);
        AtomicFile.Write(path, temporary, file => Write(data, file));
    }

    public static void MakeFolderOf(string path) => Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path)) ?? path);

    public static EnsembleData Load(string path)
    {
        // A running job may replace its checkpoint while it is being read.
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete);
        EnsembleData data = Read(file, $"'{path}'");
        return file.ReadByte() < 0 ? data : throw new InvalidDataException(
            $"'{path}' is corrupt: more data follows the ensemble. To join shards, load each file and use Ensemble.Merge.");
    }

    public static void Write(EnsembleData data, Stream stream)
    {
        (Words counter, Words header, Words body) = (new(Stream.Null), new(stream), new(stream));
        Body.Pass(counter, data, Version);
        Array.ForEach([BinaryPrimitives.ReadInt64LittleEndian(Magic), Version, counter.Written], word => header.Integer(word));
        header.Seal();
        Body.Pass(body, data, Version);
        body.Seal();
    }

    public static EnsembleData Read(Stream stream, string source)
    {
        byte[] start = new byte[4 * sizeof(long)];
        int length = stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        if (!Magic.StartsWith(start.AsSpan(0, Math.Min(length, Magic.Length))))
        {
            throw new InvalidDataException(
                $"{source} is not an MskRock ensemble, or its start is corrupt. Use a file that Ensemble.Save wrote.");
        }

        var header = new Words(new MemoryStream(start, 0, length), 3, source);
        (_, long version, long words) = (header.Integer(), header.Integer(), header.Integer());
        header.Seal();
        if (version > Version)
        {
            throw new InvalidDataException(Require.Text(
                $"{source} has format version {version}, which is newer than the version {Version} that this MskRock reads. Update the package."));
        }

        header.Expect(version >= 1 && words is > 0 and < long.MaxValue);
        if (stream.CanSeek && (stream.Length - stream.Position) / sizeof(long) <= words)
        {
            throw Words.Truncated(source);
        }

        var body = new Words(stream, words, source);
        EnsembleData data = Body.Pass(body, null, version);
        body.Seal();
        return data;
    }
}
