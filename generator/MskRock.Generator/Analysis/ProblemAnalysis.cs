using MskRock.Generator.Ir;
using MskRock.Generator.Model;

namespace MskRock.Generator.Analysis;

/// <summary>Decides where a problem's numbers live during a step: in locals, or in arrays.</summary>
internal sealed class ProblemAnalysis
{
    private const int MostLocalComponents = 6, MostLocalFastComponents = 32;

    // Each zero takes a line of its own.
    private const int MostOverwritten = 128;

    public ProblemAnalysis(Problem problem)
    {
        Problem = problem;
        Fast = Analyze("Fast", problem.Fast);
        Slow = Analyze("Slow", problem.Slow);
        Diffusion = Analyze("Diffusion", problem.Diffusion);
        Terms = [.. new[] { Fast, Slow, Diffusion }.OfType<TermAnalysis>()];
        LinearFast = IsMultirate && InnerInLocals ? LinearFast.Of(Fast!) : null;

        // A stepper goes by bounds only if each drift has one.
        (TermAnalysis? Term, UserMethod? Declared)[] drifts = [(Fast, problem.FastSpectralRadius), (Slow, problem.SlowSpectralRadius)];
        List<DriftBound?> bounds = [.. drifts.Where(each => each.Term is not null).Select(each => DriftBound.Of(each.Term!, each.Declared, Moves))];
        Bounds = bounds.Contains(null) ? [] : [.. bounds.OfType<DriftBound>()];
        Jacobian = DriftJacobian.Of(problem.Dimension.Constant, [.. Terms.Where(term => term != Diffusion)]);

        TermAnalysis? Analyze(string name, Term? term) => term is null ? null : new TermAnalysis(name, term, problem);
    }

    public Problem Problem { get; }

    public TermAnalysis? Fast { get; }

    public TermAnalysis? Slow { get; }

    public TermAnalysis? Diffusion { get; }

    public IReadOnlyList<TermAnalysis> Terms { get; }

    /// <summary>Null unless the inner stages are taken in closed form.</summary>
    public LinearFast? LinearFast { get; }

    public DriftJacobian? Jacobian { get; }

    /// <summary>A bound for each drift, the fast one first; or none.</summary>
    public List<DriftBound> Bounds { get; }

    /// <summary>
    /// Whether a stepper's step is so cheap that it pays to have a method of its own. That runs before its arguments are known to be
    /// finite, so it must call nothing that could mind. It does not look ahead in time for the radius of <c>Fast</c>.
    /// </summary>
    public bool HasSingleStep => Bounds.Count > 0 && Problem is { Dimension.Constant: <= MostLocalFastComponents, Stages: 0, ChangesSharedState: false }
        && (IsMultirate ? InnerInLocals && Bounds[0] is not { Term.UsesTime: true, Inputs: BoundInputs.Motion } : AllInLocals)
        && !NoiseAddsDrift && !Terms.Any(term => term.IsWatched);

    /// <summary>Whether the vector kernels have that step too. A linear <c>Fast</c> has its matrices there.</summary>
    public bool HasSharedStep => HasSingleStep && Vectorizes && AllInLocals && LinearFast is null
        && Bounds.TrueForAll(bound => bound.Derived is not null) && Bounds.Exists(bound => bound.Inputs != BoundInputs.Parameters);

    public bool IsMultirate => Fast is not null && Slow is not null;

    /// <summary>Whether there are vector kernels. A method that changes shared memory sees one path at a time.</summary>
    public bool Vectorizes => !Problem.ChangesSharedState && Terms.All(term => term.Vectorizes || term.IsCalled)
        && EventAnalysis.NotVectorized(Problem).All(part => part.Method is not null);

    /// <summary>Whether the kernels need the runtime's <c>LaneCalls</c>.</summary>
    public bool HasCalls => Terms.Any(term => term.IsWatched) || (Vectorizes && EventAnalysis.NotVectorized(Problem).Any());

    /// <summary>The noise is Stratonovich's, and may depend on a component that it moves. Otherwise the two readings agree.</summary>
    public bool NoiseAddsDrift => Problem.IsStratonovich && Diffusion is not null
        && (Diffusion is not { Reads: { } reads, Writes: { } writes } || reads.Intersect(writes).Any());

    /// <summary>A diagonal diffusion reads and writes at one index only, as a loop over components does.</summary>
    public bool NoiseIsPointwise => Problem.NoiseDimension is null && Diffusion?.Body is { } body
        && body.Flatten().All(statement => statement is not (DeclareSlice or DeclareArray))
        && body.Nodes().OfType<Element>().Select(element => element.Index)
            .Concat(body.Flatten().OfType<Store>().Select(store => store.Index)).Distinct().Count() == 1;

    /// <summary>The inner stages run on locals, with <c>Fast</c> pasted in. A long state's must round as those by rows do.</summary>
    public bool InnerInLocals => Fast is { Inlined: not null, Touched.Length: <= MostLocalFastComponents } && !Problem.IsLong;

    /// <summary>The whole step runs on locals, with every term pasted in.</summary>
    public bool AllInLocals => Problem.Dimension.Constant <= MostLocalComponents && Terms.All(term => term.Inlined is not null);

    /// <summary>Whether a term's method sets every component of its output, so that nothing need clear it first.</summary>
    public bool Overwrites(TermAnalysis term) => term.Unrolled is not null && term != Fast && Problem.Dimension.Constant <= MostOverwritten;

    /// <summary>Whether any term may change a component.</summary>
    public bool Moves(int component) => Terms.Any(term => term.Writes?.Contains(component) != false);

    public bool IsNoisy(int component) => Diffusion is not null && Diffusion.Writes?.Contains(component) != false;

    /// <summary>Whether the term is a general diffusion, which multiplies the increments itself.</summary>
    public bool TakesIncrements(TermAnalysis term) => term == Diffusion && Problem.NoiseDimension is not null;
}
