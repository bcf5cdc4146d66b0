namespace MskRock.CompilerServices;

/// <summary>An integer for each lane of the widest vector, such as an index into a table.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
[InlineArray(8)]
public struct LaneIntegers
{
    private int first;
}
