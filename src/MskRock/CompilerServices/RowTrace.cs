namespace MskRock.CompilerServices;

/// <summary>Collects what each turn of a <see cref="RowTerm"/> reads and writes, and hands the turns to an observer one by one.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class RowTrace
{
    private readonly Action<RowTrace> observe;
    private Indices reads = new(), writes = new();

    // What must be the same in two turns for them to share a vector, and the indices that must all have risen by one stride.
    // Each turn writes over the last one's, and notes what changed.
    private Indices pattern = new(), strided = new();
    private (int Pattern, int Strided) lastCounts;
    private int changes, stride;

    // The reads before a part's loop count for each of its turns.
    private int sharedReads;
    private bool hasVectors, isInTurn;

    internal RowTrace(ProblemShape shape, Action<RowTrace> observe) =>
        (Dimension, NoiseDimension, this.observe) = (shape.Dimension, shape.NoiseDimension, observe);

    /// <summary>The length of the state.</summary>
    public int Dimension { get; }

    /// <summary>The number of increments.</summary>
    public int NoiseDimension { get; }

    internal (int Part, int Outer, int Middle) Loop { get; private set; }

    internal int Counter { get; private set; }

    internal ReadOnlySpan<int> Reads => reads.Span;

    internal ReadOnlySpan<int> Writes => writes.Span;

    /// <summary>By how much the strided indices rose, if this turn may share a vector with the one before it; else null.</summary>
    internal int? Stride
    {
        [MethodImpl(Jit.Inline)]
        get => hasVectors && changes == 0 && (pattern.Count, strided.Count) == lastCounts ? stride : null;
    }

    /// <summary>Gives up the term's rows unless something holds that the generator had to assume.</summary>
    public static void Require(bool holds) => _ = holds ? 0 : throw new NotSupportedException("The term cannot be taken by rows.");

    /// <summary>An index into a slice, which must lie within it.</summary>
    public static int Within(int index, int length)
    {
        Require((uint)index < (uint)length);
        return index;
    }

    /// <summary>Starts a part, at given counters of the loops around it.</summary>
    public void Begin(int part, int outer, int middle, bool hasVectors)
    {
        (Loop, this.hasVectors) = ((part, outer, middle), hasVectors);
        (reads.Count, pattern.Count) = (0, 0);
    }

    /// <summary>Starts a turn.</summary>
    [MethodImpl(Jit.Hot)]
    public void Turn(int counter)
    {
        sharedReads = isInTurn ? sharedReads : reads.Count;
        End();
        (Counter, isInTurn, lastCounts) = (counter, true, (pattern.Count, strided.Count));
        (pattern.Count, strided.Count, changes, stride) = (0, 0, 0, 1);
    }

    /// <summary>Ends a part.</summary>
    [MethodImpl(Jit.Inline)]
    public void End()
    {
        if (isInTurn)
        {
            observe(this);
            (reads.Count, writes.Count, isInTurn) = (sharedReads, 0, false);
        }
    }

    /// <summary>Notes a component that may be read. If it does not exist, the turn itself will fail, should it get there.</summary>
    [MethodImpl(Jit.Inline)]
    public void Read(int component)
    {
        if ((uint)component < (uint)Dimension || !isInTurn)
        {
            reads.Add(Within(component, Dimension));
        }
    }

    /// <summary>The same for a component that vector code loads together with those after it.</summary>
    [MethodImpl(Jit.Inline)]
    public void ReadAlong(int component)
    {
        Read(component);
        Along(component, Dimension);
    }

    /// <summary>Notes an integer that vector code takes to rise by one a turn, and the length of what it indexes.</summary>
    [MethodImpl(Jit.Inline)]
    public void Along(int index, int length) => Note((uint)index < (uint)length ? index - Counter : int.MinValue + index - Counter);

    /// <summary>The same for an index that vector code takes to rise by <see cref="Turns.Stride"/>.</summary>
    [MethodImpl(Jit.Inline)]
    public void Strided(int index, int length)
    {
        Branch((uint)index < (uint)length);
        int rise = index - strided.Add(index);
        (changes, stride) = (strided.Count == 1 ? changes : changes | (rise ^ stride), rise);
    }

    /// <summary>Notes the centre of a <see cref="RowStencil"/>. Within a vector of either end of the state, no two turns look alike.</summary>
    [MethodImpl(Jit.Inline)]
    public void Around(int centre) => Note(centre >= RowStencil.Width && centre < Dimension - RowStencil.Width ? int.MinValue : centre);

    /// <summary>Notes a condition that vector code takes to be the same in all its turns.</summary>
    [MethodImpl(Jit.Inline)]
    public void Branch(bool holds) => Note(holds ? 1 : 0);

    /// <summary>Notes a row that may be written.</summary>
    [MethodImpl(Jit.Inline)]
    public void Write(int row)
    {
        writes.Add(Within(row, Dimension));
        Note(row - Counter);
    }

    [MethodImpl(Jit.Inline)]
    private void Note(int value) => changes |= pattern.Add(value) ^ value;

    private struct Indices()
    {
        public int Count;
        private int[] items = new int[16];

        public readonly ReadOnlySpan<int> Span
        {
            [MethodImpl(Jit.Inline)]
            get => items.AsSpan(0, Count);
        }

        // Returns what the place held before.
        [MethodImpl(Jit.Inline)]
        public int Add(int value)
        {
            if (Count == items.Length)
            {
                Array.Resize(ref items, 2 * Count);
            }

            ref int place = ref items[Count++];
            (int before, place) = (place, value);
            return before;
        }
    }
}
