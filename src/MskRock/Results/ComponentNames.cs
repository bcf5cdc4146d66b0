using System.Collections;

namespace MskRock;

/// <summary>The components' names. Those of a mesh without any are made only when they are asked for.</summary>
internal sealed class ComponentNames(IReadOnlyList<string>? given, int count) : IReadOnlyList<string>
{
    public int Count => count;

    public string this[int index] => (uint)index >= (uint)count ? throw new ArgumentOutOfRangeException(nameof(index))
        : given is { Count: > 0 } ? given[index]
        : Require.Text($"x{index}");

    public IEnumerator<string> GetEnumerator() => Enumerable.Range(0, count).Select(index => this[index]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
