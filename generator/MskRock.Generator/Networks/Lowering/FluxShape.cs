using System.Text;
using MskRock.Generator.Ir;
using MskRock.Generator.Networks.Equations;

namespace MskRock.Generator.Networks.Lowering;

/// <summary>A flux apart from which species, parameters and increments it uses. Fluxes with one key can share a loop.</summary>
internal sealed class FluxShape
{
    private const int MostNodes = 64;

    private readonly Dictionary<Expression, int> numbers = [];
    private readonly StringBuilder key = new();
    private readonly bool literalsDiffer;

    /// <param name="flux">The flux.</param>
    /// <param name="literalsDiffer">Whether fluxes of one shape may also differ in their literal numbers.</param>
    public FluxShape(Flux flux, bool literalsDiffer = false)
    {
        (Flux, this.literalsDiffer) = (flux, literalsDiffer);
        Visit(flux.Rate);
        foreach (Change change in flux.Changes)
        {
            Visit(change.Component);
            Visit(change.Coefficient);
        }

        // A negated coefficient is read through its magnitude, which is no leaf of this shape.
        bool fits = numbers.Count <= MostNodes && flux.Changes.All(change => change.Coefficient is not Unary);
        Key = fits ? key.ToString() : null;
    }

    public Flux Flux { get; }

    /// <summary>Null if the flux must be written out.</summary>
    public string? Key { get; }

    /// <summary>What differs between the fluxes of a shape, in an order that they share.</summary>
    public List<Expression> Leaves { get; } = [];

    private void Visit(Expression node)
    {
        if (numbers.TryGetValue(node, out int number) || numbers.Count > MostNodes)
        {
            key.Append('#').Append(number).Append(' ');
            return;
        }

        numbers[node] = numbers.Count;
        if ((node.IsConstant() && !literalsDiffer) || node is Missing)
        {
            key.Append(BitConverter.DoubleToInt64Bits(node.Nominal)).Append(' ');
        }
        else if (!node.Varies || node is Element)
        {
            Leaves.Add(node);
            key.Append((node as Element)?.Array ?? "parameter").Append(' ');
        }
        else
        {
            string? name = (node as Binary)?.Operator ?? (node as Unary)?.Operator ?? (node as Call)?.Function;
            key.Append(node.GetType().Name).Append(name).Append(' ');
            node.Operands.ToList().ForEach(Visit);
        }
    }
}
