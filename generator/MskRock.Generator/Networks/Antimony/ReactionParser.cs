using MskRock.Generator.Networks.Description;

namespace MskRock.Generator.Networks.Antimony;

/// <summary>Parses <c>2 A + $B -> C; law</c>, and interactions such as <c>A -| J0</c>.</summary>
internal sealed class ReactionParser(Tokens tokens, FormulaParser formulas, Module module)
{
    public void Parse(Reference? label, Reference? compartment, Position start)
    {
        List<Participant> reactants = ParseSide(isProduct: false);
        if (tokens.Current.Text == "-" && tokens[1].Text is "o" or "|" or "(")
        {
            tokens.Skip(2);
            ParseInteraction(new Entry(label ?? new Reference("", start)) { Participants = reactants, Compartment = compartment });
            return;
        }

        if (tokens.Current.Text is not ("->" or "<==>" or "=>"))
        {
            throw tokens.Expected(label is null && reactants.Count == 1 ? "'=', '->' or '=>'" : "'->' or '=>'");
        }

        Entry reaction = module.AddReaction(label, start);
        reaction.IsReversible = tokens.Take().Text != "=>";
        reaction.Participants = [.. reactants, .. ParseSide(isProduct: true)];
        compartment = ParseCompartment() ?? compartment;
        if (tokens.TryTake(";") && !tokens.AtStatementEnd && tokens.Current.Text != "in")
        {
            (reaction.Initial, reaction.Rule) = (formulas.Parse(), null);
        }

        reaction.Compartment = ParseCompartment() ?? compartment ?? reaction.Compartment;
    }

    public Reference? ParseCompartment()
    {
        if (!tokens.TryTake("in"))
        {
            return null;
        }

        Variable compartment = tokens.TakeVariable();
        module.Mention(compartment, Role.Compartment);
        return compartment.Name;
    }

    /// <summary>An interaction makes its subjects species. A formula after it becomes that of its targets.</summary>
    private void ParseInteraction(Entry interaction)
    {
        List<Variable> targets = [tokens.TakeVariable()];
        while (tokens.TryTake("+"))
        {
            targets.Add(tokens.TakeVariable());
        }

        if (tokens.Current.Text == ";" && IsFormula(1))
        {
            tokens.Take();
            if (tokens.Current.Text != "in")
            {
                Formula formula = formulas.Parse();
                foreach (Entry target in targets.Select(target => module.Mention(target)))
                {
                    (target.Initial, target.Rule) = (formula, null);
                }
            }
        }

        interaction.Compartment = ParseCompartment() ?? interaction.Compartment;
        module.Groups.Add(interaction);
    }

    /// <summary>The ';' of an interaction may also end it, and then another statement can follow on the line.</summary>
    private bool IsFormula(int start)
    {
        int end = start;
        for (; !Tokens.EndsStatement(tokens[end]); end++)
        {
            bool isKeyword = tokens[end].Kind == TokenKind.Name && !Tokens.IsName(tokens[end]) && tokens[end].Text is not ("time" or "in");
            if (isKeyword || tokens[end].Kind == TokenKind.Text || tokens[end].Text is "=" or ":=" or ":" or "->" or "=>" or "<==>" or "|"
                || (tokens[end].Text == "-" && tokens[end + 1].Text == "o" && tokens[end + 2].Kind == TokenKind.Name))
            {
                return false;
            }
        }

        return end > start;
    }

    private List<Participant> ParseSide(bool isProduct)
    {
        List<Participant> side = [];
        if (tokens.AtStatementEnd || tokens.Current.Text is "->" or "<==>" or "=>" or "in")
        {
            return side;
        }

        do
        {
            Formula stoichiometry = ParseStoichiometry();
            Variable species = tokens.TakeVariable();
            module.Mention(species, Role.Species);
            side.Add(new Participant(species.Name, stoichiometry, isProduct));
        }
        while (tokens.TryTake("+"));
        return side;
    }

    private Formula ParseStoichiometry()
    {
        if (tokens.Current is { Kind: TokenKind.Number } number)
        {
            tokens.Take();
            return number.Text == "0" && !tokens.IsVariableAt(0)
                ? throw ModelException.Unreadable(
                    number.Position, "For no species, Antimony leaves that side of the arrow empty, without a 0.")
                : new Number(Numbers.Parse(number.Text, number.Position));
        }

        if (!tokens.IsVariableAt(0) || !tokens.IsVariableAt(tokens.VariableLength))
        {
            return new Number(1);
        }

        Variable name = tokens.TakeVariable();
        module.Mention(name).IsStoichiometry = true;
        return name.Name;
    }
}
