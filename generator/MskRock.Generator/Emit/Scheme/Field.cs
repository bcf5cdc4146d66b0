namespace MskRock.Generator.Emit.Scheme;

/// <summary>A vector of the scheme: a span, or one local for each component.</summary>
internal sealed record Field(string Name, bool InLocals = false)
{
    public string this[int component] => InLocals ? Name + component : $"{Name}[{component}]";
}

/// <summary>The components that an update covers.</summary>
/// <param name="Listed">The indices, for an update that is written out for each.</param>
/// <param name="InFastRuns">Otherwise, whether its loop covers the fast components or all.</param>
internal sealed record Components(IReadOnlyList<int>? Listed, bool InFastRuns = false);

/// <summary>One component of an update, or a vector of neighbouring ones.</summary>
/// <param name="element">Names its place in a field.</param>
/// <param name="number">The type of that place.</param>
/// <param name="widens">Whether the kernel's own numbers must be broadcast to that type.</param>
internal sealed class Cursor(Func<Field, string> element, NumberType number, bool widens = false)
{
    public string Class => number.Class;

    public string Zero => number.Zero;

    public string this[Field field] => element(field);

    public string Of(string coefficient) => widens ? number.Broadcast(coefficient) : coefficient;

    /// <summary>The target of a first assignment, with its type if it is a local.</summary>
    public string First(Field field) => field.InLocals ? $"{number.Name} {element(field)}" : element(field);
}
