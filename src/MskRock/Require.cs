using System.Globalization;

namespace MskRock;

/// <summary>Argument checks whose messages say what to change.</summary>
internal static class Require
{
    public static string Text(FormattableString message) => message.ToString(CultureInfo.InvariantCulture);

    /// <summary>Throws unless a condition on a value holds. The message says what was <paramref name="expected"/>.</summary>
    [MethodImpl(Jit.Inline)]
    public static void That(bool holds, double value, string expected, [CallerArgumentExpression(nameof(value))] string name = "")
    {
        if (!holds)
        {
            throw OutOfRange(name, value, expected);
        }
    }

    [MethodImpl(Jit.Inline)]
    public static void Finite(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        That(double.IsFinite(value), value, "a finite number", name);

    [MethodImpl(Jit.Inline)]
    public static void StepSize(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        That(value > 0 && double.IsNormal(value), value, "a positive, finite step size", name);

    [MethodImpl(Jit.Inline)]
    public static void Vector(ReadOnlySpan<double> values, int length, string meaning, [CallerArgumentExpression(nameof(values))] string name = "")
    {
        if (values.Length != length || FirstNotFinite(values) >= 0)
        {
            throw BadVector(values, length, meaning, name);
        }
    }

    /// <summary>The index of the first NaN or infinity, or −1.</summary>
    [MethodImpl(Jit.Inline)]
    public static int FirstNotFinite(ReadOnlySpan<double> values)
    {
        // A value that is not finite, less itself, is NaN, whose bits survive the others'.
        ReadOnlySpan<Vector<double>> vectors = MemoryMarshal.Cast<double, Vector<double>>(values);
        Vector<double> zero = vectors.IsEmpty ? default : vectors[^1] - vectors[^1];
        for (int i = 1; i < vectors.Length; i += 2)
        {
            zero |= (vectors[i - 1] - vectors[i - 1]) | (vectors[i] - vectors[i]);
        }

        for (int i = zero == default ? vectors.Length * Vector<double>.Count : 0; i < values.Length; i++)
        {
            if (!double.IsFinite(values[i]))
            {
                return i;
            }
        }

        return -1;
    }

    public static ArgumentOutOfRangeException OutOfRange(string name, double value, string expected) =>
        new(name.Split('.')[0], Text($"{name} is {value}. Set it to {expected}."));

    private static ArgumentException BadVector(ReadOnlySpan<double> values, int length, string meaning, string name)
    {
        int bad = FirstNotFinite(values);
        return values.Length != length
            ? new(Text($"{name} has length {values.Length}, but the problem's {meaning} is {length}. Pass {length} values."), name)
            : new(Text($"{name}[{bad}] is {values[bad]}. Every value must be finite."), name);
    }
}
