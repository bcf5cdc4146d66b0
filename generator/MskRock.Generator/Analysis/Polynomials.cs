using MskRock.Generator.Ir;
using MskRock.Generator.Support;
using Polynomial = System.Collections.Generic.Dictionary<MskRock.Generator.Support.EquatableArray<int>, double>;

namespace MskRock.Generator.Analysis;

/// <summary>Multiplies expressions out, to compare them. Whatever is neither a sum nor a product counts as a variable.</summary>
/// <param name="definitions">The values of the locals to look into.</param>
internal sealed class Polynomials(IReadOnlyDictionary<Expression, Expression> definitions)
{
    // A longer expansion counts as a variable too.
    private const int MostTerms = 256;
    private readonly Dictionary<Expression, int> variables = [];
    private readonly Dictionary<Expression, Polynomial> known = [];

    /// <summary>The coefficient of each product of variables, which are given by their numbers in order.</summary>
    public Polynomial Of(Expression node) => known.TryGetValue(node, out Polynomial? sum) ? sum : known[node] = node switch
    {
        RealConstant constant => Sum([([], constant.Value)]),
        Unary { Operator: "-" } => Sum(Terms(node[0], -1)),
        Binary { Operator: "+" or "-" } binary => Sum(Terms(node[0], 1).Concat(Terms(node[1], binary.Operator == "+" ? 1 : -1))),
        Binary { Operator: "*" } => Product(Of(node[0]), Of(node[1])) ?? Variable(node),
        Binary { Operator: "/", Right: RealConstant { Value: not 0 } divisor } => Sum(Terms(node[0], 1 / divisor.Value)),
        Binary { Operator: "/" } =>
            Product(Of(node[0]), Variable(new Binary(IrType.Real, "/", RealConstant.Of(1), node[1]))) ?? Variable(node),
        _ => definitions.TryGetValue(node, out Expression? value) ? Of(value) : Variable(node),
    };

    private static Polynomial Sum(IEnumerable<(EquatableArray<int> Factors, double Coefficient)> terms) => terms
        .GroupBy(term => term.Factors, (factors, alike) => (Factors: factors, Coefficient: alike.Sum(term => term.Coefficient)))
        .Where(term => term.Coefficient != 0).ToDictionary(term => term.Factors, term => term.Coefficient);

    private static Polynomial? Product(Polynomial left, Polynomial right) => left.Count * right.Count > MostTerms
        ? null
        : Sum(left.SelectMany(_ => right, (a, b) => (a.Key.Concat(b.Key).OrderBy(number => number).ToEquatable(), a.Value * b.Value)));

    private IEnumerable<(EquatableArray<int>, double)> Terms(Expression node, double factor) =>
        Of(node).Select(term => (term.Key, factor * term.Value));

    private Polynomial Variable(Expression node) =>
        Sum([([variables.TryGetValue(node, out int number) ? number : variables[node] = variables.Count], 1)]);
}
