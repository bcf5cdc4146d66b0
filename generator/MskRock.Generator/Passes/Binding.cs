using MskRock.Generator.Analysis;
using MskRock.Generator.Ir;
using MskRock.Generator.Schemes;

namespace MskRock.Generator.Passes;

/// <summary>
/// A fast reaction that uses up A and B alike, at the rate k·A·B + Σ c·X. No other fast reaction changes a species that it reads.
/// A + B → C and A + B ⇌ C are such.
/// </summary>
/// <param name="A">One reactant.</param>
/// <param name="B">The other.</param>
/// <param name="Constant">k.</param>
/// <param name="Floor">The product counts as zero where both reactants are below this; or null.</param>
/// <param name="Others">Each X with its c.</param>
/// <param name="Shares">How much each species changes when A rises by one.</param>
internal sealed record Binding(
    Unknown A, Unknown B, Expression Constant, Expression? Floor, List<(Unknown Species, Expression Constant)> Others,
    Dictionary<Unknown, double> Shares)
{
    private const int MostTerms = 4;

    public double ShareOf(Unknown species) => Shares.TryGetValue(species, out double share) ? share : 0;

    /// <summary>The bindings that make up the whole force of a recurrence, or null if there is more to it.</summary>
    public static List<Binding>? FindAll(Recurrence inner)
    {
        if (inner.Row.Table != StageTable.Inner || !inner.Evaluation.All(statement => statement is Declare or Comment)
            || inner.Evaluation.Nodes().Any(Hazards.MayThrow))
        {
            return null;
        }

        List<Reaction> reactions = Reactions.Find(inner);
        ILookup<Unknown, Reaction> changers = reactions.SelectMany(each => each.Changes, (reaction, change) => (reaction, change.Unknown))
            .ToLookup(each => inner.Unknowns[each.Unknown], each => each.reaction);
        var reader = new Reader(inner);
        List<Binding?> all = [.. reactions.Select(reaction => Of(reaction, inner, reader.Terms(reaction.Rate), changers))];
        return all.Count > 0 && !all.Contains(null) && inner.Unknowns.All(u => u.Force.Is(0) || changers.Contains(u)) ? [.. all.OfType<Binding>()] : null;
    }

    private static Binding? Of(Reaction reaction, Recurrence inner, List<Term>? terms, ILookup<Unknown, Reaction> changers)
    {
        if (terms?.FindAll(term => term.Species.Length != 1) is not [{ Species: [var a, var b] } product] || a == b
            || terms.SelectMany(term => term.Species).Any(species => changers[species].Any(other => other != reaction)))
        {
            return null;
        }

        Dictionary<Unknown, double> factors = reaction.Changes.GroupBy(change => inner.Unknowns[change.Unknown], change => change.Factor)
            .ToDictionary(alike => alike.Key, alike => alike.Sum());
        List<Term> others = terms.FindAll(term => term != product);
        if (!factors.TryGetValue(a, out double unit) || !factors.TryGetValue(b, out double same) || unit != same || unit == 0
            || others.Exists(term => term.Species[0] == a || term.Species[0] == b))
        {
            return null;
        }

        Expression Used(Term term) => Times(RealConstant.Of(-unit), term.Constant);
        return new(a, b, Used(product), product.Floor, [.. others.Select(term => (term.Species[0], Used(term)))],
            factors.ToDictionary(each => each.Key, each => each.Value / unit));
    }

    private static Expression Times(Expression a, Expression b) =>
        a.IsConstant() && b.IsConstant() ? RealConstant.Of(a.Nominal * b.Nominal)
        : a.Is(1) ? b : b.Is(1) ? a : new Binary(IrType.Real, "*", a, b);

    private sealed record Term(Expression Constant, Unknown[] Species, Expression? Floor = null)
    {
        public Term Scaled(Expression factor) => this with { Constant = Times(factor, Constant) };
    }

    // Takes a rate apart into products of a constant and up to two species. It multiplies out no sum of species.
    private sealed class Reader(Recurrence inner)
    {
        private static readonly Expression One = RealConstant.Of(1), MinusOne = RealConstant.Of(-1);
        private readonly Dictionary<Expression, Unknown> points = inner.Unknowns.ToDictionary(u => u.Point);
        private readonly Dictionary<Expression, Expression> values =
            inner.Evaluation.OfType<Declare>().ToDictionary(each => (Expression)each.Local, each => each.Value);

        public List<Term>? Terms(Expression rate) => rate switch
        {
            _ when rate.Type != IrType.Real => null,
            _ when InlinedTerm.IsInvariant(rate) => rate.Nodes().Any(Hazards.MayThrow) ? null : [new(rate, [])],
            Local when points.TryGetValue(rate, out Unknown? species) => [new(One, [species])],
            Local when values.TryGetValue(rate, out Expression? value) => Terms(value),
            Unary => Terms(rate[0])?.ConvertAll(term => term.Scaled(MinusOne)),
            Binary { Operator: "+" or "-" } sum when Terms(sum.Left) is { } left && Terms(sum.Right) is { } right && left.Count + right.Count <= MostTerms =>
                [.. left, .. right.Select(term => term.Scaled(sum.Operator == "+" ? One : MinusOne))],
            Binary { Operator: "*" } when Terms(rate[0]) is { } left && Terms(rate[1]) is { } right => Product(left, right),
            Binary { Operator: "/" } when Terms(rate[1]) is [{ Species: [] } divisor] =>
                Terms(rate[0])?.ConvertAll(term => term with { Constant = new Binary(IrType.Real, "/", term.Constant, divisor.Constant) }),
            Conditional when SeldomGuards.IsGuarded(rate) => Guarded(rate[0], rate[2]),
            _ => null,
        };

        private static List<Term>? Product(List<Term> left, List<Term> right) => (left, right) switch
        {
            ([{ Species: [] } factor], _) => right.ConvertAll(term => term.Scaled(factor.Constant)),
            (_, [{ Species: [] } factor]) => left.ConvertAll(term => term.Scaled(factor.Constant)),
            ([{ Species: [var a] } one], [{ Species: [var b] } other]) => [new(Times(one.Constant, other.Constant), [a, b])],
            _ => null,
        };

        private List<Term>? Guarded(Expression test, Expression rate) =>
            Terms(rate) is [{ Species: [var a, var b], Floor: null } product] && Terms(test[0][1]) is [{ Species: [] }]
            && new HashSet<Expression> { Copied(test[0][0]), Copied(test[1][0]) }.SetEquals([a.Point, b.Point])
                ? [product with { Floor = test[0][1] }]
                : null;

        private Expression Copied(Expression value) => values.TryGetValue(value, out Expression? original) ? Copied(original) : value;
    }
}
