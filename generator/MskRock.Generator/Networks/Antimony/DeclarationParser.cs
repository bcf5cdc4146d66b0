using MskRock.Generator.Networks.Description;

namespace MskRock.Generator.Networks.Antimony;

/// <summary>Parses what gives names their roles, units and values: <c>const species A in cell = 3, B</c>, or <c>x' = -x</c>.</summary>
internal sealed class DeclarationParser(Tokens tokens, FormulaParser formulas, ReactionParser reactions, Module module)
{
    private readonly UnitParser units = new(tokens);

    public bool TryParse()
    {
        if (IsModifier(tokens.Current.Text))
        {
            ParseList();
        }
        else if (tokens.TryTake("unit"))
        {
            ParseUnit();
        }
        else if (tokens.Current.Text == "geneProduct" && IsNameList(1, out int end))
        {
            tokens.Skip(end);
        }
        else if (tokens[tokens.VariableLength].Text is "=" or ":=" or "'" or "in" or "has")
        {
            ParseItem(role: null);
        }
        else
        {
            return false;
        }

        return true;
    }

    public void ParseConversionFactor()
    {
        Entry? species = tokens.TryTake("model") || tokens.TryTake("module") ? null : module.Mention(tokens.TakeName(), Role.Species);
        tokens.Skip(2);
        tokens.Expect("=");
        Reference factor = tokens.TakeName();
        module.Mention(factor);
        if (species is null)
        {
            module.ConversionFactor = factor;
        }
        else
        {
            species.ConversionFactor = factor;
        }
    }

    private static bool IsModifier(string word) => word is "const" or "ext" or "var" || RoleOf(word) is not null;

    private static Role? RoleOf(string word) => word switch
    {
        "species" or "substanceOnly" => Role.Species,
        "compartment" => Role.Compartment,
        "formula" => Role.Formula,
        "reaction" => Role.Reaction,
        _ => null,
    };

    private bool IsNameList(int start, out int end)
    {
        for (end = start + 1; tokens[end].Text == "," && Tokens.IsName(tokens[end + 1]);)
        {
            end += 2;
        }

        return Tokens.IsName(tokens[start]) && Tokens.EndsStatement(tokens[end]);
    }

    private void ParseUnit()
    {
        string name = tokens.TakeName().Id;
        if (tokens.TryTake("=") && !tokens.AtStatementEnd)
        {
            module.Units.Define(name, units.Parse());
        }
    }

    private void ParseList()
    {
        (Role? role, bool? isConstant, bool isSubstanceOnly) = (null, null, false);
        while (IsModifier(tokens.Current.Text))
        {
            string word = tokens.Take().Text;
            role = RoleOf(word) ?? role;
            isConstant = RoleOf(word) is null ? word != "var" : isConstant;
            isSubstanceOnly |= word == "substanceOnly";
        }

        while (true)
        {
            // The words of a declaration overrule a '$' in it, and whatever was declared before.
            Entry entry = ParseItem(role);
            entry.IsConstant = isConstant ?? entry.IsConstant;
            entry.IsSubstanceOnly = role == Role.Species ? isSubstanceOnly : entry.IsSubstanceOnly;
            if (tokens.Current.Text != "," || tokens[1].Kind == TokenKind.Number)
            {
                return;
            }

            tokens.Take();
            tokens.SkipLineEnds();
        }
    }

    private Entry ParseItem(Role? role)
    {
        Entry entry = module.Mention(tokens.TakeVariable(), role);
        ParseQualifiers(entry);
        if (tokens.TryTake("'"))
        {
            tokens.Expect("=");
            (entry.Rate, entry.Rule) = (ParseValue(), null);
        }
        else if (tokens.TryTake(":="))
        {
            (entry.Rule, entry.Rate) = (ParseValue(), null);
        }
        else if (tokens.TryTake("="))
        {
            (entry.Initial, entry.Rule) = (ParseValue(), null);
            entry.Unit = formulas.UnitOf(entry.Initial) is { } unit ? Unit.Named(unit) : entry.Unit;
        }

        ParseQualifiers(entry);
        return entry;
    }

    private void ParseQualifiers(Entry entry)
    {
        entry.Compartment = reactions.ParseCompartment() ?? entry.Compartment;
        if (tokens.TryTake("has"))
        {
            entry.Unit = units.Parse();
        }
        else if (tokens.Current.Text == "is" && tokens[1].Kind == TokenKind.Text)
        {
            module.Name(entry.Name.Id, tokens[1]);
            tokens.Skip(2);
        }
    }

    /// <summary>A blank clears an earlier definition.</summary>
    private Formula? ParseValue() => tokens.AtStatementEnd || tokens.Current.Text == "," ? null : formulas.Parse();
}
