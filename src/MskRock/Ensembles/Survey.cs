namespace MskRock.Ensembles;

/// <summary>
/// Finds where an observable jumps, by halving lines through the region that the paths reached. The lines are halved on a lattice
/// that all shards of a run share, so two files can be compared without either function: they differ if they give one state two
/// values. Files hold the values under a hash of the state, so a change to the lattice makes older files easier to pass.
/// </summary>
internal sealed class Survey
{
    // An irregular factor keeps the lattice off round thresholds, where the last bit of a math library would decide the value.
    private const double Skew = 1.0471975511965976;

    // A cell stays this much wider than rounding for the same reason: as fractions of the paths' range and of their size.
    private const double FinestOfRange = 1e-9, FinestOfSize = 1e-12;

    // These bound the calls and the file. Up to FewComponents, the paths' range is also cut into cells, in search of windows.
    private const int MostValues = 4096, MostComponents = 128, FewComponents = 8, CellsInRange = 16;
    private readonly SortedDictionary<long, double> values = [];
    private readonly StateFunction function;

    private Survey(StateFunction function) => this.function = function;

    /// <summary>The values of observable number <paramref name="k"/>, by the hash of their time and state.</summary>
    public static SortedDictionary<long, double> Of(Observables observables, int k, Witnesses witnesses)
    {
        var survey = new Survey(observables.Functions[k]);
        if (!witnesses.IsEmpty)
        {
            survey.Explore(observables.Start, observables.End, witnesses, k);
        }

        return survey.values;
    }

    // Rounded up to 16 times a power of 256, so that shards whose paths went about as far agree on it.
    private static double Reach((double Low, double High) range, double start)
    {
        double distance = Math.Max(range.High - start, start - range.Low);
        return distance > 0 && double.IsFinite(distance) ? Math.ScaleB(16, (Math.ILogB(distance) + 4) & ~7) : 0;
    }

    private void Explore(double[] start, double end, Witnesses witnesses, int k)
    {
        double[] reach = [.. start.Select((x, i) => Reach(witnesses.RangeOf(i), x))];
        double[] below = [.. start.Select((x, i) => x - (Skew * reach[i]))], above = [.. start.Select((x, i) => x + (Skew * reach[i]))];
        double[] seen =
        [
            At(end, below), At(end, above),
            .. witnesses.Reached.DistinctBy(row => Key(witnesses.Time(row), witnesses.State(row))).Select(row => witnesses.Value(row, k)),
        ];

        // An observable that is constant, or nowhere flat, shows no sign of a jump. It may be collecting states, so it is spared.
        int distinct = seen.Distinct().Count();
        if (distinct == 1 || distinct == seen.Length)
        {
            return;
        }

        (int low, int high) = (Witnesses.RowOfLowest(k), Witnesses.RowOfHighest(k));
        (double[] lowest, double[] highest, double time) = (witnesses.State(low), witnesses.State(high), witnesses.Time(high));
        double Between(double s) => At(time, [.. lowest.Zip(highest, (a, b) => a + (s * (b - a)))]);
        Trace(new Line(Between, FinestOfRange) { Searched = (0, 1) }, 0, 1);

        // Shards share the start and the corners. The extremes lie inside the observable's windows, however narrow those are.
        (double, double[])[] points =
        [
            (end, start), (end, below), (end, above), (time, start), (time, below), (time, above),
            (witnesses.Time(low), lowest), (time, highest),
        ];
        foreach ((double t, double[] point) in start.Length <= MostComponents ? points : [])
        {
            for (int i = 0; i < start.Length; i++)
            {
                Trace(Axis(t, point, i, start[i], witnesses.RangeOf(i)), -reach[i], reach[i]);
            }
        }
    }

    /// <summary>The line through a point along one component, measured from that component's start.</summary>
    private Line Axis(double t, double[] point, int component, double start, (double Low, double High) range)
    {
        double[] x = [.. point];
        double finest = (FinestOfRange * (range.High - range.Low)) + (FinestOfSize * Math.Max(Math.Abs(range.Low), Math.Abs(range.High)));
        return new Line(Along, Math.Max(finest, FinestOfSize * Math.Abs(start)))
        {
            Known = ((point[component] - start) / Skew, At(t, point)),
            Searched = point.Length <= FewComponents ? ((range.Low - start) / Skew, (range.High - start) / Skew) : default,
        };

        double Along(double s)
        {
            x[component] = start + (Skew * s);
            return At(t, x);
        }
    }

    private void Trace(Line line, double from, double to, double outerJump = 0)
    {
        if (to - from <= line.Finest || values.Count >= MostValues)
        {
            return;
        }

        // Halving a cell leaves a jump its size, while a slope's rise halves and a pole's grows.
        double left = line.ValueAt(from), jump = Math.Abs(line.ValueAt(to) - left);
        bool holdsJump = jump > 0 && (outerJump == 0 || jump / outerJump is > 0.75 and < 1.25);
        bool hidesWindow = jump == 0 && line.Known is (double place, double value) && from < place && place < to && value != left;
        (double low, double high) = line.Searched;
        bool isCoarse = low < high && from < high && to > low && to - from > (high - low) / CellsInRange;
        if (holdsJump || hidesWindow || isCoarse)
        {
            Trace(line, from, (from + to) / 2, jump);
            Trace(line, (from + to) / 2, to, jump);
        }
    }

    private double At(double t, double[] x)
    {
        long key = Key(t, x);
        return values.TryGetValue(key, out double value) ? value : values[key] = Probes.ValueOf(function, t, x);
    }

    private static long Key(double t, double[] x) => ParameterDigest.Of([t, .. x]).Hash;

    private sealed record Line(Func<double, double> ValueAt, double Finest)
    {
        /// <summary>A place on the line, off the lattice, whose value is known.</summary>
        public (double Place, double Value)? Known { get; init; }

        /// <summary>The stretch that is cut into cells whatever the values.</summary>
        public (double Low, double High) Searched { get; init; }
    }
}
