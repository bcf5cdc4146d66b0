namespace MskRock.CompilerServices;

/// <param name="Role">What moves it.</param>
/// <param name="Size">The molecules in a unit of it; 1 unless reactions move it.</param>
/// <param name="IsWhole">Whether reactions move it, and only by whole molecules.</param>
internal readonly record struct JumpComponent(Role Role, double Size, bool IsWhole);

/// <summary>The channels of a network whose reactions jump.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class JumpShape
{
    /// <param name="reactions">The id of each channel's reaction.</param>
    /// <param name="dimension">The number of components.</param>
    /// <param name="table">
    /// For each component its role, size and wholeness. Then for each channel its kind, a list of the components that it changes and by
    /// how many molecules, and a list of the moving components that it reads. A list starts with its length.
    /// </param>
    /// <param name="constants">The real numbers, which the table holds by their index.</param>
    public JumpShape(IReadOnlyList<string> reactions, int dimension, IEnumerable<int> table, double[] constants)
    {
        using IEnumerator<int> cells = table.GetEnumerator();
        int Next() => cells.MoveNext() ? cells.Current : throw new ArgumentException("The table ends early.", nameof(table));
        static T[] Many<T>(int count, Func<T> read) => [.. Enumerable.Range(0, count).Select(_ => read())];

        Components = Many(dimension, () => new JumpComponent((Role)Next(), constants[Next()], constants[Next()] != 0));
        (RateKind Kind, (int, double)[] Changes, int[] Reads)[] channels =
            Many(reactions.Count, () => ((RateKind)Next(), Many(Next(), () => (Next(), constants[Next()])), Many(Next(), Next)));
        ILookup<int, int> readers = channels.SelectMany((channel, j) => channel.Reads.Select(i => (i, j))).ToLookup(use => use.i, use => use.j);
        (Reactions, Readers) = (reactions, [.. Components.Select((_, i) => readers[i].ToArray())]);
        (Kinds, Changes) = (Array.ConvertAll(channels, each => each.Kind), Array.ConvertAll(channels, each => each.Changes));
        Reads = Array.ConvertAll(channels, each => each.Reads);
    }

    /// <summary>The molecules in a unit of substance.</summary>
    public required double SystemSize { get; init; }

    /// <summary>Whether nothing changes between jumps, apart from at breakpoints and alarms. Paths then need no steps.</summary>
    public bool IsExact { get; init; }

    /// <summary>Whether channels may join the Langevin equation, on any rung that has steps.</summary>
    public bool IsHybrid { get; init; }

    /// <summary>Under hybrid kinetics, the populations that events read.</summary>
    public int[] Watched { get; init; } = [];

    /// <summary>Whether the kernel has <see cref="IJumpLanes{T}.Jump"/>.</summary>
    public bool HasLanes { get; init; }

    /// <summary>Whether that also changes the state, rather than leave this to the driver.</summary>
    public bool MakesChanges { get; init; }

    /// <summary>Whether no rate rule reads a population.</summary>
    public bool RulesIgnoreJumps { get; init; }

    /// <summary>Whether a jump can change a trigger.</summary>
    public bool JumpsTrigger { get; init; }

    /// <summary>Whether flows, or rates that change between jumps, may call for steps.</summary>
    internal bool TakesSteps => IsHybrid || !IsExact;

    internal IReadOnlyList<string> Reactions { get; }

    internal JumpComponent[] Components { get; }

    internal RateKind[] Kinds { get; }

    internal (int Component, double Molecules)[][] Changes { get; }

    internal int[][] Reads { get; }

    /// <summary>Where the Jacobian of all channels' drift can be other than zero.</summary>
    internal int[][] Pattern => field ??= [.. Components.Select((_, i) => (int[])[.. Changers[i].SelectMany(each => Reads[each.Channel]).Distinct().Order()])];

    internal Elimination Elimination => field ??= new(Pattern);

    /// <summary>For each component, the channels that change it.</summary>
    internal (int Channel, double Molecules)[][] Changers => field ??= Changes
        .SelectMany((changes, j) => changes.Select(change => (change.Component, Use: (j, change.Molecules))))
        .ToLookup(each => each.Component, each => each.Use) is var uses ? [.. Components.Select((_, i) => uses[i].ToArray())] : [];

    /// <summary>For each moving component, the channels whose rates read it.</summary>
    internal int[][] Readers { get; }

    /// <summary>An amount in molecules: the nearest whole number, if the component keeps to those.</summary>
    internal double Count(int component, double amount) =>
        Components[component] is var (_, size, isWhole) && isWhole ? Math.Round(amount * size) + 0.0 : amount * size;

    /// <summary>Fractions of molecules add up with rounding, which must not show as a population below zero.</summary>
    [MethodImpl(Jit.Inline)]
    internal double Amount(int component, double count) =>
        (count < 0 && Components[component].Role == Role.Population ? 0 : count) / Components[component].Size;
}
