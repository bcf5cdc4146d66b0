using System.Runtime.Intrinsics;

namespace MskRock.Noise;

/// <summary>
/// The increments of one path with very many Wiener processes, a step at a time and on threads. They have the bits of
/// <see cref="BrownianIncrements{T}"/>. But W is kept only at two anchors around a few steps, and all else is bridged again in the cache.
/// </summary>
internal sealed class LongIncrements(int dimension, NoiseStream stream, double brownianStep, Team team) : Increments<OneLane>
{
    // With anchors so many steps apart, a step takes about four normals: three between the anchors, and a share of theirs.
    private const int StepsOfAnAnchor = 8;

    // The fast stream's blocks start two processes early, and so many then fill whole vectors of them.
    private const int Chunk = 504;
    private readonly LaneBuffer increments = InChunks(dimension);
    private readonly Recipe recipe = new(brownianStep);
    private readonly List<Worker> workers = [];
    private (double Position, LaneBuffer W) left = (0, InChunks(dimension)), right = (0, InChunks(dimension));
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
        return increments.As<OneLane>()[..dimension];
    }

    // The last chunk is drawn whole, since processes that nobody has do no harm.
    private static LaneBuffer InChunks(int dimension) => new((dimension + Chunk - 1) / Chunk * Chunk, 1);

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
            workers.Add(new(NormalSource.Create(1, stream)));
            workers[^1].Source.Reset(path.Seed, path.Path);
        }

        recipe.Write(left.Position, right.Position, from, to);
        var work = new Shares(this, threads, scale, target);
        team.Run(threads, ref work);
    }

    private sealed class Worker(NormalSource source)
    {
        public NormalSource Source => source;

        public LaneBuffer Rows { get; set; }
    }

    private readonly struct Shares(LongIncrements owner, int count, double scale, LaneBuffer target) : IShares
    {
        [MethodImpl(Jit.Hot)]
        public void Take(int share)
        {
            (Recipe recipe, Worker worker, int chunks) = (owner.recipe, owner.workers[share], target.Length / Chunk);
            worker.Rows = worker.Rows.Length < recipe.Rows * Chunk ? new(2 * recipe.Rows * Chunk, 1) : worker.Rows;
            Span<double> rows = worker.Rows.Flat;
            for (int first = (int)((long)chunks * share / count) * Chunk; first < (long)chunks * (share + 1) / count * Chunk; first += Chunk)
            {
                worker.Source.Draw(recipe.Points, recipe.Deviations, first, Chunk, rows[(Recipe.FirstDrawnRow * Chunk)..]);
                int row = Recipe.FirstDrawnRow;
                foreach ((int from, int to, double weight) in recipe.Steps)
                {
                    Span<Vector512<double>> start = Row(rows, from, first), end = Row(rows, to, first), middle = Row(rows, row++, first);
                    for (int i = 0; i < middle.Length; i++)
                    {
                        middle[i] = start[i] + (weight * (end[i] - start[i])) + middle[i];
                    }
                }

                Span<Vector512<double>> before = Row(rows, recipe.From, first), after = Row(rows, recipe.To, first), result = Vectors(target.Flat, first);
                for (int i = 0; i < result.Length; i++)
                {
                    result[i] = (after[i] - before[i]) * scale;
                }
            }
        }

        [MethodImpl(Jit.Inline)]
        private static Span<Vector512<double>> Vectors(Span<double> values, int first) => MemoryMarshal.Cast<double, Vector512<double>>(values.Slice(first, Chunk));

        [MethodImpl(Jit.Inline)]
        private Span<Vector512<double>> Row(Span<double> drawn, int row, int first) => row switch
        {
            Recipe.LeftRow => Vectors(owner.left.W.Flat, first),
            Recipe.RightRow => Vectors(owner.right.W.Flat, first),
            _ => Vectors(drawn, row * Chunk),
        };
    }
}
