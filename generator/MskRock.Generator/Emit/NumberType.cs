using System.Globalization;

namespace MskRock.Generator.Emit;

/// <summary>The type that a kernel computes in: a double, or a vector with one sample path a lane.</summary>
/// <param name="Name">The type in C#.</param>
/// <param name="Class">The static class of its functions.</param>
/// <param name="Label">Its part in the names of the kernel and its file.</param>
internal sealed record NumberType(string Name, string Class, string Label)
{
    public static readonly NumberType Scalar = new("double", "double", "Scalar");
    public static readonly NumberType Vector = new("Vector<double>", "Vector", "Vector");
    public static readonly NumberType Vector512 = new("Vector512<double>", "Vector512", "Vector512");

    public bool IsVector => this != Scalar;

    /// <summary>Whether the kernel takes two vectors of paths at once.</summary>
    public bool IsPaired { get; init; }

    /// <summary>Whether all lanes have the same stages, whose tables are then scalar.</summary>
    public bool SharesStages { get; init; }

    /// <summary>The type of the items in the kernel's spans.</summary>
    public string Item => IsPaired ? $"Pair<{Name}>" : Name;

    /// <summary>That of the numbers in its tables.</summary>
    public string Cell => SharesStages ? "double" : Item;

    /// <summary>The statement that aligns the vectors of a method's callees on the stack.</summary>
    public string StackAlignment => StackAlignmentIf(null);

    public string Kernel => $"MskRock{Label}Kernel";

    public string Zero => IsVector ? Name + ".Zero" : "0.0";

    public static string Literal(double value)
    {
        if (double.IsNaN(value) || double.IsInfinity(value))
        {
            return double.IsNaN(value) ? "double.NaN" : value > 0 ? "double.PositiveInfinity" : "double.NegativeInfinity";
        }

        // "R" does not always round-trip on .NET Framework, where Visual Studio runs generators; nor does it print −0.
        string text = Math.Abs(value).ToString("R", CultureInfo.InvariantCulture);
        text = double.Parse(text, CultureInfo.InvariantCulture) == Math.Abs(value) ? text : Math.Abs(value).ToString("G17", CultureInfo.InvariantCulture);
        return (BitConverter.DoubleToInt64Bits(value) < 0 ? "-" : "") + (text.IndexOfAny(['.', 'E']) < 0 ? text + ".0" : text);
    }

    /// <summary>The same, where it is worth its own cost only under a condition.</summary>
    public string StackAlignmentIf(string? condition) => "// Aligns the vectors that the methods called here keep on the stack.\n"
        + $"Span<byte> alignment = stackalloc byte[{(condition is null ? $"Lanes.StackPadding<{Name}>()" : $"{condition} ? Lanes.StackPadding<{Name}>() : 0")}];";

    public string Broadcast(string scalar) => IsVector ? $"{Class}.Create({scalar})" : scalar;

    /// <summary>A span of doubles as one of the kernel's items.</summary>
    public string Cast(string span) => IsVector ? $"MemoryMarshal.Cast<double, {Item}>({span})" : span;

    public string Constant(double value) => Broadcast(Literal(value));
}
