using MskRock.Generator.Algebra;
using MskRock.Generator.Emit;
using MskRock.Generator.Ir;
using MskRock.Generator.Networks.Equations;
using MskRock.Generator.Networks.Lowering;

namespace MskRock.Generator.Networks.Emit;

/// <summary>
/// Emits the class that holds one set of parameters and all that follows from them. Each <c>init</c> accessor makes a new one, so
/// derived values are never stale, also under <c>with</c>, and records compare by their parameters.
/// </summary>
internal sealed class ValuesEmitter(CodeWriter code, LangevinEquation equation, ConstantFields constants, LoopTables tables)
{
    private const int LargestStackArray = 1024;

    private readonly ScalarPrinter printer = new(new Bindings());

    public void Emit(ChecksEmitter checks)
    {
        // Evaluate comes first, as it may ask for more constants.
        (MethodParts evaluation, int slots) = Evaluation();
        string[] tabled = [.. tables.Constants.Select((node, i) => $"Constants[{i}] = {printer.Print(constants.TryRead(node) ?? node)};")];
        MethodParts derivation = Derivation();
        Array.ForEach(tabled, statement => derivation.Add(statement));
        code.Comment("The parameters, and what follows from them alone.");
        code.Block("private sealed class MskRockValues", () =>
        {
            Tables();
            MembersEmitter.WriteList(
                code, $"private static readonly {MembersEmitter.Names} Names", equation.Observables.Select(one => one.Name));
            code.Lines($$"""
                private static readonly global::System.Collections.Generic.Dictionary<string, int> Indices = IndexNames();

                public static readonly MskRockValues Default = new(new double?[{{equation.Parameters.Count + 1}}]);

                public readonly double[] InitialState = new double[{{equation.InitialState.Count}}];
                private readonly double?[] chosen;
                private readonly double[] parameters = new double[{{equation.Parameters.Count + 1}}];
                """);
            constants.Nodes.Select(node => $"public double {constants.NameOf(node)};").ToList().ForEach(code.Line);
            code.Gap();
            code.Block("private MskRockValues(double?[] chosen)", () =>
            {
                code.Line("this.chosen = chosen;");
                derivation.WriteCalls(code, "", _ => null);
            });
            Helpers();
            checks.Emit();
            code.Block("public double Evaluate(string name, double t, ReadOnlySpan<double> x)", () => Evaluate(evaluation, slots));
            derivation.WriteMethods(code, "");
            evaluation.WriteMethods(code, "double t, ReadOnlySpan<double> x, Span<double> values");
        });
    }

    private void Tables()
    {
        const int width = 20;
        if (tables.Rows.Count == 0)
        {
            return;
        }

        code.Comment("The rows of the tables of reactions: mostly indices into x, dW and Constants.");
        IEnumerable<string> lines = tables.Rows.Select((value, i) => (value, i)).GroupBy(cell => cell.i / width, cell => cell.value)
            .Select(line => string.Join(", ", line) + ",");
        code.Block("private static readonly int[] SharedRows =", () => lines.ToList().ForEach(code.Line), "};");
        code.Line("public readonly int[] Rows = SharedRows;");
        code.Line($"public readonly double[] Constants = new double[{tables.Constants.Count}];");
        code.Gap();
    }

    private MethodParts Derivation()
    {
        var parts = new MethodParts("Derive");
        List<Expression> fields = [.. constants.Nodes];
        var builder = new Sharing([.. fields, .. equation.InitialState.Select(component => component.Value)], _ => null, (node, value) =>
        {
            (string field, Code formula) = (constants.NameOf(node), printer.Print(value));
            parts.Add(node is ModelParameter { Slot: int slot }
                ? $"{field} = parameters[{slot}] = chosen[{slot}] ?? {formula.Within(Code.Prefix)};"
                : $"{field} = {formula};");
            return constants.Read(node);
        });
        foreach (Expression node in fields.OrderBy(node => node.Depth))
        {
            builder.Keep(node);
        }

        for (int i = 0; i < equation.InitialState.Count; i++)
        {
            parts.Add($"InitialState[{i}] = {printer.Print(builder.Express(equation.InitialState[i].Value))};");
        }

        return parts;
    }

    /// <summary>Each name's value goes in the slot of its index, and shared values go in the slots after those.</summary>
    private (MethodParts Parts, int Slots) Evaluation()
    {
        var parts = new MethodParts("Observe");
        int slots = equation.Observables.Count;
        var builder = new Sharing([.. equation.Observables.Select(one => one.Value)], node => constants.TryRead(node), (_, value) =>
        {
            parts.Add($"values[{slots}] = {printer.Print(value)};");
            return new Element("values", new IntegerConstant(slots++));
        });
        for (int i = equation.InitialState.Count; i < equation.Observables.Count; i++)
        {
            parts.Add(
                $"values[{i}] = {printer.Print(builder.Express(equation.Observables[i].Value))}; // {equation.Observables[i].Name}", i + 1);
        }

        return (parts, slots);
    }

    private void Evaluate(MethodParts parts, int slots)
    {
        int dimension = equation.InitialState.Count;
        code.Lines($$"""
            global::System.ArgumentNullException.ThrowIfNull(name);
            if (x.Length != {{dimension}})
            {
                throw new global::System.ArgumentException($"x has length {x.Length}, but the model's state has length {{dimension}}.", "x");
            }

            if (!Indices.TryGetValue(name, out int index))
            {
                throw new global::System.ArgumentException(
                    $"The model has no '{name}'. Pass the id of a species, parameter, compartment or reaction, or [species].", "name");
            }

            if (index < {{dimension}})
            {
                return x[index];
            }

            Span<double> values = {{(slots <= LargestStackArray ? "stackalloc" : "new")}} double[{{slots}}];
            """);
        parts.WriteCalls(code, "t, x, values", done => $"if (index < {done}) return values[index];");
        code.Line("return values[index];");
    }

    private void Helpers() => code.Lines($$"""
        public static {{MembersEmitter.Names}} Split(params string[] lines) =>
            new(string.Join(' ', lines).Split(' ', global::System.StringSplitOptions.RemoveEmptyEntries));

        private static global::System.Collections.Generic.Dictionary<string, int> IndexNames()
        {
            global::System.Collections.Generic.Dictionary<string, int> indices = new();
            foreach (string name in Names)
            {
                indices.Add(name, indices.Count);
            }

            return indices;
        }

        public MskRockValues With(int parameter, double value)
        {
            double?[] changed = (double?[])chosen.Clone();
            changed[parameter] = value;
            return new(changed);
        }

        public override bool Equals(object? other) =>
            other is MskRockValues values && global::System.Linq.Enumerable.SequenceEqual(parameters, values.parameters);

        public override int GetHashCode() => global::System.Linq.Enumerable.Aggregate(parameters, 0, global::System.HashCode.Combine);

        """);
}
