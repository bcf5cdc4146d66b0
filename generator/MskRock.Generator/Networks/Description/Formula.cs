using System.Runtime.CompilerServices;
using MskRock.Generator.Support;

namespace MskRock.Generator.Networks.Description;

/// <summary>A place in a model file, counted from 1.</summary>
internal readonly record struct Position(int Line, int Column)
{
    public static readonly Position Start = new(1, 1);
}

/// <summary>Mathematics as the file gives it. As in SBML, true is 1, and any number but 0 is true.</summary>
internal abstract record Formula
{
    /// <summary>The formulas and everything in them. A part that several share comes once, so that no nesting can make this slow.</summary>
    public static IEnumerable<Formula> Parts(IEnumerable<Formula?> formulas)
    {
        var seen = new HashSet<Formula>(new SameObject());
        for (var pending = new Stack<Formula>(formulas.OfType<Formula>()); pending.Count > 0;)
        {
            Formula formula = pending.Pop();
            if (seen.Add(formula))
            {
                yield return formula;
                foreach (Formula argument in formula is Concentrations brackets
                    ? [brackets.Inner]
                    : (formula as Application)?.Arguments ?? (formula as FunctionCall)?.Arguments ?? [])
                {
                    pending.Push(argument);
                }
            }
        }
    }

    private sealed class SameObject : IEqualityComparer<Formula>
    {
        public bool Equals(Formula? x, Formula? y) => ReferenceEquals(x, y);

        public int GetHashCode(Formula formula) => RuntimeHelpers.GetHashCode(formula);
    }
}

internal sealed record Number(double Value) : Formula
{
    /// <summary>The value that SBML Level 3 fixes.</summary>
    public static readonly Number Avogadro = new(6.02214179e23);

    public static Number? Named(string name) => name switch
    {
        "true" => new(1),
        "false" => new(0),
        "pi" => new(Math.PI),
        "exponentiale" => new(Math.E),
        "infinity" => new(double.PositiveInfinity),
        "notanumber" => new(double.NaN),
        _ => null,
    };
}

/// <summary>A quantity, a reaction's rate, or an argument of the enclosing function.</summary>
internal sealed record Reference(string Id, Position Position) : Formula;

/// <summary>Square brackets in a formula to report. The species inside them are concentrations.</summary>
internal sealed record Concentrations(Formula Inner) : Formula;

internal sealed record CurrentTime : Formula;

/// <summary>One of the <see cref="Operators"/>.</summary>
internal sealed record Application(string Operator, EquatableArray<Formula> Arguments) : Formula;

internal sealed record FunctionCall(string Id, EquatableArray<Formula> Arguments, Position Position) : Formula;

/// <summary>A value that the file leaves out. That is an error only if the equation needs it.</summary>
internal sealed record Omitted(string Complaint, Position Position) : Formula;
