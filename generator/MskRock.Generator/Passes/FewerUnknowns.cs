using MskRock.Generator.Ir;
using MskRock.Generator.Schemes;
using static MskRock.Generator.Schemes.Notation;

namespace MskRock.Generator.Passes;

/// <summary>
/// Inner stages are linear in the force, which saves work twice. A frozen force alone moves a component in a straight line. And where
/// reactions are fewer than their species, their extents take the stages, and the species follow.
/// </summary>
internal static class FewerUnknowns
{
    public static Recurrence Reduce(Recurrence inner)
    {
        // A kick follows no straight line, and the recurrence that is subtracted from a kicked one should round as that does.
        List<Reaction> reactions = inner.Row.Table == StageTable.Inner ? Reactions.Find(inner) : [];
        List<Unknown> extents =
            [.. reactions.Select((reaction, i) => new Unknown(role => Own(inner, $"Extent{i}{role}")) { Force = reaction.Rate })];
        ILookup<Unknown, (Unknown Extent, double Factor)> shares = reactions
            .SelectMany((reaction, i) => reaction.Changes.Select(change => (change.Unknown, Share: (extents[i], change.Factor))))
            .ToLookup(each => inner.Unknowns[each.Unknown], each => each.Share);
        Expression Moved(Unknown u, Expression start, Func<Unknown, Expression> amount) =>
            shares[u].Aggregate(start, (sum, share) => AddMultiple(sum, share.Factor, amount(share.Extent)));

        List<Unknown> species = [.. inner.Unknowns.Where(shares.Contains)];
        List<Unknown> straight = [.. inner.Unknowns.Where(u => u.Force.Is(0) && u.Kick.Is(0))];
        Expression Push(Unknown u) => u.Frozen.Is(0) ? Zero : u.Variable("Push");

        // The share of η by which a stage advances the time.
        Local tick = Own(inner, "Tick");
        return inner with
        {
            Preparation =
            [
                .. straight.Concat(species).Select(u => Define(u.Variable("Push"), Plan.Eta * u.Frozen)),
                .. species.Select(u => Define(u.Point, u.Origin)),
                Define(tick, Zero),
            ],
            Evaluation = [.. straight.Select(u => Define(u.Point, Fma(inner.Row["Time"], Push(u), u.Origin))), .. inner.Evaluation],
            Unknowns = [.. extents, .. inner.Unknowns.Except(species).Except(straight)],
            Following =
            [
                Set(tick, Fma(inner.Row["Momentum"], tick, inner.Row["Weight"])),
                .. species.Select(u => Set(u.Point, Moved(u, Fma(tick, Push(u), u.Point), extent => extent.Increment))),
            ],
            Results = inner.Results.Substitute(inner.Unknowns.Where(u => shares.Contains(u) || u.Force.Is(0))
                .ToDictionary(u => u.Rate, u => Moved(u, u.Frozen + u.Kick, extent => extent.Offset * Plan.PerEta))),
        };
    }

    private static Local Own(Recurrence inner, string role) => new(IrType.Real, inner.Name + role);
}
