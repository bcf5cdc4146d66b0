using MskRock.Ensembles;
using MskRock.Ladder;

namespace MskRock.Sensitivities;

/// <summary>The derivatives of some means with respect to one parameter, at each saved time. They are NaN where none could be taken.</summary>
public sealed class Derivatives
{
    // Standard errors for 95 % on one side.
    private const double Confidence = 1.65;

    // No plan has seen the order at which derivatives converge, so the lowest is assumed. A central difference is of order 2.
    private const double ErrorPerGap = Judgement.HalfOrder, ErrorPerWidening = 1.0 / 3;
    private readonly Differences differences;
    private readonly Range quantities;

    internal Derivatives(Differences differences, Range quantities) => (this.differences, this.quantities) = (differences, quantities);

    /// <summary>The derivative of each mean.</summary>
    public ReadOnlySpan<double> Mean(Index time) => Figures(differences.Slopes, time, (mean, _) => mean);

    /// <summary>Their errors from sampling.</summary>
    public ReadOnlySpan<double> StandardError(Index time) => Figures(differences.Slopes, time, (_, error) => error);

    /// <summary>Bounds, with 95 % confidence, on what the solver's steps and the parameter's <see cref="Parameter.Step"/> add to their errors.</summary>
    public ReadOnlySpan<double> Bias(Index time)
    {
        double[] Gaps(RunningMoments gaps) => Figures(gaps, time, (mean, error) => Math.Abs(mean) + (Confidence * error));

        // The lower of two rungs has the error of the higher, and their gap besides.
        double errorPerGap = ErrorPerGap + (differences.OtherRung > 0 ? 1 : 0);
        return Gaps(differences.ToOtherRung).Zip(Gaps(differences.ToWider), (steps, width) => (errorPerGap * steps) + (ErrorPerWidening * width)).ToArray();
    }

    private double[] Figures(RunningMoments moments, Index time, Func<double, double, double> figure)
    {
        (int row, double count) = (SavedTime.Offset(time, moments.Means.Length), moments.Count);
        return [.. moments.Means[row][quantities].Zip(
            moments.Squares[row][quantities], (mean, squares) => count == 0 ? double.NaN : figure(mean, Math.Sqrt(squares / ((count - 1) * count))))];
    }
}
