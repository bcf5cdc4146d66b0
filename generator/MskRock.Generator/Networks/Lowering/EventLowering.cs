using MskRock.Generator.Algebra;
using MskRock.Generator.Ir;
using MskRock.Generator.Model;
using MskRock.Generator.Networks.Equations;

namespace MskRock.Generator.Networks.Lowering;

/// <summary>Writes a model's event as statements.</summary>
/// <param name="g">The graph.</param>
/// <param name="readConstant">Reads a value that depends on parameters alone, and gives null for any other.</param>
/// <param name="jumps">The jump process, if the event is one of its own, and so sets whole numbers of molecules.</param>
internal sealed class EventLowering(ExpressionGraph g, Func<Expression, Expression?> readConstant, JumpProcess? jumps = null)
{
    private const string Numbers = ProblemEvent.NumbersArray, State = ProblemEvent.StateArray;

    // The delay and the priority come before the values.
    private const int FirstValue = 2;

    public ProblemEvent Build(EventTerm term)
    {
        List<Expression> numbers = [term.Delay, term.Priority, .. term.Resets.Select(reset => reset.Value)];
        IEnumerable<(int, Expression)> changes = term.Resets.Select((reset, i) =>
            (reset.Component.Slot, Rounded(reset, g.Multiply(g.Make(new Element(Numbers, new IntegerConstant(FirstValue + i))), reset.Size))));
        return new ProblemEvent(term.Source.Id, Fill(Arrays.Output, [(0, term.Level)]))
        {
            Numbers = Fill(Numbers, [.. numbers.Select((value, i) => (i, value))]),
            NumberCount = numbers.Count,
            Handler = term.Resets.Count == 0 ? null : Fill(State, [.. changes]),
            IsOnTimeAlone = term.IsOnTimeAlone,
            FiresAtStart = !term.Source.TriggerHoldsBeforeStart,
            IsTransient = !term.Source.IsPersistent,
            HasDelay = term.Source.Delay is not null,
            HasPriority = term.Source.Priority is not null,
            UsesValuesFromTriggerTime = term.Source.UsesValuesFromTriggerTime,
        };
    }

    private Expression Rounded(Reset reset, Expression amount) => jumps?.Components[reset.Component.Slot] is { } component
        ? g.Select(component.IsWhole, g.Divide(g.Call("Round", g.Multiply(amount, component.Size)), component.Size), amount)
        : amount;

    private Term Fill(string array, List<(int Index, Expression Value)> items)
    {
        List<Statement> body = [];
        bool isInPlace = array == State;
        Expression? Read(Expression node) =>
            isInPlace && node is Element { Array: Arrays.State } component ? new Element(State, component.Index) : readConstant(node);
        var builder = new Sharing([.. items.Select(item => item.Value)], Read, (_, value) =>
        {
            var local = new Local(IrType.Real, $"value{body.Count}");
            body.Add(new Declare(local, value));
            return local;
        });

        // A handler works out every new value before it changes the state that they are read from.
        List<Store> stores = [.. items.Select(item =>
            new Store(array, new IntegerConstant(item.Index), isInPlace ? builder.Keep(item.Value) : builder.Express(item.Value)))];
        return new Term(null, [.. body, .. stores]);
    }
}
