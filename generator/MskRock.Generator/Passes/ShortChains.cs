using MskRock.Generator.Analysis;
using MskRock.Generator.Ir;
using MskRock.Generator.Schemes;
using static MskRock.Generator.Schemes.Notation;

namespace MskRock.Generator.Passes;

/// <summary>
/// With few unknowns, the processor mostly waits for one inner stage to feed the next. This shortens that chain: constant factors join
/// the stage's weight, terms are summed in the order in which they are ready, and the new point is formed beside the new increment.
/// </summary>
internal sealed class ShortChains(ProblemAnalysis analysis)
{
    // Beyond this many, the operations of the other unknowns already fill the waits.
    private const int MostUnknowns = 4;

    private readonly Dictionary<Expression, (int Number, bool Negated)> scales = [];

    /// <summary>Rewrites the statements that <see cref="StepScheme.Expand"/> makes of a recurrence on locals.</summary>
    public IEnumerable<Statement> Expand(Recurrence inner)
    {
        List<Unknown> forced = [.. inner.Unknowns.Where(u => !u.Force.Is(0))];
        var algebra = new ForceTerms(inner);
        Dictionary<Expression, Statement[]> replacements = [];
        List<Statement> preparation = [];

        // Extents come first, and no force reads them. So each can be finished before the next, which takes fewer registers.
        HashSet<Expression> read = [.. inner.Evaluation.Nodes(), .. forced.SelectMany(u => u.Force.Nodes())];
        HashSet<Unknown> unread = [.. inner.Unknowns.TakeWhile(u => !read.Contains(u.Point))];
        Relaxations? relaxations = forced.Count <= MostUnknowns ? Relaxations.Of(inner) : null;

        // A lone unknown is in no conserved sum, so its force can bear the rounding of its point. The noise cannot, being divided by η.
        bool isLone = relaxations is null && inner.MayBalance && forced is [var only] && !unread.Contains(only);
        if (isLone)
        {
            inner = inner with { Results = [Set(forced[0].Offset, forced[0].Point - forced[0].Origin), .. inner.Results] };
        }

        foreach (Unknown u in forced.Count <= MostUnknowns ? forced : [])
        {
            if (relaxations is not null)
            {
                preparation.Add(Define(u.Variable("Older"), -(Plan.ThetaEta * u.Kick)));
                replacements[u.Fast] = Relax(inner, u, algebra, relaxations);
                replacements[u.Increment] = [Set(u.Variable("Older"), u.Offset)];
                replacements[u.Offset] = [Set(u.Offset, Fma(u.Variable("Gain"), u.Offset, u.Variable("Drive")))];
                replacements[u.Point] = u.Kick.Is(0) ? [] : [Set(u.Point, u.Origin)];
                continue;
            }

            Parts parts = Split(inner, u, algebra);
            if (isLone && !parts.Early.Is(0))
            {
                preparation.Add(Define(u.Variable("Older"), u.Origin));
                (replacements[u.Fast], replacements[u.Increment], replacements[u.Offset]) = (parts.Definitions, FromPoints(inner.Row, u, parts), []);
                replacements[u.Point] = [];
                continue;
            }

            Expression sum = Sum(parts.Late.Take(parts.Late.Count - 1), Fma(inner.Row["Momentum"], u.Increment, parts.Early));

            // A kick moves the first point away from the sum of the increments, and the first stage takes that lead back.
            (Expression drive, Expression lead) = (u.Variable("Drive"), u.Kick.Is(0) ? Zero : u.Variable("Lead"));
            preparation.AddRange(lead.Is(0) ? [] : [Define(lead, Plan.InnerShift * (Plan.ThetaEta * u.Kick))]);
            Statement[] definitions = [.. parts.Definitions, Define(drive, sum)];
            (Expression weight, Expression value) = parts.Late[^1];
            replacements[u.Fast] = unread.Contains(u) ? [] : definitions;
            replacements[u.Increment] =
            [
                .. unread.Contains(u) ? definitions : [],
                Set(u.Point, Fma(weight, value, u.Point - lead + drive)),
                Set(u.Increment, Fma(weight, value, drive)),
            ];
            replacements[u.Offset] = isLone ? [] : [Set(u.Offset, u.Offset + inner.Row.IfLive(u.Increment, Zero))];
            replacements[u.Point] = lead.Is(0) ? [] : [Set(lead, Zero)];
        }

        // What only the kick moves is read through its point alone, which saves a sum and its register.
        foreach (Unknown u in forced.Count <= MostUnknowns && relaxations is null ? inner.Unknowns.Except(forced) : [])
        {
            Expression lead = u.Variable("Lead");
            preparation.Add(Define(lead, Plan.InnerShift * (Plan.ThetaEta * u.Kick)));
            replacements[u.Point] = [Set(u.Point, u.Point - lead + u.Increment), Set(lead, Zero)];
        }

        return preparation.Concat(StepScheme.Expand(inner))
            .Replace<StageLoop>(loop => [loop with { Body = [.. loop.Body.SelectMany(Replace)] }]);

        Statement[] Replace(Statement statement) => statement.Target() is { } target
            && replacements.TryGetValue(target, out Statement[]? others) ? others : [statement];
    }

    private static Expression Sum(IEnumerable<(Expression Weight, Expression Value)> terms, Expression start) =>
        terms.Aggregate(start, (sum, term) => Fma(term.Weight, term.Value, sum));

    // The paper's own recurrence on the points has one operation fewer between them. It rounds a steady state, but so does a force whose
    // terms were weighted one by one, which is the only kind that has an early part.
    private static Statement[] FromPoints(Row row, Unknown u, Parts parts)
    {
        (Expression older, Expression drive, (Expression weight, Expression value)) = (u.Variable("Older"), u.Variable("Drive"), parts.Late[^1]);
        Expression before = Sum(parts.Late.Take(parts.Late.Count - 1), Fma(-row["Momentum"], older, parts.Early));
        return [Define(drive, Fma(RealConstant.Of(1) + row["Momentum"], u.Point, before)), Set(older, u.Point), Set(u.Point, Fma(weight, value, drive))];
    }

    // The offsets follow the paper's own recurrence of three terms, and the point stays at the origin. A steady state has no drive.
    private Statement[] Relax(Recurrence inner, Unknown u, ForceTerms algebra, Relaxations relaxations)
    {
        bool addsFirst = inner.MayBalance && !u.Frozen.Is(0);
        ForceTerm term = addsFirst ? new ForceTerm(false, null, null, u.Force + u.Frozen) : algebra.Factor(u.Force);
        Expression weighted = Weight(inner.Row, term);
        if (term is { Coefficient: null, Value: Binary { Operator: "*" } product } && relaxations.Slope(product.Left, u.Point)!.Is(0))
        {
            // A rate that is another component joins the weight, as a parameter would.
            (term, weighted) = (term with { Value = product.Right }, inner.Row["Weight"] * ((term.Negated ? -Plan.Eta : Plan.Eta) * product.Left));
        }

        (Expression weight, Expression slope, Expression momentum) = (u.Variable("Weight"), relaxations.Slope(term.Value, u.Point)!, inner.Row["Momentum"]);
        Expression kept = RealConstant.Of(1) + momentum, pushed = Fma(weight, term.Value, addsFirst ? Zero : inner.Row.WeightOver(Plan.Eta) * u.Frozen);
        return
        [
            Define(weight, weighted),
            Define(u.Variable("Gain"), slope.IsConstant() ? AddMultiple(kept, slope.Nominal, weight) : Fma(weight, slope, kept)),
            Define(u.Variable("Drive"), Fma(-momentum, u.Variable("Older"), pushed)),
        ];
    }

    private Parts Split(Recurrence inner, Unknown u, ForceTerms algebra)
    {
        bool addsFirst = inner.MayBalance && !u.Frozen.Is(0);
        IReadOnlyList<ForceTerm> terms = addsFirst ? [new ForceTerm(false, null, null, u.Force + u.Frozen)]
            : analysis.Fast!.HasConstantJacobian ? [algebra.Factor(u.Force)]
            : algebra.Expand(u.Force);
        List<Statement> definitions = [];

        // The stage waits for the last term, so that one chooses the sign of a shared weight.
        _ = Weight(inner.Row, terms[^1]);
        Expression Keep(string role, Expression value)
        {
            if (value is Unary negation && role == "Early")
            {
                return -Keep(role, negation.Operand);
            }

            definitions.AddRange(value.Is(0) ? [] : [Define(u.Variable(role), value)]);
            return value.Is(0) ? Zero : u.Variable(role);
        }

        // Under its guard a factor may be NaN, so each is guarded unless it is a point.
        Expression Guarded(ForceTerm term, Expression factor) => term.Guard is { } guard ? new Conditional(guard, Zero, factor) : factor;
        int still = terms.Take(terms.Count - 1).TakeWhile(term => term.Guard is null && !algebra.Moves(term.Value)).Count();
        Expression frozen = addsFirst ? Zero : inner.Row.WeightOver(Plan.Eta) * u.Frozen;
        Expression early = Keep("Early", Sum(terms.Take(still).Select(term => (Weight(inner.Row, term), term.Value)), frozen));
        List<(Expression, Expression)> late =
        [
            .. terms.Skip(still).Select((term, i) => (
                Keep($"Weight{(char)('A' + i)}", Guarded(term, Weight(inner.Row, term))),
                Keep($"Value{(char)('A' + i)}", algebra.IsPoint(term.Value) ? term.Value : Guarded(term, term.Value)))),
        ];
        return new Parts([.. definitions], early, late);
    }

    private Expression Weight(Row row, ForceTerm term)
    {
        Expression weight = term.Coefficient is { } coefficient ? Scaled(row, coefficient, term.Negated)
            : term.Negated ? row["Weight"] * -Plan.Eta : row.WeightOver(Plan.Eta);
        return term.Multiplier is { } multiplier ? new Binary(IrType.Real, "*", weight, multiplier) : weight;
    }

    // Terms with one coefficient share this product, which has the sign of the first to ask.
    private Expression Scaled(Row row, Expression coefficient, bool negated)
    {
        (int number, bool sign) = scales.TryGetValue(coefficient, out (int, bool) known) ? known : scales[coefficient] = (scales.Count, negated);
        Expression scale = Named("scale" + number, new Binary(IrType.Real, "*", sign ? -Plan.Eta : Plan.Eta, coefficient));
        Expression weight = Named($"{row.Name}Scale{number}", row["Weight"] * scale);
        return sign == negated ? weight : -weight;
    }

    /// <summary>What a stage adds to an increment.</summary>
    /// <param name="Definitions">Compute all that reads a point, before any point moves.</param>
    /// <param name="Early">The part that does not wait for the stage before.</param>
    /// <param name="Late">The other terms, with last the one that is ready last.</param>
    private sealed record Parts(Statement[] Definitions, Expression Early, List<(Expression Weight, Expression Value)> Late);
}
