using MskRock.Generator.Networks.Description;
using MskRock.Generator.Support;

namespace MskRock.Generator.Networks.Sbml;

/// <summary>Reads events. Level 3 Version 2 lets any mathematics be left out, and then that part has no effect.</summary>
internal static class SbmlEvents
{
    /// <param name="model">The model.</param>
    /// <param name="otherIds">An event without an id is called _E0, _E1 and so on, but never by one of these.</param>
    public static EquatableArray<Event> Read(Tag model, IEnumerable<string> otherIds)
    {
        List<Tag> tags = [.. model.Items("listOfEvents")];
        HashSet<string?> taken = [.. otherIds, .. tags.Select(tag => tag["id"])];
        var free = new Queue<string>(
            Enumerable.Range(0, int.MaxValue).Select(number => $"_E{number}").Where(id => !taken.Contains(id)).Take(tags.Count));
        return tags.Select(tag => ReadEvent(tag, tag.Link("id")?.Id ?? free.Dequeue())).ToEquatable();
    }

    private static Event ReadEvent(Tag tag, string id)
    {
        Tag? trigger = tag.Child("trigger");
        return new Event(id, MathMlReader.Global.ReadMath(trigger) ?? new Number(0), ReadAssignments(tag).ToEquatable(), tag.Position)
        {
            Delay = MathMlReader.Global.ReadMath(tag.Child("delay")),
            Priority = MathMlReader.Global.ReadMath(tag.Child("priority")),
            TriggerHoldsBeforeStart = trigger?.Flag("initialValue") ?? true,
            IsPersistent = trigger?.Flag("persistent") ?? true,
            UsesValuesFromTriggerTime = tag.Flag("useValuesFromTriggerTime") ?? true,
        };
    }

    private static IEnumerable<EventAssignment> ReadAssignments(Tag owner)
    {
        foreach (Tag tag in owner.Items("listOfEventAssignments"))
        {
            if (MathMlReader.Global.ReadMath(tag) is { } value)
            {
                yield return new EventAssignment(new Reference(tag.Id("variable"), tag.Position), value);
            }
        }
    }
}
