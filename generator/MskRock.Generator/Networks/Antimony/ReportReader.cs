using MskRock.Generator.Networks.Description;

namespace MskRock.Generator.Networks.Antimony;

/// <summary>
/// Reads a formula to report, such as <c>G + C</c>, for a model of either format. Its names are those of <c>Evaluate</c>: a species is
/// an amount, except inside square brackets.
/// </summary>
internal static class ReportReader
{
    public static Formula Read(string text, Network network)
    {
        var builtIns = new BuiltIns();
        network.Quantities.ToList().ForEach(quantity => builtIns.DefineValue(quantity.Id));
        network.Functions.ToList().ForEach(function => builtIns.DefineFunction(function.Id));
        var tokens = new Tokens(new Lexer(text), builtIns);
        var parser = new FormulaParser(tokens, builtIns) { ReadsReports = true };
        Formula formula = parser.Parse();
        return tokens.Current.Kind != TokenKind.FileEnd ? throw tokens.Expected("an operator or the end of the formula")
            : parser.Units is [var unit, ..] ? throw ModelException.Unreadable(unit.Position, $"Write '*' before '{unit.Id}'.")
            : formula;
    }
}
