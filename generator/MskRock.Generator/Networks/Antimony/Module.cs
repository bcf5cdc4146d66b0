using MskRock.Generator.Networks.Description;

namespace MskRock.Generator.Networks.Antimony;

/// <summary>What the statements of one <c>model … end</c> say, or those outside any.</summary>
internal sealed class Module(Module? outside)
{
    /// <summary>The compartment of every species that is in no other.</summary>
    public const string DefaultCompartment = "default_compartment";

    private readonly Dictionary<string, Entry> byName = [];
    private int unnamedReactions;
    private int unnamedEvents;

    /// <summary>In the order of their first mention.</summary>
    public List<Entry> Entries { get; } = [];

    /// <summary>In the order of their definitions.</summary>
    public List<Entry> Reactions { get; } = [];

    /// <summary>Reactions and interactions, which pass their compartment on to their species.</summary>
    public List<Entry> Groups { get; } = [];

    /// <summary>The names that have a <c>$</c> in the model's heading.</summary>
    public HashSet<string> ConstantArguments { get; } = [];

    /// <summary>What <c>A is "Name"</c> calls each id. Such a statement declares nothing.</summary>
    public Dictionary<string, string> Names { get; } = [];

    public UnitDefinitions Units { get; } = new(outside?.Units);

    public Reference? ConversionFactor { get; set; }

    public List<Position> Constraints { get; } = [];

    public List<Remark> Remarks { get; } = [];

    public Position? FirstMention => Entries.FirstOrDefault()?.Name.Position;

    public Entry? Find(string id) => byName.TryGetValue(id, out Entry? entry) ? entry : null;

    public void Name(string id, Token text) => Names[id] = text.Text.Trim(text.Text[0]).Replace("&quot;", "\"");

    public Entry Mention(Reference name, Role? role = null)
    {
        if (!byName.TryGetValue(name.Id, out Entry? entry))
        {
            Limit.Quantities.Check(Entries.Count - Reactions.Count, name.Position);
            Entries.Add(byName[name.Id] = entry = new Entry(name) { IsConstant = ConstantArguments.Contains(name.Id) });
            if (name.Id == DefaultCompartment)
            {
                entry.Become(Role.Compartment, name.Position);
            }
        }

        entry.Become(role ?? Role.Formula, name.Position);
        return entry;
    }

    public Entry Mention(Variable variable, Role? role = null)
    {
        Entry entry = Mention(variable.Name, role);
        entry.IsConstant |= variable.IsConstant;
        return entry;
    }

    public Entry AddReaction(Reference? name, Position at)
    {
        Limit.Reactions.Check(Reactions.Count + 1, at);
        Entry entry = Define(name ?? FreeName("_J", ref unnamedReactions, at), Role.Reaction, at);
        Reactions.Add(entry);
        Groups.Add(entry);
        return entry;
    }

    public Entry AddEvent(Reference? name, Position at) => Define(name ?? FreeName("_E", ref unnamedEvents, at), Role.Event, at);

    /// <summary>Reactions without a name are called _J0, _J1 and so on, and events _E0, as libAntimony calls them.</summary>
    private Reference FreeName(string prefix, ref int count, Position at)
    {
        while (byName.ContainsKey($"{prefix}{count}"))
        {
            count++;
        }

        return new Reference($"{prefix}{count}", at);
    }

    private Entry Define(Reference name, Role role, Position at)
    {
        Entry entry = Mention(name, role);
        if (entry.IsDefined)
        {
            throw ModelException.Invalid(
                at, $"There is {Entry.Describe(role)} '{name.Id}' already, on line {entry.Name.Position.Line}. Rename one.");
        }

        (entry.Name, entry.IsDefined) = (name, true);
        return entry;
    }
}
