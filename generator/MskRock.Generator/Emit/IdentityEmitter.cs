using Microsoft.CodeAnalysis.CSharp;
using MskRock.Generator.Model;

namespace MskRock.Generator.Emit;

/// <summary>Emits the method that tells the runtime which problem this is, since the runtime uses no reflection.</summary>
internal sealed class IdentityEmitter(CodeWriter code, Problem problem)
{
    public const string MethodName = "MskRockDescribe";

    private int locals;

    public static SourceFile Emit(Problem problem) => SourceFile.Create(
        problem.Host,
        "Identity",
        $"What tells the shards and checkpoints of {problem.Host.DisplayName} from those of other problems.",
        code => new IdentityEmitter(code, problem).Emit());

    private static string Quote(string text) => SymbolDisplay.FormatLiteral(text, quote: true);

    private void Emit()
    {
        Fingerprint? fingerprint = problem.Fingerprint;
        code.Block($"private void {MethodName}(global::MskRock.CompilerServices.ProblemIdentity identity)", () =>
        {
            code.Line($"{problem.Host.FullName} problem = this;");
            string equations = Quote(fingerprint?.Equations ?? "") + (fingerprint?.Amendments is { } more ? " + " + more : "");
            code.Line($"identity.Declare({Quote(problem.Host.FullName.Replace("global::", ""))}, {equations});");
            foreach (Parameter parameter in fingerprint?.Parameters ?? [])
            {
                Describe(parameter);
            }

            foreach (Term? term in fingerprint is { Probes: true } ? new[] { problem.Fast, problem.Slow, problem.Diffusion } : [])
            {
                if (term?.Method is { } method)
                {
                    string noise = ReferenceEquals(term, problem.Diffusion) && problem.NoiseDimension is not null ? "dW, " : "";
                    code.Line($"identity.Probe((t, x, dW, dx) => {method.Target}({(method.TakesTime ? "t, " : "")}x, {noise}dx));");
                }
            }

            foreach (ProblemEvent each in fingerprint is { Probes: true } ? problem.Events : [])
            {
                Probe(each);
            }
        });
        foreach (CapturedParameter parameter in fingerprint?.Captured ?? [])
        {
            code.Line($"private {parameter.Type} {parameter.Accessor} => @{parameter.Name};");
        }
    }

    private void Probe(ProblemEvent source)
    {
        if (source.Condition.Method is { } condition)
        {
            code.Line($"identity.Probe((t, x, dW, dx) => dx[0] = {condition.Target}({(condition.TakesTime ? "t, " : "")}x));");
        }

        if (source.Handler?.Method is { } handler)
        {
            code.Line($"identity.Probe((t, x, dW, dx) => {{ x.CopyTo(dx); {handler.Target}({(handler.TakesTime ? "t, " : "")}dx); }});");
        }
    }

    private void Describe(Parameter parameter)
    {
        locals = 0;
        string start = $"identity.Parameter({Quote(parameter.Name)}, digest =>";
        if (parameter.Shape is PlainReal)
        {
            code.Line($"identity.Parameter({Quote(parameter.Name)}, {parameter.Expression});");
        }
        else if (parameter.Shape is Leaf leaf)
        {
            code.Line($"{start} digest.{string.Format(null, leaf.Format, parameter.Expression)});");
        }
        else
        {
            code.Block(start, () => Describe(parameter.Expression, parameter.Shape), "});");
        }
    }

    private void Describe(string value, ValueShape shape)
    {
        switch (shape)
        {
            case Leaf leaf:
                code.Line($"digest.{string.Format(null, leaf.Format, value)};");
                break;
            case Optional optional:
                string present = $"value{++locals}";
                code.Block($"if ({value} is {{ }} {present})", () => Describe(present, optional.Value));
                code.Continuation("else", () => code.Line("digest.AddNull();"));
                break;
            case Members members:
                members.All.ToList().ForEach(member => Describe($"{value}.{Identifiers.Escape(member.Name)}", member.Shape));
                break;
            case Items items:
                int number = ++locals;
                code.Block($"foreach (var item{number} in {value})", () =>
                {
                    code.Lines(items.AreOrdered ? "" : $"ulong before{number} = digest.StartUnordered();");
                    Describe($"item{number}", items.Item);
                    code.Lines(items.AreOrdered ? "" : $"digest.EndUnordered(before{number});");
                });
                code.Line("digest.EndItems();");
                break;
        }
    }
}
