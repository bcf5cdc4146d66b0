using MskRock.Generator.Support;

namespace MskRock.Generator.Ir;

/// <summary>Held as bits, so that 0 and -0 differ and NaN equals itself.</summary>
internal sealed class RealConstant(long bits) : Expression(IrType.Real, bits, [])
{
    public long Bits => (long)Label!;

    public double Value => BitConverter.Int64BitsToDouble(Bits);

    public static RealConstant Of(double value) => new(BitConverter.DoubleToInt64Bits(value));
}

internal sealed class IntegerConstant(int value) : Expression(IrType.Integer, value, [])
{
    public int Value => (int)Label!;
}

internal sealed class BooleanConstant(bool value) : Expression(IrType.Boolean, value, [])
{
    public bool Value => (bool)Label!;
}

/// <summary>The time at which the term is evaluated.</summary>
internal sealed class Time() : Expression(IrType.Real, null, [], Inputs.Time);

/// <summary>A variable. Its name is unique in the body; the emitter makes a legal identifier of it.</summary>
/// <param name="type">Its type.</param>
/// <param name="name">Its name.</param>
/// <param name="definition">The value of a local that no statement declares yet, so that a pass can choose the place.</param>
internal sealed class Local(IrType type, string name, Expression? definition = null)
    : Expression(type, name, [], definition?.Inputs ?? Inputs.Local)
{
    public string Name => (string)Label!;

    public Expression? Definition => definition;
}

/// <summary>A number of the scheme, of which each lane has its own: a property of a row of stages, or a method of the plan.</summary>
internal sealed class Coefficient(string row, string name) : Expression(IrType.Real, (row, name), [], Inputs.Local)
{
    public const string OfPlan = "plan";

    public string Row => row;

    public string Name => name;
}

/// <summary>An element of one of the <see cref="Arrays"/>, or of a <see cref="DeclareArray"/>.</summary>
internal sealed class Element(string array, Expression index, bool isPopulation = false)
    : Expression(IrType.Real, array, [index], Inputs.Element | (isPopulation ? Inputs.Population : Inputs.None))
{
    public string Array => (string)Label!;

    public Expression Index => this[0];

    /// <summary>The index, where it is a constant, as it is throughout a model and an unrolled body.</summary>
    public int Slot => ((IntegerConstant)Index).Value;
}

internal sealed class Length(string array) : Expression(IrType.Integer, array, [])
{
    public string Array => (string)Label!;
}

/// <summary>
/// A read that is the same on every path and does not change during a step, such as <c>problem.Rate</c> or
/// <c>{0}[{1}]</c>. The format is a C# primary expression, in which <c>problem</c> is the user's object.
/// </summary>
internal sealed class Uniform(IrType type, string format, EquatableArray<Expression> arguments) : Expression(type, format, [.. arguments])
{
    public string Format => (string)Label!;

    public IReadOnlyList<Expression> Arguments => Operands;
}

/// <summary>A value of a model that the user may set. Its operand is the value otherwise.</summary>
internal sealed class ModelParameter(int slot, Expression otherwise) : Expression(IrType.Real, slot, [otherwise])
{
    public int Slot => (int)Label!;
}

/// <summary>A value that the source leaves out, with what its front end knows of the gap. It is NaN, and is never folded away.</summary>
internal sealed class Missing(object gap) : Expression(IrType.Real, gap, [], Inputs.Missing)
{
    public object Gap => Label!;
}
