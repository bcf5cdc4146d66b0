using System.IO.Compression;

namespace MskRock.Networks.Tests.Suites;

internal static class CuratedFile
{
    /// <summary>The text of a model, which may be gzipped.</summary>
    public static string Read(string path)
    {
        using FileStream file = File.OpenRead(path);
        using var text = new StreamReader(Path.GetExtension(path) == ".gz" ? new GZipStream(file, CompressionMode.Decompress) : file);
        return text.ReadToEnd();
    }
}
