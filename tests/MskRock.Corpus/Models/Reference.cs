using System.Globalization;
using System.IO.Compression;
using System.Text.Json;
using System.Xml.Linq;

namespace MskRock.Corpus.Models;

/// <summary>The rate equations' solution for one model: a line of reference.jsonl.</summary>
/// <param name="Id">The model's number in BioModels.</param>
/// <param name="T">The end time.</param>
/// <param name="Names">The species, as amounts, and the other variables with a rate rule.</param>
/// <param name="Peaks">The largest magnitude of each in the run.</param>
/// <param name="Values">Each one's values at the <see cref="Times"/>, or its one value if it is constant.</param>
internal sealed record Reference(int Id, double T, string[] Names, double[] Peaks, double[][] Values)
{
    private const int SavedTimes = 20;

    public static string Folder => Path.Combine(Repository.Suites, "biomodels");

    public double[] Times => [.. Enumerable.Range(1, SavedTimes).Select(k => k == SavedTimes ? T : T * k / SavedTimes)];

    public string ModelPath => Path.Combine(Folder, Id.ToString("D4", CultureInfo.InvariantCulture) + ".xml.gz");

    public static List<Reference> ReadAll() => [.. File.ReadLines(Path.Combine(Folder, "reference.jsonl"))
        .Select(line => JsonSerializer.Deserialize<Reference>(line, JsonSerializerOptions.Web)!)];

    public double Value(int variable, int time) => Values[variable] is [double constant] ? constant : Values[variable][time];

    public int CountRateLaws() =>
        XDocument.Load(new MemoryStream(ReadModel())).Descendants().Count(element => element.Name.LocalName is "kineticLaw" or "rateRule");

    public byte[] ReadModel() => Unpack(ModelPath);

    public static byte[] Unpack(string path)
    {
        using var packed = new GZipStream(File.OpenRead(path), CompressionMode.Decompress);
        using var text = new MemoryStream();
        packed.CopyTo(text);
        return text.ToArray();
    }
}
