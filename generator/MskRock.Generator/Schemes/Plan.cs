using MskRock.Generator.Ir;
using static MskRock.Generator.Schemes.Notation;

namespace MskRock.Generator.Schemes;

/// <summary>The numbers that a kernel gets from its arguments and its <c>StepPlan</c>.</summary>
internal static class Plan
{
    public static readonly Expression Tau = Named("tau", Broadcast(Read("h")));
    public static readonly Expression Eta = Named("eta", Tau * new Coefficient(Coefficient.OfPlan, "EtaFactor"));
    public static readonly Expression PerEta = Named("perEta", new Binary(IrType.Real, "/", RealConstant.Of(1), Eta));

    /// <summary>ν_1.</summary>
    public static readonly Expression OuterShift = Named("shift", new Coefficient(Coefficient.OfPlan, "OuterShift"));

    /// <summary>β_1.</summary>
    public static readonly Expression InnerShift = Named("innerShift", new Coefficient(Coefficient.OfPlan, "InnerShift"));

    /// <summary>θ_1·η.</summary>
    public static readonly Expression ThetaEta = Named("thetaEta", new Coefficient(Coefficient.OfPlan, "Theta") * Eta);

    public static readonly Expression AveragesNoise = new Uniform(IrType.Boolean, "plan.AveragesNoise", []);

    /// <summary>The number of the step in its block.</summary>
    public static readonly Local Step = new(IrType.Integer, "k");

    /// <summary>Holds in the first turn of a loop over <see cref="StagePart.Numbered"/> stages.</summary>
    public static readonly Expression IsFirstStage =
        new Binary(IrType.Boolean, "==", new Local(IrType.Integer, "j"), new IntegerConstant(0));

    /// <summary>In such a loop, the product of the momenta so far. It starts at one.</summary>
    public static readonly Local Carried = new(IrType.Real, "carried");

    public static readonly Expression StepTime = Named("stepTime", Broadcast(Read("t") + (new Conversion(IrType.Real, Step) * Read("h"))));

    /// <summary>The times of this step and the next ones, with one on each lane.</summary>
    public static readonly Expression TimesAhead = Read("t") + (Apply(KernelFunctions.Count, Broadcast(new Conversion(IrType.Real, Step))) * Read("h"));

    private static readonly Expression Earliest = Named("earliest", Broadcast(Read("plan.Earliest")));
    private static readonly Expression Latest = Named("latest", Broadcast(Read("plan.Latest")));

    public static Expression StartTime { get; } = Named("startTime", Clamped(StepTime));

    /// <summary>The nearest time that does not lie across a breakpoint.</summary>
    public static Expression Clamped(Expression time) =>
        Apply(KernelFunctions.Min, Apply(KernelFunctions.Max, time, Earliest), Latest);

    private static Uniform Read(string value) => new(IrType.Real, value, []);
}
