using MskRock.Generator.Algebra;
using MskRock.Generator.Ir;

namespace MskRock.Generator.Networks.Equations;

/// <summary>A condition that is false for the file's values. Where it is true, the model needs another build.</summary>
/// <param name="Condition">It reads only parameters.</param>
/// <param name="NeedsNoise">Whether the rate equations are right even then.</param>
internal sealed record Breach(Expression Condition, bool NeedsNoise);

/// <summary>
/// The one place where the values of parameters decide the form of the equation. An analysis states its question as a condition, and
/// gets the answer for the file's values. The answer is recorded, and generated code checks that it holds for the values in use.
/// </summary>
internal sealed class Premises(ExpressionGraph g, Expression systemSize)
{
    private readonly List<Breach> breaches = [];
    private readonly HashSet<Breach> recorded = [];
    private readonly HashSet<Expression> locals = [];
    private readonly Dictionary<Expression, bool> literals = [];

    public IReadOnlyList<Breach> Breaches => breaches;

    public Expression SystemSize => systemSize;

    public Expression HasNoise => g.Less(systemSize, g.Constant(double.PositiveInfinity));

    /// <summary>Answers a question on which only the noise depends, or the treatment of populations that noise takes below zero.</summary>
    public bool Holds(Expression condition) => Answer(condition, needsNoise: true);

    /// <summary>Answers whether noise calls for a guard that does no harm where it is not needed. Only a no is then a premise.</summary>
    public bool CallsForGuard(Expression condition) => condition.Nominal != 0 || Holds(condition);

    /// <summary>Answers a question on which the rate equations depend too.</summary>
    public bool HoldsAlways(Expression condition) => Answer(condition, needsNoise: false);

    /// <summary>The condition that a value is a constant below zero.</summary>
    public Expression IsNegative(Expression value) => value.Varies ? g.False : g.Less(value, g.Zero);

    /// <summary>A constant's number, for an analysis that needs more than a sign.</summary>
    public double ValueOf(Expression constant)
    {
        Holds(g.Equal(constant, g.Constant(constant.Nominal)));
        return constant.Nominal;
    }

    /// <summary>Notes a kinetic law's own parameter.</summary>
    public Expression Local(Expression parameter)
    {
        locals.Add(parameter);
        return parameter;
    }

    /// <summary>
    /// Whether a value is made of numbers and of laws' own parameters. Those shape a law as the numbers would that they stand for,
    /// since stored runs depend on how many Wiener processes that gave it.
    /// </summary>
    public bool IsLiteral(Expression value) => value.IsConstant() || (locals.Count > 0 && !value.Varies && literals.Remember(value, () =>
        locals.Contains(value) || (value is Unary or Binary or Conditional && value.Operands.All(IsLiteral))));

    /// <summary>The condition that a value is a literal 0.</summary>
    public Expression IsZero(Expression value) => IsLiteral(value) ? g.Equal(value, g.Zero) : g.False;

    /// <summary>Runs an analysis on which the equation does not depend. Gives its result, and the condition under which that is wrong.</summary>
    public (T Result, Expression IsBreached) Aside<T>(Func<T> analyze)
    {
        int first = breaches.Count;
        T result = analyze();
        List<Breach> own = breaches.GetRange(first, breaches.Count - first);
        breaches.RemoveRange(first, own.Count);
        recorded.ExceptWith(own);
        return (result, g.Any(own, breach => breach.Condition));
    }

    private bool Answer(Expression condition, bool needsNoise)
    {
        bool holds = condition.Nominal != 0;
        if (!condition.IsConstant() && new Breach(holds ? g.Not(condition) : condition, needsNoise) is var breach && recorded.Add(breach))
        {
            breaches.Add(breach);
        }

        return holds;
    }
}
