using Microsoft.CodeAnalysis.CSharp;
using MskRock.Generator.Algebra;
using MskRock.Generator.Emit;
using MskRock.Generator.Ir;
using MskRock.Generator.Model;
using MskRock.Generator.Networks.Equations;

namespace MskRock.Generator.Networks.Emit;

/// <summary>Emits the members of the values' class that compare the values in use with the file's.</summary>
/// <param name="code">Inside that class.</param>
/// <param name="equation">The equation.</param>
/// <param name="constants">The fields of that class.</param>
/// <param name="properties">The property of each parameter.</param>
/// <param name="idle">What to say on setting each parameter that has no effect.</param>
internal sealed class ChecksEmitter(
    CodeWriter code,
    LangevinEquation equation,
    ConstantFields constants,
    IReadOnlyDictionary<string, string> properties,
    IReadOnlyDictionary<string, string> idle)
{
    // A premise that rests on more nodes than this blames every value that was set.
    private const int MostNodes = 200;
    private const string IfNoisy = "if (double.IsFinite(systemSize))";

    private readonly ScalarPrinter printer = new(new Bindings());

    public void Emit()
    {
        IEnumerable<string> names = equation.Parameters.Select(parameter => properties[parameter.Name]).Prepend("SystemSize");
        MembersEmitter.WriteList(code, $"private static readonly {MembersEmitter.Names} Properties", names);
        code.Lines("""
            private bool IsChanged(int slot) => chosen[slot] is { } value && !value.Equals(Default.parameters[slot]);

            private string Show(int slot) => global::System.FormattableString.Invariant($"{Properties[slot]} = {parameters[slot]}");

            """);
        Check();
        Conflicts();
        Amendments();
        code.Block("public global::System.Collections.Generic.IEnumerable<string> IdleValues()", () =>
        {
            foreach (Named parameter in equation.Parameters.Where(parameter => idle.ContainsKey(parameter.Name)))
            {
                code.Line($"if (IsChanged({Slot(parameter)})) yield return {Quote(idle[parameter.Name])};");
            }

            code.Line("yield break;");
        });
    }

    private static int Slot(Named parameter) => ((ModelParameter)parameter.Value).Slot;

    private static string Quote(string text) => SymbolDisplay.FormatLiteral(text, quote: true);

    /// <summary>The slots of the parameters that a condition rests on, or none if they are too many to list.</summary>
    private static IEnumerable<int> Culprits(Expression breach)
    {
        int entered = 0;
        List<Expression> nodes = Walk.Closure([breach], _ => ++entered <= MostNodes);
        return entered > MostNodes ? [] : nodes.OfType<ModelParameter>().Select(parameter => parameter.Slot).Where(slot => slot > 0);
    }

    private void Check()
    {
        const string failure = "throw new global::System.InvalidOperationException";
        code.Comment("Every solver takes its species from here, so that none runs an equation that was built for other values.");
        code.Block($"public {MembersEmitter.Names} CheckedSpecies()", () =>
        {
            if (equation.Jumps is not null)
            {
                code.Block("if (!double.IsFinite(systemSize))", () =>
                    code.Line($"{failure}({Quote("Jumps need a finite SystemSize. For the rate equations, use Kinetics.Langevin.")});"));
            }

            if (equation.NoiseObstacle is { } obstacle)
            {
                code.Block(IfNoisy, () =>
                    code.Line($"{failure}({Quote(obstacle + " Or turn the noise off, with an infinite SystemSize.")});"));
            }

            code.Block("if (Conflicts() is { Length: > 0 } values)", () => code.Lines($$"""
                {{failure}}(
                    $"With {values}, the model's equation has another form than the one that was built: a sign, a zero or an exponent "
                    + "decides it. Write that value in the model file, or in a copy with a type of its own, and build again.");
                """));
            code.Line("return Species;");
        });
    }

    private void Conflicts()
    {
        (MethodParts always, MethodParts withNoise) = (new("CheckRates"), new("CheckNoise"));
        (MethodParts parts, int slots) = (always, 0);
        Expression? Read(Expression node) => node is ModelParameter ? constants.Read(node) : null;
        var builder = new Sharing([.. equation.Breaches.Select(breach => breach.Condition)], Read, (_, value) =>
        {
            parts.Add($"values[{slots}] = {printer.Print(value)};");
            return new Element("values", new IntegerConstant(slots++));
        });
        foreach ((Expression condition, bool needsNoise) in equation.Breaches.OrderBy(breach => breach.NeedsNoise))
        {
            parts = needsNoise ? withNoise : always;
            parts.Add($"if ({printer.Print(builder.ExpressCondition(condition))}) Blame(blamed, [{string.Join(", ", Culprits(condition))}]);");
        }

        const string set = "global::System.Collections.Generic.SortedSet<int>";
        code.Comment("The values that were set against what the form of the equation assumes.");
        code.Block("public string Conflicts()", () =>
        {
            code.Line($"{set} blamed = new();");
            code.Line($"double[] values = new double[{slots}];");
            always.WriteCalls(code, "values, blamed", _ => null);
            code.Block(IfNoisy, () => withNoise.WriteCalls(code, "values, blamed", _ => null));
            code.Line("return string.Join(\" and \", global::System.Linq.Enumerable.Select(blamed, Show));");
        });
        Array.ForEach([always, withNoise], each => each.WriteMethods(code, $"double[] values, {set} blamed"));
        code.Lines($$"""
            private void Blame({{set}} blamed, int[] slots) => blamed.UnionWith(global::System.Linq.Enumerable.Where(
                slots.Length > 0 ? slots : global::System.Linq.Enumerable.Range(1, chosen.Length - 1), IsChanged));

            """);
    }

    /// <summary>A fact that only one of two runs records is no difference between them, so these join the hash, which all record.</summary>
    private void Amendments()
    {
        int firstLocal = equation.Parameters.Count - equation.Locals + 1;
        string sizes = Quote(" in the units " + Fingerprint.Hash(equation.ReactionSizes.Select(size => Fingerprint.Word(size))));
        string units = equation.ReactionSizes.All(size => size == 1) ? Quote("") : $"double.IsFinite(systemSize) ? {sizes} : {Quote("")}";
        string kinetics = Quote(equation.Jumps is { IsHybrid: true } ? " under Kinetics.Hybrid" : " under Kinetics.Jump");
        units = equation.Jumps is null ? units : kinetics + (units == Quote("") ? "" : $" + ({units})");
        code.Comment("What tells this model from the one in the file, besides its global parameters.");
        code.Block("public string Amendments()", () => code.Lines($$"""
            string text = {{units}};
            for (int slot = {{firstLocal}}; slot < chosen.Length; slot++)
            {
                text += IsChanged(slot) ? " with " + Show(slot) : "";
            }

            return text;
            """));
    }
}
