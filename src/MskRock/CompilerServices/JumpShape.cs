namespace MskRock.CompilerServices;

/// <summary>What moves a component of a jump process. The generator writes these numbers.</summary>
internal enum Role
{
    /// <summary>Only events.</summary>
    Held,

    /// <summary>A rate rule.</summary>
    Ruled,

    /// <summary>Reactions, which may take it below zero.</summary>
    Signed,

    /// <summary>Reactions, which never do.</summary>
    Population,
}

/// <summary>How a channel's rate changes. The generator writes these numbers.</summary>
internal enum RateKind
{
    /// <summary>Only at jumps, and it never falls as a population grows.</summary>
    Rising,

    /// <summary>Only at jumps, in any way.</summary>
    Steady,

    /// <summary>Also between jumps, through the time or a rate rule.</summary>
    Drifting,
}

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
    /// how many molecules, and a list of the populations that it reads. A list starts with its length.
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
    }

    /// <summary>The molecules in a unit of substance.</summary>
    public required double SystemSize { get; init; }

    /// <summary>Whether nothing changes between jumps, apart from at breakpoints and alarms. Paths then need no steps.</summary>
    public bool IsExact { get; init; }

    /// <summary>Whether the kernel has <see cref="IJumpKernel.Jump"/>.</summary>
    public bool HasLanes { get; init; }

    /// <summary>Whether that also changes the state, rather than leave this to the driver.</summary>
    public bool MakesChanges { get; init; }

    /// <summary>Whether no rate rule reads a population.</summary>
    public bool RulesIgnoreJumps { get; init; }

    /// <summary>Whether a jump can change a trigger.</summary>
    public bool JumpsTrigger { get; init; }

    internal IReadOnlyList<string> Reactions { get; }

    internal JumpComponent[] Components { get; }

    internal RateKind[] Kinds { get; }

    internal (int Component, double Molecules)[][] Changes { get; }

    /// <summary>For each population, the channels whose rates read it.</summary>
    internal int[][] Readers { get; }

    /// <summary>An amount in molecules: the nearest whole number, if the component keeps to those.</summary>
    internal double Count(int component, double amount) =>
        Components[component] is var (_, size, isWhole) && isWhole ? Math.Round(amount * size) + 0.0 : amount * size;

    /// <summary>Fractions of molecules add up with rounding, which must not show as a population below zero.</summary>
    internal double Amount(int component, double count) =>
        (count < 0 && Components[component].Role == Role.Population ? 0 : count) / Components[component].Size;
}
