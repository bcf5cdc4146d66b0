using MskRock.Generator.Analysis;
using MskRock.Generator.Ir;
using MskRock.Generator.Model;
using MskRock.Generator.Schemes;
using MskRock.Generator.Support;
using MskRock.Stages;

namespace MskRock.Generator.Passes;

/// <summary>Statements in braces, whose names may be used again after them.</summary>
internal sealed record Block(EquatableArray<Statement> Body) : Nest(Body);

/// <summary>Puts the coefficients of the stage counts on the attribute in place of the plan's, and unrolls short loops.</summary>
internal sealed class LiteralStages(ProblemAnalysis analysis)
{
    /// <summary>The generated tables that longer loops read.</summary>
    public const string OuterTable = "DeclaredOuter", InnerTable = "DeclaredInner", TableClass = "MskRockCoefficients";

    // Longer tables would only swell the source, so the plan computes them.
    private const int MostStages = 2048;

    // Past this, the code outgrows the processor's cache of decoded instructions.
    private const int MostUnrolledStages = 16;

    private static readonly string[] Columns = ["Momentum", "Weight", "Time"];
    private readonly Problem problem = analysis.Problem;

    public static bool Suit(Problem problem) => problem.Stages > 0 && Math.Max(problem.Stages, problem.InnerStages) <= MostStages;

    public static IEnumerable<double[]> Rows(int count, double damping)
    {
        for (var stages = new ChebyshevStages(count, damping); stages.MoveNext();)
        {
            yield return [stages.Momentum, stages.Weight, stages.Time];
        }
    }

    public EquatableArray<Statement> Substitute(IEnumerable<Statement> body)
    {
        double[] first = Rows(problem.Stages, problem.Damping).First();
        body = body.Replace<StageLoop>(Loop);
        return Fill(Fill(body, Row.FirstName, Cells(first)), Coefficient.OfPlan, name => RealConstant.Of(OfPlan(name)));
    }

    private static Func<string, Expression> Cells(double[] row) => column => RealConstant.Of(row[Array.IndexOf(Columns, column)]);

    private static EquatableArray<Statement> Fill(IEnumerable<Statement> body, string row, Func<string, Expression> valueOf)
    {
        Expression Map(Expression node) => node is Coefficient coefficient && coefficient.Row == row
            ? Notation.Broadcast(valueOf(coefficient.Name))
            : node.WithOperands(Map);
        return body.Rewrite(Map, statement => statement);
    }

    private double OfPlan(string name) => name switch
    {
        "EtaFactor" => new StageRule(problem.Damping).EtaFactor(problem.Stages, problem.InnerStages),
        "OuterShift" => new ChebyshevStages(problem.Stages, problem.Damping).Shift,
        "InnerShift" => new ChebyshevStages(problem.InnerStages, problem.Damping).Shift,
        _ => new ChebyshevStages(problem.InnerStages, problem.Damping).Theta,
    };

    private IEnumerable<Statement> Loop(StageLoop loop)
    {
        (int s, int m, bool isOuter) = (problem.Stages, problem.InnerStages, loop.Row.Table == StageTable.Outer);
        (int start, int end) = isOuter ? (1, s) : (0, loop.Row.Table == StageTable.Half ? m / 2 : m);
        bool isSmall = isOuter ? analysis.AllInLocals && s * Math.Max(1, m) <= 2 * MostUnrolledStages : analysis.InnerInLocals;
        if (start == end || (isSmall && end <= MostUnrolledStages))
        {
            List<double[]> rows = [.. Rows(isOuter ? s : m, problem.Damping)];
            return Enumerable.Range(start, end - start).SelectMany(j => (Statement[])
            [
                new Comment($"{(isOuter ? "Stage" : "Inner stage")} {j + 1} of {end}"),
                new Block(Fill(loop.Body, loop.Row.Name, Cells(rows[j]))),
            ]);
        }

        var at = new Local(IrType.Integer, loop.Row.Name);
        string table = $"{TableClass}.{(isOuter ? OuterTable : InnerTable)}[{{0}}]";
        Expression Plus(int offset) => offset == 0 ? at : new Binary(IrType.Integer, "+", at, new IntegerConstant(offset));
        EquatableArray<Statement> body =
            Fill(loop.Body, loop.Row.Name, column => new Uniform(IrType.Real, table, [Plus(Array.IndexOf(Columns, column))]));
        var isInside = new Binary(IrType.Boolean, "<", at, new IntegerConstant(end * Columns.Length));
        var counted = new While(isInside, [.. body, new Assign(at, Plus(Columns.Length))]);
        return [new Block([new Declare(at, new IntegerConstant(start * Columns.Length)), counted])];
    }
}
