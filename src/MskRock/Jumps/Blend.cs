namespace MskRock.Jumps;

/// <summary>
/// Chooses, for one step, the share of each channel that flows (Duncan, Erban and Zygalakis, 2016). A species has a weight, from 0 while it
/// is rare to 1 once it is abundant, and a channel has the least weight of those that it changes. A rare species counts as abundant while
/// it is renewed many times in a step, if the laws need only its average. If it is renewed only by other rare species, as a promoter's
/// states are, they form a pool: only its fast channels flow, so that its total stays a whole number.
/// </summary>
internal sealed class Blend
{
    // At the usual tolerance, so many molecules are few, and twice as many are plenty. The Langevin equation errs as one over their square.
    private const double UsuallyFew = 32, UsualTolerance = 0.01;

    // An average needs so many arrivals in a step. Before a saved time, so many more must be left, as jumps, to give the species its law.
    private const double ArrivalsInAStep = 16, LastArrivals = 128;

    // Its laws must be straight from zero to twice a level that is this far above its own.
    private const double LeastReach = 4;

    // A pool's channels must fire so many times in a step to flow. Its noise then hardly ever looks as if the pool had run dry.
    private const double ArrivalsInAPool = 64;

    // Jumps see an average one step late, which is stable only if they take at most this share of what flows take, or of a pool.
    private const double MostJumpLoss = 0.25;

    // On the lowest rung, a step smooths the noise of a species if it renews this share of it. No law is bent enough for that to matter
    // beyond so many molecules, divided by the tolerance.
    private const double SmoothingShare = 0.5, MostBend = 100;

    // A population jumps while a trigger would change within so many roots of it, unless it is too large to count out.
    private const double TriggerReach = 6, MostCounted = 1e8;
    private readonly JumpShape shape;
    private readonly Mixture mixture;
    private readonly JumpPath path;
    private readonly double few, tolerance, length, smoothing;
    private readonly int[] species;

    // By channel: its rate with the empty states of pools filled, its rate before that, and the least that it is taken to be.
    private readonly double[] rates, expected, foreseen;

    // By species: the count that is few, the weight that its count gives it, its final weight, and if it is renewed often, the level that it
    // will reach and the rate at which a molecule is lost.
    private readonly double[] units, abundance, weights, levels, losses;
    private readonly (int Channel, double Molecules)[][] changers;
    private readonly int[][] catalyzed;
    private readonly double[][] lossOf;
    private readonly bool[] isBarred;
    private readonly bool?[] flickers;
    private readonly Standing[] standings;

    // For each species, those that some law reads together with it, and the channels that link the two. A link changes one, and
    // changes or reads the other, or has a catalyst that also acts on the other.
    private readonly (int Other, int[] Links)[][] partners;

    public Blend(Mixture mixture, JumpPath path, Run run)
    {
        (this.mixture, this.path, shape, tolerance, length) = (mixture, path, run.Shape.Jumps!, run.Options.Tolerance, run.Length);
        (int dimension, int channels, changers) = (shape.Components.Length, shape.Kinds.Length, shape.Changers);
        smoothing = Math.ScaleB(SmoothingShare, -run.Care);
        few = UsuallyFew * Math.Sqrt(Math.Max(1, UsualTolerance / tolerance));
        species = [.. Enumerable.Range(0, dimension).Where(i => shape.Components[i].Role is Role.Population or Role.Signed)];
        (rates, expected, foreseen) = (new double[channels], new double[channels], new double[channels]);
        (isBarred, flickers, standings) = (new bool[dimension], new bool?[dimension], new Standing[dimension]);
        (abundance, weights, levels, losses) = (new double[dimension], new double[dimension], new double[dimension], new double[dimension]);
        units = Array.ConvertAll(changers, uses => few * uses.Select(use => Math.Abs(use.Molecules)).Append(1).Max());
        lossOf = Array.ConvertAll(changers, uses => new double[uses.Length]);
        int[][] changing = Array.ConvertAll(changers, uses => Array.ConvertAll(uses, use => use.Channel));
        catalyzed = [.. shape.Readers.Select((readers, i) => readers.Except(changing[i]).Where(j => shape.Kinds[j] != RateKind.Rule).ToArray())];
        IEnumerable<int> CatalystsOf(int j) => shape.Reads[j].Where(i => shape.Components[i].Role != Role.Ruled && !changing[i].Contains(j));
        HashSet<int>[] catalysts = Array.ConvertAll(changing, channels => channels.SelectMany(CatalystsOf).ToHashSet());
        IEnumerable<int> Links(int i, int other) =>
            changing[i].Where(j => changing[other].Contains(j) || shape.Reads[j].Contains(other) || CatalystsOf(j).Any(catalysts[other].Contains));
        partners = [.. shape.Readers.Select((readers, i) => readers.SelectMany(j => shape.Reads[j]).Intersect(species).Where(other => other != i)
            .Select(other => (other, Links(i, other).Union(Links(other, i)).ToArray())).ToArray())];
    }

    private enum Standing
    {
        /// <summary>Its weight is that of its count.</summary>
        Counted,

        /// <summary>It will be abundant within a small part of the step.</summary>
        Passing,

        /// <summary>It is renewed from outside, or from species that have some weight.</summary>
        Renewed,

        /// <summary>It is renewed from other rare species.</summary>
        Pooled,
    }

    /// <summary>How many channels flow, in part or whole.</summary>
    public int Flowing { get; private set; }

    /// <summary>Whether many jumps would be spared on a shorter step.</summary>
    public bool IsTooLong { get; private set; }

    /// <summary>Notes the present rates. Until <see cref="Forget"/>, no choice takes a rate to be lower.</summary>
    public void Foresee()
    {
        for (int j = 0; j < rates.Length; j++)
        {
            foreseen[j] = double.MaxNumber(foreseen[j], mixture.Rate(j));
        }
    }

    public void Forget() => Array.Clear(foreseen);

    /// <summary>Whether a step of the length h has left a species so low that it should have jumped.</summary>
    [MethodImpl(Jit.Hot)]
    public bool HasCollapsed(double h)
    {
        bool hasCollapsed = false;
        foreach (int i in species)
        {
            hasCollapsed |= weights[i] > 0 && shape.Components[i].Role == Role.Population && standings[i] switch
            {
                Standing.Counted => mixture.Seen[i] < units[i] / 4,
                Standing.Passing => mixture.Seen[i] < units[i],
                Standing.Pooled => mixture.Seen[i] * (1 + (losses[i] * h)) < ArrivalsInAStep / 2,
                _ => false,
            };
        }

        return hasCollapsed;
    }

    /// <summary>Sets the shares for a step of the length h, with some time left until the next saved one. False if a rate is no number.</summary>
    [MethodImpl(Jit.Hot)]
    public bool Choose(double h, double left)
    {
        double sum = 0;
        for (int j = 0; j < rates.Length; j++)
        {
            sum += expected[j] = Math.Max(foreseen[j], mixture.Rate(j));
        }

        expected.AsSpan().CopyTo(rates);
        foreach (int i in species)
        {
            double count = Math.Abs(mixture.Seen[i]);
            bool needsItsNoise = count > units[i] && count * tolerance < MostBend && Inflow(i, fromAny: true) * h > smoothing * count
                && !IsReadLinearly(i, mixture.Seen[i], Math.Sqrt(count * units[i] / few));
            (abundance[i], isBarred[i]) = needsItsNoise ? (0, true) : (Ramp(count / units[i]), shape.Components[i].Role == Role.Signed);
        }

        foreach (int i in shape.Watched)
        {
            (abundance[i], isBarred[i]) = IsNearATrigger(i) ? (0, true) : (abundance[i], isBarred[i]);
        }

        do
        {
            abundance.AsSpan().CopyTo(weights);
            expected.AsSpan().CopyTo(rates);
            Array.Clear(standings);
            Weigh(h, left, Standing.Renewed);
            Weigh(h, left, Standing.Pooled);
            Share(h);
        }
        while (BarSome(h));

        foreach (int i in species)
        {
            mixture.IsAveraged[i] = standings[i] != Standing.Counted;
            mixture.See(i, mixture.IsAveraged[i] ? mixture.Seen[i] : mixture.Level(i));
        }

        return double.IsFinite(sum);
    }

    [MethodImpl(Jit.Inline)]
    private static double Ramp(double share) => double.MaxNative(0, double.MinNative(share - 1, 1));

    private bool IsNearATrigger(int i)
    {
        (double count, double amount) = (mixture.Counts[i], path.State[i]);
        bool Triggers(double side)
        {
            path.State[i] = shape.Amount(i, count + (side * TriggerReach * Math.Sqrt(Math.Abs(count) + 1)));
            return path.IsTriggered(path.Now);
        }

        bool isNear = Math.Abs(count) < MostCounted && (Triggers(-1) || Triggers(1));
        path.State[i] = amount;
        return isNear;
    }

    // Gives the weight 1 to all species that are renewed often enough, of which each may renew others.
    [MethodImpl(Jit.Hot)]
    private void Weigh(double h, double left, Standing standing)
    {
        for (bool hasGrown = true; hasGrown;)
        {
            hasGrown = false;
            foreach (int i in species)
            {
                double inflow = weights[i] == 1 || isBarred[i] ? 0 : Inflow(i, fromAny: standing == Standing.Pooled);
                double least = standing == Standing.Pooled ? ArrivalsInAPool : ArrivalsInAStep;
                if (inflow * h >= (mixture.IsAveraged[i] ? least / 2 : least) && inflow * left >= LastArrivals)
                {
                    hasGrown |= Promote(i, inflow, h, mayAverage: h < left, standing);
                }
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private bool Promote(int i, double inflow, double h, bool mayAverage, Standing standing)
    {
        bool isPassing = (inflow - Outflow(i, 2 * units[i])) * h >= ArrivalsInAStep * 2 * units[i] && standing != Standing.Pooled;
        double seen = Math.Max(0, mixture.Seen[i]), middle = seen + LeastReach;
        if (!isPassing && !(mayAverage && !shape.Watched.AsSpan().Contains(i) && IsReadLinearly(i, middle, middle)))
        {
            isBarred[i] = true;
            return false;
        }

        (weights[i], standings[i]) = (1, isPassing ? Standing.Passing : standing);
        levels[i] = (seen + (inflow * h)) / (1 + (losses[i] * h));

        // Of a pool's states only some are filled at a time. The others will pass on what they get.
        for (int k = 0; standing == Standing.Pooled && seen == 0 && k < changers[i].Length; k++)
        {
            (int j, double molecules) = changers[i][k];
            rates[j] = molecules < 0 ? Math.Max(rates[j], lossOf[i][k] * levels[i] / -molecules) : rates[j];
        }

        return true;
    }

    // How often the species is made. Unless any source will do, each channel counts by the weight of what it uses up.
    [MethodImpl(Jit.Hot)]
    private double Inflow(int i, bool fromAny)
    {
        double inflow = 0;
        foreach ((int j, double made) in changers[i])
        {
            double weight = made > 0 ? 1 : 0;
            foreach ((int other, double molecules) in made > 0 && !fromAny ? shape.Changes[j] : [])
            {
                weight = molecules < 0 ? double.MinNative(weight, weights[other]) : weight;
            }

            inflow += weight * rates[j];
        }

        return inflow;
    }

    // What the channels would take at some level. Each one's loss for a molecule is noted.
    [MethodImpl(Jit.Hot)]
    private double Outflow(int i, double level)
    {
        (double seen, losses[i], (int Channel, double Molecules)[] uses) = (mixture.Seen[i], 0, changers[i]);
        mixture.See(i, level);
        for (int k = 0; k < uses.Length; k++)
        {
            losses[i] += lossOf[i][k] = uses[k].Molecules < 0 ? -uses[k].Molecules * mixture.Rate(uses[k].Channel) / level : 0;
        }

        mixture.See(i, seen);
        return losses[i] * level;
    }

    // Whether every law is straight over the range in which the species fluctuates.
    [MethodImpl(Jit.Hot)]
    private bool IsReadLinearly(int i, double middle, double reach)
    {
        (double seen, bool isLinear) = (mixture.Seen[i], true);
        double RateAt(int channel, double level)
        {
            mixture.See(i, level);
            return mixture.Rate(channel);
        }

        foreach (int j in shape.Readers[i])
        {
            double low = RateAt(j, middle - reach), high = RateAt(j, middle + reach);
            isLinear &= Math.Abs(low + high - (2 * RateAt(j, middle))) <= tolerance * (Math.Abs(low) + Math.Abs(high));
        }

        mixture.See(i, seen);
        return isLinear;
    }

    // A channel that fires only a few times in the whole run jumps too, so that a spread of a molecule or two is right.
    [MethodImpl(Jit.Hot)]
    private void Share(double h)
    {
        (Flowing, IsTooLong) = (0, false);
        Array.Clear(flickers);
        for (int j = 0; j < rates.Length; j++)
        {
            double share = Ramp((mixture.Firings[j] + (rates[j] * length)) / few);
            foreach ((int i, _) in shape.Changes[j])
            {
                share = standings[i] == Standing.Pooled && rates[j] * h < ArrivalsInAPool / 2 ? 0 : double.MinNative(share, weights[i]);
            }

            foreach (int i in share > 0 ? shape.Reads[j] : [])
            {
                if (weights[i] < share && Flickers(i, h))
                {
                    (IsTooLong, share) = (IsTooLong || (share - weights[i]) * rates[j] * h > ArrivalsInAStep, weights[i]);
                }
            }

            mixture.Shares[j] = shape.Kinds[j] == RateKind.Rule ? 1 : share;
            Flowing += mixture.Shares[j] > 0 ? 1 : 0;
        }
    }

    // A flow reads a rare species once in a step, and so would miss molecules that last for less. It jumps until the step is shorter.
    private bool Flickers(int i, double h) => flickers[i] ??= shape.Components[i].Role != Role.Ruled && MayBePresent(i)
        && Math.Max(1, mixture.Seen[i]) is var level && Outflow(i, level) * h > 2 * smoothing * level;

    private bool MayBePresent(int i)
    {
        bool mayBe = mixture.Seen[i] != 0;
        foreach ((int j, double molecules) in changers[i])
        {
            mayBe |= molecules > 0 && mixture.Firings[j] + rates[j] > 0;
        }

        return mayBe;
    }

    // Bars the species whose average will not do after all, and says whether there were any.
    [MethodImpl(Jit.Hot)]
    private bool BarSome(double h)
    {
        bool hasBarred = false;
        foreach (int i in species)
        {
            if (standings[i] != Standing.Counted && !(IsKeptByFlows(i, h)
                && (standings[i] == Standing.Passing || (IsIndependent(i) && !CausesBursts(i, h)))))
            {
                hasBarred = isBarred[i] = true;
            }
        }

        return hasBarred;
    }

    [MethodImpl(Jit.Hot)]
    private bool IsKeptByFlows(int i, double h)
    {
        (double inflow, double jumpLoss, int k) = (0, 0, 0);
        foreach ((int j, double molecules) in changers[i])
        {
            inflow += molecules > 0 ? mixture.Shares[j] * rates[j] : 0;
            jumpLoss += (1 - mixture.Shares[j]) * lossOf[i][k++];
        }

        double mostLoss = standings[i] == Standing.Pooled ? 1 / (h * Math.Min(1, levels[i])) : losses[i] - jumpLoss + (1 / h);
        return inflow * h >= ArrivalsInAStep / 2 && jumpLoss <= MostJumpLoss * mostLoss;
    }

    // Whether one molecule is likely to fire a channel several times, as a catalyst, and so gives a fast species that jumps more than the
    // noise that its average would.
    [MethodImpl(Jit.Hot)]
    private bool CausesBursts(int i, double h)
    {
        bool causes = false;
        foreach (int j in catalyzed[i])
        {
            foreach ((int other, _) in rates[j] > tolerance * losses[i] * levels[i] ? shape.Changes[j] : [])
            {
                causes |= weights[other] < 1 && Flickers(other, h);
            }
        }

        return causes;
    }

    // A law that reads two rare species needs the average of their product. Their covariance is at most the rate of their links, over the
    // rate at which they are renewed. Two states of one pool may exclude each other, however far apart they are.
    [MethodImpl(Jit.Hot)]
    private bool IsIndependent(int i)
    {
        bool isIndependent = true;
        foreach ((int other, int[] links) in partners[i])
        {
            (double seen, double otherSeen, bool isFast, double sum) = (mixture.Seen[i], mixture.Seen[other], standings[other] != Standing.Counted, 0);
            double level = isFast ? levels[other] : Math.Max(1, otherSeen);
            if (abundance[other] < 1)
            {
                mixture.See(i, levels[i]);
                mixture.See(other, level);
                foreach (int j in links)
                {
                    sum += shape.Kinds[j] == RateKind.Rule ? 0 : mixture.Rate(j);
                }

                mixture.See(i, seen);
                mixture.See(other, otherSeen);
                isIndependent &= (standings[i], standings[other]) != (Standing.Pooled, Standing.Pooled)
                    && sum <= tolerance * (losses[i] + (isFast ? losses[other] : 0)) * levels[i] * level;
            }
        }

        return isIndependent;
    }
}
