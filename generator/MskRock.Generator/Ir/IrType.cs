namespace MskRock.Generator.Ir;

/// <summary>A C# type by its full name. Only <see cref="Real"/>, <see cref="Single"/> and <see cref="Boolean"/> values may differ between paths.</summary>
internal sealed record IrType(string Name)
{
    public static readonly IrType Real = new("double");
    public static readonly IrType Single = new("float");
    public static readonly IrType Boolean = new("bool");
    public static readonly IrType Integer = new("int");

    /// <summary>A span or an object that a kernel only passes on.</summary>
    public static readonly IrType Argument = new("var");
}
