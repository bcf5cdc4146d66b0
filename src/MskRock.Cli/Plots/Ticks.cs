using MskRock.Cli.Messages;
using ScottPlot.TickGenerators;

namespace MskRock.Cli.Plots;

/// <summary>Marks axes with numbers as a model file would write them.</summary>
internal static class Ticks
{
    private const int PixelsOfALabel = 64;
    private const double Rounding = 1e-4;

    // A tick at zero may carry the rounding of its neighbours.
    public static NumericAutomatic Linear(double span) =>
        new() { LabelFormatter = value => Wording.Number(Math.Abs(value) < Rounding * span ? 0 : value) };

    /// <summary>For an axis whose coordinate is the logarithm to base 10.</summary>
    public static NumericManual Logarithmic(double lowest, double highest, int pixels)
    {
        int first = (int)Math.Floor(Math.Log10(lowest)), decades = (int)Math.Ceiling(Math.Log10(highest)) - first;
        double[] digits = highest / lowest < 100 ? [1, 2, 5] : [1];
        double[] round =
        [
            .. Enumerable.Range(first, decades + 1).SelectMany(power => digits.Select(digit => digit * Math.Pow(10, power)))
                .Where(value => value >= lowest * (1 - Rounding) && value <= highest * (1 + Rounding)),
        ];
        double[] values = round.Length > 1 ? round : [lowest, highest];
        return At(values, k => Math.Log10(values[k]), pixels);
    }

    /// <summary>For an axis whose coordinate is the number of a cell.</summary>
    public static NumericManual OfCells(double[] values, int pixels) => At(values, k => k, pixels);

    private static NumericManual At(double[] values, Func<int, double> place, int pixels)
    {
        // Three digits are enough, unless they would give two values one label.
        bool areApart = values.Select(Wording.Rough).Distinct().Count() == values.Length;
        string[] labels = Array.ConvertAll<double, string>(values, areApart ? Wording.Rough : Wording.Number);

        // Of the strides that leave room, the one with the shortest labels meets the roundest values.
        int most = Math.Max(2, 1 + (pixels / PixelsOfALabel)), least = (values.Length + most - 1) / most;
        int stride = least == 1 ? 1 : Enumerable.Range(least, least + 1).Where(each => each == least || each < values.Length)
            .MinBy(each => labels.Where((_, k) => k % each == 0).Average(label => label.Length));
        var ticks = new NumericManual();
        foreach ((int k, string label) in labels.Index())
        {
            if (k % stride == 0)
            {
                ticks.AddMajor(place(k), label);
            }
            else
            {
                ticks.AddMinor(place(k));
            }
        }

        return ticks;
    }
}
