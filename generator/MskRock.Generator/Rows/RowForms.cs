using MskRock.Generator.Ir;
using MskRock.Generator.Model;

namespace MskRock.Generator.Rows;

/// <summary>The terms of a problem that the runtime is to take by rows: every drift, and the diffusion if it can.</summary>
internal sealed record RowForms(List<(string Name, RowForm Form)> Terms)
{
    public static RowForms? Of(Problem problem)
    {
        List<(string Name, RowForm? Form)> all = [.. Candidates(problem).Select(each => (each.Name, each.Term.Body is { } body ? RowForm.Of(body) : null))];
        return all.Count > 0 && all.All(each => each.Form is { Obstacle: null } || each.Name == "Diffusion")
            ? new([.. all.Where(each => each.Form is { Obstacle: null }).Select(each => (each.Name, each.Form!))])
            : null;
    }

    /// <summary>The terms of a problem that loops over a state which may be long, or is to be split; else none.</summary>
    public static List<(string Name, Term Term)> Candidates(Problem problem)
    {
        (string Name, Term? Term)[] named = [("Fast", problem.Fast), ("Slow", problem.Slow), ("Diffusion", problem.Diffusion)];
        List<(string Name, Term Term)> terms = [.. named.Where(each => each.Term is not null).Select(each => (each.Name, each.Term!))];
        bool loops = terms.Any(each => each.Term is { Method: not null, Body: { } body } && body.Flatten().Any(statement => statement is While && statement.Stores()));
        return loops && !problem.ChangesSharedState && (problem.MaySplit || problem.Dimension.Constant is null || problem.IsLong) ? terms : [];
    }
}
