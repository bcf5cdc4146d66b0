namespace MskRock.Samples.Switching;

/// <summary>The protein alone, with the mRNA at its equilibrium. In one dimension the mean passage time is a double integral.</summary>
internal static class ReducedSwitch
{
    private const double Spacing = 0.001;

    public static double MeanSwitchingTime()
    {
        // The slope u of the time solves u′ = (2 − 2·drift·u)/variance, from zero where the protein never goes.
        (double slope, double time) = (0, 0);
        for (double protein = -10; protein < GeneSwitch.On; protein += Spacing)
        {
            double made = GeneSwitch.Sustained(protein);
            slope += Spacing * (2 - (2 * (made - protein) * slope)) / (made + Math.Max(protein, 0));
            time += protein >= GeneSwitch.Off ? slope * Spacing : 0;
        }

        return time;
    }
}
