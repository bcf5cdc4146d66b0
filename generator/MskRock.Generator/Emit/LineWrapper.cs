namespace MskRock.Generator.Emit;

/// <summary>Breaks a long line of code at its loosest joints: outside as many brackets as possible, and between terms before factors.</summary>
internal static class LineWrapper
{
    private const int Width = 140, LeastRoom = 60, Hang = 4;

    public static IEnumerable<string> Wrap(string line, int indent)
    {
        List<(int Position, int Cost)> joints = indent + line.Length > Width ? [.. Joints(line)] : [];
        int start = 0, next = 0, hanging = indent + line.TakeWhile(letter => letter == ' ').Count() + Hang;
        while (next < joints.Count && line.Length - start > Room())
        {
            int best = next;
            for (int i = next; i < joints.Count && joints[i].Position - start <= Room(); i++)
            {
                // A joint in the first quarter would leave a stub, and nearly as long a line after it.
                best = joints[i].Cost <= joints[best].Cost || joints[best].Position - start < Room() / 4 ? i : best;
            }

            yield return new string(' ', indent) + line.Substring(start, joints[best].Position - start);
            (start, next, indent) = (joints[best].Position + 1, best + 1, hanging);
        }

        yield return new string(' ', indent) + line.Substring(start);

        int Room() => Math.Max(LeastRoom, Width - indent);
    }

    // The spaces after commas and arrows and before operators, outside strings and comments.
    private static IEnumerable<(int Position, int Cost)> Joints(string line)
    {
        (int depth, bool quoted) = (0, false);
        for (int i = 0; i + 2 < line.Length && line[0] != '#'; i++)
        {
            char letter = line[i];
            if (quoted || letter == '"')
            {
                quoted ^= letter == '"';
                i += letter == '\\' ? 1 : 0;
            }
            else if (letter == '/' && line[i + 1] == '/')
            {
                yield break;
            }
            else if (letter == ' ' && i > 1 && Looseness(line.Substring(i - 2, 2), line.Substring(i + 1, 2)) is int cost)
            {
                yield return (i, (4 * depth) + cost);
            }
            else if (letter == '<' && i > 0 && char.IsLetterOrDigit(line[i - 1]))
            {
                // An operator has a space before it, so these are type arguments, which stay on one line.
                i = EndOfTypeArguments(line, i);
            }
            else
            {
                depth += letter is '(' or '[' ? 1 : letter is ')' or ']' ? -1 : 0;
            }
        }
    }

    private static int EndOfTypeArguments(string line, int start)
    {
        for (int i = start, open = 0; i < line.Length; i++)
        {
            open += line[i] == '<' ? 1 : line[i] == '>' ? -1 : 0;
            if (open == 0)
            {
                return i;
            }
        }

        return start;
    }

    private static int? Looseness(string before, string after) => before is "=>" or [_, ','] ? 0 : after switch
    {
        "? " or ": " => 1,
        "+ " or "- " or "& " or "| " or "&&" or "||" => 2,
        "* " or "/ " => 3,
        _ => null,
    };
}
