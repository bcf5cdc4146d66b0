using MskRock.Cli.Running;
using ScottPlot;

namespace MskRock.Cli.Plots;

/// <summary>A way to show one quantity of the results in a panel.</summary>
internal abstract class Chart(Results results)
{
    public Results Results => results;

    /// <summary>The saved times that the panels show.</summary>
    public abstract System.Range Times { get; }

    public virtual int MostPanels => 16;

    /// <summary>The names of panels that follow those of the quantities.</summary>
    public virtual IEnumerable<string> MorePanels => [];

    /// <summary>A sentence on what is drawn.</summary>
    public abstract string Caption { get; }

    /// <summary>What the colours stand for, if the panels do not say.</summary>
    public virtual IEnumerable<(string Text, Color Color)> Key => [];

    public static Chart Of(Results results, bool isAgainstTime) => (isAgainstTime ? [] : results.Study.Axes) switch
    {
        [int dose] => new DoseResponse(results, dose),
        [int across, int up] => new HeatMap(results, across, up),
        _ => new TimeCourses(results),
    };

    public abstract void Draw(Panel panel, string name);

    /// <summary>The label of an axis along which an id is swept.</summary>
    protected string LabelOf(string id) =>
        Panel.Label(results.NameOf(id) is { Length: > 0 } name ? Panel.Shortened($"{id}: {name}") : id, results.Units.GetValueOrDefault(id));
}
