using System.Globalization;

namespace MskRock.CompilerServices;

/// <summary>
/// Sums up the values in a parameter: a single one as its text, and more as a 64-bit hash. Saved files hold these texts, so
/// they must never change.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ParameterDigest
{
    // Objects that all refer to one large array would otherwise take quadratic time.
    private const long MostValues = 1 << 26;
    private const int LongestText = 80;
    private ulong hash;
    private long count;
    private string? first;

    internal ParameterDigest()
    {
    }

    internal long Hash => (long)hash;

    /// <summary>Sums up real numbers, of which −0 counts as 0.</summary>
    internal static ParameterDigest Of(ReadOnlySpan<double> values)
    {
        var digest = new ParameterDigest();
        foreach (double value in values)
        {
            digest.Add(value + 0.0);
        }

        return digest;
    }

    /// <summary>Adds a real number. Processors disagree on the bits of NaN, so all count as one.</summary>
    public void Add(double value) => Add(value, BitConverter.DoubleToUInt64Bits(double.IsNaN(value) ? double.NaN : value));

    /// <summary>Adds an integer.</summary>
    public void Add(long value) => Add(value, (ulong)value);

    /// <summary>Adds a flag.</summary>
    public void Add(bool value) => Add(value ? 1L : 0L);

    /// <summary>Adds a text.</summary>
    public void Add(string? value)
    {
        first ??= value is null ? "null" : value.Length <= LongestText ? $"\"{value}\"" : null;
        foreach (char letter in value ?? "")
        {
            Mix(letter);
        }

        Mix(value is null ? ulong.MaxValue : (ulong)value.Length);
        count++;
    }

    /// <summary>Adds any other number, such as a decimal or a complex one.</summary>
    public void AddFormatted<T>(T value)
        where T : struct, IFormattable => Add(value.ToString(null, CultureInfo.InvariantCulture));

    /// <summary>Adds a missing object.</summary>
    public void AddNull() => Add(null);

    /// <summary>Ends a collection, so that [[1], [2, 3]] differs from [[1, 2], [3]].</summary>
    public void EndItems()
    {
        Mix(0x5D);
        first = "";
    }

    /// <summary>Starts an item of a set or a dictionary, whose order may differ between processes.</summary>
    public ulong StartUnordered()
    {
        (ulong before, hash) = (hash, 0);
        return before;
    }

    /// <summary>Ends the item for which <see cref="StartUnordered"/> returned <paramref name="before"/>.</summary>
    public void EndUnordered(ulong before) => hash += before;

    /// <inheritdoc/>
    public override string ToString() =>
        count == 1 && first is { Length: > 0 }
            ? first
            : string.Create(CultureInfo.InvariantCulture, $"{count} values with the hash {hash:x16}");

    private void Add<T>(T value, ulong bits)
        where T : struct, IFormattable
    {
        first ??= value.ToString(null, CultureInfo.InvariantCulture);
        Mix(bits);
        if (++count > MostValues)
        {
            throw new InvalidOperationException("The parameter is too large to read in full.");
        }
    }

    // A change to one value always changes the hash.
    private void Mix(ulong bits) => hash = SplitMix.Mix((hash ^ bits) + SplitMix.Golden);
}
