namespace MskRock.Jumps;

/// <summary>Gillespie's direct method for a small network. The kernel is straight-line code, in which each lane takes its own jump.</summary>
internal sealed class LaneJumper(IJumpKernel kernel, Run run, int width) : Jumper(kernel, run, width)
{
    // Draws are made ahead, for ever more jumps, and those of a lane that stops are made again.
    private const int FewestDraws = 4, MostDraws = 64;
    private readonly IJumpKernel kernel = kernel;
    private readonly JumpShape shape = run.Shape.Jumps!;
    private readonly ChangeTable changes = new(run.Shape.Jumps!, Vector<double>.Count);
    private readonly LaneBuffer counts = new(2 * run.Shape.Dimension, Vector<double>.Count), draws = new(2 * MostDraws, Vector<double>.Count);

    // Each lane waits from its last jump or restart, so a stop to save its state changes nothing.
    private Vector<double> since, seen;

    public override void Restart(int lane, bool isNew)
    {
        JumpPath path = Paths[lane];
        for (int i = 0; i < path.State.Length; i++)
        {
            LaneSet.At(ref counts.As<Vector<double>>()[i], lane) = shape.Count(i, path.State[i]);
        }

        (since, seen) = (since.WithElement(lane, path.Now), seen.WithElement(lane, path.Seen(path.Now)));
        path.Position += JumpDraws.Stride;
    }

    [MethodImpl(Jit.Hot)]
    public override void Advance(int lanes)
    {
        (Vector<double> until, Vector<ulong> position) = (default, default);
        foreach (int lane in LaneSet.Each(lanes))
        {
            (until, position) = (until.WithElement(lane, Paths[lane].Until), position.WithElement(lane, Paths[lane].Position));
        }

        (Vector<long> jumps, int arrived, int broken) = Jump(VectorLanes.Mask(lanes).Value, until, position);
        foreach (int lane in LaneSet.Each(lanes))
        {
            JumpPath path = Paths[lane];
            path.Now = LaneSet.Has(arrived & ~broken, lane) ? path.Until : Math.Max(path.Now, since[lane]);
            (path.Jumps, path.Position) = (path.Jumps + jumps[lane], path.Position + ((ulong)jumps[lane] * JumpDraws.Stride));
            for (int i = 0; i < path.State.Length; i++)
            {
                path.State[i] = shape.Amount(i, LaneSet.At(ref counts.As<Vector<double>>()[i], lane));
            }

            if (LaneSet.Has(broken, lane))
            {
                path.FailByRate(seen[lane], path.State);
            }
        }
    }

    // Returns each lane's jumps, the lanes that have none left before their time, and those whose rates are no numbers.
    [MethodImpl(Jit.Hot)]
    private (Vector<long> Jumps, int Arrived, int Broken) Jump(Vector<double> moving, Vector<double> until, Vector<ulong> position)
    {
        Span<Vector<double>> x = counts.As<Vector<double>>(), waits = draws.As<Vector<double>>()[..MostDraws], choices = draws.As<Vector<double>>()[MostDraws..];
        (Vector<double> t, Vector<double> arrived, Vector<double> broken, Vector<long> jumps) = (since, default, default, default);
        Vector<long> channel = default;
        Vector<double> triggers = shape.JumpsTrigger ? kernel.Triggers(seen, x) : default;
        for (int done = 0, count = FewestDraws; done < MostJumpsAtOnce && IsAny(moving); done += count, count = Math.Min(done, MostDraws))
        {
            JumpDraws.Fill(position + Vector.Create((ulong)done * JumpDraws.Stride), JumpDraws.Stride, 1 / shape.SystemSize, waits[..count], choices);
            for (int k = 0; k < count && IsAny(moving); k++)
            {
                Vector<double> room = (until - t) & moving, total = kernel.Jump(seen, x, choices[k], waits[k], room, ref channel);
                if (!shape.MakesChanges)
                {
                    Change(Vector.ConditionalSelect(Vector.Equals(total, total), channel, Vector.Create((long)shape.Kinds.Length)));
                }

                Vector<double> isFinite = Vector.LessThanOrEqual<double>(total, Vector.Create(double.MaxValue));
                Vector<double> fires = Vector.GreaterThan<double>(total * room, waits[k]) & isFinite & moving;
                (arrived, broken) = (arrived | Vector.AndNot(moving, fires), broken | Vector.AndNot(moving, isFinite));
                (t, jumps) = (Vector.ConditionalSelect(fires, Vector.MinNative(t + (waits[k] / total), until), t), jumps - Vector.AsVectorInt64(fires));
                moving = shape.JumpsTrigger ? fires & Vector.Equals<double>(kernel.Triggers(seen, x), triggers) : fires;
            }
        }

        since = t;
        return (jumps, VectorLanes.Where(new(arrived)), VectorLanes.Where(new(broken)));
    }

    [MethodImpl(Jit.Inline)]
    private void Change(Vector<long> channel)
    {
        for (int lane = 0; lane < Paths.Length; lane++)
        {
            ref double first = ref counts.Flat[lane];
            foreach ((int at, double molecules) in changes.Of((int)channel[lane]))
            {
                Unsafe.Add(ref first, at) += molecules;
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private static bool IsAny(Vector<double> mask) => VectorLanes.Where(new(mask)) != 0;
}
