using MskRock.Multilevel;

namespace MskRock;

/// <summary>One level of a <see cref="MeanEstimate"/>. The first is of plain paths, and each later one corrects it with pairs of paths.</summary>
public sealed class EstimateLevel
{
    private readonly double variance;

    internal EstimateLevel(Level level, LevelSum sum) => (Steps, Paths, Work, variance) = (level.Run.Grid.Steps, level.Count, level.Count * level.Cost, sum.VarianceOf(level));

    /// <summary>The steps of a path, or of the finer path of a pair.</summary>
    public long Steps { get; }

    /// <summary>The paths or pairs.</summary>
    public long Paths { get; }

    /// <summary>The work on all of them, counted in arithmetic operations.</summary>
    public double Work { get; }

    /// <summary>Those figures on one line, with the largest variance of a sample in units of the squared scale.</summary>
    public override string ToString() => Require.Text($"{Paths:N0} {(Steps == 0 ? "of exact jumps" : Require.Text($"× {Steps:N0} steps"))}: variance {variance:G2}, work {Work:G2}");
}

/// <summary>The means of some quantities at each saved time, with bounds on their whole errors.</summary>
public class EstimatedMeans
{
    private readonly double[][] means, errors;

    internal EstimatedMeans(SummedMean[][] quantities, int times)
    {
        double[][] Table(Func<SummedMean, double> figure) => [.. Enumerable.Range(0, times).Select(time => Array.ConvertAll(quantities, each => figure(each[time])))];
        (means, errors) = (Table(each => each.Mean), Table(each => each.Error));
    }

    /// <summary>The means.</summary>
    public ReadOnlySpan<double> Mean(Index time) => means[SavedTime.Offset(time, means.Length)];

    /// <summary>Bounds, with 95 % confidence, on what the steps and sampling together add to the means.</summary>
    public ReadOnlySpan<double> Error(Index time) => errors[SavedTime.Offset(time, errors.Length)];
}

/// <summary>Means whose whole error is held to the tolerance, from as many paths as that takes.</summary>
public sealed class MeanEstimate : EstimatedMeans
{
    internal MeanEstimate(LevelSum sum, AccuracyReport accuracy, IEnumerable<Warning> findings)
        : base(sum.All[..sum.Terms[0].Run.Shape.Dimension], sum.Terms[0].Run.Times.Length)
    {
        Run run = sum.Terms[0].Run;
        (Times, Names) = (Array.AsReadOnly(run.Times), new ComponentNames(run.Naming.Components, run.Shape.Dimension));
        Observables = new(sum.All[run.Shape.Dimension..], run.Times.Length);
        Levels = [.. sum.Terms.Select(level => new EstimateLevel(level, sum))];
        (Accuracy, Warnings) = (accuracy, [.. findings.Select(each => each.ToString())]);
    }

    /// <inheritdoc cref="Ensemble.Times"/>
    public IReadOnlyList<double> Times { get; }

    /// <inheritdoc cref="Solution.Names"/>
    public IReadOnlyList<string> Names { get; }

    /// <summary>The means of <see cref="SolverOptions.Observables"/>, in their order.</summary>
    public EstimatedMeans Observables { get; }

    /// <summary>The levels, from the longest steps to the shortest. There is one where more would not pay.</summary>
    public IReadOnlyList<EstimateLevel> Levels { get; }

    /// <summary>Whether every error is within the tolerance, and how the paths were spread.</summary>
    public AccuracyReport Accuracy { get; }

    /// <inheritdoc cref="Ensemble.Warnings"/>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The report, and any warnings.</summary>
    public override string ToString() => ResultWarnings.Append(Accuracy.ToString(), Warnings);
}
