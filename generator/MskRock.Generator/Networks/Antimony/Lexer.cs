using System.Text.RegularExpressions;
using MskRock.Generator.Networks.Description;
using MskRock.Generator.Support;

namespace MskRock.Generator.Networks.Antimony;

internal enum TokenKind
{
    Name,
    Number,
    Text,
    Symbol,
    LineEnd,
    FileEnd,
}

internal readonly record struct Token(TokenKind Kind, string Text, Position Position);

/// <summary>Cuts Antimony into tokens, and drops comments.</summary>
internal sealed class Lexer(string text)
{
    // The grammar takes some pairs one character at a time, so blanks may part them. J:=> B is a label and an arrow.
    private static readonly Regex Symbol = new(
        @"\G(<==>|->|=>|<=|>=|!=|\.\.\.|[:=][ \t]*=(?!>)|&[ \t]*&|\|[ \t]*\||<[ \t]*>|>[ \t]*<|[-+*/^%()<>=!,;:$'.|{}\[\]&])");

    private static readonly Regex Numeral = new(@"\G([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?");
    private static readonly Regex Continuation = new(@"\G\\(\s+|\z)");

    private int index;
    private int line = 1;
    private int lineStart;

    private Position Here => new(line, index - lineStart + 1);

    public Token Next()
    {
        Cancellation.Check();
        SkipBlanks();
        if (index == text.Length)
        {
            return new Token(TokenKind.FileEnd, "", Here);
        }

        char first = text[index];
        return first switch
        {
            '\r' or '\n' => Take(TokenKind.LineEnd, 1),
            '"' => Take(TokenKind.Text, Quoted()),
            '`' when At("```") => Take(TokenKind.Text, Enclosed("```", "```")),
            _ when Ids.IsStart(first) => Take(TokenKind.Name, Run(Ids.IsPart)),
            (>= '0' and <= '9') or '.' when Numeral.Match(text, index) is { Success: true } match => Take(TokenKind.Number, match.Length),
            '@' => Take(TokenKind.Name, 1) with { Text = "at" },
            _ when Symbol.Match(text, index) is { Success: true } match =>
                Take(TokenKind.Symbol, match.Length) with { Text = match.Value.Replace(" ", "").Replace("\t", "") },
            '\\' => throw ModelException.Unreadable(Here, "A backslash can only end a line, to continue it. A text has no escapes."),
            _ => throw ModelException.Unreadable(
                Here, $"Antimony has no character {ModelException.Quote($"{first}")} (U+{(int)first:X4}). Retype it, or remove it."),
        };
    }

    private void SkipBlanks()
    {
        while (index < text.Length)
        {
            int length = text[index] switch
            {
                '\r' or '\n' => 0,
                '#' => Run(c => c is not ('\r' or '\n')),
                '/' when At("//") => Run(c => c is not ('\r' or '\n')),
                '/' when At("/*") => Enclosed("/*", "*/"),
                '\\' => Continuation.Match(text, index).Length,
                '\uFEFF' or '\u200B' => 1,
                var c => char.IsWhiteSpace(c) ? 1 : 0,
            };
            if (length == 0)
            {
                return;
            }

            Advance(length);
        }
    }

    private bool At(string prefix) => string.CompareOrdinal(text, index, prefix, 0, prefix.Length) == 0;

    private int Run(Func<char, bool> belongs)
    {
        int end = index;
        while (end < text.Length && belongs(text[end]))
        {
            end++;
        }

        return end - index;
    }

    private int Quoted() => text.IndexOfAny(['"', '\r', '\n'], index + 1) is >= 0 and var end && text[end] == '"'
        ? end + 1 - index
        : throw ModelException.Unreadable(Here, "This \" has no closing \" on its line. Put ``` around a text of several lines.");

    private int Enclosed(string open, string close)
    {
        int end = text.IndexOf(close, index + open.Length, StringComparison.Ordinal);
        return end >= 0 ? end + close.Length - index : throw ModelException.Unreadable(Here, $"This {open} has no closing {close}.");
    }

    private Token Take(TokenKind kind, int length)
    {
        var token = new Token(kind, text.Substring(index, length), Here);
        Advance(length);
        return token;
    }

    private void Advance(int length)
    {
        for (int end = index + length; index < end; index++)
        {
            if (text[index] == '\n' || (text[index] == '\r' && !At("\r\n")))
            {
                line++;
                lineStart = index + 1;
            }
        }
    }
}
