using MskRock.Generator.Support;

namespace MskRock.Generator.Ir;

/// <summary>Structured code without jumps: a front end turns returns and breaks into flags.</summary>
internal abstract record Statement;

internal sealed record Declare(Local Local, Expression Value) : Statement;

internal sealed record Assign(Local Local, Expression Value) : Statement;

/// <summary>A local array of reals, zero at first.</summary>
internal sealed record DeclareArray(string Array, int Length) : Statement;

/// <summary>Another name for part of an array. Indices into it are checked against its own length.</summary>
internal sealed record DeclareSlice(string Array, string Source, Expression Start, Expression Length) : Statement;

/// <summary>Lanes allow it only where all paths get there together.</summary>
internal sealed record Throw(Expression Exception) : Statement;

internal sealed record Store(string Array, Expression Index, Expression Value) : Statement;

internal sealed record If(Expression Condition, EquatableArray<Statement> Then, EquatableArray<Statement> Else) : Statement;

internal sealed record While(Expression Condition, EquatableArray<Statement> Body) : Statement;

/// <summary>A call of another method of the kernel.</summary>
internal sealed record Invoke(string Method, EquatableArray<Expression> Arguments) : Statement;

/// <summary>A loop or a block of the scheme, which all lanes run together.</summary>
internal abstract record Nest(EquatableArray<Statement> Body) : Statement;

/// <summary>A line for the reader of the generated code. The emitter keeps any text from escaping the comment.</summary>
internal sealed record Comment(string Text) : Statement;

/// <summary>The parameters of a term.</summary>
internal static class Arrays
{
    public const string State = "x";
    public const string Increments = "dW";

    /// <summary>The drift, the diagonal of the diffusion, or g(x)·dW. It is zero on entry.</summary>
    public const string Output = "dx";
}
