using System.Text.RegularExpressions;
using System.Xml;
using MskRock.Cli.Messages;

namespace MskRock.Cli.Compiling;

/// <summary>
/// Finds the names that a file gives its ids, which in curated models are often like x13 or mw1093b3af_1864. The generator never
/// reads them, so that they cannot reach its code.
/// </summary>
internal static partial class DisplayNames
{
    // Below sbml, model and a list. Local parameters and the contents of annotations lie deeper.
    private const int DepthOfDeclarations = 3;

    /// <summary>By id, for a model that the generator has accepted. A name that only repeats its id is left out.</summary>
    public static Dictionary<string, string> In(string model)
    {
        string text = model.TrimStart('\uFEFF').TrimStart();
        IEnumerable<(string Id, string Name)> found = text.StartsWith('<')
            ? InSbml(text)
            : AntimonyName().Matches(text).Select(match => (match.Groups["id"].Value, match.Groups["name"].Value));
        return found.Select(each => (each.Id, Name: Terminal.Plain(each.Name).Trim()))
            .Where(each => each.Name.Length > 0 && each.Name != each.Id)
            .DistinctBy(each => each.Id)
            .ToDictionary(each => each.Id, each => each.Name);
    }

    private static List<(string Id, string Name)> InSbml(string text)
    {
        List<(string, string)> names = [];
        using var reader = XmlReader.Create(new StringReader(text), new() { CheckCharacters = false });
        try
        {
            while (reader.Read())
            {
                if (reader is { Depth: DepthOfDeclarations, LocalName: "species" or "parameter" or "compartment" or "reaction" }
                    && reader["id"] is { } id && reader["name"] is { } name)
                {
                    names.Add((id, name));
                }
            }
        }
        catch (XmlException)
        {
            // The generator forgives more than this reader does, and a model runs as well without its names.
        }

        return names;
    }

    [GeneratedRegex("""^[ \t]*(?<id>\w+)[ \t]+is[ \t]+"(?<name>[^"\r\n]*)["]""", RegexOptions.Multiline)]
    private static partial Regex AntimonyName();
}
