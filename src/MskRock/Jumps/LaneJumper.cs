namespace MskRock.Jumps;

/// <summary>
/// Gillespie's direct method for a small network. The kernel is straight-line code, in which each lane takes its own jump.
/// Where the paths fill several vectors, those take turns, so that each fills the others' waits.
/// </summary>
internal sealed class LaneJumper<T, TVector> : Jumper
    where T : unmanaged, ILanes<T>
    where TVector : unmanaged
{
    // Draws are made ahead, for ever more jumps, and those of a lane that stops are made again.
    private const int FewestDraws = 4, MostDraws = 64;
    private readonly IJumpLanes<TVector> kernel;
    private readonly JumpShape shape;
    private readonly ChangeTable changes;
    private readonly LaneBuffer counts, draws, groups;
    private readonly ulong[] positions;
    private readonly int vectors, rows;

    public LaneJumper(IJumpKernel kernel, Run run, int width)
        : base(kernel, run, width)
    {
        (this.kernel, shape, vectors, rows) = ((IJumpLanes<TVector>)kernel, run.Shape.Jumps!, (width + T.Count - 1) / T.Count, 2 * run.Shape.Dimension);
        (changes, positions) = (new(shape, T.Count), new ulong[vectors * T.Count]);
        (counts, draws, groups) = (new(vectors * rows, T.Count), new(2 * MostDraws * vectors, T.Count), new(vectors * Unsafe.SizeOf<Group>() / Unsafe.SizeOf<T>(), T.Count));
    }

    private Span<Group> Groups => MemoryMarshal.Cast<double, Group>(groups.Flat);

    public override void Restart(int lane, bool isNew)
    {
        JumpPath path = Paths[lane];
        for (int i = 0; i < path.State.Length; i++)
        {
            Count(i, lane) = shape.Count(i, path.State[i]);
        }

        ref Group group = ref Groups[lane / T.Count];
        (Of(ref group.Since, lane), Of(ref group.Jump.Time, lane)) = (path.Now, path.Seen(path.Now));
        path.Position += JumpDraws.Stride;
    }

    [MethodImpl(Jit.Hot)]
    public override void Advance(int lanes)
    {
        Span<Group> all = Groups;
        for (int v = 0; v < all.Length; v++)
        {
            (all[v].Moving, all[v].Arrived, all[v].Broken, all[v].Jumps) = (T.Mask(lanes >> (v * T.Count)), default, default, default);
            all[v].Triggers = shape.JumpsTrigger ? Triggers(ref all[v], counts.As<TVector>().Slice(v * rows, rows)) : default;
        }

        foreach (int lane in LaneSet.Each(lanes))
        {
            (Of(ref all[lane / T.Count].Until, lane), positions[lane]) = (Paths[lane].Until, Paths[lane].Position);
        }

        for (int done = 0, count = FewestDraws; done < MostJumpsAtOnce && Jump(count); count = Math.Min(done, MostDraws))
        {
            done += count;
        }

        foreach (int lane in LaneSet.Each(lanes))
        {
            JumpPath path = Paths[lane];
            ref Group group = ref all[lane / T.Count];
            (long jumps, bool isBroken) = ((long)Of(ref group.Jumps, lane), LaneSet.Has(T.Where(group.Broken), lane % T.Count));
            path.Now = !isBroken && LaneSet.Has(T.Where(group.Arrived), lane % T.Count) ? path.Until : Math.Max(path.Now, Of(ref group.Since, lane));
            (path.Jumps, path.Position) = (path.Jumps + jumps, path.Position + ((ulong)jumps * JumpDraws.Stride));
            for (int i = 0; i < path.State.Length; i++)
            {
                path.State[i] = shape.Amount(i, Count(i, lane));
            }

            if (isBroken)
            {
                path.FailByRate(Of(ref group.Jump.Time, lane), path.State);
            }
        }
    }

    private static ref double Of(ref T vector, int lane) => ref LaneSet.At(ref vector, lane % T.Count);

    private ref double Count(int component, int lane) => ref Of(ref counts.As<T>()[(lane / T.Count * rows) + component], lane);

    // Takes up to so many jumps on each lane, and returns whether any lane has more to take.
    [MethodImpl(Jit.Hot)]
    private bool Jump(int count)
    {
        Span<Group> all = Groups;
        Span<T> waits = draws.As<T>()[..(count * all.Length)], choices = draws.As<T>()[(MostDraws * all.Length)..];
        JumpDraws.Fill(
            MemoryMarshal.Cast<ulong, Vector<ulong>>(positions.AsSpan()), JumpDraws.Stride, 1 / shape.SystemSize,
            MemoryMarshal.Cast<T, double>(waits), MemoryMarshal.Cast<T, double>(choices));

        // Aligns the vectors that the kernel keeps on the stack.
        Span<byte> alignment = stackalloc byte[Lanes.StackPadding<TVector>()];
        for (int k = 0; k < waits.Length;)
        {
            int moving = 0;
            for (int v = 0; v < all.Length; v++, k++)
            {
                ref Group group = ref all[v];
                Span<TVector> x = MemoryMarshal.CreateSpan(ref Unsafe.Add(ref MemoryMarshal.GetReference(counts.As<TVector>()), v * rows), rows);
                (group.Jump.Room, group.Jump.Choice, group.Jump.Wait) = ((group.Until - group.Since) & group.Moving, choices[k], waits[k]);
                kernel.Jump(x, ref Unsafe.As<LaneJump<T>, LaneJump<TVector>>(ref group.Jump));
                if (!shape.MakesChanges)
                {
                    Change(ref group, ref Unsafe.As<TVector, double>(ref x[0]));
                }

                (T total, T wait, T lanes) = (group.Jump.Total, group.Jump.Wait, group.Moving);
                T isFinite = total <= T.Of(double.MaxValue), fires = (total * group.Jump.Room > wait) & isFinite & lanes;
                (group.Arrived, group.Broken) = (group.Arrived | T.Select(fires, default, lanes), group.Broken | T.Select(isFinite, default, lanes));
                (group.Since, group.Jumps) = (T.Select(fires, T.Min(group.Since + (wait / total), group.Until), group.Since), group.Jumps + (fires & T.Of(1)));
                group.Moving = fires;
                if (shape.JumpsTrigger)
                {
                    group.Moving &= T.Abs(Triggers(ref group, x) - group.Triggers) <= default(T);
                }

                moving |= T.Where(group.Moving);
            }

            if (moving == 0)
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(Jit.Inline)]
    private T Triggers(ref Group group, Span<TVector> x) => Unsafe.BitCast<TVector, T>(kernel.Triggers(Unsafe.BitCast<T, TVector>(group.Jump.Time), x));

    [MethodImpl(Jit.Inline)]
    private void Change(ref Group group, ref double x)
    {
        // A sum that is no number is past no point, and gives no channel.
        group.Jump.Channel = T.Select(group.Jump.Total <= T.Of(double.PositiveInfinity), group.Jump.Channel, T.Of(BitConverter.Int64BitsToDouble(shape.Kinds.Length)));
        for (int lane = 0, width = Math.Min(T.Count, Paths.Length); lane < width; lane++)
        {
            ref double first = ref Unsafe.Add(ref x, lane);
            foreach ((int at, double molecules) in changes.Of((int)BitConverter.DoubleToInt64Bits(LaneSet.At(ref group.Jump.Channel, lane))))
            {
                Unsafe.Add(ref first, at) += molecules;
            }
        }
    }

    // The paths of one vector. Each waits since its last jump or restart, so a stop to save its state changes nothing.
    private struct Group
    {
        public LaneJump<T> Jump;
        public T Since, Until, Triggers, Jumps;

        // Masks of the lanes that have jumps left before their time, that have none, and whose rates are no numbers.
        public T Moving, Arrived, Broken;
    }
}
