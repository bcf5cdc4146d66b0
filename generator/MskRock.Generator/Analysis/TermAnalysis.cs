using MskRock.Generator.Ir;
using MskRock.Generator.Model;
using MskRock.Generator.Support;

namespace MskRock.Generator.Analysis;

/// <summary>What the emitter can do with one drift or diffusion.</summary>
internal sealed class TermAnalysis
{
    // Beyond these the JIT stops inlining property reads and keeping locals in registers.
    private const int MostLocals = 200, MostNodes = 3000, MostInlinedNodes = 500;

    public TermAnalysis(string name, Term term, Problem problem)
    {
        (Name, Method, Body, Outline) = (name, term.Method, term.Body, term.Sketch);
        TakesTime = Method?.TakesTime ?? Body!.Value.Nodes().Any(node => node is Time);
        if (Body is not { } body)
        {
            (UsesTime, IsRestricted, MayThrow, MayHaveNarrowFeatures) = (Method is { TakesTime: true }, true, true, true);
            IsCalled = IsWatched = !problem.ChangesSharedState;
            return;
        }

        EquatableArray<Statement>? unrolled = problem.Dimension.Constant is int dimension
            ? Unroller.Unroll(body, dimension, problem.NoiseDimension?.Constant)
            : null;
        EquatableArray<Statement> best = Outline = unrolled ?? body;
        List<Expression> nodes = [.. best.Nodes()];
        UsesTime = nodes.Any(node => node is Time);
        MayHaveNarrowFeatures = NarrowFeatures.MayBeIn(nodes);
        Operations = unrolled is null ? null : nodes.Sum(Arithmetic.CostOf);

        // Another method may change a field that this one takes for a constant.
        HasConstantJacobian = !problem.ChangesSharedState && Linearity.HasConstantJacobian(best);

        // A reaction network guards its own roots.
        IsRestricted = Method is not null && Domain.IsRestricted(best);
        MayThrow = Hazards.DependOnState(best);
        IndicesAreSafe = unrolled is not null && Method is null;
        (Reads, Writes) = (Indices(best, Arrays.State), Indices(best, Arrays.Output));
        bool isSmall = unrolled is not null && nodes.Count <= MostNodes && best.Flatten().OfType<Declare>().Count() <= MostLocals;
        EquatableArray<Statement> printed = isSmall ? best : body;
        var uniformity = new Uniformity(printed);
        Vectorizes = !problem.ChangesSharedState && (uniformity.Obstacle is null || Lookups.Obstacle(printed, uniformity) is null);
        IsCalled = !problem.ChangesSharedState && !Vectorizes && Method is not null;
        IsWatched = IsCalled || (Vectorizes && (MayThrow || uniformity.Obstacle is not null));

        // Scalar code must call what lanes call, to give the same bits.
        if (isSmall && !IsCalled)
        {
            Unrolled = Scheduler.Schedule(best);

            // Hoisting would evaluate what a throw is there to prevent.
            bool throws = best.Flatten().OfType<Throw>().Any();
            Inlined = nodes.Count <= MostInlinedNodes && !throws && !IsWatched ? new InlinedTerm(best, name.ToLowerInvariant()) : null;
            if (name == "Fast" && Inlined is not null && HasConstantJacobian && LinearParts.Of(best) is { } linear)
            {
                LinearPart = new TermAnalysis("Linear", new Term(null, linear), problem) is { Inlined: not null } part ? part : null;
            }
        }
    }

    /// <summary>Fast, Slow or Diffusion.</summary>
    public string Name { get; }

    public UserMethod? Method { get; }

    public EquatableArray<Statement>? Body { get; }

    /// <summary>The plainest form of the body that there is, or its sketch.</summary>
    public EquatableArray<Statement> Outline { get; }

    /// <summary>The body as straight-line code, where that is possible and small.</summary>
    public EquatableArray<Statement>? Unrolled { get; }

    /// <summary>The body ready for pasting into a loop, where it is smaller still.</summary>
    public InlinedTerm? Inlined { get; }

    /// <summary>For a pasted <c>Fast</c> of the form A·x + b(t), the term A·x.</summary>
    public TermAnalysis? LinearPart { get; }

    /// <summary>Whether its body is printed as vector code.</summary>
    public bool Vectorizes { get; }

    /// <summary>Whether the vector kernels call the user's method for each lane instead.</summary>
    public bool IsCalled { get; }

    /// <summary>Whether its calls follow the runtime's <c>LaneCalls</c>, and so are never pasted into a step.</summary>
    public bool IsWatched { get; }

    /// <summary>The arithmetic in one evaluation, in multiplications; null if its loops have no known length.</summary>
    public int? Operations { get; }

    /// <summary>Whether its method in a kernel has the time as a parameter.</summary>
    public bool TakesTime { get; }

    /// <summary>Whether it may throw at some states and not at others.</summary>
    public bool MayThrow { get; }

    public bool UsesTime { get; }

    /// <summary>Whether it may compute in less than double precision.</summary>
    public bool MayRound => Body is not { } body || body.Nodes().Any(node => node.Type.Name is "float" or "decimal");

    /// <inheritdoc cref="NarrowFeatures"/>
    public bool MayHaveNarrowFeatures { get; }

    /// <summary>Whether it may be NaN at a finite state.</summary>
    public bool IsRestricted { get; }

    public bool HasConstantJacobian { get; }

    /// <summary>Whether every constant index in <see cref="Body"/> is known to be in range.</summary>
    public bool IndicesAreSafe { get; }

    /// <summary>The components of the state that are read, or null if they are known only at run time.</summary>
    public int[]? Reads { get; }

    public int[]? Writes { get; }

    public int[]? Touched => Reads is null || Writes is null ? null : [.. Reads.Union(Writes).OrderBy(i => i)];

    // An output that is only read counts too, since it must be zero.
    private static int[]? Indices(EquatableArray<Statement> body, string array)
    {
        List<Expression> all =
        [
            .. body.Nodes().OfType<Element>().Where(element => element.Array == array).Select(element => element.Index),
            .. body.Flatten().OfType<Store>().Where(store => store.Array == array).Select(store => store.Index),
        ];
        bool isSliced = body.Flatten().OfType<DeclareSlice>().Any(slice => slice.Source == array);
        return !isSliced && all.All(index => index is IntegerConstant { Value: >= 0 })
            ? [.. all.Cast<IntegerConstant>().Select(index => index.Value).Distinct().OrderBy(i => i)]
            : null;
    }
}
