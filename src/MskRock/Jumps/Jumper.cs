using System.Runtime.Intrinsics;

namespace MskRock.Jumps;

/// <summary>One way to take the jumps of some paths, each on a lane. A network on a rung always gets the same way, so a seed's paths never change.</summary>
internal abstract class Jumper(IJumpKernel kernel, Run run, int width)
{
    /// <summary>No more than so many jumps on a lane pass before <see cref="Advance"/> returns.</summary>
    protected const int MostJumpsAtOnce = 1 << 14;

    public JumpPath[] Paths { get; } = [.. Enumerable.Range(0, width).Select(_ => new JumpPath(kernel, run))];

    /// <summary>The step of the grid that the paths are in. It is empty after the last one before a landmark.</summary>
    public Stretch GridStep { get; set; }

    public static Jumper For(IJumpKernel kernel, Run run, bool useLanes) => run.Shape.Jumps switch
    {
        { IsHybrid: true } when run.Grid.Steps > 0 => new HybridJumper(kernel, run),
        { HasLanes: true } when useLanes && WideLanes.AreFaster => new LaneJumper<WideLanes, Vector512<double>>(kernel, run, WideLanes.Count),
        { HasLanes: true } => new LaneJumper<VectorLanes, Vector<double>>(kernel, run, useLanes ? WideLanes.Count : 1),
        { IsExact: true } => new TreeJumper(kernel, run),
        _ => new DriftingJumper(kernel, run),
    };

    /// <summary>Takes up a path that begins, or whose state or laws something else has changed.</summary>
    public abstract void Restart(int lane, bool isNew);

    /// <summary>Takes paths towards their <see cref="JumpPath.Until"/>. Each stops where a trigger changes, and may stop at any jump.</summary>
    public abstract void Advance(int lanes);
}
