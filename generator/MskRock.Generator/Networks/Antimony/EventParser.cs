using MskRock.Generator.Networks.Description;
using MskRock.Generator.Support;

namespace MskRock.Generator.Networks.Antimony;

/// <summary>Parses <c>at delay after trigger, priority = 1: x = 3, y = 4</c>, and <c>E.priority = 1</c>.</summary>
internal sealed class EventParser(Tokens tokens, FormulaParser formulas, Module module)
{
    public bool AtOption => Tokens.IsName(tokens.Current) && tokens[1].Text == "." && IsOption(tokens[2].Text);

    public void Parse(Reference? label, Position start)
    {
        tokens.Expect("at");
        Entry entry = module.AddEvent(label, start);
        Formula first = formulas.Parse();
        (Formula? delay, entry.Initial) = tokens.TryTake("after") ? (first, formulas.Parse()) : ((Formula?)null, first);
        entry.Event = entry.Event! with { Delay = delay, Position = start };
        while (tokens.TryTake(","))
        {
            ParseOption(entry);
        }

        tokens.Expect(":");
        entry.Event = entry.Event with { Assignments = ParseAssignments().ToEquatable() };
    }

    public void ParseOption()
    {
        Entry entry = module.Mention(tokens.TakeName(), Role.Event);
        tokens.Expect(".");
        ParseOption(entry);
    }

    private static bool IsOption(string name) => name is "priority" or "t0" or "persistent" or "fromTrigger";

    private void ParseOption(Entry entry)
    {
        Token option = IsOption(tokens.Current.Text) ? tokens.Take() : throw tokens.Expected("priority, t0, persistent or fromTrigger");
        tokens.Expect("=");
        Formula value = formulas.Parse();
        bool Flag() => value is Number { Value: 0 or 1 } number
            ? number.Value == 1
            : throw ModelException.Invalid(option.Position, $"'{option.Text}' must be true or false.");
        entry.Event = option.Text switch
        {
            "priority" => entry.Event! with { Priority = value },
            "t0" => entry.Event! with { TriggerHoldsBeforeStart = Flag() },
            "persistent" => entry.Event! with { IsPersistent = Flag() },
            _ => entry.Event! with { UsesValuesFromTriggerTime = Flag() },
        };
    }

    private IEnumerable<EventAssignment> ParseAssignments()
    {
        if (tokens.Current.Text == ";")
        {
            yield break;
        }

        do
        {
            tokens.SkipLineEnds();
            Variable target = tokens.TakeVariable();
            module.Mention(target);
            tokens.Expect("=");
            yield return new EventAssignment(target.Name, formulas.Parse());
        }
        while (tokens.TryTake(",") || tokens.TryTake(":"));
    }
}
