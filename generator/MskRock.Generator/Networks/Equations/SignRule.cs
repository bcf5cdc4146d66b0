using MskRock.Generator.Algebra;
using MskRock.Generator.Ir;

namespace MskRock.Generator.Networks.Equations;

/// <summary>
/// Decides where a negative population keeps its sign, as docs/reaction-networks.md states it. It does so in a linear law, whose mean is
/// then exact, and as a plain factor of a law that consumes it, which then pulls it back. It counts as zero everywhere else, and also
/// wherever it would multiply.
/// </summary>
internal sealed class SignRule
{
    // A molecule that falls into no more parts than this amplifies nothing.
    private const double Dimer = 2;

    private readonly ExpressionGraph g;
    private readonly NegativePopulations negatives;
    private readonly LawForms forms;

    // The populations that a channel's law reads with their sign, and the condition under which each counts as zero after all.
    private readonly Dictionary<Channel, Dictionary<Expression, Expression>> signed = [];

    // The populations whose mean may fall below zero.
    private readonly HashSet<Expression> biased = [];

    /// <param name="g">The graph.</param>
    /// <param name="premises">Answers what depends on the parameters.</param>
    /// <param name="negatives">Rewrites the laws.</param>
    /// <param name="signs">Tells whether a law can be negative while no population is.</param>
    /// <param name="channels">All of the network's.</param>
    public SignRule(ExpressionGraph g, Premises premises, NegativePopulations negatives, SignedParts signs, IReadOnlyList<Channel> channels)
    {
        (this.g, this.negatives, forms) = (g, negatives, new LawForms(g, premises));
        List<Expression> Candidates(Channel channel) =>
            forms.IsLinear(channel.Rate) ? LawForms.Populations(channel.Rate)
            : forms.PlainFactors(channel.Rate, channel.Consumed.Contains) is [_, ..] consumed
                && signs.Of(channel.Rate) is { Negative: null, Doubt: not Doubt.AboutPopulations } ? consumed
            : [];
        List<(Channel Channel, Expression Population)> uses =
            [.. channels.SelectMany(Candidates, (channel, population) => (channel, population))];
        channels.ToList().ForEach(channel => signed[channel] = []);
        uses.ForEach(use => signed[use.Channel][use.Population] = g.False);

        ILookup<bool, (Channel Channel, Expression Population)> isLinear = uses.ToLookup(use => forms.IsLinear(use.Channel.Rate));
        var complexes = new GrowthThroughComplexes(forms, premises, uses.ToLookup(use => use.Population, use => use.Channel));
        foreach ((Channel channel, Expression population) in
            isLinear[false].Where(use => complexes.Multiplies(use.Channel, use.Population)))
        {
            signed[channel].Remove(population);
        }

        foreach ((Channel channel, Expression population, Expression grows) in
            LinearGrowth.Find(g, forms, premises, isLinear[true].ToLookup(use => use.Population, use => use.Channel)))
        {
            signed[channel][population] = grows;
        }

        StopLastingCatalysts(channels, isLinear[true]);

        // A nonlinear loss may take a surplus sooner than it fills a deficit, and linear laws pass that bias on.
        ILookup<Expression, Channel> driven = isLinear[true].Where(use => !signed[use.Channel][use.Population].Is(1)).ToLookup(use => use.Population, use => use.Channel);
        for (Stack<Expression> found = new(isLinear[false].Select(use => use.Population)); found.Count > 0;)
        {
            Expression population = found.Pop();
            (biased.Add(population) ? driven[population] : []).SelectMany(channel => channel.Produced).ToList().ForEach(found.Push);
        }
    }

    /// <summary>The populations that a channel uses up and counts as zero, so that it does not pull them back.</summary>
    public IEnumerable<Expression> Clamped(Channel channel) =>
        channel.Consumed.Where(population => !signed[channel].ContainsKey(population) && forms.Reads(channel.Rate, population));

    /// <summary>The channel's rate under the rule.</summary>
    public Expression Rate(Channel channel)
    {
        Dictionary<Expression, Expression> kept = signed[channel];
        if (forms.IsLinear(channel.Rate))
        {
            return kept.Values.All(isZero => isZero.Is(0)) ? channel.Rate : negatives.AsZeroWhere(channel.Rate, kept);
        }

        // Two negative factors would make a positive rate, which consumes both further.
        (Expression one, Expression two) = (g.False, g.False);
        foreach (Expression isNegative in forms.PlainFactors(channel.Rate, kept.ContainsKey).Select(negatives.IsNegative))
        {
            (one, two) = (g.Or(one, isNegative), g.Or(two, g.And(one, isNegative)));
        }

        return g.Select(two, g.Zero, negatives.AsZeroOutside(channel.Rate, part => forms.PlainFactors(part, kept.ContainsKey).Count > 0));
    }

    /// <summary>
    /// The same, unless one molecule with a biased mean makes many of a product. Its deficit would not average out, and so may take that product
    /// only a little below zero.
    /// </summary>
    public Expression SparingRate(Channel channel)
    {
        List<Expression> products = [.. channel.Produced.Where(product => product.IsNoisy && !signed[channel].ContainsKey(product))];
        bool Amplifies(Expression population) => !channel.Consumed.Contains(population) || products.Any(product => channel.Net(product).Nominal > Dimer);
        List<Expression> sources = [.. signed[channel].Where(use => !use.Value.Is(1)).Select(use => use.Key).Where(biased.Contains).Where(Amplifies)];
        return sources.Count > 0 && forms.IsLinear(channel.Rate) ? negatives.Sparing(Rate(channel), sources, products) : Rate(channel);
    }

    /// <summary>A population that counts as zero in its own reactions may stay negative, and would drain what it catalyses.</summary>
    private void StopLastingCatalysts(IReadOnlyList<Channel> channels, IEnumerable<(Channel Channel, Expression Population)> linearUses)
    {
        Dictionary<Expression, Expression> mayLast = [];
        foreach (Channel channel in channels)
        {
            foreach (Expression population in channel.Consumed.Concat(channel.Produced).Where(one => forms.Reads(channel.Rate, one)))
            {
                Expression isZero = signed[channel].TryGetValue(population, out Expression? condition) ? condition : g.True;
                mayLast[population] = mayLast.TryGetValue(population, out Expression? known) ? g.Either(known, isZero) : isZero;
            }
        }

        foreach ((Channel channel, Expression population) in
            linearUses.Where(use => !use.Channel.Consumed.Contains(use.Population) && !use.Channel.Produced.Contains(use.Population)))
        {
            if (mayLast.TryGetValue(population, out Expression? isZero))
            {
                signed[channel][population] = g.Either(signed[channel][population], isZero);
            }
        }
    }
}
