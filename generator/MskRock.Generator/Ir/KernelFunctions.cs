namespace MskRock.Generator.Ir;

/// <summary>The functions that a <see cref="Call"/> in the scheme may name, besides the <see cref="MathFunctions"/>.</summary>
internal static class KernelFunctions
{
    /// <summary>a·b + c.</summary>
    public const string Fma = nameof(Fma);

    /// <summary>Its first argument, clamped to the magnitude of its second.</summary>
    public const string Limit = nameof(Limit);

    /// <summary>A value that all paths share, held on every lane.</summary>
    public const string Broadcast = nameof(Broadcast);

    /// <summary>Its argument plus the number of the lane.</summary>
    public const string Count = nameof(Count);

    /// <summary>Its first argument, but its second on the lanes that its third masks out.</summary>
    public const string IfLive = nameof(IfLive);

    /// <summary>The processor's own, for arguments that are never NaN.</summary>
    public const string Min = "MinNative", Max = "MaxNative";

    /// <summary>The same expression, for where every lane takes every stage.</summary>
    public static Expression WithoutMasks(Expression expression) =>
        expression is Call { Function: IfLive } masked ? WithoutMasks(masked[0]) : expression.WithOperands(WithoutMasks);
}
