extern alias generator;

using System.Text;
using generator::MskRock.Generator.Networks.Description;
using MskRock.Cli.Messages;

namespace MskRock.Cli.Output;

/// <summary>Writes a formula for a reader, and cuts a long one short.</summary>
internal sealed class Infix
{
    private const int Longest = 200, Product = 5, Power = 6;

    // A higher rank binds more tightly.
    private static readonly Dictionary<string, (string Sign, int Rank)> Signs = new()
    {
        ["or"] = (" || ", 1),
        ["and"] = (" && ", 1),
        ["eq"] = (" == ", 3),
        ["neq"] = (" != ", 3),
        ["lt"] = (" < ", 3),
        ["leq"] = (" <= ", 3),
        ["gt"] = (" > ", 3),
        ["geq"] = (" >= ", 3),
        ["plus"] = (" + ", 4),
        ["minus"] = (" - ", 4),
        ["times"] = ("*", Product),
        ["divide"] = ("/", Product),
        ["power"] = ("^", Power),
    };

    private readonly StringBuilder text = new();

    public static string Of(Formula formula)
    {
        var infix = new Infix();
        infix.Add(formula, 0);
        return infix.text.Length > Longest ? infix.text.ToString(0, Longest) + "…" : infix.text.ToString();
    }

    // The Antimony reader writes a - b as a + -b.
    private static Formula? Negated(Formula formula) => formula switch
    {
        Application { Operator: "minus", Arguments: [var operand] } => operand,
        Number { Value: < 0 } number => new Number(-number.Value),
        _ => null,
    };

    /// <summary>Puts the formula in brackets if it binds less tightly than the given rank.</summary>
    private void Add(Formula formula, int rank)
    {
        if (text.Length > Longest)
        {
            return;
        }

        switch (formula)
        {
            case Application { Arguments.Count: > 1 } chain when Signs.TryGetValue(chain.Operator, out (string Sign, int Rank) own):
                // Only sums and products may go without brackets on their left.
                int leftRank = chain.Operator is "plus" or "minus" or "times" or "divide" ? own.Rank : own.Rank + 1;
                Bracket(own.Rank < rank, () => AddAll(chain.Arguments, own.Sign, leftRank, own.Rank + 1));
                break;
            case Application { Operator: "minus", Arguments: [var negated] }:
                Bracket(rank > Product, () => AddAll([negated], "", Power, Power, prefix: "-"));
                break;
            case Application call:
                AddCall(call.Operator, call.Arguments);
                break;
            case FunctionCall call:
                AddCall(call.Id, call.Arguments);
                break;
            case Number number:
                Bracket(number.Value < 0 && rank > Product, () => text.Append(Wording.Number(number.Value)));
                break;
            default:
                text.Append(formula switch { Reference reference => reference.Id, CurrentTime => "time", _ => "?" });
                break;
        }
    }

    private void AddCall(string name, IEnumerable<Formula> arguments)
    {
        AddAll(arguments, ", ", 0, 0, prefix: name + "(");
        text.Append(')');
    }

    private void AddAll(IEnumerable<Formula> formulas, string separator, int firstRank, int laterRank, string prefix = "")
    {
        text.Append(prefix);
        foreach ((int i, Formula formula) in formulas.Index())
        {
            Formula? subtracted = i > 0 && separator == Signs["plus"].Sign ? Negated(formula) : null;
            text.Append(i == 0 ? "" : subtracted is null ? separator : Signs["minus"].Sign);
            Add(subtracted ?? formula, i == 0 ? firstRank : laterRank);
        }
    }

    private void Bracket(bool isNeeded, Action add)
    {
        text.Append(isNeeded ? "(" : "");
        add();
        text.Append(isNeeded ? ")" : "");
    }
}
