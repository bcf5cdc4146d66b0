namespace MskRock.Generator.Ir;

/// <summary>The functions that a <see cref="Call"/> may name, each a static method of <see cref="double"/>.</summary>
internal static class MathFunctions
{
    private static readonly Dictionary<string, MathFunction> Table = new MathFunction[]
    {
        new("Abs", 1, IsInstruction: true), new("Sqrt", 1, IsInstruction: true), new("Floor", 1, IsInstruction: true),
        new("Ceiling", 1, IsInstruction: true), new("Truncate", 1, IsInstruction: true), new("Round", 1, IsInstruction: true),
        new("Min", 2, IsInstruction: true), new("Max", 2, IsInstruction: true), new("CopySign", 2, IsInstruction: true),
        new("FusedMultiplyAdd", 3, IsInstruction: true), new("IsNaN", 1, IsInstruction: true),
        new("MultiplyAddEstimate", 3, IsInstruction: true),
        new("IsFinite", 1, IsInstruction: true), new("IsInfinity", 1, IsInstruction: true),
        new("Exp", 1, IsOwn: true), new("Exp2", 1, IsOwn: true), new("Pow", 2, IsOwn: true),
        new("Log", 1, IsOwn: true), new("Log2", 1, IsOwn: true), new("Log10", 1, IsOwn: true),
        new("Sin", 1, IsOwn: true), new("Cos", 1, IsOwn: true), new("Tan", 1, IsOwn: true),
        new("Sinh", 1, IsOwn: true), new("Cosh", 1, IsOwn: true), new("Tanh", 1, IsOwn: true),
        new("Log", 2), new("Cbrt", 1), new("Asin", 1), new("Acos", 1), new("Atan", 1), new("Atan2", 2),
        new("Asinh", 1), new("Acosh", 1), new("Atanh", 1),
        new("SinPi", 1), new("CosPi", 1), new("Exp10", 1), new("ExpM1", 1), new("LogP1", 1), new("Hypot", 2),
        new("MinMagnitude", 2), new("MaxMagnitude", 2), new("Ieee754Remainder", 2),
        new("Sign", 1, MayThrow: true), new("Clamp", 3, MayThrow: true),
    }.ToDictionary(function => Key(function.Name, function.Arity));

    public static MathFunction? Find(string name, int arity) => Table.TryGetValue(Key(name, arity), out MathFunction? found) ? found : null;

    private static string Key(string name, int arity) => name + "/" + arity;
}

/// <param name="Name">The method's name.</param>
/// <param name="Arity">How many reals it takes.</param>
/// <param name="IsInstruction">The vector types have it, with the same bits as the scalar.</param>
/// <param name="IsOwn">The runtime has vector code for it, which rounds otherwise than the library. The rest go lane by lane.</param>
/// <param name="MayThrow">It must not see lanes that skipped its branch.</param>
internal sealed record MathFunction(string Name, int Arity, bool IsInstruction = false, bool IsOwn = false, bool MayThrow = false);
