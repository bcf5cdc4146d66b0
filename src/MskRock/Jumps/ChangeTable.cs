namespace MskRock.Jumps;

/// <summary>
/// What each channel changes, in rows of one length, so that no branch depends on the channel. Short rows go on with changes of zero to
/// spare components after the state, and the row after the last channel's has only those.
/// </summary>
internal readonly struct ChangeTable
{
    private readonly (int At, double Molecules)[] cells;

    /// <param name="shape">The channels.</param>
    /// <param name="width">The lanes of each component.</param>
    public ChangeTable(JumpShape shape, int width)
    {
        (int length, int dimension) = (shape.Changes.Append([]).Max(changes => changes.Length), shape.Components.Length);
        Length = length;
        cells = [.. shape.Changes.Append([]).SelectMany(changes => Enumerable.Range(0, length)
            .Select(k => k < changes.Length ? (changes[k].Component * width, changes[k].Molecules) : ((dimension + k) * width, 0)))];
    }

    /// <summary>The changes in a row, and so the spare components. They are no more than those of the state.</summary>
    public int Length { get; }

    [MethodImpl(Jit.Inline)]
    public ReadOnlySpan<(int At, double Molecules)> Of(int channel) => cells.AsSpan(channel * Length, Length);
}
