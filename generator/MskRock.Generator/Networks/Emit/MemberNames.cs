using MskRock.Generator.Emit;
using MskRock.Generator.Networks.Equations;
using MskRock.Generator.Support;

namespace MskRock.Generator.Networks.Emit;

/// <summary>Names the parameters' properties. An id that is taken gets underscores at its end.</summary>
internal static class MemberNames
{
    /// <summary>What a network's type gains, besides its parameters and the members of every problem.</summary>
    public static readonly string[] Generated =
        ["Species", "InitialState", "SystemSize", "FastReactions", "Evaluate", "MskRockValues", "MskRockCurrent", "mskRockValues"];

    /// <summary>What <see cref="object"/> and records declare, and names that would change the meaning of generated code.</summary>
    private static readonly string[] Reserved =
    [
        "Equals", "GetHashCode", "GetType", "ToString", "MemberwiseClone", "ReferenceEquals", "Finalize", "Clone",
        "Deconstruct", "EqualityContract", "PrintMembers", "op_Equality", "op_Inequality", "_", "nameof", "var",
    ];

    /// <summary>The property of a parameter, unless that name is taken. A kinetic law's own J.k is J_k.</summary>
    public static string Wanted(string id) => id.Replace('.', '_');

    /// <summary>By id. The global parameters choose first, so that a law's own never takes a name from one.</summary>
    public static Dictionary<string, string> Assign(LangevinEquation equation, IEnumerable<string> usersMembers)
    {
        HashSet<string> taken = [.. Generated, .. ProblemEmitter.MemberNames, .. Reserved, .. usersMembers];
        List<string> ids = [.. equation.Parameters.Select(parameter => parameter.Name)];
        Dictionary<string, string> names = [];
        Assign([.. ids.Take(ids.Count - equation.Locals)], taken, names);
        Assign([.. ids.Skip(ids.Count - equation.Locals)], taken, names);
        return names;
    }

    /// <summary>The user's members that may change what <see cref="Assign(LangevinEquation, IEnumerable{string})"/> gives.</summary>
    public static EquatableArray<string> InTheWay(LangevinEquation equation, IEnumerable<string> usersMembers)
    {
        static string Stem(string name) => (IsAccessor(name) ? Stem(name.Substring(4)) : name).Trim('_');
        HashSet<string> stems = [.. equation.Parameters.Select(parameter => Stem(Wanted(parameter.Name)))];
        return usersMembers.Where(member => stems.Contains(Stem(member))).ToEquatable();
    }

    private static void Assign(List<string> ids, HashSet<string> taken, Dictionary<string, string> names)
    {
        HashSet<string> wanted = [.. ids.Select(Wanted)];

        // A property X also takes the names get_X and set_X.
        bool IsFree(string name) =>
            !taken.Contains(name) && !taken.Contains("get_" + name) && !taken.Contains("set_" + name)
            && !(IsAccessor(name) && (taken.Contains(name.Substring(4)) || wanted.Contains(name.Substring(4))));

        foreach (string id in ids)
        {
            string name = (id.StartsWith("MskRock", StringComparison.OrdinalIgnoreCase) ? "_" : "") + Wanted(id);
            while (!IsFree(name) || (name != Wanted(id) && wanted.Contains(name)))
            {
                name += "_";
            }

            taken.Add(names[id] = name);
        }
    }

    private static bool IsAccessor(string name) =>
        name.StartsWith("get_", StringComparison.Ordinal) || name.StartsWith("set_", StringComparison.Ordinal);
}
