using MskRock.Generator.Analysis;
using MskRock.Generator.Ir;
using MskRock.Generator.Support;

namespace MskRock.Generator.Passes;

/// <summary>Statements for one vector of a pair: their elements and coefficients are that member's. It opens no scope.</summary>
internal sealed record Half(string Member, EquatableArray<Statement> Body) : Nest(Body);

/// <summary>
/// Makes a method take two vectors of paths. Both share its loops, and whatever follows from the time and the parameters alone.
/// All else is written twice, so that the processor has a second chain of operations to fill the waits of the first.
/// </summary>
internal sealed class TwoVectors
{
    // With more, one vector has work enough to fill its own waits, and two would not fit in the registers.
    private const int MostComponents = 4, MostFastComponents = 2;

    // The JIT inlines nothing into a method with about twice as many locals. Each fused operation makes two.
    private const int MostLocals = 420;
    private static readonly string[] Members = ["Low", "High"];
    private readonly HashSet<Expression> doubled = [];
    private readonly Dictionary<(string Member, Local Local), Local> halves = [];
    private readonly NameSupply names = new();
    private readonly bool hasFewRegisters;

    private TwoVectors(EquatableArray<Statement> body, bool hasFewRegisters)
    {
        this.hasFewRegisters = hasFewRegisters;
        body.Flatten().OfType<Declare>().ToList().ForEach(declare => names.Fresh(declare.Local.Name));
        for (int known = -1; known != doubled.Count;)
        {
            known = doubled.Count;
            doubled.UnionWith([.. body.Flatten().Where(Differs).SelectMany(each => new[] { each }.Flatten().OfType<Assign>().Append(each)).Select(Walk.Target).OfType<Local>()]);
        }
    }

    /// <summary>Whether pairs pay with these methods. Near events they never do, since lanes do not share those steps.</summary>
    public static bool Suits(ProblemAnalysis analysis, IEnumerable<EquatableArray<Statement>> methods) =>
        analysis is { Vectorizes: true, AllInLocals: true, Problem: { Events.Count: 0, Dimension.Constant: <= MostComponents } }
        && (!analysis.IsMultirate || analysis.LinearFast is not null || analysis.Fast!.Writes!.Length <= MostFastComponents)
        && methods.All(body => body.Flatten().OfType<Declare>().Count()
            + (2 * body.Nodes().Count(node => node is Call { Function: KernelFunctions.Fma })) <= MostLocals);

    public static EquatableArray<Statement> Apply(EquatableArray<Statement> body, bool hasFewRegisters = false) => new TwoVectors(body, hasFewRegisters).Pair(body);

    private bool Differs(Expression value) => value.Nodes().Any(node => node is Element or Coefficient || doubled.Contains(node));

    private bool Differs(Statement statement) =>
        statement is Store || (statement.Target() is { } local && doubled.Contains(local)) || statement.Operands().Any(Differs) || IsCrowded(statement);

    // Such stages have chains enough, so one half takes them after the other.
    private bool IsCrowded(Statement statement) => hasFewRegisters && statement is If { Then: [FreeRegisters, ..] } or If { Else: [FreeRegisters, ..] };

    // One half runs on for as long as it can, which keeps fewer values in registers than taking turns would.
    private EquatableArray<Statement> Pair(IEnumerable<Statement> block)
    {
        List<Statement> result = [], run = [];
        foreach (Statement statement in block)
        {
            if (statement is If { Then: [Leave] })
            {
                // Both halves leave a stage, before either has begun it.
                EndRun();
                run.Add(statement);
                EndRun();
                continue;
            }

            if (Differs(statement))
            {
                run.Add(statement is If or While ? statement : statement.Rewrite(value => Shared(value, result)));
                continue;
            }

            // What both halves share reads nothing of either, so it can be declared ahead of the run.
            if (statement is not Declare)
            {
                EndRun();
            }

            result.Add(statement switch
            {
                If branch => new If(branch.Condition, Pair(branch.Then), Pair(branch.Else)),
                While loop => loop with { Body = Pair(loop.Body) },
                Nest nest => nest with { Body = Pair(nest.Body) },
                _ => statement,
            });
        }

        EndRun();
        return [.. result];

        void EndRun()
        {
            result.AddRange(run.Count == 0 ? [] : Members.Select(member => new Half(member, run.Rename(value => Own(member, value)))));
            run.Clear();
        }
    }

    // The JIT would not merge two calls of a function of the time.
    private Expression Shared(Expression value, List<Statement> declarations)
    {
        if (value is Call call && MathFunctions.Find(call.Function, call.Arguments.Count) is { IsInstruction: false, MayThrow: false }
            && !Differs(call) && !call.Nodes().Any(Hazards.MayThrow))
        {
            var local = new Local(call.Type, names.Fresh("shared"));
            declarations.Add(new Declare(local, call));
            return local;
        }

        return value is Conditional or Binary { Operator: "&&" or "||" } ? value : value.WithOperands(each => Shared(each, declarations));
    }

    private Expression Own(string member, Expression value)
    {
        if (value is not Local local || !doubled.Contains(local))
        {
            return value.WithOperands(operand => Own(member, operand));
        }

        return halves.TryGetValue((member, local), out Local? known) ? known
            : halves[(member, local)] = new Local(local.Type, names.Fresh($"{member.ToLowerInvariant()}_{local.Name}"));
    }
}
