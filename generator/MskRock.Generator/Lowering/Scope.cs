using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using MskRock.Generator.Ir;
using MskRock.Generator.Support;
using MskRock.Generator.Symbols;

namespace MskRock.Generator.Lowering;

/// <summary>The state of one body's translation: what each symbol stands for, and the statements so far.</summary>
internal sealed class Scope(MemberAccess access, SourceBodies bodies, bool isSketch = false, bool splitsStructs = false)
{
    // Each gap costs an exception, and its parts are translated again.
    private const int MostGaps = 500;
    private const int MostOperations = 200_000, MostDepth = 400;
    private readonly NameSupply names = new();
    private readonly Dictionary<string, int> ages = [];
    private readonly Dictionary<string, string> wholes = [];
    private readonly ConditionalWeakTable<object, Location> locations = new();
    private List<Statement> block = [];
    private int operations, depth, gaps;

    public MemberAccess Access => access;

    public SourceBodies Bodies => bodies;

    /// <summary>Whether the body is read only for its breakpoints. See <see cref="Sketching"/>.</summary>
    public bool IsSketch => isSketch;

    /// <summary>What each local and parameter stands for.</summary>
    public Dictionary<ISymbol, Expression> Values { get; } = new(SymbolEqualityComparer.Default);

    /// <summary>The locals and parameters that are, or alias, the term's spans or a local array.</summary>
    public Dictionary<ISymbol, string> Arrays { get; } = new(SymbolEqualityComparer.Default);

    public KnownIntegers Constants { get; } = new();

    public SteadyGetters Getters { get; } = new(bodies);

    public PlainStructs Structs { get; } = new(access.Host, bodies, splitsStructs);

    /// <summary>The items of all local arrays so far, which share the stack.</summary>
    public int LocalArrayItems { get; set; }

    public Frame Frame { get; set; } = new(null, access.Problem, null, null, 0);

    /// <summary>The age that the next name will have.</summary>
    public int Now => ages.Count + 1;

    public string NewName(string wanted)
    {
        string name = names.Fresh(wanted);
        ages[name] = Now;
        return name;
    }

    /// <summary>A name for part of an array, which may be written where the whole may.</summary>
    public string NewAlias(string wanted, string array)
    {
        string name = names.Fresh(wanted);
        (ages[name], wholes[name]) = (AgeOf(array), WholeOf(array));
        return name;
    }

    /// <summary>The array that a name stands for, or for a part of.</summary>
    public string WholeOf(string array) => wholes.TryGetValue(array, out string? whole) ? whole : array;

    public Local Declare(string wanted, Expression value)
    {
        var local = new Local(value.Type, NewName(wanted));
        Add(new Declare(local, value));
        Constants.Declare(local, value);
        return local;
    }

    /// <summary>Copies a value into a new local, or a tuple into one for each item.</summary>
    public Expression Copy(string wanted, Expression value) =>
        value is TupleValue tuple ? tuple.Map((item, i) => Declare(wanted + (i + 1), item)) : Declare(wanted, value);

    public void Add(Statement statement) => block.Add(statement);

    public void Assign(Expression target, Expression value, IOperation source)
    {
        if (target is TupleValue places && Copy("item", value) is TupleValue items)
        {
            places.Items.Zip(items.Items, (place, item) => (place, item)).ToList().ForEach(each => Assign(each.place, each.item, source));
            return;
        }

        // A function's statements run before the expression that calls it, which is the same only if they change nothing outside it.
        string name = (target as Local)?.Name ?? (target as Element)?.Array
            ?? throw UnsupportedException.At(source, "it changes memory that is neither a local nor its output");
        if (AgeOf(name) < Frame.OldestWritable && !isSketch)
        {
            throw UnsupportedException.At(source, "a method that returns a value also changes its caller's variables");
        }

        if (target is Local local)
        {
            Constants.Change(local, source);
        }

        Add(Located<Statement>(target is Element element ? new Store(element.Array, element.Index, value)
            : new Assign((Local)target, value), source));
    }

    /// <summary>Collects the statements that an action adds, instead of adding them.</summary>
    public EquatableArray<Statement> Capture(Action action)
    {
        (List<Statement> outer, block) = (block, []);
        action();
        (List<Statement> inner, block) = (block, outer);
        return inner.ToEquatable();
    }

    /// <summary>Translates an operation, within limits that keep a pathological body from exhausting the compiler.</summary>
    public T Visit<T>(IOperation operation, Func<IOperation, T> lower)
    {
        bodies.Cancellation.ThrowIfCancellationRequested();
        RuntimeHelpers.EnsureSufficientExecutionStack();
        if (++operations > MostOperations || ++depth > MostDepth)
        {
            throw UnsupportedException.At(operation, "it is too long or too deeply nested");
        }

        T result = lower(operation);
        depth--;
        return result;
    }

    /// <summary>Translates an operation. In a sketch, one that is not supported is left as a gap, around its parts.</summary>
    public Expression? OrGap(IOperation operation, Jumps jumps, Func<Expression?> lower)
    {
        (List<Statement> outer, Frame frame, int level) = (block, Frame, depth);
        try
        {
            return lower();
        }
        catch (UnsupportedException) when (isSketch && ++gaps <= MostGaps)
        {
            (block, Frame, depth) = (outer, frame, level);
            return new Sketching(this).Around(operation, jumps);
        }
    }

    public T Located<T>(T node, IOperation source)
        where T : class
    {
        locations.GetValue(node, _ => source.Syntax.GetLocation());
        return node;
    }

    public Location? LocationOf(object node) => locations.TryGetValue(node, out Location? location) ? location : null;

    private int AgeOf(string name) => ages.TryGetValue(name, out int age) ? age : 0;
}

/// <summary>The method whose body is being translated.</summary>
/// <param name="Caller">The frame that it is inlined into.</param>
/// <param name="This">Its receiver.</param>
/// <param name="Method">The method itself.</param>
/// <param name="Result">Where <c>return</c> puts its value.</param>
/// <param name="OldestWritable">It may assign only to names of this age or younger.</param>
internal sealed record Frame(Frame? Caller, Expression This, IMethodSymbol? Method, Expression? Result, int OldestWritable);
