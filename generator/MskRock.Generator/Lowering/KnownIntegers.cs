using Microsoft.CodeAnalysis;
using MskRock.Generator.Algebra;
using MskRock.Generator.Ir;

namespace MskRock.Generator.Lowering;

/// <summary>The lengths and integer locals that are known at compile time, so that <c>stackalloc double[x.Length]</c> has a size.</summary>
internal sealed class KnownIntegers
{
    private readonly Dictionary<Expression, Expression> values = [];
    private readonly Dictionary<Expression, List<Local>> sources = [];
    private readonly HashSet<Local> changed = [], reliedOn = [];

    public void SetLength(string array, int? length)
    {
        if (length is int known)
        {
            values[new Length(array)] = new IntegerConstant(known);
        }
    }

    /// <summary>Notes the first value of a local, or the length of a slice.</summary>
    public void Declare(Expression name, Expression value)
    {
        if (value.Type == IrType.Integer && Evaluate(value) is IntegerConstant known)
        {
            (values[name], sources[name]) = (known, Sources(value));
        }
    }

    public void Change(Local local, IOperation source)
    {
        changed.Add(local);
        if (reliedOn.Contains(local))
        {
            throw UnsupportedException.At(source, "it changes the length of a local array");
        }
    }

    /// <summary>The value, if it is known. The locals behind it may then no longer change.</summary>
    public int? RelyOn(Expression value)
    {
        reliedOn.UnionWith(Sources(value));
        return Sources(value).Any(changed.Contains) ? null : (Evaluate(value) as IntegerConstant)?.Value;
    }

    private List<Local> Sources(Expression value) => [.. value.Nodes().Where(node => node is Local or Length)
        .SelectMany(node => sources.TryGetValue(node, out List<Local>? behind) ? behind : []).Concat(value.Nodes().OfType<Local>()).Distinct()];

    private Expression Evaluate(Expression value) => value is Local or Length && values.TryGetValue(value, out Expression? known)
        ? known
        : ConstantFolding.Fold(value.WithOperands(Evaluate)) ?? value;
}
