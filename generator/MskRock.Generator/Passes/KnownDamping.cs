using MskRock.Generator.Analysis;
using MskRock.Generator.Ir;
using MskRock.Generator.Schemes;
using MskRock.Generator.Support;

namespace MskRock.Generator.Passes;

/// <summary>Drops the recurrences of the noise damping whose results are known.</summary>
internal static class KnownDamping
{
    public static EquatableArray<Statement> Simplify(IEnumerable<Statement> step, ProblemAnalysis analysis)
    {
        if (FastIgnoresNoise(analysis))
        {
            return step.Replace<Subroutine>(part => part.Name == Subroutine.DampNoise ? [] : [part])
                .Replace<Update>(update => update.Value is Call { Function: KernelFunctions.Limit } ? [] : [update]);
        }

        return step.Replace<Subroutine>(part =>
            part.Name == Subroutine.DampNoise && analysis is { InnerInLocals: true, Fast.LinearPart: { } linear }
                ? [part with { Body = Difference(part.Body, linear) }]
                : [part]);
    }

    // Fast then takes the same values with the noise as without, and the noise comes out as it went in.
    private static bool FastIgnoresNoise(ProblemAnalysis analysis) =>
        analysis is { Fast.Reads: { } reads, Diffusion.Writes: { } noisy } && !reads.Intersect(noisy).Any();

    // With Fast = A·x + b, the difference of the two recurrences is one recurrence of A·x from zero.
    private static EquatableArray<Statement> Difference(IEnumerable<Statement> damping, TermAnalysis linear) =>
        damping.Replace<Recurrence>(inner => inner is { Unknowns: [var u], Evaluation: [Evaluate fast] } && !(u.Frozen + u.Kick).Is(0)
            ? [inner with { Unknowns = [u with { Origin = Notation.Zero }], Evaluation = [fast with { Term = linear }] }]
            : []);
}
