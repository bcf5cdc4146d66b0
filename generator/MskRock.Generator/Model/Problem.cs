using MskRock.Generator.Ir;
using MskRock.Generator.Support;

namespace MskRock.Generator.Model;

/// <summary>All that the emitter needs to know of one SDE, whichever front end read it. It compares by value.</summary>
internal sealed record Problem(HostType Host, Size Dimension)
{
    public Term? Fast { get; init; }

    public Term? Slow { get; init; }

    public Term? Diffusion { get; init; }

    /// <summary><see cref="Slow"/> is the user's one <c>Drift</c>, which the runtime may split.</summary>
    public bool MaySplit { get; init; }

    /// <summary>The user's own methods work on a state that is known to be longer than the runtime's window of rows.</summary>
    public bool IsLong => Dimension.Constant > 1024 && Slow?.Method is not null;

    public EquatableArray<ProblemEvent> Events { get; init; }

    /// <summary>The components' names on the attribute, or none.</summary>
    public EquatableArray<string> Names { get; init; }

    /// <summary>Components that only events change, as far as the front end knows. Analysis may find more.</summary>
    public EquatableArray<int> StillComponents { get; init; }

    /// <summary>The number of Wiener processes of general noise; null for diagonal noise or none.</summary>
    public Size? NoiseDimension { get; init; }

    public UserMethod? FastSpectralRadius { get; init; }

    public UserMethod? SlowSpectralRadius { get; init; }

    /// <summary>A C# expression for the user's <c>FastIndices</c>.</summary>
    public string? FastIndices { get; init; }

    public double Damping { get; init; } = 0.05;

    public bool IsStratonovich { get; init; }

    public bool AveragesNoiseByDefault { get; init; }

    /// <summary>The stage count s fixed on the attribute, or 0.</summary>
    public int Stages { get; init; }

    /// <summary>The stage count m fixed on the attribute, or 0.</summary>
    public int InnerStages { get; init; }

    /// <summary>A method writes to memory that threads would share, so ensembles must use one thread.</summary>
    public bool ChangesSharedState { get; init; }

    /// <summary>Parameters of the primary constructor that the bodies read, which nested types cannot see.</summary>
    public EquatableArray<CapturedParameter> CapturedParameters { get; init; }

    /// <summary>The private members of other types that the bodies read.</summary>
    public EquatableArray<Accessor> Accessors { get; init; }

    /// <summary>More settings of the runtime's <c>ProblemShape</c>, as C#.</summary>
    public EquatableArray<string> ShapeSettings { get; init; }

    /// <summary>What tells its shards from those of other problems, besides its name.</summary>
    public Fingerprint? Fingerprint { get; init; }
}

/// <summary>A size fixed at compile time, or else a C# expression that reads it from <c>problem</c>.</summary>
internal sealed record Size(int? Constant, string? Expression = null);

/// <summary>A drift, a diffusion or a part of an event: a method to call as it is, a body to translate, or both.</summary>
internal sealed record Term(UserMethod? Method, EquatableArray<Statement>? Body)
{
    /// <summary>What could be read of a body that is not translated, which serves only to find its breakpoints.</summary>
    public EquatableArray<Statement> Sketch { get; init; }
}

/// <param name="Target">What to call, such as <c>problem.Fast</c>.</param>
/// <param name="TakesTime">Whether its first parameter is the time.</param>
internal sealed record UserMethod(string Target, bool TakesTime)
{
    /// <summary>Whether it is known to read none of its parameters.</summary>
    public bool IgnoresArguments { get; init; }
}

internal sealed record CapturedParameter(string Type, string Name, string Accessor);

/// <summary>A generated method that reads a field, or calls a getter, which the problem could not name.</summary>
/// <param name="Name">The method's name.</param>
/// <param name="Owner">The type that declares the member, after <c>in</c> for a struct.</param>
/// <param name="Member">The member's name in metadata.</param>
/// <param name="Type">The type of its value.</param>
/// <param name="IsField">False for a getter.</param>
internal sealed record Accessor(string Name, string Owner, string Member, string Type, bool IsField);
