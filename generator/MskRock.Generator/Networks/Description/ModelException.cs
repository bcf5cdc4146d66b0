using MskRock.Generator.Support;

namespace MskRock.Generator.Networks.Description;

/// <summary>Ends the compilation of one model with an error. It never leaves the generator.</summary>
internal sealed class ModelException(RemarkKind kind, Position? position, params string[] arguments) : Exception
{
    public Remark Remark { get; } = new(kind, position, new EquatableArray<string>(arguments));

    public override string Message => Remark.Text;

    public static ModelException Unreadable(Position at, string message) => new(NetworkDiagnostics.Unreadable, at, message);

    public static ModelException Invalid(Position at, string message) => new(NetworkDiagnostics.InvalidModel, at, message);

    public static ModelException Unsupported(Position at, string feature, string advice) =>
        new(NetworkDiagnostics.Unsupported, at, feature, advice);

    /// <summary>Text from a file, cut and cleaned so that a message stays one short line.</summary>
    public static string Quote(string text)
    {
        const int longest = 60;
        string shown = text.Length > longest ? text.Substring(0, longest) + "…" : text;
        return "'" + string.Concat(shown.Select(c => char.IsControl(c) || char.IsWhiteSpace(c) ? ' ' : c)) + "'";
    }
}
