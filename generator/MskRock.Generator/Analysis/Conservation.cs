using MskRock.Generator.Ir;
using MskRock.Generator.Support;
using Polynomial = System.Collections.Generic.Dictionary<MskRock.Generator.Support.EquatableArray<int>, double>;

namespace MskRock.Generator.Analysis;

/// <summary>A multiple of one output of a term.</summary>
internal readonly record struct Share(int Component, double Factor);

/// <summary>Finds the outputs of a term that are fixed sums of others, whatever the state and the parameters.</summary>
internal static class Conservation
{
    // The user's own constants may have been rounded, as 0.1 + 0.2 is.
    private const double Rounding = 1e-15;

    // A sum of several outputs must have factors like a reaction's, so that it loses no digits: small, and in halves, thirds and so on.
    private const double LargestFactor = 16, Denominator = 60;

    /// <summary>Takes an unrolled body, and gives the shares of each output that depends on others. Those others depend on none.</summary>
    public static Dictionary<int, Share[]> Dependents(EquatableArray<Statement> unrolled)
    {
        HashSet<Local> assigned = [.. unrolled.Flatten().OfType<Assign>().Select(assign => assign.Local)];
        List<Declare> fixedLocals = [.. unrolled.OfType<Declare>().Where(declare => !assigned.Contains(declare.Local))];
        var polynomials = new Polynomials(fixedLocals.Where(declare => !declare.Value.Nodes().Any(assigned.Contains))
            .ToDictionary(declare => (Expression)declare.Local, declare => declare.Value));
        Dictionary<int, Polynomial> rows = unrolled.OfType<Store>()
            .ToDictionary(store => ((IntegerConstant)store.Index).Value, store => polynomials.Of(store.Value));

        // Gaussian elimination. The shortest outputs go first, so that a dependent one is their sum rather than their difference.
        Dictionary<int, Share[]> dependents = [];
        List<(EquatableArray<int> Pivot, Polynomial Row, Dictionary<int, double> Origin)> basis = [];
        foreach (int component in rows.Keys.OrderBy(i => rows[i].Count).ThenBy(i => i))
        {
            Polynomial rest = new(rows[component]);
            Dictionary<int, double> origin = [];
            foreach (var earlier in basis.Where(each => rest.ContainsKey(each.Pivot)))
            {
                double factor = rest[earlier.Pivot] / earlier.Row[earlier.Pivot];
                Subtract(rest, factor, earlier.Row);
                Subtract(origin, factor, earlier.Origin);
                rest.Remove(earlier.Pivot);
            }

            Share[] shares = [.. origin.OrderBy(each => each.Key).Select(each => new Share(each.Key, -each.Value))];
            Share[] rounded =
            [
                .. shares.Select(share => share with { Factor = Math.Round(share.Factor * Denominator) / Denominator })
                    .Where(share => share.Factor is not 0 and >= -LargestFactor and <= LargestFactor),
            ];
            if ((Holds(component, rounded) ? rounded : shares.Length == 1 && Holds(component, shares) ? shares : null) is { } found)
            {
                dependents[component] = found;
            }
            else if (rest.Count > 0)
            {
                origin[component] = 1;
                basis.Add((rest.OrderByDescending(term => Math.Abs(term.Value)).First().Key, rest, origin));
            }
        }

        return dependents;

        bool Holds(int component, Share[] shares) => shares.Append(new Share(component, -1))
            .SelectMany(share => rows[share.Component], (share, term) => (term.Key, Value: share.Factor * term.Value))
            .GroupBy(term => term.Key, term => term.Value)
            .All(alike => Math.Abs(alike.Sum()) / alike.Sum(Math.Abs) <= Rounding);
    }

    private static void Subtract<T>(Dictionary<T, double> from, double factor, Dictionary<T, double> row)
    {
        foreach (KeyValuePair<T, double> term in row)
        {
            double before = from.TryGetValue(term.Key, out double value) ? value : 0;
            from[term.Key] = before - (factor * term.Value);
            if (Math.Abs(from[term.Key]) <= Rounding * Math.Abs(before))
            {
                from.Remove(term.Key);
            }
        }
    }
}
