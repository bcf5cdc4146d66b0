using System.Globalization;
using System.Text.RegularExpressions;
using MskRock.Generator.Networks.Description;
using MskRock.Generator.Support;

namespace MskRock.Generator.Networks.Antimony;

/// <summary>Reads the part of Antimony that core SBML can express: the outline of a file, with its models and functions.</summary>
internal sealed class AntimonyReader
{
    private static readonly Regex Header = new(
        @"(?://|#)\s{0,20}Created\s+by\s[^\r\n]{0,200}?libAntimony\s+v([0-9]{1,4})(?:\.([0-9]{1,4}))?");

    /// <summary>From this release of libAntimony on, a number given to a <c>substanceOnly</c> species is an amount.</summary>
    private static readonly Version NumbersAreAmounts = new(3, 1);

    private readonly BuiltIns builtIns;
    private readonly Tokens tokens;
    private readonly FormulaParser formulas;
    private readonly Version? writer;
    private readonly List<FunctionDefinition> functions = [];
    private readonly Module outside = new(null);
    private Module? marked;
    private Module? last;

    private AntimonyReader(string text, BuiltIns builtIns)
    {
        this.builtIns = builtIns;
        tokens = new Tokens(new Lexer(text), builtIns);
        formulas = new FormulaParser(tokens, builtIns);
        writer = WriterOf(text);
    }

    public static Network Read(string text, IReadOnlyList<Edit> edits)
    {
        // A name may be used before the statement that takes it from the built-ins, and only a second reading gets that right.
        var builtIns = new BuiltIns();
        Network network = new AntimonyReader(text, builtIns).ReadFile(edits);
        return builtIns.AreRedefined ? new AntimonyReader(text, builtIns).ReadFile(edits) : network;
    }

    private static Version? WriterOf(string text)
    {
        static int Part(Group group) => group.Success ? int.Parse(group.Value, CultureInfo.InvariantCulture) : 0;
        return Header.Match(text) is { Success: true } header ? new Version(Part(header.Groups[1]), Part(header.Groups[2])) : null;
    }

    private Network ReadFile(IReadOnlyList<Edit> edits)
    {
        ReadStatements(outside);
        if (tokens.Current.Kind != TokenKind.FileEnd)
        {
            throw ModelException.Unreadable(tokens.Current.Position, "This 'end' has no 'model' before it.");
        }

        Module main = marked ?? last ?? outside;
        if (main != outside && outside.FirstMention is { } stray)
        {
            throw ModelException.Invalid(stray, "This is outside the model, where it would have no effect. Move it before the 'end'.");
        }

        if (main.FirstMention is null)
        {
            throw ModelException.Invalid(Position.Start, "The file holds no model. Add a reaction such as 'A -> B; k*A'.");
        }

        if (formulas.Units.FirstOrDefault(unit => main.Find(unit.Id) is not null) is { } misread)
        {
            throw MissingOperator(misread);
        }

        if (formulas.Calls.FirstOrDefault(call => BuiltIns.IsDistribution(call.Id) && functions.All(own => own.Id != call.Id)) is { } draw)
        {
            throw ModelException.Unsupported(draw.Position, $"the distribution '{draw.Id}'", "Draw the value in C#, and set a parameter");
        }

        // The size of a compartment can decide what the numbers of its species mean.
        foreach (Edit edit in edits.Where(edit => main.Find(edit.Id)?.Role == Role.Compartment))
        {
            main.Find(edit.Id)!.Initial = new Number(edit.Value);
        }

        main.Remarks.InsertRange(0, main == outside ? [] : outside.Remarks);
        return ModuleTranslation.Translate(main, functions.ToEquatable(), writer is not null && writer < NumbersAreAmounts);
    }

    private static ModelException MissingOperator(Reference name) =>
        ModelException.Unreadable(name.Position, $"A name after a number is its unit, but '{name.Id}' is a value. Write '*' before it.");

    private void ReadStatements(Module module)
    {
        var statements = new StatementParser(tokens, formulas, module);
        for (tokens.SkipSeparators(); !tokens.AtStatementEnd; tokens.SkipSeparators())
        {
            if (statements.TryParseProperty())
            {
                ExpectStatementEnd();
            }
            else if (tokens.Current.Text is "model" or "module")
            {
                ReadModel(isNested: module != outside);
            }
            else if (tokens.Current.Text == "function")
            {
                ReadFunction();
            }
            else
            {
                statements.Parse();
                ExpectStatementEnd();
            }

            formulas.References.ForEach(name => module.Mention(name));
            formulas.References.Clear();
            module.Remarks.AddRange(formulas.Remarks);
            formulas.Remarks.Clear();
        }
    }

    private void ExpectStatementEnd()
    {
        if (!tokens.AtStatementEnd)
        {
            throw tokens.Expected("the end of the statement");
        }
    }

    private void ReadModel(bool isNested)
    {
        Position start = tokens.Take().Position;
        if (isNested)
        {
            throw ModelException.Unreadable(start, "A model cannot start inside another. Add the missing 'end' before it.");
        }

        bool isMarked = tokens.TryTake("*");
        tokens.TakeName();
        last = new Module(outside);
        last.ConstantArguments.UnionWith(ReadParameters().Where(argument => argument.IsConstant).Select(argument => argument.Name.Id));
        marked = isMarked ? last : marked;
        ReadStatements(last);
        if (!tokens.TryTake("end"))
        {
            throw ModelException.Unreadable(start, "This model has no 'end'.");
        }
    }

    private void ReadFunction()
    {
        tokens.Take();
        (string id, Position at) = tokens.TakeName();
        List<string> parameters = [.. ReadParameters().Select(parameter => parameter.Name.Id)];
        int earlierUnits = formulas.Units.Count;
        tokens.SkipSeparators();
        Define(new FunctionDefinition(id, parameters.ToEquatable(), formulas.Parse(), at));
        formulas.References.Clear();
        if (formulas.Units.Skip(earlierUnits).FirstOrDefault(unit => parameters.Contains(unit.Id)) is { } misread)
        {
            throw MissingOperator(misread);
        }

        tokens.SkipSeparators();
        tokens.Expect("end");
    }

    private void Define(FunctionDefinition function)
    {
        // A model that comes from SBML Level 2 has this in place of the built-in.
        if (function is { Id: Operators.RateOf, Body: Number { Value: double.NaN } })
        {
            return;
        }

        if (Operators.Exists(function.Id))
        {
            throw ModelException.Invalid(function.Position, $"'{function.Id}' is a built-in function. Give yours another name.");
        }

        builtIns.DefineFunction(function.Id);
        functions.Add(function);
    }

    private List<Variable> ReadParameters()
    {
        List<Variable> names = [];
        if (tokens.TryTake("(") && !tokens.TryTake(")"))
        {
            do
            {
                tokens.SkipLineEnds();
                names.Add(tokens.TakeVariable());
            }
            while (tokens.TryTake(","));
            tokens.Expect(")");
        }

        return names;
    }
}
