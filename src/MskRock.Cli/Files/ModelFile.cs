using System.IO.Compression;
using MskRock.Cli.Messages;

namespace MskRock.Cli.Files;

/// <summary>The bytes of a model, unpacked in memory.</summary>
/// <param name="Name">The path as the user gave it, followed for an archive by the entry.</param>
/// <param name="Content">SBML or Antimony, not yet decoded.</param>
internal sealed record ModelFile(string Name, byte[] Content)
{
    /// <summary>The content tells the packing, since files go by many extensions.</summary>
    public static ModelFile Open(string path)
    {
        if (!File.Exists(path))
        {
            throw Missing(path, "an SBML file, an Antimony file or a COMBINE archive");
        }

        try
        {
            byte[] bytes = Bounded.Read(File.OpenRead(path), path);
            if (bytes is [0x1F, 0x8B, ..])
            {
                bytes = Bounded.Read(new GZipStream(new MemoryStream(bytes), CompressionMode.Decompress), path);
            }

            if (bytes is not [(byte)'P', (byte)'K', 3 or 5, 4 or 6, ..])
            {
                return new(path, bytes);
            }

            (string entry, byte[] model) = CombineArchive.ReadModel(bytes, path);
            return new($"{path}/{entry}", model);
        }
        catch (InvalidDataException exception)
        {
            throw new MistakeException($"{path}: The file cannot be unpacked. {exception.Message} Copy or download it again.");
        }
    }

    /// <summary>The mistake of naming an input that is not there.</summary>
    public static MistakeException Missing(string path, string expected)
    {
        if (path.Length == 0 || Directory.Exists(path))
        {
            return new($"'{path}' is not a file. Name {expected}.");
        }

        string folder = Path.GetDirectoryName(Path.GetFullPath(path))!, name = Path.GetFileName(path);
        IEnumerable<string> neighbours =
            Directory.Exists(folder) ? new DirectoryInfo(folder).EnumerateFiles().Select(file => file.Name) : [];
        string suggestion = Spelling.Suggestion(name, neighbours.Where(each => Spelling.AreClose(name, each)));
        return new($"{path}: There is no such file.{(suggestion.Length > 0 ? suggestion : $" Name {expected}.")}");
    }
}
