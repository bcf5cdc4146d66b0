namespace MskRock.Cli.Messages;

/// <summary>Finds what a misspelt word was meant to be.</summary>
internal static class Spelling
{
    /// <summary>A sentence, with a space before it, that offers the nearest of the known words. It is empty if there are none.</summary>
    public static string Suggestion(string word, IEnumerable<string> known) =>
        known.MinBy(each => (Edits(word.ToUpperInvariant(), each.ToUpperInvariant()), Edits(word, each))) is { } nearest
            ? $" Did you mean '{nearest}'?"
            : "";

    /// <summary>Whether so few letters differ that one word is likely a slip for the other.</summary>
    public static bool AreClose(string word, string other) =>
        Edits(word.ToUpperInvariant(), other.ToUpperInvariant()) <= Math.Max(1, word.Length / 3);

    /// <summary>The fewest insertions, deletions, replacements and swaps of neighbours that turn one word into the other.</summary>
    private static int Edits(string from, string to)
    {
        int[] twoBack = [], previous = [.. Enumerable.Range(0, to.Length + 1)];
        for (int i = 1; i <= from.Length; i++)
        {
            int[] row = new int[to.Length + 1];
            row[0] = i;
            for (int j = 1; j <= to.Length; j++)
            {
                row[j] = Math.Min(Math.Min(previous[j], row[j - 1]) + 1, previous[j - 1] + (from[i - 1] == to[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1])
                {
                    row[j] = Math.Min(row[j], twoBack[j - 2] + 1);
                }
            }

            (twoBack, previous) = (previous, row);
        }

        return previous[^1];
    }
}
