using MskRock.Generator.Ir;

namespace MskRock.Generator.Analysis;

/// <summary>
/// Decides whether a term that looks something up by the state or the time can still be vector code. Its integers are then held
/// for each lane, and each statement that uses them runs as scalar C#, for the lanes that reach it.
/// </summary>
internal static class Lookups
{
    /// <summary>The expression that rules this out, and why; or null.</summary>
    public static (Expression Cause, string Reason)? Obstacle(IReadOnlyList<Statement> body, Uniformity uniformity)
    {
        const string Depends = "depends on the state or the time";
        if (uniformity.PartialThrow is { } exception)
        {
            return (exception, $"whether it throws {Depends}");
        }

        // Lanes hold a float as a double, which scalar C# would not round.
        if (body.Nodes().LastOrDefault(node => node.Type == IrType.Single && node is not Local && uniformity.Varies(node)) is { } single)
        {
            return (single, $"this 'float' {Depends}, and so does an integer or a call in the same method");
        }

        foreach (Statement statement in body.Flatten())
        {
            Expression? varying = statement.Operands().FirstOrDefault(uniformity.Varies);
            string? what = statement switch
            {
                Throw when varying is not null => "its exception",
                DeclareSlice when varying is not null => "the range of a slice",
                Store store when uniformity.Varies(store.Index) => "the index that it writes to",
                _ when statement.Target() is { Type.Name: not ("double" or "bool" or "int") } local && uniformity.Varies(local) =>
                    $"a variable of type '{local.Type.Name.Replace("global::", "")}'",
                _ => null,
            };
            if (what is not null)
            {
                return (varying ?? statement.Operands()[0], $"{what} {Depends}");
            }
        }

        return null;
    }
}
