namespace MskRock.CompilerServices;

/// <summary>The kinds of warning. Users and files know them by these numbers, which must never change.</summary>
internal enum WarningCode
{
    NotVerified = 201,
    LostPaths = 202,
    StepTooLong = 203,
    LowBound = 204,
    DenseJumps = 205,
    Undefined = 206,
    Runaway = 207,
    RareSpecies = 208,
    Incomplete = 209,
    MixedVersions = 210,
    CheckpointNotWritten = 211,
    IdleValue = 212,
    RoundedStart = 213,
    LongRun = 214,
    Recrossings = 215,
}

/// <summary>A reason to doubt a result, with what to change.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Warning
{
    internal Warning(WarningCode code, string text) => (Code, Text) = (code, text);

    internal WarningCode Code { get; }

    internal string Text { get; }

    /// <summary>The text and the code.</summary>
    public override string ToString() => Require.Text($"{Text} (MSK{(int)Code})");
}
