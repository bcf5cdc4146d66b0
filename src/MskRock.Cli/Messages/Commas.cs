namespace MskRock.Cli.Messages;

/// <summary>Reads lists whose items may be formulas.</summary>
internal static class Commas
{
    /// <summary>Splits at the commas that are outside parentheses, so that "A,max(B,C)" has two items.</summary>
    public static string[] Split(string list)
    {
        List<string> items = [];
        int start = 0;
        for (int at = 0, depth = 0; at < list.Length; at++)
        {
            depth += list[at] switch { '(' => 1, ')' => -1, _ => 0 };
            if (list[at] == ',' && depth <= 0)
            {
                items.Add(list[start..at]);
                start = at + 1;
            }
        }

        return [.. items, list[start..]];
    }
}
