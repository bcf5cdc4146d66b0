using MskRock.Generator.Ir;

namespace MskRock.Generator.Networks.Equations;

/// <summary>
/// Follows a molecule that a nonlinear reaction consumes, to see whether more than one can come back. X + S → C with C → 2X multiplies X,
/// while X + S → C with C → X + P only returns it.
/// </summary>
/// <param name="forms">Tells the linear laws.</param>
/// <param name="premises">Tells the stoichiometries.</param>
/// <param name="driven">For each population, the channels that pass its sign on to their products.</param>
internal sealed class GrowthThroughComplexes(LawForms forms, Premises premises, ILookup<Expression, Channel> driven)
{
    // Bounds the build's time, and is enough for several hundred reactions. The rest are taken to multiply nothing.
    private const int MostSteps = 3_000_000;

    // Yields that differ by less than this factor differ by rounding.
    private const double Rounding = 1 + 1e-9;

    private int steps;

    public bool Multiplies(Channel channel, Expression population)
    {
        List<Step> route = steps < MostSteps ? Route(new Step(population, channel)) : [];

        // The most molecules of the population that one of each species can turn into. The last steps go first, as they feed the others.
        Dictionary<Expression, double> yields = new() { [population] = 1 };
        double Known(Expression species) => yields.TryGetValue(species, out double yield) ? yield : 0;
        route.Reverse();
        for (bool isRising = true; isRising && steps < MostSteps; steps += route.Count)
        {
            isRising = false;
            foreach ((Expression source, Channel through) in route)
            {
                double Net(Expression species) => premises.ValueOf(through.Net(species));
                double made = through.Produced.Where(product => Known(product) != 0).Sum(product => Net(product) * Known(product));
                double yield = made == 0 ? 0 : through.Consumed.Contains(source) ? made / -Net(source) : double.PositiveInfinity;
                if (yield > Rounding * Known(source))
                {
                    if (source == population)
                    {
                        return true;
                    }

                    (yields[source], isRising) = (yield, true);
                }
            }
        }

        return false;
    }

    /// <summary>
    /// The steps that the molecule can take. A partner that it binds on the way is not followed when it comes free again, and linear steps
    /// go first, so that what a complex falls apart into is not mistaken for a partner.
    /// </summary>
    private List<Step> Route(Step first)
    {
        List<Step> route = [];
        HashSet<Expression> carriers = [first.Source], partners = [];
        Queue<Step> linear = [], nonlinear = new([first]);
        for (; linear.Count + nonlinear.Count > 0; steps++)
        {
            bool isLinear = linear.Count > 0;
            Step step = (isLinear ? linear : nonlinear).Dequeue();
            List<Expression> others = isLinear ? [] : [.. step.Channel.Consumed.Where(other => other != step.Source)];
            if (others.Any(carriers.Contains))
            {
                continue;
            }

            route.Add(step);
            partners.UnionWith(others);
            foreach (Expression product in step.Channel.Produced.Where(product => !partners.Contains(product) && carriers.Add(product)))
            {
                foreach (Channel next in driven[product])
                {
                    (forms.IsLinear(next.Rate) ? linear : nonlinear).Enqueue(new Step(product, next));
                }
            }
        }

        return route;
    }

    private readonly record struct Step(Expression Source, Channel Channel);
}
