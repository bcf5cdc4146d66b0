using MskRock.Generator.Analysis;
using MskRock.Generator.Ir;
using static MskRock.Generator.Schemes.Notation;

namespace MskRock.Generator.Schemes;

/// <summary>
/// One step, as statements on whole vectors. Sections and symbols are those of Abdulle and Rosilho de Souza (2022).
/// Without inner stages mSK-ROCK is SK-ROCK, and without a diffusion those are mRKC and RKC.
/// </summary>
internal sealed class StepScheme(ProblemAnalysis problem, bool multirate)
{
    private static readonly Field X = Field.Start, K = Field.End, G = Field.Noise;

    // The first increment takes over its memory.
    private static readonly Field Damped = new("damped", span: "delta");

    /// <summary>The noise that enters the step.</summary>
    private Expression Q => problem.Diffusion is null ? Zero : multirate || !C.Is(0) ? Damped : G;

    /// <summary>What Stratonovich noise adds to the slow drift. As a frozen force it shifts the mean of a stiff component too.</summary>
    private Expression C => problem.NoiseAddsDrift ? Field.NoiseDrift : Zero;

    /// <summary>The stages K_j of mSK-ROCK, section 3.2.</summary>
    public Statement[] FirstOrder()
    {
        Row first = Row.First(StageTable.Outer);
        Field delta = new("delta"), shifted = Q.Is(0) ? X : K;
        return
        [
            .. Noise(),
            new Comment("The first stage looks at x + ν₁·noise, and takes the noise as the increment before it."),
            Set(shifted, Fma(Plan.OuterShift, Q, X)),
            .. Force(first, shifted, out Expression force),
            Set(delta, Increment(first, Plan.Tau, force, Q)),
            Set(K, X + delta),
            new StageLoop(Row.Later(StageTable.Outer), [.. LaterStage(delta)]),
            new Output(K),
        ];
    }

    /// <summary>
    /// The same, with the first stage in the loop of the others, so that the drift is written out only once. The increments are divided by
    /// the product of the momenta so far, which saves multiplying each by the next.
    /// </summary>
    public Statement[] FirstOrderInOneLoop()
    {
        (Row stage, Field delta, Local carried) = (Row.Later(StageTable.Outer), new("delta"), Plan.Carried);
        Local push = new(IrType.Real, "push");
        Statement restore = new If(Plan.IsFirstStage, [new Comment("The first increment counts from x itself."), Set(K, Fma(carried, delta, X))], []);
        return
        [
            .. Noise(),
            new Comment("The first stage looks at x + ν₁·noise, and takes the noise as the increment before it."),
            Set(K, Fma(Plan.OuterShift, Q, X)),
            Set(delta, Q == Damped ? delta : Q),
            new StageLoop(stage,
            [
                Set(carried, carried * stage["Momentum"]),
                Define(push, stage.IfLive(new Binary(IrType.Real, "/", stage.WeightOver(Plan.Tau), carried), Zero)),
                .. Force(stage, K, out Expression force),
                Set(delta, stage.IfLive(Fma(push, force, delta), Zero)),
                Set(K, Fma(carried, delta, K)),
                .. Q.Is(0) ? [] : new[] { restore },
            ], StagePart.Numbered),
            new Output(K),
        ];
    }

    /// <summary>RKC2 of Sommeijer, Shampine and Verwer (1997), on the offsets K_j − x, with Q/τ as a frozen force.</summary>
    public Statement[] SecondOrder()
    {
        (Row first, Row stage) = (Row.First(StageTable.SecondOrder), Row.Later(StageTable.SecondOrder));
        Field euler = new("euler"), offset = new("offset"), older = new("older"), newer = new("newer", Extent.OnePass);
        return
        [
            .. Noise(),
            new Comment("The first stage is a fraction of Euler's step, which the later ones use again."),
            .. Force(first, X, out Expression force),
            Set(euler, Fma(Plan.Tau, force, Q)),
            Set(older, Zero),
            Set(offset, first["Weight"] * euler),
            Set(K, X + offset),
            new StageLoop(stage,
            [
                .. Force(stage, K, out force),
                Set(newer, Fma(stage["FirstWeight"], euler, Fma(stage["Last"], offset, stage["BeforeLast"] * older))),
                Set(newer, Fma(stage["Weight"], Fma(Plan.Tau, force, Q), newer)),
                Set(older, offset),
                Set(offset, stage.IfLive(newer, offset)),
                Set(K, X + offset),
            ]),
            new Output(K),
        ];
    }

    /// <summary>The inner stages u_j, v_j and v̄_j, written out for whatever unknowns the passes have left.</summary>
    public static Statement[] Expand(Recurrence inner) =>
    [
        .. inner.Preparation,
        .. inner.Unknowns.SelectMany(u => (Statement[])
        [
            Define(u.Increment, Plan.ThetaEta * u.Kick),
            Define(u.Offset, Zero),
            Define(u.Point, u.Kick.Is(0) ? u.Origin : Fma(Plan.InnerShift, u.Increment, u.Origin)),
        ]),
        new StageLoop(inner.Row,
        [
            .. inner.Evaluation,
            .. inner.Unknowns.Select(u => Define(u.Fast, u.Force)),
            .. inner.Unknowns.SelectMany(u => (Statement[])
            [
                Set(u.Increment, Increment(inner.Row, Plan.Eta, (u.Force.Is(0) ? Zero : u.Fast) + u.Frozen, u.Increment)),
                Set(u.Offset, u.Offset + u.Increment),
                Set(u.Point, u.Origin + u.Offset),
            ]),
            .. inner.Following,
        ]),
        .. inner.Results.Substitute(inner.Unknowns.ToDictionary(u => u.Rate, u => u.Offset * Plan.PerEta)),
    ];

    /// <summary>
    /// K_j − K_(j−1) = −κ_j·(K_(j−1) − K_(j−2)) + μ_j·τ·f, which is the paper's recurrence since ν_j + κ_j = 1.
    /// Carrying the increments keeps steady states and conserved sums.
    /// </summary>
    private static Expression Increment(Row row, Expression length, Expression force, Expression before) =>
        row.IfLive(Fma(row.WeightOver(length), force, row["Momentum"] * before), Zero);

    private Statement[] LaterStage(Field delta)
    {
        Row stage = Row.Later(StageTable.Outer);
        return [.. Force(stage, K, out Expression force), Set(delta, Increment(stage, Plan.Tau, force, delta)), Set(K, delta + K)];
    }

    /// <summary>Q = g(x)·ΔW, damped. The caller is told of no more noise than there was before the damping.</summary>
    private Statement[] Noise()
    {
        if (problem.Diffusion is not { } diffusion)
        {
            return [];
        }

        Statement[] damping = multirate ? [DampedNoise(), new Update(G, Limit(Damped, G)) { OnlyFast = true }] : [];
        return
        [
            new Comment("The noise g(x)·ΔW."),
            new Evaluate(diffusion, Plan.StartTime, X, G),
            Set(G, problem.TakesIncrements(diffusion) ? G : G * Field.Increments),
            Set(Q, G),
            Set(G, Fma(Plan.Tau, C, G)),
            .. damping,
            new Output(G),
        ];
    }

    /// <summary>ḡ_η(x)·ΔW = (v_η − v̄_η)/η of section 3.2, or the averaged damping.</summary>
    private Subroutine DampedNoise() => new(Subroutine.DampNoise, Plan.StartTime, X, Damped,
    [
        new If(
            Plan.AveragesNoise,
            [
                new Comment("The averaged damping: the difference that the noise, as a frozen force, makes to m stages of Fast."),
                Inner("w", Row.Inner, Plan.StartTime, X, rate => Set(Damped, rate), frozen: Damped),
                Inner("wBar", Row.Inner, Plan.StartTime, X, rate => Set(Damped, Damped - rate)),
            ],
            [
                new Comment("The damped diffusion: the difference that the noise, in the first stage, makes to m/2 stages of Fast."),
                Inner("v", Row.Half, Plan.StartTime, X, rate => Set(Damped, rate), kick: Damped),
                Inner("vBar", Row.Half, Plan.StartTime, X, rate => Set(Damped, Damped - rate)),
            ]),
    ]);

    /// <summary>The drift at an outer stage: f_F + f_S, or the averaged force f̄_η of section 3.1.</summary>
    private Statement[] Force(Row row, Field point, out Expression result)
    {
        Expression time = row.IsFirst ? Plan.StartTime : row.TimeAfter(Plan.StepTime, Plan.Tau, "stageTime");
        Field force = new(row.Own("force"), span: "force"), fast = new(row.Own("fast"), Extent.Fast, "fast");
        result = (problem.Slow ?? problem.Fast) is null ? C : multirate ? force : force + C;
        if (problem is not { Slow: { } slowTerm, Fast: { } fastTerm })
        {
            return (problem.Slow ?? problem.Fast) is { } only ? [new Evaluate(only, time, point, force)] : [];
        }

        if (!multirate)
        {
            return [new Evaluate(slowTerm, time, point, force), new Evaluate(fastTerm, time, point, fast), Set(force, force + fast)];
        }

        Expression innerTime = Row.Inner.TimeAfter(time, Plan.Eta, row.Own("fastTime"));
        return
        [
            new Evaluate(slowTerm, time, point, force),
            Set(force, force + C),
            new Subroutine(Subroutine.AverageForce, time, point, force,
            [
                new Comment("The averaged force: m stages of u' = Fast(u) + force, over the time η."),
                Inner(row.Own("u"), Row.Inner, innerTime, point, rate => Set(force, rate), frozen: force) with { MayBalance = true },
            ]),
        ];
    }

    /// <summary>Inner stages of u' = f_F(u) + frozen from an origin. Their result is the mean rate (u_η − origin)/η.</summary>
    private Recurrence Inner(
        string name, Row row, Expression time, Field origin, Func<Expression, Statement> use,
        Expression? frozen = null, Expression? kick = null)
    {
        Unknown u = Unknown.OnFields(name) with { Origin = origin, Frozen = frozen ?? Zero, Kick = kick ?? Zero };
        return new Recurrence(name, row, [new Evaluate(problem.Fast!, time, (Field)u.Point, (Field)u.Fast)], [u], [use(u.Rate)]);
    }
}
