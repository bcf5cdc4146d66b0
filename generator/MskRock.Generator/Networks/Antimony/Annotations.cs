namespace MskRock.Generator.Networks.Antimony;

/// <summary>Statements that describe or draw a model, and have no bearing on its equation.</summary>
internal static class Annotations
{
    private static readonly HashSet<string> Properties = new(
        ("sboTerm kineticLaw mean stdev standardDeviation coefficientOfVariation kurtosis median mode sampleSize skewness standardError "
        + "variance confidenceInterval credibleInterval interquartileRange range distribution externalParameter "
        + "charge formula chemicalFormula gpa geneProductAssociation associatedSpecies "
        + "layout autolayout style position pos x y size width height color fillColor lineColor lineWidth lineThickness borderWidth "
        + "strokeColor strokeWidth shape font fontColor fontSize fontStyle fontWeight species_end rxn_end b start end mid").Split(' '),
        StringComparer.OrdinalIgnoreCase);

    private static readonly char[] Digits = [.. "0123456789"];

    /// <summary>Passes over a statement such as <c>A is "Name"</c>, <c>model created.year 2019</c> or <c>A.sboTerm = 236</c>.</summary>
    public static bool TrySkip(Tokens tokens)
    {
        int owner = tokens.Current.Text == "$" ? 1 : 0;
        if (tokens[owner].Kind != TokenKind.Name)
        {
            return false;
        }

        List<string> path = Path(tokens, owner + 1, out int next);
        bool isModel = tokens[owner].Text is "model" or "module";
        if (path.Count == 0 ? !IsQualifier(tokens, next) : !isModel && !path.Any(IsProperty))
        {
            return false;
        }

        tokens.Skip(next);
        if (tokens.TryTake("="))
        {
            tokens.SkipFormula();
        }
        else
        {
            SkipQualified(tokens);
        }

        return true;
    }

    private static void SkipTexts(Tokens tokens)
    {
        do
        {
            tokens.SkipLineEnds();
            _ = tokens.Current.Kind == TokenKind.Text ? tokens.Take() : throw tokens.Expected("a text in quotes");
        }
        while (tokens.TryTake(","));
    }

    // A number tells apart the copies and control points of a drawing, as in S1.position2 and J0.S1.b1.
    private static bool IsProperty(string name) => Properties.Contains(name.TrimEnd(Digits));

    /// <summary>The names after the dots of <c>J0.S1.b1</c>. In <c>J0.--.size</c>, the dashes stand for the missing species.</summary>
    private static List<string> Path(Tokens tokens, int start, out int end)
    {
        List<string> names = [];
        for (end = start; tokens[end].Text == "." && (tokens[end + 1].Kind == TokenKind.Name || tokens[end + 1].Text == "-");)
        {
            names.Add(tokens[end + 1].Text);
            end += tokens[end + 1].Text == "-" && tokens[end + 2].Text == "-" ? 3 : 2;
        }

        return names;
    }

    private static bool IsQualifier(Tokens tokens, int at) => tokens[at].Kind == TokenKind.Name
        && (tokens[at + 1].Kind == TokenKind.Text
            || (tokens[at + 1].Text == "." && tokens[at + 3].Kind is TokenKind.Text or TokenKind.Number));

    private static void SkipQualified(Tokens tokens)
    {
        if (!IsQualifier(tokens, 0))
        {
            throw tokens.Expected("'='");
        }

        tokens.Skip(tokens[1].Text == "." ? 3 : 1);
        if (tokens.Current.Kind == TokenKind.Number)
        {
            tokens.Take();
        }
        else
        {
            SkipTexts(tokens);
        }
    }
}
