using MskRock.Generator.Networks.Antimony;
using MskRock.Generator.Networks.Description;
using MskRock.Generator.Networks.Sbml;

namespace MskRock.Generator.Networks.Input;

/// <summary>Reads a model file of either format. The content tells which, since files go by many extensions.</summary>
internal static class ModelReader
{
    public static Network Read(string text, params Edit[] edits)
    {
        Limit.FileLength.Check(text.Length);
        text = text.TrimStart('\uFEFF').TrimEnd('\0', '\u001A');
        if (text.IndexOf('\0') is >= 0 and var zero)
        {
            throw ModelException.Unreadable(
                new Position(text.Take(zero).Count(c => c == '\n') + 1, 1),
                "The file holds a zero byte, so it is not text. If it is an archive, unpack the model from it.");
        }

        Network network = text.FirstOrDefault(c => !char.IsWhiteSpace(c)) == '<' ? SbmlReader.Read(text) : AntimonyReader.Read(text, edits);
        return edits.Aggregate(network, (edited, edit) => edit.ApplyTo(edited));
    }
}
