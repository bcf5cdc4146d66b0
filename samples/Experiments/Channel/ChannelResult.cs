namespace Experiments.Channel;

/// <summary>What was measured for one width. The difference between the methods is relative, in the norm of L²(Ω_δ).</summary>
internal sealed record ChannelResult(ChannelSetup Setup)
{
    public required int Elements { get; init; }

    public required int FastElements { get; init; }

    public required double FastRadius { get; init; }

    public required double SlowRadius { get; init; }

    public required double Radius { get; init; }

    public required int Stages { get; init; }

    public required int InnerStages { get; init; }

    public required int SingleRateStages { get; init; }

    public required double Seconds { get; init; }

    public required double SingleRateSeconds { get; init; }

    public required double TheoreticalSpeedUp { get; init; }

    public required double Difference { get; init; }

    public double SpeedUp => SingleRateSeconds / Seconds;

    /// <summary>By how many elements the operator is applied to in a step. Damping the noise takes m calls of the fast term too.</summary>
    public double SpeedUpByCount =>
        (double)SingleRateStages * Elements / ((double)Stages * (Elements - FastElements) + (Stages + 1.0) * InnerStages * FastElements);
}
