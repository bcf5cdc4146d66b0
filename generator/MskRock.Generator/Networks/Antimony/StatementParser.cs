using MskRock.Generator.Networks.Description;

namespace MskRock.Generator.Networks.Antimony;

/// <summary>Tells apart the statements of one module, and hands each to its parser.</summary>
internal sealed class StatementParser
{
    private readonly Tokens tokens;
    private readonly Module module;
    private readonly ReactionParser reactions;
    private readonly DeclarationParser declarations;
    private readonly EventParser events;

    public StatementParser(Tokens tokens, FormulaParser formulas, Module module)
    {
        (this.tokens, this.module) = (tokens, module);
        reactions = new ReactionParser(tokens, formulas, module);
        declarations = new DeclarationParser(tokens, formulas, reactions, module);
        events = new EventParser(tokens, formulas, module);
    }

    /// <summary>Reads a statement such as <c>A.conversionFactor = k</c> or <c>A is "Name"</c>, which may start with a keyword.</summary>
    public bool TryParseProperty()
    {
        if (tokens.Current.Kind == TokenKind.Name && tokens[1].Text == "."
            && tokens[2].Text.Equals("conversionFactor", StringComparison.OrdinalIgnoreCase))
        {
            declarations.ParseConversionFactor();
            return true;
        }

        if (events.AtOption)
        {
            events.ParseOption();
            return true;
        }

        int keyword = tokens.VariableLength;
        if (tokens[keyword - 1].Kind == TokenKind.Name && tokens[keyword].Text == "is" && tokens[keyword + 1].Kind == TokenKind.Text)
        {
            module.Name(tokens[keyword - 1].Text, tokens[keyword + 1]);
        }

        return Annotations.TrySkip(tokens);
    }

    public void Parse()
    {
        Position start = tokens.Current.Position;
        (Reference? label, Reference? compartment) = ParseLabel();
        UnsupportedStatements.Refuse(tokens);
        if (tokens.Current.Text == "at")
        {
            events.Parse(label, start);
        }
        else if (IsConstraint())
        {
            module.Constraints.Add(start);
            tokens.SkipFormula();
        }
        else if (label is not null || !declarations.TryParse())
        {
            reactions.Parse(label, compartment, start);
        }
    }

    private (Reference? Label, Reference? Compartment) ParseLabel()
    {
        if (tokens.Current.Text == "reaction" && IsLabel(1))
        {
            tokens.Take();
        }

        if (!IsLabel(0) || tokens.Current.Text == "constraint")
        {
            return (null, null);
        }

        (Reference, Reference?) label = (tokens.TakeName(), reactions.ParseCompartment());
        tokens.Expect(":");
        return label;
    }

    private bool IsLabel(int at) =>
        Tokens.IsName(tokens[at]) && (tokens[at + 1].Text == ":" || (tokens[at + 1].Text == "in" && tokens[at + 3].Text == ":"));

    private bool IsConstraint()
    {
        int first = tokens.Current.Text == "-" ? 1 : 0;
        (string relation, string next) = (tokens[first + 1].Text, tokens[first + 2].Text);

        // A <-> B and A <=> B are mistaken arrows, and get a reaction's message.
        bool isArrow = (relation, next) is ("<", "->" or "=>") or ("<=", ">");
        bool compares = tokens[first].Kind is TokenKind.Name or TokenKind.Number && FormulaParser.IsRelation(relation);
        return tokens.Current.Text == "constraint" || (compares && !isArrow);
    }
}
