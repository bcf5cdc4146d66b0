using MskRock.Generator.Networks.Description;

namespace MskRock.Generator.Networks.Antimony;

/// <summary>Parses a unit such as <c>1e-3 mole/(litre*second)</c>. A number binds to the name after it before any operator does.</summary>
internal sealed class UnitParser(Tokens tokens)
{
    private int depth;

    private bool AtName => Tokens.IsName(tokens.Current) || tokens.Current.Text == "time";

    public Unit Parse()
    {
        Unit unit = Power();
        for (int length = 1; AtName || tokens.Current.Text is "*" or "/"; length++)
        {
            Limit.Nesting.Check(length, tokens.Current.Position);
            bool divides = !AtName && tokens.Take().Text == "/";
            unit = unit.Times(divides ? Power().ToThe(-1) : Power());
        }

        return unit;
    }

    private Unit Power()
    {
        Unit unit = AtName ? Unit.Named(tokens.Take().Text) : NumberOrGroup();
        if (unit.Powers.Count == 0 && AtName)
        {
            unit = unit.Times(Unit.Named(tokens.Take().Text));
        }

        return tokens.TryTake("^") ? unit.ToThe(NumberOrGroup().Multiple) : unit;
    }

    private Unit NumberOrGroup()
    {
        var sign = Unit.Of(tokens.Current.Text is "+" or "-" && tokens.Take().Text == "-" ? -1 : 1);
        Token token = tokens.Current;
        if (token.Kind == TokenKind.Number)
        {
            return sign.Times(Unit.Of(Numbers.Parse(tokens.Take().Text, token.Position)));
        }

        if (!tokens.TryTake("("))
        {
            throw tokens.Expected("a unit");
        }

        Limit.Nesting.Check(++depth, token.Position);
        Unit group = Parse();
        depth--;
        tokens.Expect(")");
        return sign.Times(group);
    }
}
