using MskRock.Generator.Algebra;
using MskRock.Generator.Ir;
using MskRock.Generator.Support;

namespace MskRock.Generator.Analysis;

/// <summary>
/// Runs a body at compile time as far as its constants allow. The result has no loops and no local arrays, reads its inputs
/// at constant indices that are in range, and ends with one store for each output that it writes.
/// </summary>
internal sealed class Unroller
{
    private const int Budget = 200_000, LongestSum = 24;
    private readonly StaticArrays arrays;
    private readonly Dictionary<string, Variable> variables = [];
    private readonly Dictionary<string, int> arrayDepths = new() { [Arrays.Output] = 0 };
    private readonly SortedSet<int> written = [];
    private readonly HashSet<string> mutable = [];
    private readonly NameSupply names = new();

    // The statements being built: the body's own, then those of each enclosing branch.
    private readonly List<List<Statement>> blocks = [[]];
    private readonly bool readsOutputs;
    private int work;

    private Unroller(IReadOnlyList<Statement> body, StaticArrays arrays)
    {
        this.arrays = arrays;
        Func<string, string> whole = body.WholeArrays();
        int accumulations = body.Flatten().Count(statement => statement is Store store && Accumulation(store) is not null);
        readsOutputs = body.Nodes().Count(node => node is Element element && whole(element.Array) == Arrays.Output) > accumulations;
    }

    private int Depth => blocks.Count - 1;

    /// <summary>Returns null if a loop or an index is known only at run time, or if the result would be huge.</summary>
    public static EquatableArray<Statement>? Unroll(IReadOnlyList<Statement> body, int dimension, int? noiseDimension)
    {
        var unroller = new Unroller(body, new StaticArrays(dimension, noiseDimension));
        try
        {
            unroller.Run(body);
        }
        catch (NotStaticException)
        {
            return null;
        }

        IEnumerable<Statement> stores =
            unroller.written.Select(i => new Store(Arrays.Output, new IntegerConstant(i), unroller.Cell(Arrays.Output, i).Value));
        return unroller.blocks[0].Concat(stores).ToEquatable();
    }

    private static Binary? Accumulation(Store store) =>
        store is { Array: Arrays.Output, Value: Binary { Operator: "+" or "-", Left: Element element } sum }
        && element == new Element(store.Array, store.Index) ? sum : null;

    private void Run(IEnumerable<Statement> statements)
    {
        foreach (Statement statement in statements)
        {
            switch (statement)
            {
                case Declare declare:
                    Expression value = Evaluate(declare.Value);
                    Set(variables[declare.Local.Name] = new Variable(declare.Local.Name, Depth, value), value);
                    break;
                case Assign assign:
                    Set(variables[assign.Local.Name], Evaluate(assign.Value));
                    break;
                case DeclareArray array:
                    arrays.Declare(array.Array, array.Length);
                    arrayDepths[array.Array] = Depth;
                    Spend(array.Length);
                    Enumerable.Range(0, array.Length).ToList().ForEach(i => variables.Remove($"{array.Array}[{i}]"));
                    break;
                case DeclareSlice slice:
                    arrays.Slice(slice.Array, slice.Source, Evaluate(slice.Start), Evaluate(slice.Length));
                    break;
                case Throw failure:
                    blocks[Depth].Add(new Throw(Evaluate(failure.Exception)));
                    break;
                case Store store:
                    Write(store);
                    break;
                case If branch:
                    Branch(branch);
                    break;
                case While loop:
                    while ((Evaluate(loop.Condition) as BooleanConstant ?? throw new NotStaticException()).Value)
                    {
                        Run(loop.Body);
                    }

                    break;
                default:
                    blocks[Depth].Add(statement);
                    break;
            }
        }
    }

    private void Branch(If branch)
    {
        Expression condition = Evaluate(branch.Condition);
        if (condition is BooleanConstant known)
        {
            Run(known.Value ? branch.Then : branch.Else);
            return;
        }

        var result = new If(condition, Nested(branch.Then), Nested(branch.Else));
        blocks[Depth].Add(result);

        EquatableArray<Statement> Nested(IEnumerable<Statement> statements)
        {
            List<Statement> block = [];
            blocks.Add(block);
            Run(statements);
            blocks.RemoveAt(Depth);
            return block.ToEquatable();
        }
    }

    private void Write(Store store)
    {
        (string array, int index) = arrays.Locate(store.Array, Evaluate(store.Index));
        Variable cell = Cell(array, index);
        bool first = array == Arrays.Output && written.Add(index);
        if (array != Arrays.Output || Depth > 0)
        {
            Set(cell, Evaluate(store.Value));
            return;
        }

        // An output's terms are gathered into one sum. Dropping its leading "0 +" changes only the sign of a zero, unseen unless it is read.
        Expression value = Accumulation(store) switch
        {
            { Operator: "+" } sum when first && !readsOutputs => Evaluate(sum.Right),
            { } sum when first && !readsOutputs => Evaluate(new Unary("-", sum.Right)),
            { } sum => new Binary(IrType.Real, sum.Operator, cell.Value, Evaluate(sum.Right)),
            null => Evaluate(store.Value),
        };
        (cell.Value, cell.Terms) = (value, cell.Terms + 1);
        if (cell.Terms % LongestSum == 0 || value.Nodes().Any(IsMutable))
        {
            cell.Value = Name(cell, value);
        }
    }

    private void Set(Variable variable, Expression value)
    {
        if (variable.Depth == Depth)
        {
            variable.Value = IsAtom(value) && !IsMutable(value) ? value : Name(variable, value);
            return;
        }

        // The enclosing branch is not yet in its block, so this declaration lands before it.
        if (!IsMutable(variable.Value))
        {
            Local local = Name(variable, variable.Value);
            mutable.Add(local.Name);
            variable.Value = local;
        }

        blocks[Depth].Add(new Assign((Local)variable.Value, value));
    }

    private Local Name(Variable variable, Expression value)
    {
        var local = new Local(value.Type, names.Fresh(variable.Name));
        blocks[variable.Depth].Add(new Declare(local, value));
        return local;
    }

    private Expression Evaluate(Expression expression)
    {
        Spend(1);
        switch (expression)
        {
            case Local local:
                return variables[local.Name].Value;
            case Length length:
                return new IntegerConstant(arrays.Length(length.Array));
            case Element element:
                (string array, int index) = arrays.Locate(element.Array, Evaluate(element.Index));
                if (array is Arrays.State or Arrays.Increments)
                {
                    return new Element(array, new IntegerConstant(index));
                }

                // An output that is only read must be zero too, should the body run as it was written.
                written.UnionWith(array == Arrays.Output ? [index] : []);
                Variable cell = Cell(array, index);
                return cell.Value = IsAtom(cell.Value) ? cell.Value : Name(cell, cell.Value);
            case Conditional conditional:
                Expression condition = Evaluate(conditional.Condition);
                return condition is BooleanConstant choice
                    ? Evaluate(choice.Value ? conditional.WhenTrue : conditional.WhenFalse)
                    : new Conditional(condition, Evaluate(conditional.WhenTrue), Evaluate(conditional.WhenFalse));
            case Binary { Operator: "&&" or "||" } logical:
                Expression left = Evaluate(logical.Left);
                return left is not BooleanConstant decided ? new Binary(IrType.Boolean, logical.Operator, left, Evaluate(logical.Right))
                    : decided.Value == (logical.Operator == "||") ? decided : Evaluate(logical.Right);
            default:
                return ConstantFolding.Fold(expression.WithOperands(Evaluate)) ?? throw new NotStaticException();
        }
    }

    private Variable Cell(string array, int index) => variables.TryGetValue($"{array}[{index}]", out Variable? cell)
        ? cell
        : variables[$"{array}[{index}]"] = new Variable(array + index, arrayDepths[array], RealConstant.Of(0));

    private static bool IsAtom(Expression value) => value is Local or Time || value.IsConstant();

    private bool IsMutable(Expression value) => value is Local local && mutable.Contains(local.Name);

    private void Spend(int amount) => work = work + amount <= Budget ? work + amount : throw new NotStaticException();

    /// <summary>A local or an array element, and the expression that now stands for it.</summary>
    private sealed class Variable(string name, int depth, Expression value)
    {
        public string Name => name;

        public int Depth => depth;

        public Expression Value { get; set; } = value;

        public int Terms { get; set; }
    }
}
