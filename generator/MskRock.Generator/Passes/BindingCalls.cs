using MskRock.Generator.Ir;
using MskRock.Generator.Schemes;
using MskRock.Generator.Support;
using static MskRock.Generator.Schemes.Notation;

namespace MskRock.Generator.Passes;

/// <summary>Hands the inner stages of <see cref="Binding"/>s to the emitter, whose stages follow one reactant of each.</summary>
internal sealed class BindingCalls
{
    /// <summary>What the emitter puts its statements in place of: those that lead to the first stage, and the stages.</summary>
    public const string Begin = "Begin", Method = "React";

    // The fields of the runtime's bindings are arrays with this prefix.
    private const string Prefix = "binding.";

    private const int MostBindings = 8;
    private readonly List<Binding> all;

    private BindingCalls(List<Binding> all) => this.all = all;

    public int Count => all.Count;

    public bool IsReversible(int binding) => all[binding].Others.Count > 0;

    /// <summary>Null unless the step's recurrences are on locals, and <c>Fast</c> consists of bindings.</summary>
    public static BindingCalls? For(EquatableArray<Statement> step) =>
        step.Flatten().OfType<Recurrence>().FirstOrDefault(inner => inner.Row == Row.Inner) is { } any
        && Binding.FindAll(any) is { Count: <= MostBindings } all ? new(all) : null;

    /// <summary>The name of a binding's field, or null for any other array.</summary>
    public static string? FieldOf(string array) => array.StartsWith(Prefix, StringComparison.Ordinal) ? array.Substring(Prefix.Length) : null;

    /// <summary>Replaces each recurrence of m stages.</summary>
    public EquatableArray<Statement> Apply(EquatableArray<Statement> body)
    {
        return
        [
            new Comment("Each fast reaction binds A and B, at the rate Constant·A·B + Back."),
            .. all.SelectMany((binding, i) => (Statement[])
            [
                Write("Constant", i, binding.Constant),
                Write("Floor", i, binding.Floor ?? RealConstant.Of(double.NegativeInfinity)),
                .. binding.Others.Count == 0 ? [] : new[] { Write("Turnover", i, Back(binding, u => RealConstant.Of(binding.ShareOf(u)))) },
            ]),
            new Invoke("plan.PrepareBindings", [Plan.Eta, new IntegerConstant(Count)]),
            .. body.Replace<Recurrence>(inner => inner.Row == Row.Inner ? Expand(inner, Binding.FindAll(inner)!) : [inner]),
        ];
    }

    private static IEnumerable<Statement> Expand(Recurrence inner, List<Binding> all)
    {
        Local Rate(int i) => new(IrType.Real, $"{inner.Name}Rate{i}");
        Expression Mean(Unknown u) => all.Select((binding, i) => (Share: binding.ShareOf(u), Rate: Rate(i))).Where(each => each.Share != 0)
            .Aggregate(u.Frozen, (sum, each) => AddMultiple(sum, -each.Share, each.Rate));
        return
        [
            .. all.SelectMany((binding, i) => (Statement[])
            [
                Write("A", i, binding.A.Origin),
                Write("B", i, binding.B.Origin),
                Write("ForceOnA", i, binding.A.Frozen),
                Write("ForceOnB", i, binding.B.Frozen),
                .. binding.Others.Count == 0 ? [] : new[] { Write("Back", i, Back(binding, u => u.Origin)), Write("ForceOnBack", i, Back(binding, u => u.Frozen)) },
            ]),
            new Invoke(Begin, []),
            new Invoke(Method, []),
            .. all.Select((_, i) => Define(Rate(i), Field("Rate", i))),
            .. inner.Results.Substitute(inner.Unknowns.ToDictionary(u => u.Rate, Mean)),
        ];
    }

    private static Expression Back(Binding binding, Func<Unknown, Expression> amount) =>
        binding.Others.Aggregate(Zero, (sum, other) => sum + (other.Constant * amount(other.Species)));

    private static Element Field(string field, int i) => new(Prefix + field, new IntegerConstant(i));

    private static Statement Write(string field, int i, Expression value) => Set(Field(field, i), value);
}
