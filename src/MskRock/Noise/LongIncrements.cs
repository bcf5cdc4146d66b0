namespace MskRock.Noise;

/// <summary>
/// The increments of one path with very many Wiener processes, a step at a time and on threads. They have the bits of
/// <see cref="BrownianIncrements{T}"/>. But W is kept only at two anchors around a few steps, and all else is bridged again in the cache.
/// </summary>
internal sealed class LongIncrements(int dimension, NoiseStream stream, double brownianStep, Team team) : Increments<OneLane>
{
    /// <summary>With fewer processes, a vector for each level of the tree costs little.</summary>
    public const int LeastProcesses = 1025;

    // With anchors so many steps apart, a step takes about four normals: three between the anchors, and a share of theirs.
    private const int StepsOfAnAnchor = 8, Chunk = 256;
    private readonly LaneBuffer increments = new(dimension, 1);
    private readonly Recipe recipe = new(brownianStep);
    private readonly List<Worker> workers = [];
    private (double Position, LaneBuffer W) left = (0, new(dimension, 1)), right = (0, new(dimension, 1));
    private (ulong Seed, long Path) path;

    public override void Reset(ulong seed, long firstPath)
    {
        (path, left.Position, right.Position) = ((seed, firstPath), double.NaN, double.NaN);
        workers.ForEach(worker => worker.Source.Reset(seed, firstPath));
    }

    public override ReadOnlySpan<OneLane> OfBlock(in Stretch steps) => OfPart(steps);

    public override ReadOnlySpan<OneLane> OfPart(in Stretch step)
    {
        if (!(step.From >= left.Position && step.To <= right.Position))
        {
            double span = Math.ScaleB(StepsOfAnAnchor, Math.ILogB(step.Stride)), start = Math.Floor(step.From / span) * span;
            (left, right) = start == right.Position ? (right, left) : (left, right);
            Anchor(ref left, start);
            Anchor(ref right, Math.Ceiling(step.To / span) * span);
        }

        Bridge(step.From, step.To, Math.Sqrt(step.Pace / brownianStep), increments);
        return increments.As<OneLane>();
    }

    private void Anchor(ref (double Position, LaneBuffer W) anchor, double position)
    {
        if (anchor.Position != position)
        {
            Bridge(0, position, 1, anchor.W);
            anchor.Position = position;
        }
    }

    // Writes scale·(W(to) − W(from)).
    private void Bridge(double from, double to, double scale, LaneBuffer target)
    {
        int threads = team.Threads;
        while (workers.Count < threads)
        {
            workers.Add(new(stream == NoiseStream.Portable ? NormalSource.Create(1) : NormalSource.CreateFast(1, processes: null)));
            workers[^1].Source.Reset(path.Seed, path.Path);
        }

        recipe.Write(left.Position, right.Position, from, to);
        var work = new Shares(this, threads, scale, target);
        team.Run(threads, ref work);
    }

    private sealed class Worker(NormalSource source)
    {
        public NormalSource Source => source;

        public double[] Rows { get; set; } = [];
    }

    private readonly struct Shares(LongIncrements owner, int count, double scale, LaneBuffer target) : IShares
    {
        [MethodImpl(Jit.Hot)]
        public void Take(int share)
        {
            (Recipe recipe, Worker worker, int chunks) = (owner.recipe, owner.workers[share], (target.Length + Chunk - 1) / Chunk);
            double[] rows = worker.Rows = worker.Rows.Length < recipe.Rows * Chunk ? new double[2 * recipe.Rows * Chunk] : worker.Rows;
            for (int chunk = chunks * share / count; chunk < chunks * (share + 1) / count; chunk++)
            {
                // The last chunk is drawn whole, since processes that nobody has do no harm.
                int first = chunk * Chunk, length = Math.Min(Chunk, target.Length - first);
                owner.left.W.Flat.Slice(first, length).CopyTo(rows.AsSpan(Recipe.LeftRow * Chunk));
                owner.right.W.Flat.Slice(first, length).CopyTo(rows.AsSpan(Recipe.RightRow * Chunk));
                worker.Source.Draw(recipe.Points, recipe.Deviations, first, Chunk, rows.AsSpan(Recipe.FirstDrawnRow * Chunk));
                Span<Vector<double>> w = MemoryMarshal.Cast<double, Vector<double>>(rows.AsSpan());
                int size = Chunk / Vector<double>.Count, row = Recipe.FirstDrawnRow;
                foreach ((int from, int to, double weight) in recipe.Steps)
                {
                    Span<Vector<double>> start = w.Slice(from * size, size), end = w.Slice(to * size, size), middle = w.Slice(row++ * size, size);
                    for (int i = 0; i < middle.Length; i++)
                    {
                        middle[i] = start[i] + (weight * (end[i] - start[i])) + middle[i];
                    }
                }

                Span<Vector<double>> before = w.Slice(recipe.From * size, size), after = w.Slice(recipe.To * size, size), result = w.Slice(row * size, size);
                for (int i = 0; i < result.Length; i++)
                {
                    result[i] = (after[i] - before[i]) * scale;
                }

                rows.AsSpan(row * Chunk, length).CopyTo(target.Flat[first..]);
            }
        }
    }
}
