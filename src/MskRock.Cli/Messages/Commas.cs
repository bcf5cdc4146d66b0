namespace MskRock.Cli.Messages;

/// <summary>Reads lists whose items may be formulas.</summary>
internal static class Commas
{
    /// <summary>Splits at the commas that are outside parentheses, so that "A,max(B,C)" has two items.</summary>
    public static string[] SplitList(string list) => Split(list, (depth, letter) => depth + letter switch { '(' => 1, ')' => -1, _ => 0 });

    /// <summary>Splits a row of a CSV file. Cells keep their quotes.</summary>
    public static string[] SplitRow(string row) => Split(row, (depth, letter) => letter == '"' ? 1 - depth : depth);

    private static string[] Split(string list, Func<int, char, int> nest)
    {
        List<string> items = [];
        int start = 0;
        for (int at = 0, depth = 0; at < list.Length; at++)
        {
            depth = nest(depth, list[at]);
            if (list[at] == ',' && depth <= 0)
            {
                items.Add(list[start..at]);
                start = at + 1;
            }
        }

        return [.. items, list[start..]];
    }
}
