using MskRock.Generator.Networks.Description;

namespace MskRock.Generator.Networks.Antimony;

/// <summary>A name as a statement gives it. A <c>$</c> before it makes it constant, wherever it stands.</summary>
internal readonly record struct Variable(Reference Name, bool IsConstant);

/// <summary>The parsers' cursor, which can look ahead.</summary>
internal sealed class Tokens(Lexer lexer, BuiltIns builtIns)
{
    private static readonly HashSet<string> Keywords =
    [
        "model", "module", "end", "function", "species", "compartment", "formula", "reaction", "const", "var", "ext", "substanceOnly",
        "in", "is", "has", "at", "unit", "import", "delete", "time",
    ];

    private readonly List<Token> ahead = [];
    private int taken;
    private Token previous;

    public Token Current => this[0];

    public bool AtStatementEnd => EndsStatement(Current);

    /// <summary>The number of tokens in the variable that starts here.</summary>
    public int VariableLength => Current.Text == "$" ? 2 : 1;

    public Token this[int offset]
    {
        get
        {
            while (ahead.Count <= taken + offset)
            {
                ahead.Add(lexer.Next());
            }

            return ahead[taken + offset];
        }
    }

    public static bool IsName(Token token) => token.Kind == TokenKind.Name && !Keywords.Contains(token.Text);

    public static bool EndsStatement(Token token) => token.Kind is TokenKind.LineEnd or TokenKind.FileEnd || token.Text is ";" or "end";

    public bool IsVariableAt(int offset) => IsName(this[offset]) || this[offset].Text == "$";

    public Token Take()
    {
        previous = Current;

        // Dropping tokens once they are half of the list takes constant time for each, however far a parser has looked.
        if (2 * ++taken >= ahead.Count)
        {
            ahead.RemoveRange(0, taken);
            taken = 0;
        }

        return previous;
    }

    public void Skip(int count)
    {
        for (int i = 0; i < count; i++)
        {
            Take();
        }
    }

    public bool TryTake(string text)
    {
        bool found = Current.Text == text;
        if (found)
        {
            Take();
        }

        return found;
    }

    public void Expect(string text)
    {
        if (!TryTake(text))
        {
            throw Expected($"'{text}'");
        }
    }

    public Reference TakeName()
    {
        if (!IsName(Current) || BuiltIns.IsReserved(Current.Text))
        {
            throw Current.Kind == TokenKind.Name
                ? ModelException.Unreadable(Current.Position, $"'{Current.Text}' is a reserved word in Antimony, and cannot be a name.")
                : Expected("a name");
        }

        Token token = Take();
        builtIns.DefineValue(token.Text);
        return new Reference(Ids.Checked(token.Text, token.Position), token.Position);
    }

    public Variable TakeVariable()
    {
        bool isConstant = TryTake("$");
        return new Variable(TakeName(), isConstant);
    }

    public void SkipLineEnds()
    {
        while (Current.Kind == TokenKind.LineEnd)
        {
            Take();
        }
    }

    public void SkipSeparators()
    {
        while (Current.Kind == TokenKind.LineEnd || Current.Text == ";")
        {
            Take();
        }
    }

    /// <summary>Passes over a formula that has no bearing on the equation. In brackets, a comma carries it over a line end.</summary>
    public void SkipFormula()
    {
        for (int open = 0; !AtStatementEnd && !(Current.Text is "," && open == 0) && Current.Text is not ("=" or ":=" or "->" or "=>");)
        {
            string text = Take().Text;
            open += text is "(" or "{" ? 1 : text is ")" or "}" ? -1 : 0;
            if (text == ",")
            {
                SkipLineEnds();
            }
        }
    }

    public ModelException Expected(string what)
    {
        string found = Current.Kind switch
        {
            TokenKind.LineEnd => "the end of the line",
            TokenKind.FileEnd => "the end of the file",
            _ => ModelException.Quote(Current.Text),
        };
        string hint =
            Current.Text == "," && this[1].Kind == TokenKind.Number ? " Write numbers with a decimal point and no commas."
            : previous.Kind == TokenKind.Text ? " A text has no escapes and ends at the next quote, so write an inner quote as &quot;."
            : "";
        return ModelException.Unreadable(Current.Position, $"Antimony expects {what} here, not {found}.{hint}");
    }
}
