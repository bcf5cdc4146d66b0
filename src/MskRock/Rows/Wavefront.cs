namespace MskRock.Rows;

/// <summary>Stages of a recurrence, of which each writes one of two vectors and reads the other.</summary>
internal interface IStages
{
    /// <summary>Takes a stage of a window. Its neighbours have taken the stage before, and none has gone beyond this one.</summary>
    /// <remarks>The scratch memory is zero, and is left so.</remarks>
    void Take(int window, int stage, Span<double> scratch);

    /// <summary>Starts to fetch one of so many parts of what a window will need from memory, when it enters a band at a stage.</summary>
    void Prefetch(int window, int stage, int part, int parts);

    /// <summary>Ends a stage on the windows that were held back, once all of those have taken it.</summary>
    void Join(int stage);
}

/// <summary>
/// Orders the stages of windows so that each takes several while it is in the cache. A thread takes its own region as far as that needs
/// no other. The seams, and the windows that are held back, then catch up stage by stage.
/// </summary>
internal sealed class Wavefront(int[] windows, int[][] neighbours, Predicate<int> isHeldBack, Team team)
{
    // The windows of so many stages of a stencil fit the second cache.
    private const int Band = 32;
    private readonly Dictionary<int, Order> orders = [];

    /// <summary>Takes the stages from <paramref name="first"/> up to <paramref name="end"/>, in bands of equal length.</summary>
    [MethodImpl(Jit.Hot)]
    public void Take<TStages>(int first, int end, scoped ref TStages stages)
        where TStages : IStages, allows ref struct
    {
        int threads = team.Threads;
        Order order = CollectionsMarshal.GetValueRefOrAddDefault(orders, threads, out _) ??= Arrange(threads);
        for (int bands = (end - first + Band - 1) / Band, levels; bands > 0; bands--, first += levels)
        {
            levels = (end - first) / bands;
            var sweep = new Sweep<TStages>(stages, order.Regions, order.Scratch, first, levels);
            team.Run(threads, ref sweep);
            for (int level = 0; level < levels; level++)
            {
                if (order.Seams[level] is [.., [_, ..] longest] seam)
                {
                    sweep = new(stages, seam, order.Scratch, first, levels);
                    team.For(longest.Length * threads * Window.MostComponents).Run(threads, ref sweep);
                }

                stages.Join(first + level);
            }
        }
    }

    private Order Arrange(int threads)
    {
        int[] region = new int[neighbours.Length], reach = new int[neighbours.Length], done = new int[neighbours.Length];
        for (int k = 0; k < windows.Length; k++)
        {
            (region[windows[k]], reach[windows[k]]) = ((int)((long)k * threads / windows.Length), isHeldBack(windows[k]) ? 0 : Band);
        }

        // A window gets one stage further than its nearest neighbour, and counts on none from another region.
        for (int level = 0; level < Band; level++)
        {
            foreach (int w in windows)
            {
                foreach (int other in neighbours[w])
                {
                    reach[w] = Math.Min(reach[w], 1 + (region[other] == region[w] ? reach[other] : 0));
                }
            }
        }

        Visit[][] regions = [.. Enumerable.Range(0, threads).Select(own => new Visit[windows.Sum(w => region[w] == own ? reach[w] : 0)])];
        int[] filled = new int[threads];
        Array.ForEach(windows, w => Advance(w, reach[w]));
        Visit[][][] seams = [.. Enumerable.Range(0, Band).Select(level => Deal([.. windows.Where(w => reach[w] <= level).Select(w => new Visit(w, level))]))];
        Array.ForEach(regions, FetchAhead);
        return new(regions, seams, [.. regions.Select(_ => new LaneBuffer(2 * Window.MostComponents, 1))]);

        // Windows take two stages in a row, like bricks in a wall, so that the second finds its rows in the nearest cache.
        void Advance(int w, int stages)
        {
            while (done[w] < stages)
            {
                int level = done[w];
                bool isPair = ((w + level) & 1) == 0 && level + 1 < reach[w];
                foreach (int other in neighbours[w])
                {
                    Advance(other, isPair && ((w + other) & 1) != 0 ? level + 1 : level);
                }

                while (done[w] <= level + (isPair ? 1 : 0) && IsReady(w))
                {
                    regions[region[w]][filled[region[w]]++] = new(w, done[w]++);
                }
            }
        }

        bool IsReady(int w)
        {
            foreach (int other in neighbours[w])
            {
                if (done[other] < done[w])
                {
                    return false;
                }
            }

            return true;
        }

        Visit[][] Deal(Visit[] visits) =>
            [.. Enumerable.Range(0, threads).Select(k => visits[(visits.Length * k / threads)..(visits.Length * (k + 1) / threads)])];
    }

    // Each later level fetches its part of every window that is yet to enter the band, since memory is otherwise idle.
    private static void FetchAhead(Visit[] visits)
    {
        int[] entering = [.. visits.Where(visit => visit.Level == 0).Select(visit => visit.Window)], fetched = new int[Band];
        for (int k = 0; k < visits.Length; k++)
        {
            int level = visits[k].Level, next = Math.Max(fetched[level], fetched[0]);
            (fetched[level], visits[k]) = (next + 1, visits[k] with { Next = level > 0 && next < entering.Length ? entering[next] : -1 });
        }
    }

    // Next is the window to fetch a part of, or −1.
    private readonly record struct Visit(int Window, int Level, int Next = -1);

    private sealed record Order(Visit[][] Regions, Visit[][][] Seams, LaneBuffer[] Scratch);

    private ref struct Sweep<TStages>(TStages stages, Visit[][] shares, LaneBuffer[] scratch, int first, int levels) : IShares
        where TStages : IStages, allows ref struct
    {
        private TStages stages = stages;

        [MethodImpl(Jit.Hot)]
        public void Take(int share)
        {
            // A term that threw may have left something there.
            scratch[share].Flat.Clear();
            foreach ((int window, int level, int next) in shares[share])
            {
                if (level < levels && next >= 0)
                {
                    stages.Prefetch(next, first, level - 1, levels - 1);
                }

                if (level < levels)
                {
                    stages.Take(window, first + level, scratch[share].Flat);
                }
            }
        }
    }
}
