using System.Globalization;
using MskRock.Generator.Support;

namespace MskRock.Generator.Networks.Description;

internal enum Severity
{
    Info,
    Warning,
    Error,
}

/// <summary>One of the <see cref="NetworkDiagnostics"/>.</summary>
internal sealed record RemarkKind(string Id, Severity Severity, string Format);

/// <summary>Something to tell the user, at a position in the model file, or else about the model as a whole.</summary>
internal sealed record Remark(RemarkKind Kind, Position? Position, EquatableArray<string> Arguments)
{
    public string Id => Kind.Id;

    public Severity Severity => Kind.Severity;

    public string Text => string.Format(CultureInfo.InvariantCulture, Kind.Format, [.. Arguments]);
}
