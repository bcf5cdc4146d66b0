using MskRock.Generator.Analysis;
using MskRock.Generator.Ir;
using MskRock.Generator.Schemes;
using MskRock.Generator.Support;

namespace MskRock.Generator.Passes;

/// <summary>A method that takes a block of steps, in any number type.</summary>
/// <param name="Name">Its name in the kernel.</param>
/// <param name="Summary">What its comment says.</param>
/// <param name="Condition">The property of the plan that selects it, or null if it is the last choice.</param>
/// <param name="Outer">The table of its outer stages.</param>
/// <param name="Body">Its statements, of which none has a field left.</param>
/// <param name="Helpers">The methods that it calls, besides the terms.</param>
/// <param name="Work">The names of the plan's work vectors, in order.</param>
internal sealed record StepMethod(
    string Name, string Summary, string? Condition, StageTable Outer, EquatableArray<Statement> Body, List<Helper> Helpers,
    List<string> Work)
{
    /// <summary>The type of the plan that it gives its helpers.</summary>
    public string Plan { get; init; } = "StepPlan";

    /// <summary>Null unless it leaves its inner stages to the kernel's method for bindings.</summary>
    public BindingCalls? Bindings { get; init; }
}

/// <summary>Takes the scheme through the passes, once for each way in which a problem may be stepped.</summary>
internal sealed class StepCompiler
{
    private readonly ProblemAnalysis analysis;

    public StepCompiler(ProblemAnalysis analysis)
    {
        this.analysis = analysis;
        string singleRate = analysis.Diffusion is null ? "RKC" : "SK-ROCK", scheme = (analysis.IsMultirate ? "m" : "") + singleRate;
        StepScheme own = new(analysis, analysis.IsMultirate), single = new(analysis, multirate: false);
        SecondOrder = Compile("SecondOrder", "Steps of RKC2, with any noise as a frozen force.", "IsSecondOrder", single.SecondOrder());
        if (LiteralStages.Suit(analysis.Problem))
        {
            string summary = $"Steps of {scheme}, with the attribute's stages.";
            FirstOrder.Add(Compile("Declared", summary, "HasDeclaredStages", own.FirstOrder(), literal: true));
        }

        if (analysis.IsMultirate)
        {
            FirstOrder.Add(Compile("Multirate", $"Steps of {scheme}.", "IsMultirate", FirstOrderOf(own)));
        }

        FirstOrder.Add(Compile("SingleRate", $"Steps of {singleRate}.", null, FirstOrderOf(single)));
        Single = !analysis.HasSingleStep ? null
            : Compile("Single", $"One step of {scheme} in place, with stages from the bounds on the radii. It gives up if anything is in doubt.", null, FirstOrderOf(own), isSingle: true) with { Plan = "SingleStep" };
        IsPaired = TwoVectors.Suits(analysis, FirstOrder.Append(SecondOrder).Select(method => method.Body));
    }

    public StepMethod SecondOrder { get; }

    /// <summary>In the order in which their conditions are tried.</summary>
    public List<StepMethod> FirstOrder { get; } = [];

    /// <summary>The scalar kernel's step for a stepper. It takes inner stages even for a linear <c>Fast</c>, whose rates may keep changing.</summary>
    public StepMethod? Single { get; }

    /// <summary>Whether the vector kernels take two vectors of paths at once.</summary>
    public bool IsPaired { get; }

    // A call would cost a step on locals its registers. And without noise, a state may rest on an unstable equilibrium for as long as its
    // drift is exactly zero, which the bindings' rounding would not keep.
    private bool MayCallBindings => analysis is { InnerInLocals: true, AllInLocals: false, Diffusion: not null, LinearFast: null };

    private Statement[] FirstOrderOf(StepScheme scheme)
    {
        Statement[] step = scheme.FirstOrderInOneLoop();
        return StageFusion.Suits(step.OfType<StageLoop>().Single(), analysis) ? step : scheme.FirstOrder();
    }

    private StepMethod Compile(string name, string summary, string? condition, Statement[] step, bool literal = false, bool isSingle = false)
    {
        // A radius of zero asks for no stage after the first.
        bool hasOneStage = isSingle && analysis.Bounds[^1].IsZero;
        EquatableArray<Statement> body = KnownDamping.Simplify([.. step.Where(each => !hasOneStage || each is not StageLoop { Part: StagePart.Whole })], analysis);
        body = LocalPlacement.Place(body, analysis);
        BindingCalls? bindings = MayCallBindings && !literal ? BindingCalls.For(body) : null;
        body = bindings?.Apply(body) ?? body;
        body = ExpandInnerStages(body, isSingle ? null : analysis.LinearFast);

        List<string> work = [];
        var spans = new SpanPlacement(analysis, work, literal || isSingle ? name : "", name + "Stages");
        EquatableArray<Statement> placed = Finish(spans.Place(body), []);
        List<Helper> helpers = [.. spans.Helpers.Select(helper => helper with { Body = Finish(helper.Body, helper.Numbers) })];
        return new StepMethod(name + "Steps", summary, condition, step.OfType<StageLoop>().Single().Row.Table, placed, helpers, work) { Bindings = bindings };

        EquatableArray<Statement> Finish(EquatableArray<Statement> method, IEnumerable<Local> parameters)
        {
            // All lanes take the same declared stages.
            method = literal ? method.Rewrite(KernelFunctions.WithoutMasks, statement => statement) : method;
            method = FrozenValues.Hoist(DeadCode.Remove(method));
            method = literal ? method : SeldomGuards.Defer(method);
            method = literal || !analysis.AllInLocals ? method : Interleaving.MakeRoom(DeadCode.Remove(FirstStage.Peel(MergedFactors.Apply(method))));
            method = Hoisting.DeclareNamedValues(Copies.Remove(method), parameters);
            return literal ? new LiteralStages(analysis).Substitute(method) : method;
        }
    }

    private EquatableArray<Statement> ExpandInnerStages(EquatableArray<Statement> body, LinearFast? linear)
    {
        if (linear is not null && body.Flatten().OfType<Recurrence>().Any())
        {
            var closed = new ClosedForm(linear, analysis.Fast!.Touched!);
            return [.. closed.Preparation, .. body.Replace<Recurrence>(closed.Expand)];
        }

        var chains = new ShortChains(analysis);
        IEnumerable<Statement> ExpandInLocals(Recurrence inner) => chains.Expand(FewerUnknowns.Reduce(inner));
        return analysis.InnerInLocals
            ? Interleaving.Merge(body, ExpandInLocals).Replace<Recurrence>(ExpandInLocals)
            : body.Replace<Recurrence>(StepScheme.Expand);
    }
}
