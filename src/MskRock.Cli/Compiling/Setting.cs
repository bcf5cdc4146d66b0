namespace MskRock.Cli.Compiling;

/// <summary>A value for a parameter, or for anything else at time 0. "S" is an amount and "[S]" a concentration.</summary>
internal sealed record Setting(string Name, double Value)
{
    public bool IsConcentration => Name is ['[', .., ']'];

    public string Id => IsConcentration ? Name[1..^1] : Name;

    public override string ToString() => FormattableString.Invariant($"{Name} = {Value}");
}
