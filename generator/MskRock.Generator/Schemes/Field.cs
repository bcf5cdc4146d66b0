using MskRock.Generator.Ir;

namespace MskRock.Generator.Schemes;

internal enum Extent
{
    All,

    /// <summary>Only the components that take inner stages. So does any update that mentions such a field.</summary>
    Fast,

    /// <summary>All components, but only within one run of updates, so that it needs no memory.</summary>
    OnePass,
}

/// <summary>A vector of the scheme. In an expression it stands for any one of its components.</summary>
/// <param name="name">Starts the names of its components, if they become locals.</param>
/// <param name="extent">Which components it has.</param>
/// <param name="span">Its name if it stays in memory, which fields that are never needed together may share.</param>
internal sealed class Field(string name, Extent extent = Extent.All, string? span = null)
    : Expression(IrType.Real, name, [], Inputs.Element)
{
    public static readonly Field Start = new(Arrays.State), Increments = new(Arrays.Increments);
    public static readonly Field End = new("point", span: "next"), Noise = new("noise", span: "kick");

    /// <summary>½·Σ g_k′·g_k at the start of the step, which the plan computes for Stratonovich noise.</summary>
    public static readonly Field NoiseDrift = new("noiseDrift");

    public string Name => (string)Label!;

    public Extent Extent => extent;

    public string Span => span ?? Name;

    /// <summary>Whether it is given for each step, and is only read.</summary>
    public bool IsInput => this == Increments || this == NoiseDrift;

    /// <summary>Whether the kernel's caller gives its memory.</summary>
    public bool IsArgument => IsInput || this == Start || this == End || this == Noise;
}
