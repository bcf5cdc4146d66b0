using MskRock.Generator.Analysis;
using MskRock.Generator.Ir;
using MskRock.Generator.Networks.Description;
using MskRock.Generator.Networks.Equations;

namespace MskRock.Generator.Networks.Emit;

/// <summary>The fields that hold the parameters and what follows from them alone, which are computed once for each model object.</summary>
internal sealed class ConstantFields
{
    private readonly Dictionary<Expression, string> names = [];
    private readonly List<Expression> nodes = [];

    public ConstantFields(LangevinEquation equation)
    {
        Add(equation.Scaling.SystemSize, "systemSize");
        Add(equation.Scaling.NoiseScale, "noiseScale");
        Add(equation.Scaling.PopulationFloor, NarrowFeatures.PopulationFloor);
        foreach (Named parameter in equation.Parameters)
        {
            // The prefix keeps ids apart from keywords, and from the other members. J.k_a and J_k.a differ by their slots.
            string prefix = parameter.Name.Contains('.') ? $"p{((ModelParameter)parameter.Value).Slot}_" : "p_";
            Add(parameter.Value, prefix + MemberNames.Wanted(parameter.Name));
        }
    }

    public IReadOnlyList<Expression> Nodes => nodes;

    public string NameOf(Expression node) => names.TryGetValue(node, out string? name) ? name : Add(node, $"derived{nodes.Count}");

    public Expression Read(Expression node, string owner = "") => new Uniform(IrType.Real, owner + NameOf(node), []);

    /// <summary>Null for a node that is no field: a literal, or one that varies.</summary>
    public Expression? TryRead(Expression node, string owner = "") =>
        node.Varies || node.IsConstant() || node is Missing ? null : Read(node, owner);

    private string Add(Expression node, string name)
    {
        nodes.Add(node);
        Limit.Constants.Check(nodes.Count);
        return names[node] = name;
    }
}
