using MskRock.Generator.Analysis;
using MskRock.Generator.Ir;
using MskRock.Generator.Model;
using MskRock.Generator.Support;

namespace MskRock.Generator.Breakpoints;

/// <summary>Statements that the term itself may never reach, so that whatever they throw is ignored.</summary>
internal sealed record Attempt(EquatableArray<Statement> Body) : Nest(Body);

/// <summary>The code that lists a problem's breakpoints. Its variables are all declared first, so any part may read them.</summary>
internal sealed class Listing
{
    // A value of more nodes than this gets a variable, so that chains of locals cannot double it again and again.
    private const int MostRepeatedNodes = 8;

    private readonly NameSupply names = new();
    private readonly List<Local> variables = [];
    private List<Statement> block = [];

    /// <summary>The times that follow from the parameters. It is empty if no term and no condition has any.</summary>
    public static EquatableArray<Statement> Of(ProblemAnalysis analysis) => Find(analysis, _ => false).Finish();

    /// <summary>The times that follow from components which only events change, as in <c>t >= x[2]</c>.</summary>
    public static EquatableArray<Statement> OfState(ProblemAnalysis analysis)
    {
        if (analysis.Problem.Events.Count == 0)
        {
            return [];
        }

        Listing listing = Find(analysis, element => EventAnalysis.IsStill(element, analysis));
        List<Assign> assignments = [.. listing.block.Flatten().OfType<Assign>()];
        HashSet<Expression> fromState = [];
        bool ReadsState(Expression value) => value.Nodes().Any(node => node is Element || fromState.Contains(node));
        for (int known = -1; known != fromState.Count;)
        {
            known = fromState.Count;
            fromState.UnionWith([.. assignments.Where(assign => ReadsState(assign.Value)).Select(assign => assign.Local)]);
        }

        listing.block = [.. listing.block.Replace<Invoke>(call => call.Arguments.Any(ReadsState) ? [call] : [])];
        return listing.Finish();
    }

    public Local NewVariable(IrType type, string name)
    {
        variables.Add(new Local(type, names.Fresh(name)));
        return variables[^1];
    }

    /// <summary>An expression that has this value from now on, whatever is assigned later.</summary>
    public Expression Keep(string name, Expression value, bool mayChange = false)
    {
        if (!mayChange && !value.Reads(Inputs.Local) && !value.Nodes().Skip(MostRepeatedNodes).Any())
        {
            return value;
        }

        Local variable = NewVariable(value.Type, name);
        Add([new Assign(variable, value)]);
        return variable;
    }

    public void Add(IEnumerable<Statement> statements) => block.AddRange(statements);

    public void Under(Expression? condition, Action action)
    {
        EquatableArray<Statement> body = Capture(action);
        Add(condition is null ? body : condition.Is(0) ? [] : [new If(condition, body, [])]);
    }

    public void Loop(Expression condition, EquatableArray<Statement> body, int? mostRounds)
    {
        if (mostRounds is not int most)
        {
            Add([new While(condition, body)]);
            return;
        }

        var round = (Local)Keep("round", new IntegerConstant(0), mayChange: true);
        Expression goesOn = new Binary(IrType.Boolean, "<", round, new IntegerConstant(most));
        goesOn = condition.Is(1) ? goesOn : new Binary(IrType.Boolean, "&&", goesOn, condition);
        Add([new While(goesOn, [.. body, new Assign(round, new Binary(IrType.Integer, "+", round, new IntegerConstant(1)))])]);
    }

    public EquatableArray<Statement> Capture(Action action)
    {
        (List<Statement> outer, block) = (block, []);
        action();
        (List<Statement> inner, block) = (block, outer);
        return [.. inner];
    }

    private static Listing Find(ProblemAnalysis analysis, Func<Element, bool> isKnown)
    {
        static Expression Read(Size size) =>
            size.Constant is int known ? new IntegerConstant(known) : new Uniform(IrType.Integer, size.Expression!, []);
        (Problem problem, Listing listing) = (analysis.Problem, new Listing());
        Dictionary<string, Expression> lengths = new()
        {
            [Arrays.State] = Read(problem.Dimension),
            [Arrays.Output] = Read(problem.Dimension),
            [Arrays.Increments] = Read(problem.NoiseDimension ?? problem.Dimension),
        };
        listing.names.Fresh("list");

        // A sketch reads the state in place of whatever it does not know.
        void Add(EquatableArray<Statement> body, bool isSketch) =>
            BreakpointFinder.Find(body, lengths, listing, isSketch ? _ => false : isKnown);
        foreach (TermAnalysis term in analysis.Terms.Where(term => term.UsesTime))
        {
            Add(term.Outline, term.Body is null);
        }

        foreach (Term condition in problem.Events.Select(each => each.Condition))
        {
            EquatableArray<Statement> body = condition.Body ?? condition.Sketch;
            Add(body.Nodes().Any(node => node is Time) ? body.Replace<Store>(TestLevel) : [], condition.Body is null);
        }

        return listing;

        // The zeros of a level are breakpoints, like those of any comparison.
        static Statement[] TestLevel(Store store) => store.Array == Arrays.Output
            ? [new If(new Binary(IrType.Boolean, ">=", store.Value, RealConstant.Of(0)), [], [])]
            : [store];
    }

    // Keeps the calls, and the assignments and loops that they need.
    private static EquatableArray<Statement> Prune(IEnumerable<Statement> body, HashSet<Local> needed)
    {
        HashSet<Statement> calls = [];
        return [.. body.Select(statement => statement switch
        {
            Assign assign => needed.Contains(assign.Local) ? assign : null,
            If branch => Prune(branch.Then, needed) is { Count: > 0 } then ? branch with { Then = then } : null,
            While loop => Prune(loop.Body, needed) is { Count: > 0 } rounds ? loop with { Body = rounds } : null,
            _ => statement.Operands().Any(each => each.Reads(Inputs.Local)) || calls.Add(statement) ? statement : null,
        }).OfType<Statement>()];
    }

    // Inside a loop, an exception ends the loop: that is where a search runs off the end of its table.
    private static IEnumerable<Statement> Guard(Statement statement)
    {
        bool MayThrow(IEnumerable<Expression> nodes) => nodes.Any(node => node is Uniform { Arguments.Count: > 0 }
            || (Hazards.MayThrow(node) && node is not (Element or Binary { Operator: "+" or "-", Right: IntegerConstant })));
        Statement guarded = statement is If branch ? branch with { Then = [.. branch.Then.SelectMany(Guard)] } : statement;
        IEnumerable<Expression> own = statement is If ? statement.Operands()[0].Nodes() : new[] { statement }.Nodes();
        return MayThrow(own) ? [new Attempt([guarded])] : [guarded];
    }

    private EquatableArray<Statement> Finish()
    {
        HashSet<Local> needed = [];
        EquatableArray<Statement> body = [];
        for (int known = -1; known != needed.Count; needed.UnionWith(body.Nodes().OfType<Local>()))
        {
            (known, body) = (needed.Count, Prune(block, needed));
        }

        // NaN names no time, which is right for a value whose branch is not taken.
        IEnumerable<Statement> declarations = variables.Where(needed.Contains).Select(variable =>
            new Declare(variable, variable.Type == IrType.Real ? RealConstant.Of(double.NaN) : new Uniform(variable.Type, "default", [])));
        return [.. declarations, .. body.SelectMany(Guard)];
    }
}
