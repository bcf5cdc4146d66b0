using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;
using MskRock.Cli.Messages;

namespace MskRock.Cli.Files;

/// <summary>Finds the model in a COMBINE archive (OMEX version 1): the only one that its manifest lists, or else the master.</summary>
internal static class CombineArchive
{
    private const string Manifest = "manifest.xml", Remedy = "Unzip the archive, and name the model's file.";
    private const int MostNamesShown = 5;

    public static (string Entry, byte[] Content) ReadModel(byte[] bytes, string path)
    {
        using var archive = new ZipArchive(new MemoryStream(bytes));
        ZipArchiveEntry manifest = Find(archive, Manifest)
            ?? throw new MistakeException($"{path}: This zip file has no {Manifest}, so it is no COMBINE archive. {Remedy}");
        XElement[] models = [.. Contents(Read(manifest, path), path).Where(IsModel)];
        XElement[] masters = Array.FindAll(models, model => model.Attribute("master")?.Value.Trim() is "true" or "1");
        string[] locations = [.. (masters.Length > 0 ? masters : models).Select(Location).Distinct()];
        if (locations is not [string location])
        {
            throw new MistakeException(locations.Length == 0
                ? $"{path}: The manifest lists no SBML or Antimony model. {Remedy}"
                : $"{path}: The manifest lists {locations.Length} models and no single master: "
                    + $"{string.Join(", ", locations.Take(MostNamesShown))}. {Remedy}");
        }

        ZipArchiveEntry entry = Find(archive, location) ?? Find(archive, Uri.UnescapeDataString(location))
            ?? throw new MistakeException($"{path}: The manifest lists '{location}', which is not in the archive. {Remedy}");
        return (Normalize(entry.FullName), Read(entry, path));
    }

    private static IEnumerable<XElement> Contents(byte[] manifest, string path)
    {
        try
        {
            using var reader = XmlReader.Create(new MemoryStream(manifest), new XmlReaderSettings { DtdProcessing = DtdProcessing.Ignore });
            return XElement.Load(reader).Elements().Where(element => element.Name.LocalName == "content");
        }
        catch (XmlException exception)
        {
            throw new MistakeException($"{path}/{Manifest}:{exception.LineNumber}: {exception.Message} {Remedy}");
        }
    }

    // A format is an identifiers.org address, perhaps with a level and version after it, or a media type.
    private static bool IsModel(XElement content) =>
        (content.Attribute("format")?.Value ?? "").Trim().ToLowerInvariant().Split('/', ':')[^1].Split('.', '+')[0]
            is "sbml" or "antimony" or "x-antimony"
        || Location(content).EndsWith(".ant", StringComparison.OrdinalIgnoreCase);

    private static string Location(XElement content) => Normalize(content.Attribute("location")?.Value ?? "");

    private static string Normalize(string location) => string.Join('/', location.Split('/', '\\').Where(part => part is not ("" or ".")));

    // A zip file that was updated in place may hold a name twice, and the later entry is the current one.
    private static ZipArchiveEntry? Find(ZipArchive archive, string location) =>
        archive.Entries.LastOrDefault(entry => Normalize(entry.FullName) == location);

    private static byte[] Read(ZipArchiveEntry entry, string path)
    {
        byte[] content = Bounded.Read(entry.Open(), path);
        return Crc32(content) == entry.Crc32 ? content : throw new InvalidDataException($"'{entry.FullName}' is damaged or encrypted.");
    }

    // ZipArchive does not check this itself, and one changed digit would be a different model.
    private static uint Crc32(byte[] content)
    {
        const uint polynomial = 0xEDB88320;
        uint remainder = uint.MaxValue;
        foreach (byte each in content)
        {
            remainder ^= each;
            for (int bit = 0; bit < 8; bit++)
            {
                remainder = (remainder >> 1) ^ ((remainder & 1) * polynomial);
            }
        }

        return ~remainder;
    }
}
