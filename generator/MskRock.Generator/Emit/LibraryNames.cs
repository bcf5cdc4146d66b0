using System.Text.RegularExpressions;

namespace MskRock.Generator.Emit;

/// <summary>The library types that generated code names. It uses their short names, unless the user's code has taken them.</summary>
internal static class LibraryNames
{
    public static readonly IReadOnlyDictionary<string, string> Namespaces = new (string Namespace, string Names)[]
    {
        ("System", "Span ReadOnlySpan"),
        ("System.Numerics", "Vector"),
        ("System.Runtime.CompilerServices", "MethodImpl MethodImplOptions"),
        ("System.Runtime.InteropServices", "MemoryMarshal"),
        ("System.Runtime.Intrinsics", "Vector128 Vector512"),
        ("System.Threading", "CancellationToken"),
        ("MskRock", "AccuracyReport Ensemble NoiseDamping Solution SolverOptions StageCounts"),
        ("MskRock.CompilerServices",
            "Binding BindingTable BoundInputs ComponentRun DriftShape IJumpLanes IKernel JacobianPattern LaneCall LaneCalls LaneIntegers LaneJump LaneMath Lanes Pair ProblemShape SecondOrderStage "
            + "RowTerm RowTerms RowTrace Turns SingleStep Solver Stage StagePair StageRun StepContext StepEngine StepPlan"),
    }.SelectMany(group => group.Names.Split(' ').Select(name => (Name: name, group.Namespace))).ToDictionary(each => each.Name, each => each.Namespace);

    // Comments and strings match first, and are left alone. So are member names, which follow a dot or precede " =".
    private static readonly Regex Token = new(
        @"//.*|""(?:[^""\\\n]|\\.)*""|(?<![\w.:@])(?<name>" + string.Join("|", Namespaces.Keys) + @")\b(?! =)", RegexOptions.CultureInvariant);

    /// <summary>Qualifies the shadowed names, and returns the namespaces that the others need.</summary>
    public static (string Code, IEnumerable<string> Usings) Resolve(string code, IReadOnlyList<string> shadowed)
    {
        HashSet<string> usings = [];
        string resolved = Token.Replace(code, match =>
        {
            if (!match.Groups["name"].Success)
            {
                return match.Value;
            }

            if (shadowed.Contains(match.Value))
            {
                return $"global::{Namespaces[match.Value]}.{match.Value}";
            }

            usings.Add(Namespaces[match.Value]);
            return match.Value;
        });
        return (resolved, usings.OrderBy(name => !name.StartsWith("System", StringComparison.Ordinal)).ThenBy(name => name, StringComparer.Ordinal));
    }
}
