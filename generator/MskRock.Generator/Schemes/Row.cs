using MskRock.Generator.Ir;
using static MskRock.Generator.Schemes.Notation;

namespace MskRock.Generator.Schemes;

/// <summary>The plan has a method for each, such as <c>OuterStages</c>.</summary>
internal enum StageTable
{
    Outer,
    SecondOrder,
    Inner,

    /// <summary>The first half of the inner stages.</summary>
    Half,
}

/// <summary>The coefficients of one stage, under the name that generated code has for them.</summary>
internal sealed record Row(string Name, StageTable Table)
{
    public const string FirstName = "first";
    public static readonly Row Inner = new("inner", StageTable.Inner), Half = new("half", StageTable.Half);

    public bool IsFirst => Name == FirstName;

    /// <summary>A property of the runtime's <c>Stage</c> or <c>SecondOrderStage</c>.</summary>
    public Expression this[string column] => new Coefficient(Name, column);

    public static Row First(StageTable table) => new(FirstName, table);

    /// <summary>Each stage after the first.</summary>
    public static Row Later(StageTable table) => new("stage", table);

    /// <summary>Keeps the first stage's variables apart from those of the loop that follows it.</summary>
    public string Own(string name) => IsFirst ? Name + char.ToUpperInvariant(name[0]) + name.Substring(1) : name;

    /// <summary>μ_j·τ or α_j·η.</summary>
    public Expression WeightOver(Expression length) => Named(Name + "Step", this["Weight"] * length);

    public Expression TimeAfter(Expression start, Expression length, string name) =>
        Named(name, Plan.Clamped(Fma(this["Time"], length, start)));

    /// <summary>
    /// Lanes with fewer stages than others keep <paramref name="otherwise"/>. All take the first outer stage, and in the inner stages
    /// they wait at rest on rows of zeros.
    /// </summary>
    public Expression IfLive(Expression value, Expression otherwise) => IsFirst || Table == StageTable.Inner
        ? value
        : Apply(KernelFunctions.IfLive, value, otherwise, this["Live"]);
}
