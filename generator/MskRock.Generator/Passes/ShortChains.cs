using MskRock.Generator.Analysis;
using MskRock.Generator.Ir;
using MskRock.Generator.Schemes;
using static MskRock.Generator.Schemes.Notation;

namespace MskRock.Generator.Passes;

/// <summary>
/// With few unknowns, the processor mostly waits for one inner stage to feed the next. This spends spare operations on shortening that
/// chain: whatever is known early joins the drive, and the new point is formed beside the new increment instead of from it.
/// </summary>
internal sealed class ShortChains(ProblemAnalysis analysis)
{
    // Beyond this many, the operations of the other unknowns already fill the waits.
    private const int MostOutputs = 3;

    private readonly Dictionary<Expression, Expression> scales = [];

    /// <summary>Rewrites the statements that <see cref="StepScheme.Expand"/> makes of a recurrence on locals.</summary>
    public IEnumerable<Statement> Expand(Recurrence inner)
    {
        Statement[] expanded = StepScheme.Expand(inner);
        if (analysis.Fast!.Inlined!.Outputs.Count > MostOutputs || inner.SharesUnknowns)
        {
            return expanded;
        }

        var algebra = new ForceTerms(inner);
        Dictionary<Expression, Statement[]> replacements = [];
        List<Assign> stage = [.. expanded.OfType<StageLoop>().Single().Body.OfType<Assign>()];
        foreach (Unknown u in inner.Unknowns.Where(u => !u.Force.Is(0)))
        {
            // The increment is weight·(force + frozen) + drive, perhaps under a mask.
            Expression increment = stage.Single(assign => assign.Local == u.Increment).Value;
            Expression sum = KernelFunctions.WithoutMasks(increment), drive = sum[2];
            bool addsFirst = inner.MayBalance && !u.Frozen.Is(0);
            IReadOnlyList<ForceTerm> terms = addsFirst ? [new ForceTerm(false, null, null, u.Force + u.Frozen)]
                : analysis.Fast.HasConstantJacobian ? [ForceTerms.Factor(u.Force)]
                : algebra.Expand(u.Force);
            drive = addsFirst ? drive : Fma(sum[0], u.Frozen, drive);
            drive = terms.Take(terms.Count - 1).Aggregate(drive, (earlier, term) => Fma(Weight(inner.Row, term), term.Value, earlier));
            (Expression weight, Expression early) = (u.Variable("Weight"), u.Variable("Drive"));
            Expression last = Weight(inner.Row, terms[^1]);
            replacements[u.Fast] = [Define(early, drive), Define(weight, last), Define(u.Fast, terms[^1].Value)];

            // A kick moves the first point away from the sum of the increments.
            Expression before = u.Kick.Is(0) ? u.Point : u.Origin + u.Offset;
            replacements[u.Increment] =
            [
                Set(u.Point, Fma(weight, u.Fast, before + early)),
                Set(u.Increment, inner.Row.IfLive(Fma(weight, u.Fast, early), Zero)),
            ];
            replacements[u.Point] = [];
        }

        return expanded.Replace<StageLoop>(loop => [loop with { Body = [.. loop.Body.SelectMany(Replace)] }]);

        Statement[] Replace(Statement statement) => ((statement as Declare)?.Local ?? (statement as Assign)?.Local) is { } target
            && replacements.TryGetValue(target, out Statement[]? others) ? others : [statement];
    }

    private Expression Weight(Row row, ForceTerm term)
    {
        Expression scale = term.Negated ? -Plan.Eta : Plan.Eta;
        scale = term.Coefficient is { } coefficient ? new Binary(IrType.Real, "*", scale, coefficient) : scale;
        Expression weight = scale == Plan.Eta ? row.WeightOver(scale) : row["Weight"] * Hoisted(scale);
        return term.Multiplier is { } multiplier ? new Binary(IrType.Real, "*", weight, multiplier) : weight;
    }

    private Expression Hoisted(Expression scale) =>
        scales.TryGetValue(scale, out Expression? known) ? known : scales[scale] = Named("scale" + scales.Count, scale);
}
