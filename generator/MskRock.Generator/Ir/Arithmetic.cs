namespace MskRock.Generator.Ir;

/// <summary>Evaluates and prices one operation on reals at build time, to fold constants and to study a model. True is 1.</summary>
internal static class Arithmetic
{
    /// <summary>The value for the operands a, b and c, or NaN where only run time can tell.</summary>
    public static double Evaluate(Expression node, double a, double b, double c) => node switch
    {
        RealConstant real => real.Value,
        IntegerConstant integer => integer.Value,
        BooleanConstant boolean => Of(boolean.Value),
        _ when node.Type != IrType.Real && node.Type != IrType.Boolean => double.NaN,
        Binary binary => Operate(binary.Operator, a, b),
        Unary unary => unary.Operator == "-" ? -a : Of(a == 0),
        Conditional => a != 0 ? b : c,
        Call call => Call(call.Function, a, b),
        ModelParameter or Conversion => a,
        _ => double.NaN,
    };

    /// <summary>What a processor takes for one operation, roughly.</summary>
    public static int CostOf(Expression node) => node switch
    {
        Call { Function: "Sqrt" } or Binary { Operator: "/" } => 4,
        Call call when !MathFunctions.Find(call.Function, call.Arguments.Count)!.IsInstruction => 40,
        Call _ or Binary or Conditional => 1,
        _ => 0,
    };

    private static double Of(bool truth) => truth ? 1 : 0;

    private static double Operate(string symbol, double a, double b) => symbol switch
    {
        "+" => a + b,
        "-" => a - b,
        "*" => a * b,
        "/" => a / b,
        "%" => a % b,
        "<" => Of(a < b),
        "<=" => Of(a <= b),
        ">" => Of(a > b),
        ">=" => Of(a >= b),
        "==" => Of(a == b),
        "!=" or "^" => Of(a != b),
        "&&" or "&" => Of(a != 0 && b != 0),
        "||" or "|" => Of(a != 0 || b != 0),
        _ => double.NaN,
    };

    private static double Call(string function, double a, double b) => function switch
    {
        "Abs" => Math.Abs(a),
        "Sqrt" => Math.Sqrt(a),
        "Floor" => Math.Floor(a),
        "Ceiling" => Math.Ceiling(a),
        "Truncate" => Math.Truncate(a),
        "Round" => Math.Round(a),
        "Min" => Math.Min(a, b),
        "Max" => Math.Max(a, b),
        "Exp" => Math.Exp(a),
        "Log" => Math.Log(a),
        "Log10" => Math.Log10(a),
        "Pow" => Math.Pow(a, b),
        "Sin" => Math.Sin(a),
        "Cos" => Math.Cos(a),
        "Tan" => Math.Tan(a),
        "Asin" => Math.Asin(a),
        "Acos" => Math.Acos(a),
        "Atan" => Math.Atan(a),
        "Sinh" => Math.Sinh(a),
        "Cosh" => Math.Cosh(a),
        "Tanh" => Math.Tanh(a),
        "Asinh" => (a < 0 ? -1 : 1) * Math.Log(Math.Abs(a) + Math.Sqrt((a * a) + 1)),
        "Acosh" => Math.Log(a + Math.Sqrt((a * a) - 1)),
        "Atanh" => Math.Log((1 + a) / (1 - a)) / 2,
        _ => double.NaN,
    };
}
