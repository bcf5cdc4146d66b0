using MskRock.Generator.Analysis;
using MskRock.Generator.Ir;
using MskRock.Generator.Schemes;
using MskRock.Generator.Support;

namespace MskRock.Generator.Passes;

/// <summary>
/// A function of a step's time, such as a periodic force, is the same on all lanes. So it is tabulated before the block, with one step on
/// each lane. Each lane does the operations that its step would, and so gives the same bits.
/// </summary>
internal sealed class StepsAhead
{
    /// <summary>The call that declares a table and fills it. Its arguments are the table's name and its value.</summary>
    public const string Tabulate = nameof(Tabulate);

    // The tables lie on the stack, and their expressions are printed whole.
    private const int MostTables = 16, MostNodes = 64;
    private readonly NameSupply names = new();
    private readonly HashSet<Local> assigned;

    // The locals that follow from the time and the parameters alone, as they would be with one step on each lane.
    private readonly Dictionary<Local, Expression> spread = [];
    private readonly Dictionary<Expression, string> tables = [];

    private StepsAhead(EquatableArray<Statement> method)
    {
        assigned = [.. method.Flatten().OfType<Assign>().Select(assign => assign.Local)];
        method.Flatten().OfType<Declare>().ToList().ForEach(declare => names.Fresh(declare.Local.Name));
    }

    public static EquatableArray<Statement> Apply(EquatableArray<Statement> method)
    {
        var pass = new StepsAhead(method);
        List<Statement> result = [.. method.Select(statement => statement is StepLoop loop ? pass.Visit(loop) : pass.Note(statement, isInLoop: false))];
        if (pass.tables.Count == 0)
        {
            return method;
        }

        // The calls come as early as they can, since each makes the JIT put aside what it holds in registers.
        HashSet<Expression> read = [.. pass.tables.Keys.SelectMany(Walk.Nodes)];
        result.InsertRange(
            result.FindLastIndex(statement => statement is Declare declare && read.Contains(declare.Local)) + 1,
            pass.tables.Select(table => new Invoke(Tabulate, [new Uniform(IrType.Argument, table.Value, []), table.Key])));
        return DeadCode.Remove(result.Replace<StepLoop>(loop => [new StepLoop([.. loop.Body.Select(pass.OnCopies)])]));
    }

    private StepLoop Visit(StepLoop loop) =>
        new([.. loop.Body.Select(statement => statement is Declare or Assign or Store ? Note(statement, isInLoop: true).Rewrite(FromTables) : statement)]);

    private Statement Note(Statement statement, bool isInLoop)
    {
        if (statement is Declare { Local: var local, Value: var value } && !assigned.Contains(local)
            && (local == Plan.StepTime ? Plan.TimesAhead : Spread(value)) is { } ahead)
        {
            spread[local] = isInLoop ? ahead : local;
        }

        return statement;
    }

    // Null if the value depends on more than the time and the parameters, or is too long.
    private Expression? Spread(Expression value)
    {
        Expression Replace(Expression node) => node is Local local ? spread[local] : node.WithOperands(Replace);
        return value.Nodes().All(node => node is Local local ? spread.ContainsKey(local) : node is not (Coefficient or Time) && !Hazards.MayThrow(node))
            && Replace(value) is var ahead && !ahead.Nodes().Skip(MostNodes).Any() ? ahead : null;
    }

    private Expression FromTables(Expression value)
    {
        if (value is Call call && OwnFunctions.IsOwn(call) && Spread(call) is { } ahead && ahead.Nodes().Contains(Plan.TimesAhead) && tables.Count < MostTables)
        {
            string table = tables.TryGetValue(ahead, out string? known) ? known : tables[ahead] = names.Fresh("forcing");
            return Notation.Broadcast(new Uniform(IrType.Real, $"{table}[{Plan.Step.Name}]", []));
        }

        return value is Conditional or Binary { Operator: "&&" or "||" } ? value : value.WithOperands(FromTables);
    }

    // Later stages still make calls. They work on copies, so that a step without any keeps its state in registers.
    private Statement OnCopies(Statement statement)
    {
        if (statement is not StageLoop { Part: StagePart.Whole } loop || loop.Row != Row.Later(loop.Row.Table))
        {
            return statement;
        }

        Statement[] inside = [.. loop.Body.Flatten()];
        Dictionary<Expression, Local> copies = inside.OfType<Assign>().Select(assign => assign.Local).Except(inside.OfType<Declare>().Select(each => each.Local))
            .ToDictionary(local => (Expression)local, local => new Local(local.Type, names.Fresh("later_" + local.Name)));
        Expression Copy(Expression node) => copies.TryGetValue(node, out Local? copy) ? copy : node.WithOperands(Copy);
        return new If(
            new Uniform(IrType.Boolean, "!laterStages.IsEmpty", []),
            [.. copies.Select(each => new Declare(each.Value, each.Key)), loop with { Body = loop.Body.Rename(Copy) }, .. copies.Select(each => new Assign((Local)each.Key, each.Value))],
            []);
    }
}
