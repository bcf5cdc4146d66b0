using MskRock.Generator.Analysis;
using MskRock.Generator.Ir;

namespace MskRock.Generator.Emit.Scheme;

/// <summary>
/// Emits one step of mSK-ROCK. Without the inner stages it is SK-ROCK, and without a diffusion those are mRKC and RKC.
/// Stages carry their increments, which keeps steady states and conserved sums.
/// </summary>
internal sealed class StepEmitter(SchemeWriter writer, Coefficients coefficients, bool multirate)
{
    private readonly CodeWriter code = writer.Code;
    private readonly ProblemAnalysis analysis = writer.Analysis;
    private readonly bool inLocals = writer.Analysis.AllInLocals;
    private readonly InnerStagesEmitter inner = new(writer, coefficients);

    public string Name => coefficients.Prefix + (multirate ? "MultirateStep" : "SingleRateStep");

    private TermAnalysis? OuterDrift => analysis.Slow ?? analysis.Fast;

    public void Emit()
    {
        string type = writer.Number.Name;
        code.Line($"/// <summary>One step of {(multirate ? "m" : "")}{(analysis.Diffusion is null ? "RKC" : "SK-ROCK")}.</summary>");
        code.Line(TermEmitter.Hot);
        code.Block($"private void {Name}(StepPlan plan, {type} t, {type} step, ReadOnlySpan<{type}> x, ReadOnlySpan<{type}> dW, Span<{type}> next, Span<{type}> kick)", Body);
        if (multirate && !inLocals)
        {
            inner.EmitMethods();
        }
    }

    public void EmitSecondOrder()
    {
        string type = writer.Number.Name;
        code.Line("/// <summary>One step of second order, with the noise as a frozen force.</summary>");
        code.Line(TermEmitter.Hot);
        string inputs = $"StepPlan plan, {type} t, {type} step, ReadOnlySpan<{type}> x, ReadOnlySpan<{type}> dW";
        code.Block($"private void SecondOrderStep({inputs}, Span<{type}> next, Span<{type}> kick)", SecondOrderBody);
    }

    private void SecondOrderBody()
    {
        Field start = new("x", inLocals), point = inLocals ? new("point", true) : new("next"), kick = new("kick");
        writer.FixLengths("x", "next");
        Field offset = writer.Declare("offset", inLocals, 0), force = writer.Declare("force", inLocals, 1);
        Field older = writer.Declare("older", inLocals, 3), first = writer.Declare("first", inLocals, 4);
        if (inLocals)
        {
            writer.ForEach(writer.All, at => [$"{at.First(start)} = {at[new Field("x")]};"]);
            analysis.Terms.ToList().ForEach(term => writer.Hoist(term.Inlined!));
        }

        Noise(start, inLocals ? new("noise", true) : force);
        writer.ForEach(writer.All, at =>
        [
            $"{at.First(offset)} = {at.Zero};", $"{at.First(older)} = {at.Zero};", $"{at.First(first)} = {at.Zero};",
            $"{at.First(point)} = {at[start]};", inLocals ? null : $"{at[force]} = {at.Zero};",
        ]);
        code.Line("bool isFirst = true;");
        code.Block($"foreach (ref readonly SecondOrderStage<{writer.Number.Name}> stage in plan.SecondOrderStages<{writer.Number.Name}>())", () =>
        {
            writer.Let("time", writer.Clamped("Fma(stage.Time, step, t)"));
            Force(point, force);
            writer.ForEach(writer.All, at =>
            [
                $"{at[force]} = {at.Of("step")} * {at[force]}{(analysis.Diffusion is null ? "" : " + " + at[kick])};",
                $"{at[first]} = isFirst ? {at[force]} : {at[first]};",
                $"{at[force]} = Fma({at.Of("stage.Weight")}, {at[force]}, Fma({at.Of("stage.FirstWeight")}, {at[first]}, "
                    + $"Fma({at.Of("stage.Last")}, {at[offset]}, {at.Of("stage.BeforeLast")} * {at[older]})));",
                $"{at[older]} = {at[offset]};",
                $"{at[offset]} = {(writer.Number.IsVector ? $"{writer.Number.Class}.ConditionalSelect(stage.Live, {at[force]}, {at[offset]})" : at[force])};",
                $"{at[point]} = {at[start]} + {at[offset]};",
                inLocals ? null : $"{at[force]} = {at.Zero};",
            ]);
            code.Line("isFirst = false;");
        });
        if (inLocals)
        {
            writer.ForEach(writer.All, at => [$"{at[new Field("next")]} = {at[point]};"]);
        }
    }

    private void Body()
    {
        Field start = new("x", inLocals), point = inLocals ? new("point", true) : new("next");
        writer.FixLengths("x", "next");
        Field delta = writer.Declare("delta", inLocals, 0), force = writer.Declare("force", inLocals, 1), sum = new("sum", inLocals);
        if (inLocals)
        {
            writer.ForEach(writer.All, at => [$"{at.First(start)} = {at[new Field("x")]};"]);
            analysis.Terms.ToList().ForEach(term => writer.Hoist(term.Inlined!));
        }

        if (multirate)
        {
            writer.Let("eta", "step * " + coefficients.EtaFactor);
            writer.Write([inLocals ? $"{writer.Number.Name} perEta = {writer.Number.Constant(1)} / eta;" : null]);
        }

        Noise(start, delta);
        bool clears = !inLocals && (OuterDrift is null || !TermEmitter.Overwrites(OuterDrift, analysis));
        code.Comment(analysis.Diffusion is null ? "The stages start from rest." : "The first stage looks at x + ν₁·noise, and takes the noise as the increment before it.");
        if (analysis.Diffusion is not null)
        {
            writer.Let("shift", coefficients.OuterShift);
        }

        writer.ForEach(writer.All, at =>
        [
            analysis.Diffusion is null ? $"{at.First(delta)} = {at.Zero};" : null,
            $"{at.First(point)} = {(analysis.Diffusion is null ? at[start] : $"Fma({at.Of("shift")}, {at[delta]}, {at[start]})")};",
            inLocals ? $"{at.First(sum)} = {at[start]};" : null,
            clears ? $"{at[force]} = {at.Zero};" : null,
        ]);
        writer.Write([inLocals ? null : $"ReadOnlySpan<{writer.Number.Name}> sum = x;"]);
        code.Gap();
        coefficients.ForEachStage(StageTable.Outer, stage =>
        {
            writer.Let("time", writer.Clamped($"Fma({stage.Time}, step, t)"));
            Force(point, force);
            code.Gap();
            writer.Let("momentum", stage.Momentum);
            writer.Let("weight", stage.Weight + " * step");
            writer.Write([stage.Live is null ? null : $"{writer.Number.Name} live = {stage.Live};"]);
            stage = stage with { Live = stage.Live is null ? null : "live" };
            writer.ForEach(writer.All, at =>
            [
                $"{(inLocals ? "" : "var change = ")}{at[delta]} = {stage.Masked(Increment(at))};",
                inLocals ? $"{at[point]} = {at[sum]} += {at[delta]};" : $"{at[point]} = {at[sum]} + change;",
                clears ? $"{at[force]} = {at.Zero};" : null,
            ]);
            writer.Write([inLocals ? null : "sum = next;"]);
        });
        if (inLocals)
        {
            writer.ForEach(writer.All, at => [$"{at[new Field("next")]} = {at[point]};"]);
        }

        string Increment(Cursor at) => $"Fma({at.Of("weight")}, {at[force]}, {at.Of("momentum")} * {at[delta]})";
    }

    private void Noise(Field start, Field noise)
    {
        if (analysis.Diffusion is not { } diffusion)
        {
            return;
        }

        bool diagonal = analysis.Problem.NoiseDimension is null;
        code.Comment("The noise g(x)·ΔW.");
        writer.Let("startTime", writer.Clamped("t"));
        if (inLocals)
        {
            Paste(diffusion, "startTime", start, noise, (i, value) => diagonal ? Code.Infix(value, "*", new Code($"dW[{i}]")) : value);
        }
        else
        {
            writer.Write([TermEmitter.Overwrites(diffusion, analysis) ? null : $"{noise.Name}.Clear();", $"Diffusion(startTime, x, {(diagonal ? "" : "dW, ")}{noise.Name});"]);
            if (diagonal)
            {
                writer.ForEach(writer.All, at => [$"{at[noise]} *= {at[new Field("dW")]};"]);
            }
        }

        Field kick = new("kick");
        writer.FixLengths("kick");
        writer.ForEach(writer.All, at => [$"{at[kick]} = {at[noise]};"]);
        if (multirate)
        {
            inner.DampNoise(start, noise);
            writer.ForEach(writer.Fast, at =>
                [$"{at[kick]} = {at.Class}.MaxNative({at.Class}.MinNative({at[noise]}, {at.Class}.Abs({at[kick]})), -{at.Class}.Abs({at[kick]}));"]);
        }
    }

    private void Force(Field point, Field force)
    {
        if (inLocals)
        {
            Paste(OuterDrift, "time", point, force, (_, value) => value);
        }
        else if (OuterDrift is { } drift)
        {
            code.Line($"{drift.Name}(time, {point.Name}, {force.Name});");
        }

        if (multirate)
        {
            inner.AverageForce(point, force);
        }
        else if (analysis.IsMultirate)
        {
            AddFast(point, force);
        }
    }

    private void AddFast(Field point, Field force)
    {
        if (analysis.InnerInLocals)
        {
            InlinedTerm fast = analysis.Fast!.Inlined!;
            if (!inLocals)
            {
                writer.Hoist(fast);
            }

            Func<Expression, Code> print = writer.Paste(fast, "time", point);
            writer.Write(fast.Outputs.Select(output => $"{force[output.Key]} += {print(output.Value)};"));
            return;
        }

        Field part = writer.Declare("fastForce", false, 2);
        writer.ForEach(writer.Fast, at => [$"{at[part]} = {at.Zero};"]);
        code.Line($"Fast(time, {point.Name}, {part.Name});");
        writer.ForEach(writer.Fast, at => [$"{at[force]} += {at[part]};"]);
    }

    private void Paste(TermAnalysis? term, string time, Field state, Field output, Func<int, Code, Code> finish)
    {
        Func<Expression, Code>? print = term is null ? null : writer.Paste(term.Inlined!, time, state);
        foreach (int i in writer.All.Listed!)
        {
            Expression? value = null;
            writer.Let(output[i], term?.Inlined!.Outputs.TryGetValue(i, out value) == true ? finish(i, print!(value!)).Text : writer.Number.Zero);
        }
    }
}
