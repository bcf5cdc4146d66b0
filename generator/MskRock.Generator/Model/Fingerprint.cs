using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using MskRock.Generator.Support;

namespace MskRock.Generator.Model;

/// <summary>What tells a problem from others. Saved ensembles hold it, so no version may give the same source another.</summary>
/// <param name="Equations">A hash of the equations as the user wrote them.</param>
/// <param name="Parameters">The values that the equations read.</param>
internal sealed record Fingerprint(string Equations, EquatableArray<Parameter> Parameters)
{
    /// <summary>Whether the runtime should also call the user's methods, to compare their values.</summary>
    public bool Probes { get; init; }

    /// <summary>C# for a text that follows the hash. It is empty for any problem that an earlier version could solve alike.</summary>
    public string? Amendments { get; init; }

    public EquatableArray<CapturedParameter> Captured { get; init; }

    public static string Hash(IEnumerable<string> words)
    {
        using var hash = SHA256.Create();
        byte[] text = Encoding.UTF8.GetBytes(string.Join("\0", words));
        return string.Concat(hash.ComputeHash(text).Take(8).Select(part => part.ToString("x2", CultureInfo.InvariantCulture)));
    }

    /// <summary>A constant as a word. A real number is given by its bits, as the compiler's host decides how it would be printed.</summary>
    public static string Word(object? constant) => constant switch
    {
        double real =>
            "d" + BitConverter.DoubleToInt64Bits(double.IsNaN(real) ? double.MaxValue : real).ToString("x", CultureInfo.InvariantCulture),
        float real => "f" + Word((double)real),
        _ => constant?.GetType().Name + ":" + Convert.ToString(constant, CultureInfo.InvariantCulture),
    };
}

/// <param name="Name">As messages show it.</param>
/// <param name="Expression">C# that reads it, in which <c>problem</c> is the user's object.</param>
/// <param name="Shape">How to reach its values.</param>
internal sealed record Parameter(string Name, string Expression, ValueShape Shape);

internal abstract record ValueShape;

/// <summary>One value. The format is a call on a <c>ParameterDigest</c>, with <c>{0}</c> for the value.</summary>
internal sealed record Leaf(string Format = "Add({0})") : ValueShape;

/// <summary>A double that cannot throw when read. It needs no lambda, which matters where there are thousands.</summary>
internal sealed record PlainReal : ValueShape;

internal sealed record Items(ValueShape Item, bool AreOrdered) : ValueShape;

internal sealed record Members(EquatableArray<Member> All) : ValueShape;

internal sealed record Member(string Name, ValueShape Shape);

internal sealed record Optional(ValueShape Value) : ValueShape;
