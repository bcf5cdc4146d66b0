namespace MskRock.Stepping;

/// <summary>A caller's step that is checked, whatever came before it.</summary>
internal interface ICheckedStep<T>
    where T : unmanaged, ILanes<T>
{
    Rejections Rejections { get; }

    /// <summary>The end of the last step, on the lanes that did not fail.</summary>
    Span<T> Result { get; }

    static ICheckedStep<T> For(StepSpace<T> space, bool mayContinue) =>
        space.Kernel.Scheme.Jacobian is null ? new GuardedStep<T>(space, mayContinue) : new LoneImplicitStep<T>(space);

    /// <summary>Returns the lanes that failed. If it <paramref name="keepsStages"/>, its first try is with those that are set.</summary>
    int Take(double t, double h, ReadOnlySpan<T> x, ReadOnlySpan<T> dW, int lanes, bool keepsStages = false);
}
