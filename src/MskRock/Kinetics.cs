namespace MskRock;

/// <summary>How the reactions of a network move its molecules.</summary>
public enum Kinetics
{
    /// <summary>The chemical Langevin equation. Amounts are continuous, which is right where molecules are abundant.</summary>
    Langevin,

    /// <summary>Gillespie's jump process, exactly. Amounts are whole numbers of molecules, and each reaction that fires costs time.</summary>
    Jump,

    /// <summary>
    /// A reaction jumps while a species that it changes is rare and slow, and otherwise joins the Langevin equation. Amounts are whole
    /// numbers of molecules.
    /// </summary>
    Hybrid,
}
