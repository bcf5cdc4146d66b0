using MskRock.Generator.Analysis;
using MskRock.Generator.Ir;
using MskRock.Generator.Passes;
using MskRock.Generator.Support;

namespace MskRock.Generator.Emit;

/// <summary>Emits a drift or a diffusion as a method of a kernel.</summary>
internal sealed class TermEmitter(CodeWriter code, NumberType number, ProblemAnalysis analysis)
{
    public const string Hot = "[MethodImpl(MethodImplOptions.AggressiveOptimization)]";
    public const string Apart = "[MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]";
    public const string Inline = "[MethodImpl(MethodImplOptions.AggressiveInlining)]";

    public void Emit(TermAnalysis term)
    {
        bool general = analysis.TakesIncrements(term);
        string parameters = (term.TakesTime ? $"{number.Name} t, " : "")
            + $"ReadOnlySpan<{number.Item}> x, {(general ? $"ReadOnlySpan<{number.Item}> dW, " : "")}Span<{number.Item}> dx";
        string arguments = (term.TakesTime ? "t, " : "") + (general ? "x, dW, dx" : "x, dx");
        if (term.IsWatched)
        {
            new CallEmitter(code, number).Emit(term, parameters, arguments, general);
        }

        if (!term.IsCalled || !number.IsVector)
        {
            Plain(term, CallEmitter.PlainName(term), parameters, arguments, general);
        }
    }

    private void Plain(TermAnalysis term, string name, string parameters, string arguments, bool general)
    {
        if (term.Unrolled is { } unrolled)
        {
            // A term that is also pasted must give the same bits both ways.
            unrolled = term == analysis.Diffusion && !analysis.AllInLocals ? SharedRoots.Apply(unrolled) : unrolled;
            IEnumerable<int> unwritten =
                analysis.Overwrites(term) ? Enumerable.Range(0, analysis.Problem.Dimension.Constant!.Value).Except(term.Writes!) : [];
            IEnumerable<Statement> zeros = unwritten.Select(i => new Store(Arrays.Output, new IntegerConstant(i), RealConstant.Of(0)));
            Method(name, parameters, general, [], unrolled.Concat(zeros).ToEquatable(), indicesAreSafe: true);
        }
        else if (term.Method is { } method && !number.IsVector && !(term.Vectorizes && OwnFunctions.AreIn(term.Body!.Value)))
        {
            code.Line(Inline);
            code.Line($"private void {name}({parameters}) => {method.Target}({arguments});");
            code.Gap();
        }
        else
        {
            Structured(term, name, parameters, arguments, general);
        }
    }

    private void Structured(TermAnalysis term, string name, string parameters, string arguments, bool general)
    {
        (IReadOnlyList<EquatableArray<Statement>> parts, IReadOnlyList<DeclareArray> arrays) = BodySplitter.Split(term.Body!.Value);
        if (parts.Count == 1)
        {
            Method(name, parameters, general, arrays, parts[0], term.IndicesAreSafe);
            return;
        }

        string[] names = [.. arrays.Select(array => ScalarPrinter.ArrayName(array.Array))];
        code.Comment("In parts, because the JIT does not optimize very long methods.");
        code.Line(Hot);
        code.Block($"private void {name}({parameters})", () =>
        {
            Allocate(code, number, arrays);
            for (int part = 1; part <= parts.Count; part++)
            {
                code.Line($"this.{term.Name}Part{part}({arguments}{string.Concat(names.Select(array => ", " + array))});");
            }
        });
        for (int part = 1; part <= parts.Count; part++)
        {
            string extra = string.Concat(names.Select(array => $", Span<{number.Name}> {array}"));
            Method($"{term.Name}Part{part}", parameters + extra, general, [], parts[part - 1], term.IndicesAreSafe);
        }
    }

    private void Method(
        string name, string parameters, bool general, IEnumerable<DeclareArray> arrays, EquatableArray<Statement> body, bool indicesAreSafe)
    {
        code.Line(Apart);
        code.Block($"private void {name}({parameters})", () =>
        {
            // Constant lengths let the JIT drop the bounds checks.
            if (analysis.Problem.Dimension.Constant is int dimension)
            {
                code.Line($"x = x.Slice(0, {dimension});");
                code.Line($"dx = dx.Slice(0, {dimension});");
            }

            if (general && analysis.Problem.NoiseDimension!.Constant is int noise)
            {
                code.Line($"dW = dW.Slice(0, {noise});");
            }

            Allocate(code, number, arrays);
            code.Gap();
            body = number.IsPaired ? TwoVectors.Apply(body) : body;
            new StatementPrinter(code, number, new Uniformity(body), new Bindings(), indicesAreSafe).Print(body);
        });
    }

    public static void Allocate(CodeWriter code, NumberType number, IEnumerable<DeclareArray> arrays)
    {
        foreach (DeclareArray array in arrays)
        {
            code.Line($"Span<{number.Name}> {ScalarPrinter.ArrayName(array.Array)} = stackalloc {number.Name}[{array.Length}];");
        }
    }
}
