using MskRock.Generator.Ir;
using MskRock.Generator.Model;

namespace MskRock.Generator.Analysis;

/// <summary>What the emitter needs to know of a problem's events.</summary>
internal static class EventAnalysis
{
    public static bool Vectorizes(Term part) => part.Body is { } body && new Uniformity(body).Obstacle is null;

    public static IEnumerable<Term> NotVectorized(Problem problem) => Parts(problem).Where(part => !Vectorizes(part));

    public static bool MayThrow(Problem problem) => Parts(problem).Any(part => part.Body is not { } body || Hazards.DependOnState(body));

    /// <summary>Whether its condition reads no component that a term moves, as in <c>t - x[2]</c> where only a handler sets x[2].</summary>
    public static bool IsOnTimeAlone(ProblemEvent source, ProblemAnalysis analysis)
    {
        if (source.IsOnTimeAlone || source.Condition.Body is not { } body)
        {
            return source.IsOnTimeAlone;
        }

        Func<string, string> whole = body.WholeArrays();
        return body.Nodes().OfType<Element>().Where(element => whole(element.Array) == Arrays.State).All(each => IsStill(each, analysis));
    }

    /// <summary>Whether it is a component that no term moves.</summary>
    public static bool IsStill(Element element, ProblemAnalysis analysis) => element is { Array: Arrays.State, Index: IntegerConstant }
        && (analysis.Problem.StillComponents.Contains(element.Slot)
            || analysis.Terms.All(term => term.Writes?.Contains(element.Slot) == false));

    private static IEnumerable<Term> Parts(Problem problem) => problem.Events.SelectMany(each => each.Parts());
}
