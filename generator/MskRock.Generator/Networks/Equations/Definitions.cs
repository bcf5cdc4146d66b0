using MskRock.Generator.Ir;
using MskRock.Generator.Networks.Description;

namespace MskRock.Generator.Networks.Equations;

internal enum Moment
{
    /// <summary>At time 0, in terms of the parameters.</summary>
    Start,

    /// <summary>At any time, in terms of the state.</summary>
    Running,
}

/// <summary>Works out each definition once, in whatever order they are needed, and finds cycles among them.</summary>
internal sealed class Definitions
{
    private readonly Dictionary<(string, Moment), Expression?> known = [];
    private readonly List<(string Name, Moment Moment)> open = [];

    public Expression Resolve(string name, Moment moment, Position at, Func<Expression> define)
    {
        if (known.TryGetValue((name, moment), out Expression? value))
        {
            return value ?? throw Cycle([.. open.SkipWhile(entry => entry != (name, moment)).Select(entry => entry.Name)], at);
        }

        known[(name, moment)] = null;
        open.Add((name, moment));
        Limit.DefinitionDepth.Check(open.Count, at);
        known[(name, moment)] = value = define();
        open.RemoveAt(open.Count - 1);
        return value;
    }

    public static ModelException Cycle(List<string> names, Position at)
    {
        const int shown = 12;
        IEnumerable<string> path = names.Count > shown ? names.Take(shown).Append("…") : names;
        return new ModelException(NetworkDiagnostics.Cycle, at, string.Join(" → ", path.Append(names[0])));
    }
}
