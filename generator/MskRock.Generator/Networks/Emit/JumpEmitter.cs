using Microsoft.CodeAnalysis.CSharp;
using MskRock.CompilerServices;
using MskRock.Generator.Algebra;
using MskRock.Generator.Analysis;
using MskRock.Generator.Breakpoints;
using MskRock.Generator.Emit;
using MskRock.Generator.Ir;
using MskRock.Generator.Model;
using MskRock.Generator.Networks.Equations;
using MskRock.Generator.Networks.Lowering;
using MskRock.Generator.Support;

namespace MskRock.Generator.Networks.Emit;

/// <summary>Emits the solvers and the kernel of a network whose reactions jump. Such a type gets no stages, and no stepper.</summary>
/// <param name="equation">The network.</param>
/// <param name="tables">Receives the channels.</param>
/// <param name="readConstant">Reads a value that depends on parameters alone, and gives null for any other.</param>
/// <param name="owner">The C# that reads the values' object, up to its dot.</param>
internal sealed class JumpEmitter(LangevinEquation equation, LoopTables tables, Func<Expression, Expression?> readConstant, string owner)
{
    public const string TrialMethod = "MskRockExactJumps";
    private const string Services = "global::MskRock.CompilerServices.", Kernel = "MskRockJumpKernel";
    private readonly JumpProcess jumps = equation.Jumps ?? equation.Trial!.Value.Jumps;
    private readonly ExpressionGraph g = equation.Graph;

    // Hybrid kinetics take a rate rule into their steps like any reaction that does not jump.
    private List<JumpChannel> Channels =>
    [
        .. jumps.Channels,
        .. jumps.Rules.Where(_ => jumps.IsHybrid)
            .Select(rule => new JumpChannel(equation.InitialState[rule.Changes[0].Component.Slot].Name, rule, RateKind.Rule)),
    ];

    /// <param name="problem">The type, its dimension and its events.</param>
    public SourceFile Emit(Problem problem)
    {
        bool hasLanes = JumpLanesEmitter.Suits(jumps);
        string summary = $"The solvers of {problem.Host.DisplayName}, whose reactions jump. "
            + (jumps.IsHybrid ? "Where molecules are abundant, they join the Langevin equation."
                : hasLanes ? "Ensembles run on vector lanes." : jumps.IsExact ? "A tree chooses each jump." : "Rates are integrated between jumps.");
        return SourceFile.Create(ApiEmitter.AsProblem(problem.Host), "Jumps", summary, code =>
        {
            ApiEmitter.Solvers(code);
            ApiEmitter.Interface(code);
            Solver(code, new ProblemAnalysis(problem with { Slow = Outline() }), hasLanes);
            KernelType(code, problem, hasLanes);
        });
    }

    /// <summary>For a Langevin equation, only the kernel. The runtime tries it where rare species are in doubt.</summary>
    public SourceFile EmitTrial(Problem problem) => SourceFile.Create(
        ApiEmitter.AsProblem(problem.Host), "Jumps", $"The exact jumps of {problem.Host.DisplayName}. They run only to check whether rare species matter.", code =>
        {
            bool hasLanes = JumpLanesEmitter.Suits(jumps);
            Names(code);
            code.Block($"private ({Services}JumpShape, {Services}IJumpKernel)? {TrialMethod}()", () =>
            {
                code.Line($"{problem.Host.FullName} problem = this;");
                Shape(code, hasLanes);
                Expression isBreached = g.Real(equation.Trial!.Value.IsBreached);
                code.Line($"return {(readConstant(isBreached) is { } read ? new ScalarPrinter(new Bindings()).Print(read) + " != 0 ? null : " : "")}(jumps, new {Kernel}(this));");
            });
            KernelType(code, problem, hasLanes);
        });

    private void KernelType(CodeWriter code, Problem problem, bool hasLanes)
    {
        NumberType[] widths = hasLanes ? JumpLanesEmitter.Widths : [];
        string interfaces = Services + "IJumpKernel" + string.Concat(widths.Select(number => $", IJumpLanes<{number.Name}>"))
            + (problem.Events.Count > 0 ? ", " + EventEmitter.Interface : "");
        code.Block($"private struct {Kernel}({problem.Host.FullName} problem) : {interfaces}", () =>
        {
            Array.ForEach(widths, number => new JumpLanesEmitter(code, number, g, jumps, readConstant).Emit());
            new JumpRatesEmitter(code, tables, readConstant).Emit(Channels);
            Rules(code);
            if (problem.Events.Count > 0)
            {
                new EventEmitter(code, NumberType.Scalar, problem.Events, hasLanes: false).Emit();
            }
        });
    }

    // A term that has the process's breakpoints, and moves what it moves. It is analyzed and never run.
    private Term Outline()
    {
        List<Change> moved = [.. jumps.Channels.SelectMany(each => each.Flux.Changes, (_, change) => change with { Coefficient = g.One }).Distinct()];
        IEnumerable<Flux> timed = jumps.Channels.Select(each => each.Flux).Where(flux => flux.Rate.Reads(Inputs.Time));
        return new TermBuilder(g, readConstant, tables).Build([new Flux("", g.One, equation.Events.Count > 0 ? moved : []), .. timed, .. jumps.Rules]);
    }

    private void Solver(CodeWriter code, ProblemAnalysis analysis, bool hasLanes)
    {
        Problem problem = analysis.Problem;
        EquatableArray<Statement> breakpoints = Listing.Of(analysis), alarms = Listing.OfState(analysis);
        int operations = jumps.Channels.Select(each => each.Flux).Concat(jumps.Rules).Select(flux => flux.Rate).Closure(node => node.Varies).Count;
        string?[] settings =
        [
            "Name = " + SymbolDisplay.FormatLiteral(problem.Host.DisplayName, quote: true),
            $"Dimension = {jumps.Components.Count}",
            "HasNoise = true",
            "Jumps = jumps",
            $"Slow = new DriftShape {{ Operations = {operations}{(analysis.Slow!.UsesTime ? ", UsesTime = true" : "")} }}",
            "Damping = " + NumberType.Literal(problem.Damping),
            "InlinedCoefficients = []",
            breakpoints.Count > 0 ? "Breakpoints = " + BreakpointEmitter.MethodName : null,
            alarms.Count > 0 ? "Alarms = " + BreakpointEmitter.MethodName : null,
            problem.Host.IsUnoptimized ? "IsUnoptimized = true" : null,
            "Describe = " + IdentityEmitter.MethodName,
            .. problem.ShapeSettings,
            $"Review = run => {Services}JumpReview.Warnings(run, jumps, Species, {owner}IdleValues())",
        ];
        Names(code);
        code.Lines($"private Solver MskRockSolver() => Solver.Create(MskRockShape(), new {Kernel}(this));\n");
        code.Block("private ProblemShape MskRockShape()", () =>
        {
            code.Line($"{problem.Host.FullName} problem = this;");
            Shape(code, hasLanes);
            code.Block("return new ProblemShape", () =>
            {
                settings.OfType<string>().ToList().ForEach(setting => code.Line(setting + ","));
                code.Lines(problem.Events.Count == 0 ? ""
                    : $"Events =\n[\n{string.Concat(problem.Events.Select(each => $"    {EventEmitter.Shape(each, analysis)},\n"))}],");
            }, "};");
        });
        if (breakpoints.Count > 0)
        {
            new BreakpointEmitter(code).Emit(problem.Host, breakpoints);
        }

        if (alarms.Count > 0)
        {
            new BreakpointEmitter(code).Emit(problem.Host, alarms, readsState: true);
        }
    }

    private void Names(CodeWriter code)
    {
        code.Comment("The reaction of each channel.");
        MembersEmitter.WriteList(code, $"private static readonly {MembersEmitter.Names} MskRockChannels", Channels.Select(each => each.Reaction));
    }

    private void Shape(CodeWriter code, bool hasLanes)
    {
        int start = tables.Rows.Count;
        Table();
        string?[] traits =
        [
            jumps.IsExact ? "IsExact = true" : null,
            jumps.IsHybrid ? "IsHybrid = true" : null,
            jumps.IsHybrid && Watched() is [_, ..] watched ? $"Watched = [{string.Join(", ", watched)}]" : null,
            hasLanes ? "HasLanes = true" : null,
            hasLanes && JumpLanesEmitter.MakesChanges(jumps) ? "MakesChanges = true" : null,
            !jumps.IsExact && !jumps.Rules.Any(rule => rule.Rate.IsNoisy) ? "RulesIgnoreJumps = true" : null,
            jumps.Triggers.Count > 0 ? "JumpsTrigger = true" : null,
        ];
        code.Block(
            $"var jumps = new {Services}JumpShape(MskRockChannels, {jumps.Components.Count}, {owner}Rows[{start}..], {owner}Constants)",
            () => traits.OfType<string>().Prepend("SystemSize = SystemSize").ToList().ForEach(trait => code.Line(trait + ",")),
            "};");
    }

    private IEnumerable<Element> Moving(IEnumerable<Expression> values) => values.Closure(node => node.Varies).OfType<Element>()
        .Where(each => jumps.Components[each.Slot].Role != Role.Held).OrderBy(each => each.Slot);

    private List<int> Watched() =>
    [
        .. Moving(equation.Events.SelectMany(each => each.Resets.Select(reset => reset.Value).Concat([each.Trigger, each.Delay, each.Priority])))
            .Where(each => each.IsNoisy).Select(each => each.Slot),
    ];

    // As the runtime's JumpShape reads it.
    private void Table()
    {
        foreach (JumpComponent component in jumps.Components)
        {
            tables.Rows.Add((int)component.Role);
            tables.Add(component.Size);
            tables.Add(g.Real(component.IsWhole));
        }

        foreach ((_, Flux flux, RateKind kind) in Channels)
        {
            List<Expression> reads = jumps.IsHybrid ? [.. Moving([flux.Rate])] : LawForms.Populations(flux.Rate);
            tables.Rows.AddRange([(int)kind, flux.Changes.Count]);
            flux.Changes.SelectMany(change => new[] { change.Component, change.Coefficient }).ToList().ForEach(tables.Add);
            tables.Rows.Add(reads.Count);
            reads.ForEach(tables.Add);
        }
    }

    private void Rules(CodeWriter code)
    {
        EquatableArray<Statement> body = new TermBuilder(g, readConstant, tables).Build(jumps.Rules).Body!.Value;
        code.Comment("The rate rules.");
        code.Line(TermEmitter.Hot);
        code.Block("public void EvaluateSlow(double t, ReadOnlySpan<double> x, Span<double> dx)", () =>
            new StatementPrinter(code, NumberType.Scalar, new Uniformity(body), new Bindings(), indicesAreSafe: true).Print(body));
    }
}
