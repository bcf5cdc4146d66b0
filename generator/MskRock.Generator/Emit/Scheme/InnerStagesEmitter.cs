namespace MskRock.Generator.Emit.Scheme;

/// <summary>Emits the two uses of the inner stages: the averaged force, and the damping of the noise.</summary>
internal sealed class InnerStagesEmitter(SchemeWriter writer, Coefficients coefficients)
{
    private readonly CodeWriter code = writer.Code;

    /// <summary>Turns the slow force into the averaged force f_η, in place.</summary>
    public void AverageForce(Field point, Field force)
    {
        if (writer.Analysis.AllInLocals)
        {
            code.Comment("The averaged force: m stages of u' = Fast(u) + force, over the time η.");
            Average(point, force);
        }
        else
        {
            code.Line($"{coefficients.Prefix}AverageForce(plan, time, eta, {point.Name}, {force.Name});");
        }
    }

    /// <summary>Turns g(x)·ΔW into the damped noise Q, in place.</summary>
    public void DampNoise(Field start, Field noise)
    {
        if (writer.Analysis.AllInLocals)
        {
            Damp(start, noise);
        }
        else
        {
            code.Line($"{coefficients.Prefix}DampNoise(plan, t, eta, {start.Name}, {noise.Name});");
        }
    }

    public void EmitMethods()
    {
        Method("AverageForce", "Turns the slow force into the averaged force: m stages of u' = Fast(u) + force, over the time η.", "time", "force", Average);
        if (writer.Analysis.Diffusion is not null)
        {
            Method("DampNoise", "Damps the noise on the fast components.", "t", "noise", Damp);
        }
    }

    private void Method(string name, string summary, string time, string vector, Action<Field, Field> body)
    {
        string type = writer.Number.Name;
        code.Line($"/// <summary>{summary}</summary>");
        code.Line("[MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]");
        string parameters = $"StepPlan plan, {type} {time}, {type} eta, ReadOnlySpan<{type}> x, Span<{type}> {vector}";
        code.Block($"private void {coefficients.Prefix}{name}({parameters})", () =>
        {
            writer.FixLengths("x", vector);
            if (writer.Analysis.InnerInLocals)
            {
                writer.Let("perEta", writer.Number.Constant(1) + " / eta");
                writer.Hoist(writer.Analysis.Fast!.Inlined!);
            }

            body(new Field("x"), new Field(vector));
        });
    }

    private void Average(Field point, Field force) => Run(StageTable.Inner, stage => $"Fma({stage.Time}, eta, time)", new Recurrence("u", point, force, Drive.Slow));

    private void Damp(Field start, Field noise)
    {
        code.Gap();
        code.Block("if (plan.AveragesNoise)", () =>
        {
            code.Comment("The noise is a frozen force: the difference that it makes to m stages of Fast.");
            Run(StageTable.Inner, _ => "t", new Recurrence("v", start, noise, Drive.Noise), new Recurrence("w", start, noise, Drive.None));
        });
        code.Continuation("else", () =>
        {
            code.Comment("The damped diffusion: the difference that the noise, added in the first stage, makes to m/2 stages of Fast.");
            writer.Let("theta", coefficients.Theta);
            writer.Let("lead", coefficients.InnerShift + " * eta");
            Run(StageTable.Half, _ => "t", new Recurrence("v", start, noise, Drive.Kick), new Recurrence("w", start, noise, Drive.None));
        });
    }

    // In locals, recurrences share a loop, so that each fills the other's latency. In arrays they take turns with one set of vectors.
    private void Run(StageTable table, Func<StageNames, string> time, params Recurrence[] recurrences)
    {
        bool inLocals = writer.Analysis.InnerInLocals;
        RecurrenceEmitter[] emitters = inLocals
            ? [.. recurrences.Select(each => ShortChainEmitter.Suits(writer.Analysis.Fast!.Inlined!)
                ? (RecurrenceEmitter)new ShortChainEmitter(writer, each)
                : new LocalRecurrenceEmitter(writer, each, sharesOutputs: table == StageTable.Inner))]
            : ArrayRecurrenceEmitter.Create(writer, recurrences);
        foreach (RecurrenceEmitter[] together in inLocals ? [emitters] : emitters.Select(each => new[] { each }))
        {
            Array.ForEach(together, each => each.Begin());
            code.Gap();
            coefficients.ForEachStage(table, stage =>
            {
                writer.Let("innerMomentum", stage.Momentum);
                writer.Let("innerWeight", stage.Weight);
                if (writer.Analysis.Fast!.UsesTime || !inLocals)
                {
                    writer.Let("innerTime", writer.Clamped(time(stage)));
                }

                foreach (RecurrenceEmitter each in together)
                {
                    if (together.Length > 1)
                    {
                        code.Block(null, () => each.Stage(stage));
                    }
                    else
                    {
                        each.Stage(stage);
                    }
                }
            });
            Array.ForEach(together, each => each.End());
        }
    }
}
