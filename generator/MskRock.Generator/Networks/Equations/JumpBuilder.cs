using MskRock.CompilerServices;
using MskRock.Generator.Algebra;
using MskRock.Generator.Ir;
using MskRock.Generator.Networks.Description;

namespace MskRock.Generator.Networks.Equations;

/// <summary>One direction of a reaction, with its rate under the <see cref="SignRule"/>.</summary>
/// <param name="Reaction">The reaction.</param>
/// <param name="Flux">The rate and the changes, in the model's units.</param>
/// <param name="Size">How many of those units make the one that the reaction counts in.</param>
internal sealed record Direction(Reaction Reaction, Flux Flux, double Size);

/// <summary>
/// Builds the jump process of a network, as docs/kinetics.md states it. A rate below zero runs its reaction backwards, as in the rate
/// equations, and no jump takes a population below zero.
/// </summary>
internal sealed class JumpBuilder
{
    // Fractions of molecules add up with rounding, so a jump may take this much more than there is.
    private const double Rounding = 1e-6;

    private readonly ExpressionGraph g;
    private readonly Premises premises;
    private readonly Scaling scaling;
    private readonly JumpLaws laws;
    private readonly List<JumpComponent> components = [];
    private readonly Dictionary<int, double> sizes = [];
    private readonly Dictionary<Expression, Expression> unclamped = [];

    private JumpBuilder(
        ExpressionGraph g, Premises premises, Scaling scaling, IReadOnlyList<Role> roles, IReadOnlyList<Direction> directions, bool hasEvents)
    {
        (this.g, this.premises, this.scaling, laws) = (g, premises, scaling, new JumpLaws(g, premises, roles, hasEvents));
        ILookup<int, (Direction Direction, Change Change)> changes =
            directions.SelectMany(each => each.Flux.Changes, (each, change) => (each, change)).ToLookup(use => use.change.Component.Slot);
        for (int i = 0; i < roles.Count; i++)
        {
            if (changes[i].FirstOrDefault(use => use.Change.Coefficient.Varies).Direction is { Reaction: var reaction })
            {
                throw ModelException.Unsupported(
                    reaction.Position, $"a stoichiometry of '{reaction.Id}' that changes during the run", "Make it constant, or use Langevin kinetics");
            }

            sizes[i] = changes[i].Select(use => use.Direction.Size).DefaultIfEmpty(1).First();
            IEnumerable<Expression> counts = changes[i].Select(use => Molecules(use.Direction, use.Change).Coefficient).Distinct();
            components.Add(roles[i] is Role.Held or Role.Ruled
                ? new(roles[i], g.One, g.False)
                : new(roles[i], g.Multiply(scaling.SystemSize, g.Constant(sizes[i])), g.All(counts, IsWhole)));
        }
    }

    public static JumpProcess Build(
        ExpressionGraph g, Premises premises, Scaling scaling, IReadOnlyList<Role> roles, IReadOnlyList<Direction> directions,
        IReadOnlyList<Flux> rules, IReadOnlyList<EventTerm> events)
    {
        var builder = new JumpBuilder(g, premises, scaling, roles, directions, events.Count > 0);
        List<JumpChannel> channels = [.. directions.Where(each => each.Flux.Changes.Count > 0).SelectMany(builder.Channels)];
        return new JumpProcess(
            builder.components,
            channels,
            [.. rules.Select(rule => rule with { Rate = builder.Unclamped(rule.Rate) })],
            [.. events.Select(each => each.Trigger).Where(trigger => trigger.IsNoisy).Distinct()],
            rules.Count == 0 && channels.All(each => each.Kind != RateKind.Drifting) && events.All(each => builder.laws.IsSteady(each.Trigger)));
    }

    private Expression IsWhole(Expression count) => g.Equal(count, count.IsConstant() ? g.Constant(Math.Round(count.Nominal)) : g.Call("Round", count));

    private Change Molecules(Direction direction, Change change) =>
        change with { Coefficient = g.Multiply(change.Coefficient, g.Constant(sizes[change.Component.Slot] / direction.Size)) };

    private IEnumerable<JumpChannel> Channels(Direction direction)
    {
        Expression rate = g.Multiply(Unclamped(direction.Flux.Rate), g.Constant(direction.Size));
        List<Change> changes = [.. direction.Flux.Changes.Select(change => Molecules(direction, change))];
        List<Change> undone = [.. changes.Select(change => change with { Coefficient = g.Negate(change.Coefficient) })];
        Flux[] fluxes = [new(direction.Flux.Label, laws.Above(rate), changes), new(direction.Flux.Label + ", if its rate is negative", laws.Below(rate), undone)];
        return fluxes.Where(flux => !flux.Rate.Is(0)).Select(flux => new JumpChannel(
            direction.Reaction.Id,
            flux with { Rate = g.Select(g.All(flux.Changes, change => HasEnough(flux.Rate, change)), flux.Rate, g.Zero) },
            !laws.IsSteady(flux.Rate) ? RateKind.Drifting : laws.IsRising(flux.Rate) ? RateKind.Rising : RateKind.Steady));
    }

    // The condition that a jump leaves a population at zero or more, unless the law sees to that.
    private Expression HasEnough(Expression rate, Change change)
    {
        JumpComponent component = components[change.Component.Slot];
        bool takesOne = change.Coefficient.Is(-1) && component.IsWhole.Is(1);
        bool isSafe = component.Role != Role.Population || change.Coefficient is RealConstant { Value: >= 0 }
            || (takesOne && laws.HasFactor(rate, change.Component));

        // Hybrid kinetics read a law at the average of a fast species, which may be a small part of a molecule.
        return isSafe ? g.True : g.Less(takesOne ? g.Zero : g.Divide(g.Subtract(g.Negate(change.Coefficient), g.Constant(Rounding)), component.Size), change.Component);
    }

    // The rule for negative populations has nothing to do where they keep to whole numbers. Its guards against 0/0 stay.
    private Expression Unclamped(Expression x) => !x.IsNoisy ? x : unclamped.Remember(x, () => x switch
    {
        Element => x,
        Call { Function: "Max" } when IsCounted(x[0]) && !x[1].Varies && premises.Holds(g.LessOrEqual(x[1], g.Zero)) => x[0],
        Binary { Operator: "<" } when IsCounted(x[0]) && x[1] == scaling.PopulationFloor => g.False,
        Binary { Operator: "&&" } => g.And(Unclamped(x[0]), Unclamped(x[1])),
        Binary { Operator: "||" } => g.Or(Unclamped(x[0]), Unclamped(x[1])),
        Conditional => g.Select(Unclamped(x[0]), Unclamped(x[1]), Unclamped(x[2])),
        _ => g.Make(x.WithOperands(Unclamped)),
    });

    private bool IsCounted(Expression x) => x is Element element && components[element.Slot] is { Role: Role.Population } known && known.IsWhole.Is(1);
}
