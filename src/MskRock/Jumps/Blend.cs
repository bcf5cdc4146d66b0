namespace MskRock.Jumps;

/// <summary>
/// Chooses, for one step, the share of each channel that flows (Duncan, Erban and Zygalakis, 2016). A species has a weight, from 0 while it
/// is rare to 1 once it is abundant, and a channel has the least weight of those that it changes. A rare species counts as abundant while
/// it is renewed many times in a step, if the laws need only its average.
/// </summary>
internal sealed class Blend
{
    // At the usual tolerance, so many molecules are few, and twice as many are plenty. The Langevin equation errs as one over their square.
    private const double UsuallyFew = 32, UsualTolerance = 0.01;

    // An average needs so many arrivals in a step. Before a saved time, so many more must be left, as jumps, to give the species its law.
    private const double ArrivalsInAStep = 16, LastArrivals = 128;

    // Jumps see an average one step late, which is stable only if they take at most this share of what the flows take.
    private const double MostJumpLoss = 0.25;

    // A population jumps while a trigger would change within so many roots of it, unless it is too large to count out.
    private const double TriggerReach = 6, MostCounted = 1e8;
    private readonly JumpShape shape;
    private readonly Mixture mixture;
    private readonly JumpPath path;
    private readonly double few, tolerance, length;
    private readonly int[] species;
    private readonly double[] rates, foreseen, units, abundance, weights, levels, losses;
    private readonly (int Channel, double Molecules)[][] changers;
    private readonly double[][] lossOf;
    private readonly bool[] isBarred, isPassing;

    // For each species, those that some law reads together with it, and the channels that touch both.
    private readonly (int Other, int[] Links)[][] partners;

    public Blend(Mixture mixture, JumpPath path, Run run)
    {
        (this.mixture, this.path, shape, tolerance, length) = (mixture, path, run.Shape.Jumps!, run.Options.Tolerance, run.Length);
        (int dimension, int channels, changers) = (shape.Components.Length, shape.Kinds.Length, shape.Changers);
        few = UsuallyFew * Math.Sqrt(Math.Max(1, UsualTolerance / tolerance));
        species = [.. Enumerable.Range(0, dimension).Where(i => shape.Components[i].Role is Role.Population or Role.Signed)];
        (rates, foreseen, isBarred, isPassing) = (new double[channels], new double[channels], new bool[dimension], new bool[dimension]);
        (abundance, weights, levels, losses) = (new double[dimension], new double[dimension], new double[dimension], new double[dimension]);
        units = Array.ConvertAll(changers, uses => few * uses.Select(use => Math.Abs(use.Molecules)).Append(1).Max());
        lossOf = Array.ConvertAll(changers, uses => new double[uses.Length]);
        int[][] touching = [.. shape.Readers.Select((readers, i) => readers.Union(changers[i].Select(use => use.Channel)).ToArray())];
        partners = [.. shape.Readers.Select((readers, i) => readers.SelectMany(j => shape.Reads[j]).Intersect(species).Where(other => other != i)
            .Select(other => (other, touching[i].Intersect(touching[other]).ToArray())).ToArray())];
    }

    /// <summary>How many channels flow, in part or whole.</summary>
    public int Flowing { get; private set; }

    /// <summary>Notes the present rates. Until <see cref="Forget"/>, no choice takes a rate to be lower.</summary>
    public void Foresee()
    {
        for (int j = 0; j < rates.Length; j++)
        {
            foreseen[j] = double.MaxNumber(foreseen[j], mixture.Rate(j));
        }
    }

    public void Forget() => Array.Clear(foreseen);

    /// <summary>Whether a species that flowed for its abundance has fallen so far that it should have begun to jump.</summary>
    [MethodImpl(Jit.Hot)]
    public bool HasCollapsed()
    {
        bool hasCollapsed = false;
        foreach (int i in species)
        {
            hasCollapsed |= weights[i] > 0 && !mixture.IsAveraged[i] && mixture.Seen[i] < units[i] / 4 && shape.Components[i].Role == Role.Population;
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
            sum += rates[j] = Math.Max(foreseen[j], mixture.Rate(j));
        }

        foreach (int i in species)
        {
            (abundance[i], isBarred[i]) = (Ramp(Math.Abs(mixture.Seen[i]) / units[i]), shape.Components[i].Role == Role.Signed);
        }

        foreach (int i in shape.Watched)
        {
            (abundance[i], isBarred[i]) = IsNearATrigger(i) ? (0, true) : (abundance[i], isBarred[i]);
        }

        do
        {
            Weigh(h, left);
            Share();
        }
        while (BarSome(h));

        foreach (int i in species)
        {
            mixture.IsAveraged[i] = weights[i] > abundance[i];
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

    // Only what comes from species with some weight renews another. So a few molecules that change among themselves always jump.
    [MethodImpl(Jit.Hot)]
    private void Weigh(double h, double left)
    {
        abundance.AsSpan().CopyTo(weights);
        for (bool hasGrown = true; hasGrown;)
        {
            hasGrown = false;
            foreach (int i in species)
            {
                double inflow = weights[i] == 1 || isBarred[i] ? 0 : Inflow(i);
                if (inflow * h >= (mixture.IsAveraged[i] ? ArrivalsInAStep / 2 : ArrivalsInAStep) && inflow * left >= LastArrivals)
                {
                    isPassing[i] = (inflow - Outflow(i, 2 * units[i])) * h >= ArrivalsInAStep * 2 * units[i];
                    isBarred[i] = !isPassing[i] && (h == left || shape.Watched.AsSpan().Contains(i) || !IsReadLinearly(i));
                    (weights[i], hasGrown) = isBarred[i] ? (weights[i], hasGrown) : (1, true);
                    levels[i] = (Math.Max(0, mixture.Seen[i]) + (inflow * h)) / (1 + (losses[i] * h));
                }
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private double Inflow(int i)
    {
        double inflow = 0;
        foreach ((int j, double made) in changers[i])
        {
            double weight = made > 0 ? 1 : 0;
            foreach ((int other, double molecules) in made > 0 ? shape.Changes[j] : [])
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
    private bool IsReadLinearly(int i)
    {
        (double seen, bool isLinear) = (mixture.Seen[i], true);
        double RateAt(int channel, double level)
        {
            mixture.See(i, level);
            return mixture.Rate(channel);
        }

        foreach (int j in shape.Readers[i])
        {
            double middle = Math.Max(0, seen) + 4, low = RateAt(j, 0), high = RateAt(j, 2 * middle);
            isLinear &= Math.Abs(low + high - (2 * RateAt(j, middle))) <= tolerance * (Math.Abs(low) + Math.Abs(high));
        }

        mixture.See(i, seen);
        return isLinear;
    }

    // A channel that fires only a few times in the whole run jumps too, so that a spread of a molecule or two is right.
    [MethodImpl(Jit.Hot)]
    private void Share()
    {
        Flowing = 0;
        for (int j = 0; j < rates.Length; j++)
        {
            double share = Ramp((mixture.Firings[j] + (rates[j] * length)) / few);
            foreach ((int i, _) in shape.Changes[j])
            {
                share = double.MinNative(share, weights[i]);
            }

            mixture.Shares[j] = shape.Kinds[j] == RateKind.Rule ? 1 : share;
            Flowing += mixture.Shares[j] > 0 ? 1 : 0;
        }
    }

    // Bars the species whose average will not do after all, and says whether there were any.
    [MethodImpl(Jit.Hot)]
    private bool BarSome(double h)
    {
        bool hasBarred = false;
        foreach (int i in species)
        {
            if (weights[i] > abundance[i] && !(IsKeptByFlows(i, h) && (isPassing[i] || IsIndependent(i))))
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

        return inflow * h >= ArrivalsInAStep / 2 && jumpLoss <= MostJumpLoss * (losses[i] - jumpLoss + (1 / h));
    }

    // A law that reads two rare species needs the average of their product. Their covariance is at most the rate of the channels that
    // touch both, over the rate at which they are renewed.
    [MethodImpl(Jit.Hot)]
    private bool IsIndependent(int i)
    {
        bool isIndependent = true;
        foreach ((int other, int[] links) in partners[i])
        {
            (double seen, double otherSeen, bool isFast, double sum) = (mixture.Seen[i], mixture.Seen[other], weights[other] > abundance[other], 0);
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
                isIndependent &= sum <= tolerance * (losses[i] + (isFast ? losses[other] : 0)) * levels[i] * level;
            }
        }

        return isIndependent;
    }
}
