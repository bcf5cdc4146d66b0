using MskRock.Generator.Algebra;
using MskRock.Generator.Ir;
using MskRock.Generator.Networks.Description;

namespace MskRock.Generator.Networks.Equations;

/// <summary>An event in terms of the state.</summary>
/// <param name="Source">The event as the file has it.</param>
/// <param name="Trigger">Its condition.</param>
/// <param name="Level">Zero or more where the trigger holds.</param>
/// <param name="IsOnTimeAlone">Whether the trigger reads no component that moves between events.</param>
/// <param name="Delay">Zero if it has none.</param>
/// <param name="Priority">Zero if it has none.</param>
/// <param name="Resets">Its assignments.</param>
internal sealed record EventTerm(
    Event Source, Expression Trigger, Expression Level, bool IsOnTimeAlone, Expression Delay, Expression Priority, IReadOnlyList<Reset> Resets);

/// <summary>A component becomes Value × Size.</summary>
/// <param name="Component">The component.</param>
/// <param name="Value">The file's formula, which may be worked out at the trigger time.</param>
/// <param name="Size">For a concentration, its compartment just before the event fires, even if that event resizes it. Otherwise 1.</param>
internal sealed record Reset(Element Component, Expression Value, Expression Size);

/// <summary>Expands the formulas of events.</summary>
internal sealed class EventBuilder(ExpressionGraph g, SymbolTable symbols, ModelValues values, List<Remark> remarks)
{
    private readonly Dictionary<Expression, bool> drifting = [];

    public EventTerm Build(Event source)
    {
        Expression trigger = g.Truth(Expand(source.Trigger));
        bool isOnTimeAlone = !Drifts(trigger);

        // Where the state decides, the time only opens and closes a gate, at breakpoints.
        var levels = new TriggerLevels(g, isOnTimeAlone ? part => part.Reads(Inputs.Time) : Drifts);
        Expression level = levels.Of(trigger);
        if (!isOnTimeAlone && levels.HasFleetingTest)
        {
            remarks.Add(new Remark(NetworkDiagnostics.FleetingTrigger, source.Position, [source.Id]));
        }

        return new(source, trigger, level, isOnTimeAlone, Expand(source.Delay), Expand(source.Priority), [.. source.Assignments.Select(Reset)]);
    }

    private Expression Expand(Formula? formula) => formula is null ? g.Zero : Gaps.Refuse(values.Running(formula));

    private Reset Reset(EventAssignment assignment)
    {
        Quantity target = symbols.Quantities[assignment.Target.Id];
        Expression size = target.IsConcentration ? Gaps.Refuse(values.Size(target, Moment.Running)) : g.One;
        Expression value = Expand(assignment.Value);
        return new Reset(values.Component(target.Id), values.Unbounded.Contains(target.Id) ? Infinities.Store(g, value) : value, size);
    }

    private bool Drifts(Expression value) => value.Reads(Inputs.Element) && drifting.Remember(value, () =>
        value is Element component ? component.IsNoisy || values.Components[component.Slot].Rate is not null : value.Operands.Any(Drifts));
}
