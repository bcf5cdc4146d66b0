using MskRock.Generator.Algebra;
using MskRock.Generator.Ir;

namespace MskRock.Generator.Tests;

/// <summary>The expressions that C# bodies and model files share.</summary>
public class ExpressionTests
{
    // Far past any stack, and 2^Depth nodes if it were walked as a tree.
    private const int Depth = 100_000;

    [Fact]
    public void DeepSharedExpressionsCompareByValue()
    {
        Assert.True(Doubling(1) == Doubling(1));
        Assert.Equal(Doubling(1).GetHashCode(), Doubling(1).GetHashCode());
        Assert.False(Doubling(1) == Doubling(2));
    }

    [Fact]
    public void SharedValuesAreComputedOnce()
    {
        Expression root = Doubling(1);
        int operations = 0, kept = 0;
        Expression last = new Sharing([root], _ => null, (_, value) =>
        {
            operations += value.Nodes().OfType<Binary>().Count();
            return new Local(IrType.Real, $"kept{kept++}");
        }).Express(root);

        // The first product is cheap enough to repeat.
        Assert.Equal(Depth + 2, operations + last.Nodes().OfType<Binary>().Count());
    }

    [Theory]
    [InlineData(1, "Abs Sqrt Cbrt Exp Exp2 Exp10 ExpM1 Log Log2 Log10 LogP1 Sin Cos SinPi CosPi Tan Asin Acos Atan Sinh Cosh Tanh")]
    [InlineData(1, "Asinh Acosh Atanh Floor Ceiling Truncate Round")]
    [InlineData(2, "Min Max MinMagnitude MaxMagnitude Pow Log Hypot Atan2 CopySign Ieee754Remainder")]
    [InlineData(3, "FusedMultiplyAdd Clamp")]
    public void PartialDerivativesMatchDifferencesOfTheLibrarysFunctions(int arity, string functions)
    {
        const double Step = 1e-6;
        var g = new ExpressionGraph();
        foreach (string function in functions.Split(' '))
        {
            double[] point = [function == "Acosh" ? 1.3 : 0.3, 0.7, 0.9];
            Expression call = g.Call(function, [.. Enumerable.Range(0, arity).Select(i => g.State(i, false))]);
            for (int i = 0; i < arity; i++)
            {
                double Moved(double by) => Evaluate(call, [.. point.Select((value, j) => j == i ? value + by : value)]);
                Assert.Equal((Moved(Step) - Moved(-Step)) / (2 * Step), Evaluate(g.Partial(call, i), point), 1e-7);
            }
        }
    }

    private static double Evaluate(Expression node, double[] state)
    {
        double[] operands = [.. node.Operands.Select(operand => Evaluate(operand, state))];
        return node switch
        {
            Element component => state[component.Slot],
            Call call => (double)typeof(double).GetMethod(call.Function, [.. operands.Select(_ => typeof(double))])!
                .Invoke(null, [.. operands.Cast<object>()])!,
            _ => Arithmetic.Evaluate(node, operands.ElementAtOrDefault(0), operands.ElementAtOrDefault(1), operands.ElementAtOrDefault(2)),
        };
    }

    private static Expression Doubling(double factor)
    {
        Expression sum = new Binary(IrType.Real, "*", RealConstant.Of(factor), new Time());
        for (int i = 0; i < Depth; i++)
        {
            sum = new Binary(IrType.Real, "+", sum, sum);
        }

        return sum;
    }
}
