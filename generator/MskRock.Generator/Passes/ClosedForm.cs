using MskRock.Generator.Analysis;
using MskRock.Generator.Ir;
using MskRock.Generator.Schemes;
using static MskRock.Generator.Schemes.Notation;

namespace MskRock.Generator.Passes;

/// <summary>Replaces the inner stages of a linear <c>Fast</c> by one of the plan's matrices times the rate at their start.</summary>
internal sealed class ClosedForm(LinearFast linear, int[] components)
{
    /// <summary>The span that holds the entries of Φ and then those of Ψ.</summary>
    public const string Matrices = "matrices";

    /// <summary>What a block of steps must do first.</summary>
    public Statement[] Preparation =>
    [
        new Comment("Fast is linear, so its inner stages are matrices. This is its Jacobian, without the rows of conserved sums."),
        new Invoke("plan.PrepareMatrices",
        [
            new Uniform(IrType.Argument, "h", []),
            new Uniform(IrType.Argument, $"[{string.Join(", ", linear.Slopes.Select((_, i) => $"{{{i}}}"))}]", [.. linear.Slopes]),
        ]),
    ];

    public IEnumerable<Statement> Expand(Recurrence inner)
    {
        Unknown Of(int component) => inner.Unknowns[Array.IndexOf(components, component)];
        Expression Given(int i) => Of(i).Frozen + Of(i).Kick;

        // The damping of noise starts at zero, where the linear part is zero.
        bool hasForce = inner.Unknowns.Any(u => !u.Origin.Is(0));
        List<Statement> body = hasForce ? [.. inner.Unknowns.Select(u => Define(u.Point, u.Origin)), .. inner.Evaluation] : [];
        Expression Keep(int i, string role, Expression value)
        {
            body.AddRange(value.Is(0) ? [] : [Define(Of(i).Variable(role), value)]);
            return value.Is(0) ? Zero : Of(i).Variable(role);
        }

        Dictionary<int, Expression> starts = components.ToDictionary(i => i, i => Keep(i, "Start",
            linear.Shares.TryGetValue(i, out Share[]? shares)
                ? shares.Aggregate(Given(i), (sum, share) => AddMultiple(sum, -share.Factor, Given(share.Component)))
                : (hasForce ? Of(i).Force : Zero) + Given(i)));
        int first = inner.Row.Table == StageTable.Half ? linear.Slopes.Length : 0;
        Element Entry(int row, int column) => new(Matrices, new IntegerConstant(first + (row * linear.Columns.Length) + column));
        Dictionary<int, Expression> means = [];
        foreach ((int i, int row) in linear.Rows.Select((i, row) => (i, row)))
        {
            // What Fast itself gives is ready last.
            means[i] = Keep(i, "Mean",
                linear.Pattern(row).Reverse().Aggregate(Zero, (sum, at) => Fma(Entry(row, at), starts[linear.Columns[at]], sum)));
        }

        foreach (int i in components.Except(linear.Rows))
        {
            means[i] = linear.Shares[i].Aggregate(starts[i], (sum, share) => AddMultiple(sum, share.Factor, means[share.Component]));
        }

        return [.. body, .. inner.Results.Substitute(components.ToDictionary(i => Of(i).Rate, i => means[i]))];
    }
}
