namespace MskRock.Stages;

/// <summary>
/// The one count of work, in arithmetic operations. The plan chooses a scheme by it, and the generator a split. A term's own operations
/// are counted by the generator.
/// </summary>
internal static class Costs
{
    /// <summary>A stage's update of one component, a normal with its bridge, and the driver's share of a step.</summary>
    public const double OfAnUpdate = 4, OfANormal = 50, OfAStep = 30;

    /// <summary>One evaluation of a term, and the update of the components that it serves.</summary>
    public static double OfAStage(double operations, int components) => operations + (OfAnUpdate * components);

    /// <summary>What a step costs besides its stages.</summary>
    public static double BesideStages(int noises) => OfAStep + (OfANormal * noises);
}
