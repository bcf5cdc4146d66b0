extern alias generator;

using generator::MskRock.Generator.Algebra;
using generator::MskRock.Generator.Ir;
using generator::MskRock.Generator.Networks.Equations;
using generator::MskRock.Generator.Networks.Input;

namespace MskRock.Benchmarks.Baselines.Cvode;

/// <summary>Prints a model's rate equations and their exact Jacobian as C++, with shared parts and the parameters folded in.</summary>
internal static class ModelHeader
{
    public static string Of(string path)
    {
        LangevinEquation equation = EquationBuilder.Build(ModelReader.Read(File.ReadAllText(path)), double.PositiveInfinity, []);
        ExpressionGraph g = equation.Graph;
        Expression[] drift = [.. equation.InitialState.Select(_ => g.Zero)];
        foreach (Flux flux in equation.Reactions.Select(reaction => reaction.Drift).Concat(equation.RateRules))
        {
            foreach (Change change in flux.Changes)
            {
                drift[change.Component.Slot] = g.Add(drift[change.Component.Slot], g.Multiply(change.Coefficient, flux.Rate));
            }
        }

        (int Row, Expression Value)[][] columns = [.. drift.Select((_, column) => Column(g, drift, column))];
        IEnumerable<int> starts = Enumerable.Range(0, columns.Length + 1).Select(count => columns.Take(count).Sum(column => column.Length));
        return $$"""
            constexpr int dimension = {{drift.Length}};
            constexpr double start[] = {{{string.Join(", ", equation.InitialState.Select(component => Literal(component.Value)))}}};
            constexpr int column_starts[] = {{{string.Join(", ", starts)}}};
            constexpr int rows[] = {{{string.Join(", ", columns.SelectMany(column => column, (_, entry) => entry.Row))}}};
            {{Function("drift", drift)}}
            {{Function("jacobian", [.. columns.SelectMany(column => column, (_, entry) => entry.Value)])}}
            """;
    }

    // The diagonal is always there, so that CVODE can add the identity in place.
    private static (int Row, Expression Value)[] Column(ExpressionGraph g, Expression[] drift, int column)
    {
        Dictionary<Expression, Expression> slopes = [];
        foreach (Expression node in drift.Closure(Walk.IsVaryingOperation))
        {
            slopes[node] = Walk.IsVaryingOperation(node) ? g.Chain(node, operand => slopes[operand])
                : node is Element component && component.Slot == column ? g.One
                : g.Zero;
        }

        return [.. drift.Select(force => slopes[force]).Index().Where(entry => entry.Index == column || !entry.Item.Is(0))];
    }

    private static string Function(string name, Expression[] results)
    {
        Dictionary<Expression, string> names = [];
        List<string> lines = [$"inline void {name}(double t, const double* __restrict x, double* __restrict out) {{"];
        foreach (Expression node in results.Closure(Walk.IsVaryingOperation))
        {
            lines.Add($"  const double v{names.Count} = {Value(node, operand => names[operand])};");
            names[node] = $"v{names.Count}";
        }

        return string.Join('\n', [.. lines, .. results.Select((result, i) => $"  out[{i}] = {names[result]};"), "}"]);
    }

    private static string Value(Expression node, Func<Expression, string> name) => node switch
    {
        { Varies: false } => Literal(node),
        Time => "t",
        Element component => $"x[{component.Slot}]",
        Unary unary => unary.Operator + name(node[0]),
        Binary { Operator: not "%" } binary => $"{name(node[0])} {binary.Operator} {name(node[1])}",
        Conditional => $"{name(node[0])} ? {name(node[1])} : {name(node[2])}",
        Call { Function: "Abs" or "Min" or "Max" or "Sqrt" or "Pow" or "Exp" or "Log" or "Sin" or "Cos" } call =>
            $"std::{call.Function.ToLowerInvariant()}({string.Join(", ", node.Operands.Select(name))})",
        _ => throw new NotSupportedException($"The CVODE baseline cannot print {(node as Call)?.Function ?? node.GetType().Name}."),
    };

    private static string Literal(Expression constant) => constant.Nominal switch
    {
        double.PositiveInfinity => "HUGE_VAL",
        double.NegativeInfinity => "-HUGE_VAL",
        double value => $"{value:E16}",
    };
}
