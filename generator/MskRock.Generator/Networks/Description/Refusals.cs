namespace MskRock.Generator.Networks.Description;

/// <summary>Features that both formats have, and that the equation cannot express.</summary>
internal static class Refusals
{
    public static ModelException AlgebraicRule(Position at) =>
        ModelException.Unsupported(at, "algebraic rules", "Solve the rule for one variable, and write that as an assignment rule");

    public static ModelException Delay(Position at) =>
        ModelException.Unsupported(at, "delays", "A chain of intermediate species can stand in for one");
}
