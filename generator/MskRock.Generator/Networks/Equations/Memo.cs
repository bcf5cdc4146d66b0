namespace MskRock.Generator.Networks.Equations;

internal static class Memo
{
    /// <summary>Computes each key's value once, so that a walk over shared nodes does not take exponential time.</summary>
    public static TValue Remember<TKey, TValue>(this Dictionary<TKey, TValue> known, TKey key, Func<TValue> compute)
        where TKey : notnull => known.TryGetValue(key, out TValue? value) ? value : known[key] = compute();
}
