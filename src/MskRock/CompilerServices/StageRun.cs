namespace MskRock.CompilerServices;

/// <summary>
/// Stages in the shared tables, read as a span but without checks. There is always a first one, and generated code reads none past the end.
/// It is its own enumerator, so that a loop over it keeps no index.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public unsafe ref struct StageRun<T>
    where T : unmanaged
{
    private readonly Stage<T>* end;
    private Stage<T>* start;

    [MethodImpl(Jit.Inline)]
    internal StageRun(void* start, void* end)
    {
        this.start = (Stage<T>*)start;
        this.end = (Stage<T>*)end;
    }

    /// <summary>The number of stages.</summary>
    public readonly int Length => (int)(end - start);

    /// <summary>The stage that a loop has come to.</summary>
    public readonly ref readonly Stage<T> Current => ref *start;

    /// <summary>One of the stages.</summary>
    public readonly ref readonly Stage<T> this[int index] => ref start[index];

    /// <summary>The stages after so many.</summary>
    [MethodImpl(Jit.Inline)]
    public readonly StageRun<T> Slice(int skipped) => new(start + skipped, end);

    /// <summary>Starts a loop.</summary>
    [MethodImpl(Jit.Inline)]
    public readonly StageRun<T> GetEnumerator() => Slice(-1);

    /// <summary>Moves a loop on.</summary>
    [MethodImpl(Jit.Inline)]
    public bool MoveNext() => ++start < end;
}
