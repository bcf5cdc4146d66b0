namespace MskRock.Grids;

/// <summary>A scheme, and all that the ladder knows of it.</summary>
/// <param name="Method">The recurrence.</param>
/// <param name="Damping">How a multirate scheme damps the noise.</param>
/// <param name="OuterSurplus">The outer stages cover this multiple of the slow radius, which divides the averaging time η by as much.</param>
internal readonly record struct SchemeChoice(Method Method, NoiseDamping Damping, double OuterSurplus = 1)
{
    /// <summary>The order without noise.</summary>
    public int Order => Method switch { Method.LinearlyImplicit => 3, Method.SecondOrder => 2, _ => 1 };

    /// <summary>Whether some stage looks at the very end of a step, and so sees a jump anywhere in it.</summary>
    public bool ReachesItsEnd => Method == Method.LinearlyImplicit;

    /// <summary>The steps of each length in a ramp that give a fast mode its spread within a few percent.</summary>
    public int RampDensity => Method == Method.LinearlyImplicit ? 2 : 4;

    /// <summary>Whether its stiff steps misjudge the noise that fast components pass on to slow ones, however they are halved.</summary>
    public bool IsRough => this != Smooth;

    /// <summary>The nearest scheme that is not rough.</summary>
    public SchemeChoice Smooth => Method switch
    {
        Method.MskRock => this with { Damping = NoiseDamping.Averaged },
        Method.SkRock => this with { Method = Method.SecondOrder },
        _ => this,
    };

    /// <summary>The option that selects it, as a user writes it.</summary>
    public string Setting => Method == Method.MskRock ? $"NoiseDamping = NoiseDamping.{Damping}" : $"Method = Method.{Method}";

    /// <summary>While there is more than one outer stage, η stays near 6/ρ_S whatever the step. So a rung halves it by itself.</summary>
    public SchemeChoice Tightened(int levels) =>
        Method == Method.MskRock ? this with { OuterSurplus = Math.Max(1, Math.ScaleB(OuterSurplus, levels)) } : this;

    /// <summary>This scheme and its rivals, each with room for a rung below it.</summary>
    public SchemeChoice[] Candidates(bool hasRivals, bool mayBeImplicit)
    {
        Method[] methods = !hasRivals ? [Method]
            : [.. mayBeImplicit ? [Method.LinearlyImplicit] : (Method[])[], Method.SecondOrder, Method.SkRock, .. Method == Method.SkRock ? [] : (Method[])[Method]];
        SchemeChoice own = this;
        return Array.ConvertAll(methods, method => (own with { Method = method }).Tightened(1));
    }

    // A record would print Smooth too, without end.
    public override string ToString() => $"{Method} with the {Damping} damping";
}
