using System.Runtime.CompilerServices;
using MskRock.Generator.Support;

namespace MskRock.Generator.Ir;

/// <summary>What an expression reads, itself or through its operands.</summary>
[Flags]
internal enum Inputs
{
    None = 0,
    Time = 1,

    /// <summary>The state, the increments, or another array that each path has for itself.</summary>
    Element = 2,

    /// <summary>A species that reactions change, which noise can make negative.</summary>
    Population = 4,

    /// <summary>A variable, whose own inputs only its statements tell.</summary>
    Local = 8,
    Missing = 16,
}

/// <summary>
/// A value without side effects, with the meaning that it has in C#. Expressions are immutable and compare by value. They may share
/// operands and be very deep, so whatever follows from the operands is worked out once, on construction.
/// </summary>
internal abstract class Expression : IEquatable<Expression>
{
    private readonly Expression[] operands;
    private readonly int hash;

    /// <param name="type">Its type.</param>
    /// <param name="label">What tells it from others of its kind with the same operands.</param>
    /// <param name="operands">What it is computed from.</param>
    /// <param name="own">What it reads besides them.</param>
    protected Expression(IrType type, object? label, Expression[] operands, Inputs own = Inputs.None)
    {
        Cancellation.Check();
        (Type, Label, this.operands, Inputs) = (type, label, operands, own);
        hash = Mix(GetType().GetHashCode(), label?.GetHashCode() ?? 0);
        foreach (Expression operand in operands)
        {
            hash = Mix(hash, operand.hash);
            Inputs |= operand.Inputs;
            Depth = Math.Max(Depth, operand.Depth + 1);
        }

        // Without the depth, a long chain of one operation would fall into a cycle of hashes.
        hash = Mix(hash, Depth);
        Nominal = Varies ? double.NaN : Arithmetic.Evaluate(this, NominalOf(0), NominalOf(1), NominalOf(2));

        double NominalOf(int index) => index < operands.Length ? operands[index].Nominal : 0;
    }

    public IrType Type { get; }

    public IReadOnlyList<Expression> Operands => operands;

    public Inputs Inputs { get; }

    /// <summary>Greater than that of every operand.</summary>
    public int Depth { get; }

    /// <summary>In a model that does not vary it, its value under the file's own parameters. True is 1.</summary>
    public double Nominal { get; }

    /// <summary>It reads the state or the time.</summary>
    public bool Varies => Reads(Inputs.Time | Inputs.Element);

    /// <summary>It reads a species that reactions change.</summary>
    public bool IsNoisy => Reads(Inputs.Population);

    protected object? Label { get; }

    public Expression this[int operand] => operands[operand];

    public static bool operator ==(Expression? left, Expression? right) => left is null ? right is null : left.Equals(right);

    public static bool operator !=(Expression? left, Expression? right) => !(left == right);

    public bool Reads(Inputs any) => (Inputs & any) != 0;

    public bool IsConstant() => this is RealConstant or IntegerConstant or BooleanConstant;

    /// <summary>Whether it is this literal. True is 1, and false is 0.</summary>
    public bool Is(double constant) => IsConstant() && Nominal == constant;

    public bool Equals(Expression? other) =>
        ReferenceEquals(this, other) || (other is not null && Resembles(other) && (SharesOperands(other) || HasEqualOperands(other)));

    public sealed override bool Equals(object? obj) => Equals(obj as Expression);

    public sealed override int GetHashCode() => hash;

    private static int Mix(int hash, int next) => unchecked(((hash ^ (hash >>> 15)) * -1640531535) + next);

    private bool Resembles(Expression other) => hash == other.hash && Depth == other.Depth && GetType() == other.GetType()
        && Inputs == other.Inputs && operands.Length == other.operands.Length && Type == other.Type && Equals(Label, other.Label);

    private bool SharesOperands(Expression other)
    {
        for (int i = 0; i < operands.Length; i++)
        {
            if (!ReferenceEquals(operands[i], other.operands[i]))
            {
                return false;
            }
        }

        return true;
    }

    // Each pair of nodes is compared once, and without recursion.
    private bool HasEqualOperands(Expression other)
    {
        HashSet<Pair> seen = [];
        for (Stack<Pair> pending = new([new Pair(this, other)]); pending.Count > 0;)
        {
            Pair pair = pending.Pop();
            if (ReferenceEquals(pair.Left, pair.Right) || !seen.Add(pair))
            {
                continue;
            }

            if (!pair.Left.Resembles(pair.Right))
            {
                return false;
            }

            for (int i = 0; i < pair.Left.operands.Length; i++)
            {
                pending.Push(new Pair(pair.Left[i], pair.Right[i]));
            }
        }

        return true;
    }

    private readonly record struct Pair(Expression Left, Expression Right)
    {
        public bool Equals(Pair other) => ReferenceEquals(Left, other.Left) && ReferenceEquals(Right, other.Right);

        public override int GetHashCode() => Mix(RuntimeHelpers.GetHashCode(Left), RuntimeHelpers.GetHashCode(Right));
    }
}
