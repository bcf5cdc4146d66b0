using MskRock.Cli.Compiling;

namespace MskRock.Cli.Running;

/// <summary>What <c>run</c> was asked to solve.</summary>
internal sealed record Experiment
{
    public required double Until { get; init; }

    /// <summary>The paths of this shard, or of the whole run.</summary>
    public required long Paths { get; init; }

    /// <summary>The paths of the whole run if they can differ, which without noise they seldom do.</summary>
    public long AskedPaths { get; init; }

    public required SolverOptions Options { get; init; }

    /// <summary>Null for the file's own, and infinite without noise.</summary>
    public required double? SystemSize { get; init; }

    public Kinetics Kinetics { get; init; }

    public required Setting[] Settings { get; init; }

    public required Study Study { get; init; }

    /// <summary>The ids to differentiate by, or just "all"; empty for no sensitivities.</summary>
    public string[] Sensitivities { get; init; } = [];

    public required string[] Species { get; init; }

    public required bool AsConcentrations { get; init; }

    /// <summary>Whether the tolerance covers only <see cref="Species"/>.</summary>
    public bool VerifiesShown { get; init; }

    /// <summary>Whether nothing depends on the number of paths: the user named none, and keeps no ensemble, path or histogram.</summary>
    public bool MaySparePaths { get; init; }
}
