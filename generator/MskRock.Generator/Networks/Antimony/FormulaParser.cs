using MskRock.Generator.Networks.Description;
using MskRock.Generator.Support;

namespace MskRock.Generator.Networks.Antimony;

/// <summary>
/// Parses infix mathematics with libSBML's precedence: <c>^</c> groups to the right, and binds tighter than a sign before it.
/// <c>&amp;&amp;</c> and <c>||</c> group to the left, as equals.
/// </summary>
internal sealed class FormulaParser(Tokens tokens, BuiltIns builtIns)
{
    private static readonly Dictionary<string, string> Relations = new()
    {
        ["<"] = "lt",
        [">"] = "gt",
        ["<="] = "leq",
        [">="] = "geq",
        ["=="] = "eq",
        ["!="] = "neq",
        ["<>"] = "neq",
        ["><"] = "neq",
    };

    private int depth;
    private int openParentheses;
    private (Formula Number, string Unit)? lastMeasure;

    /// <summary>Whether to take <c>[A]</c> and <c>J.k</c> too, which Antimony itself does not have.</summary>
    public bool ReadsReports { get; init; }

    /// <summary>The names that followed a number, and so are units.</summary>
    public List<Reference> Units { get; } = [];

    public List<Variable> References { get; } = [];

    public List<Remark> Remarks { get; } = [];

    public List<FunctionCall> Calls { get; } = [];

    /// <summary>The next token, which may be on a later line while a parenthesis is open.</summary>
    private string Next
    {
        get
        {
            if (openParentheses > 0)
            {
                tokens.SkipLineEnds();
            }

            return tokens.Current.Text;
        }
    }

    public static bool IsRelation(string symbol) => Relations.ContainsKey(symbol);

    /// <summary>The unit of the formula just parsed, if that is one number with a unit.</summary>
    public string? UnitOf(Formula? formula) => formula is Application { Operator: "minus", Arguments: [var magnitude] }
        ? UnitOf(magnitude)
        : ReferenceEquals(formula, lastMeasure?.Number) ? lastMeasure?.Unit : null;

    public Formula Parse() =>
        LeftToRight(Comparison, symbol => symbol switch { "&&" or "and" or "AND" => "and", "||" or "or" or "OR" => "or", _ => null });

    private static Application Apply(string name, params Formula[] arguments) => new(name, new EquatableArray<Formula>(arguments));

    private Formula Comparison()
    {
        Formula left = Sum();
        List<Formula> links = [];
        while (Relations.TryGetValue(Next, out string? relation))
        {
            tokens.Take();
            Formula right = Sum();
            links.Add(Apply(relation, left, right));
            left = right;
        }

        return links switch { [] => left, [var only] => only, _ => Apply("and", [.. links]) };
    }

    private Formula Sum()
    {
        List<Formula> terms = [Product()];
        while (Next is "+" or "-")
        {
            terms.Add(tokens.Take().Text == "+" ? Product() : Apply("minus", Product()));
        }

        return terms is [var only] ? only : Apply("plus", [.. terms]);
    }

    private Formula Product() => LeftToRight(Signed, symbol => symbol switch { "*" => "times", "/" => "divide", "%" => "rem", _ => null });

    private Formula Signed() => Prefixed(() => Power(isExponent: false));

    private Formula Power(bool isExponent)
    {
        Formula operand = Primary();
        if (Next != "^")
        {
            return operand;
        }

        Position at = tokens.Take().Position;
        if (isExponent)
        {
            Remarks.Add(new Remark(NetworkDiagnostics.ChainedPowers, at, []));
        }

        Limit.Nesting.Check(++depth, at);
        Formula power = Apply("power", operand, Prefixed(() => Power(isExponent: true)));
        depth--;
        return power;
    }

    private Formula LeftToRight(Func<Formula> operand, Func<string, string?> operatorOf)
    {
        Formula left = operand();
        for (int length = 1; operatorOf(Next) is { } name; length++)
        {
            Limit.Nesting.Check(length, tokens.Take().Position);
            left = Apply(name, left, operand());
        }

        return left;
    }

    private Formula Prefixed(Func<Formula> operand)
    {
        string? name = Next switch { "-" => "minus", "+" => "plus", "!" => "not", "not" when tokens[1].Text != "(" => "not", _ => null };
        if (name is null)
        {
            return operand();
        }

        Limit.Nesting.Check(++depth, tokens.Take().Position);
        Formula result = Apply(name, Prefixed(operand));
        depth--;
        return result;
    }

    private Formula Primary()
    {
        Token token = tokens.Current;
        if (token.Text == "(")
        {
            return Group();
        }

        if (ReadsReports && token.Text == "[")
        {
            return Arguments("]") is [var inner]
                ? new Concentrations(inner)
                : throw ModelException.Unreadable(token.Position, "Expected one formula in [ ].");
        }

        if (token.Kind == TokenKind.Number)
        {
            return WithUnit(new Number(Numbers.Parse(tokens.Take().Text, token.Position)), token);
        }

        if (token.Text == "time" || builtIns.Constant(token.Text) is not null)
        {
            return builtIns.Constant(tokens.Take().Text) ?? (Formula)new CurrentTime();
        }

        if (token.Kind != TokenKind.Name && token.Text != "$")
        {
            throw token.Text == "..." ? UnsupportedStatements.Dna(token.Position) : tokens.Expected("a number, a name or '('");
        }

        Variable variable = tokens.TakeVariable();
        if (tokens.Current.Text == "(")
        {
            return Call(variable.Name);
        }

        References.Add(variable);
        return ReadsReports && tokens.TryTake(".") ? variable.Name with { Id = $"{variable.Name.Id}.{tokens.TakeName().Id}" } : variable.Name;
    }

    /// <summary>A fraction such as (1/2) is a number, and may have a unit.</summary>
    private Formula Group()
    {
        Token open = tokens.Current;
        return Arguments() switch
        {
            [Application { Operator: "divide", Arguments: [Number or Application { Arguments: [Number] }, Number] } fraction] =>
                WithUnit(fraction, open),
            [var only] => only,
            _ => throw ModelException.Unreadable(open.Position, "Expected one formula in ( )."),
        };
    }

    private Formula Call(Reference name)
    {
        List<Formula> arguments = Arguments();
        if (builtIns.Call(name.Id, arguments, name.Position) is { } builtIn)
        {
            return builtIn;
        }

        Calls.Add(new FunctionCall(name.Id, arguments.ToEquatable(), name.Position));
        return Calls[Calls.Count - 1];
    }

    private Formula WithUnit(Formula value, Token number)
    {
        if (Tokens.IsName(tokens.Current) && tokens.Current.Text is not ("and" or "or" or "AND" or "OR" or "after"))
        {
            // 1_000, 1.5D-3 and 2x10^3 would each pass for a number with a unit.
            Reference unit = tokens.TakeName();
            bool touches = unit.Position == number.Position with { Column = number.Position.Column + number.Text.Length };
            Units.Add(touches && (unit.Id is "d" or "D" or "e" or "E" || !unit.Id.All(char.IsLetter))
                ? throw ModelException.Unreadable(
                    number.Position, $"'{number.Text}{unit.Id}' is not a number. Write numbers like 1.5e-3, and '*' before a name.")
                : unit);
            lastMeasure = (value, unit.Id);
        }

        return value;
    }

    private List<Formula> Arguments(string closing = ")")
    {
        Limit.Nesting.Check(++depth, tokens.Take().Position);
        openParentheses++;
        List<Formula> arguments = Next == closing ? [] : [Parse()];
        while (tokens.TryTake(","))
        {
            arguments.Add(Parse());
        }

        tokens.Expect(closing);
        openParentheses--;
        depth--;
        return arguments;
    }
}
