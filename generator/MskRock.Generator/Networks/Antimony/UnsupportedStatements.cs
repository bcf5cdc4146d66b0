using MskRock.Generator.Networks.Description;

namespace MskRock.Generator.Networks.Antimony;

/// <summary>Valid Antimony that is refused by name, so that it is not mistaken for a slip of the keyboard.</summary>
internal static class UnsupportedStatements
{
    private const string Flatten = "Flatten the model first, for example by converting it to SBML";

    public static ModelException Dna(Position at) => ModelException.Unsupported(at, "DNA strands", Flatten);

    /// <summary>Looks at the start of a statement, after any label.</summary>
    public static void Refuse(Tokens tokens)
    {
        Position at = tokens.Current.Position;
        int first = tokens.Current.Text is "const" or "var" or "$" ? 1 : 0;
        (Token head, Token next) = (tokens[first], tokens[first + 1]);
        bool startsFormula = Tokens.IsName(next) || next.Kind == TokenKind.Number || next.Text is "(" or "+" or "-" or "$" or "time";
        ModelException? refusal = (head.Text, next.Text) switch
        {
            (_, "=") when head.Kind == TokenKind.Number => Refusals.AlgebraicRule(at),
            ("import", _) => ModelException.Unsupported(at, "imports", Flatten),
            ("delete", _) => ModelException.Unsupported(at, "deletions", Flatten),
            ("maximize" or "minimize", _) when startsFormula =>
                ModelException.Unsupported(at, "flux balance objectives", "Remove the objective"),
            ("DNA" or "gene" or "operator", _) when tokens.IsVariableAt(first + 1) => Dna(at),
            ("-", "-") => Dna(at),
            (_, "-") when tokens[first + 2].Text == "-" => Dna(at),
            (_, "is") => Synonyms(at),
            (_, "*" or "in") when tokens[first + 3].Text == "is" && tokens[first + 4].Kind != TokenKind.Text => Synonyms(at),
            (not "constraint", "(" or ".") when Tokens.IsName(head) => ModelException.Unsupported(at, "submodels", Flatten),
            _ => null,
        };
        if (refusal is not null)
        {
            throw refusal;
        }
    }

    private static ModelException Synonyms(Position at) =>
        ModelException.Unsupported(at, "synonyms made with 'is'", "Use one name throughout");
}
