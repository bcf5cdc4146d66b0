using MskRock.CompilerServices;
using MskRock.Generator.Ir;

namespace MskRock.Generator.Networks.Equations;

/// <summary>A network as Gillespie's process. The runtime's <c>JumpShape</c> explains its parts.</summary>
/// <param name="Components">In the order of the state.</param>
/// <param name="Channels">The directions in which reactions can run.</param>
/// <param name="Rules">The rate rules.</param>
/// <param name="Triggers">Those of the events' triggers that read a population.</param>
/// <param name="IsExact">Whether nothing changes between jumps, apart from at times that are known beforehand.</param>
internal sealed record JumpProcess(
    IReadOnlyList<JumpComponent> Components, IReadOnlyList<JumpChannel> Channels, IReadOnlyList<Flux> Rules, IReadOnlyList<Expression> Triggers,
    bool IsExact)
{
    /// <summary>Whether channels may join the Langevin equation.</summary>
    public bool IsHybrid { get; init; }
}

/// <param name="Role">What moves it.</param>
/// <param name="Size">The molecules in a unit of it; 1 unless reactions move it.</param>
/// <param name="IsWhole">The condition that reactions move it, and only by whole molecules.</param>
internal sealed record JumpComponent(Role Role, Expression Size, Expression IsWhole);

/// <param name="Reaction">The reaction's id.</param>
/// <param name="Flux">The jumps in a unit of time over the system size, and the changes in molecules.</param>
/// <param name="Kind">How that rate changes.</param>
internal sealed record JumpChannel(string Reaction, Flux Flux, RateKind Kind);
