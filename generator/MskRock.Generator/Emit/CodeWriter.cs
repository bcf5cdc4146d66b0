using System.Text;
using MskRock.Generator.Support;

namespace MskRock.Generator.Emit;

/// <summary>Indented C# text, with no blank line next to a brace or to another.</summary>
internal sealed class CodeWriter(int depth = 0)
{
    // Without a limit, deeply nested code would grow with the square of its depth.
    private const int DeepestIndent = 20;
    private readonly StringBuilder text = new();
    private bool atBlockStart = true;
    private bool wantsGap;
    private int numbers;

    public void Line(string line)
    {
        Cancellation.Check();
        text.Append('\n', wantsGap && !atBlockStart ? 1 : 0);
        foreach (string part in LineWrapper.Wrap(line, 4 * Math.Min(depth, DeepestIndent)))
        {
            text.Append(part).Append('\n');
        }

        (wantsGap, atBlockStart) = (false, false);
    }

    /// <summary>Writes text of several lines, indented as a whole.</summary>
    public void Lines(string lines)
    {
        foreach (string line in lines.Split('\n').Select(each => each.TrimEnd('\r')))
        {
            if (line.Length == 0)
            {
                Gap();
            }
            else
            {
                Line(line);
            }
        }
    }

    /// <summary>A number for a name that is not yet used in the method being written.</summary>
    public int NextNumber() => ++numbers;

    public void Gap() => wantsGap = true;

    /// <summary>Starts a paragraph with a comment, from which no text can escape.</summary>
    public void Comment(string comment)
    {
        Gap();
        Line("// " + new string([.. comment.Select(letter => char.IsControl(letter) || letter is '\u2028' or '\u2029' ? ' ' : letter)]).TrimEnd());
    }

    public void Block(string? header, Action body, string closing = "}")
    {
        if (header is not null)
        {
            numbers = header.StartsWith("private ", StringComparison.Ordinal) ? 0 : numbers;
            Line(header);
        }

        Line("{");
        (depth, atBlockStart) = (depth + 1, true);
        body();
        (depth, wantsGap) = (depth - 1, false);
        Line(closing);
        Gap();
    }

    /// <summary>Continues the block that just ended, as <c>else</c> does.</summary>
    public void Continuation(string header, Action body)
    {
        wantsGap = false;
        Block(header, body);
    }

    public override string ToString() => text.ToString();
}
