using MskRock.Generator.Networks.Equations;

namespace MskRock.Generator.Networks.Splitting;

/// <summary>
/// Follows the rate equations roughly, by linearly implicit Euler steps that double in size. The initial state alone would mislead:
/// most species start at zero, and the reactions that they will make stiff look idle.
/// </summary>
internal sealed class Trajectory(LangevinEquation equation, Linearization linearization, CostModel costs)
{
    private const int MostSteps = 200;
    private const int LargestDenseSystem = 1500;
    private const long MostWork = 2_000_000_000;

    // An interpreted operation takes about as long as this many steps of the elimination.
    private const int WorkPerOperation = 100;

    // How many of the typical reaction's relaxation times to follow.
    private const double Span = 10;

    private long work;

    /// <summary>The fluxes at a hundredth, a tenth and the whole of the time followed.</summary>
    public List<LinearFlux[]> Sample()
    {
        double[] state = [.. equation.InitialState.Select(component => component.Value.Nominal)];
        LinearFlux[] now = linearization.At(0, state);
        List<(double Time, LinearFlux[] Fluxes)> visited = [(0, now)];
        double time = 0;
        double step = now.Max(flux => flux.Stiffness) is > 0 and var stiffest ? 1 / stiffest : 1e-6;
        for (int attempt = 0; attempt < MostSteps && work < MostWork && state.Length <= LargestDenseSystem; attempt++)
        {
            if (Step(state, now, step) is not { } next)
            {
                step /= 4;
                continue;
            }

            (state, time, step) = (next, time + step, 2 * step);
            visited.Add((time, now = linearization.At(time, state)));
            work += WorkPerOperation * linearization.Work;
            if (time * costs.TypicalRate(now) >= Span)
            {
                break;
            }
        }

        return [.. new[] { time / 100, time / 10, time }.Select(least => visited.First(point => point.Time >= least).Fluxes).Distinct()];
    }

    /// <summary>Null if the step is too long: it takes a population well below zero, or is not finite.</summary>
    private double[]? Step(double[] state, LinearFlux[] fluxes, double step)
    {
        int size = state.Length;
        double[][] rows = [.. state.Select(_ => new double[size + 1])];
        work += (long)size * size;
        foreach (LinearFlux flux in fluxes)
        {
            foreach (Entry change in flux.Changes)
            {
                double[] row = rows[change.Component];
                row[size] += step * change.Value * flux.Rate;
                Array.ForEach(flux.Gradient, slope => row[slope.Component] -= step * change.Value * slope.Value);
                work += flux.Gradient.Length;
            }
        }

        for (int i = 0; i < size; i++)
        {
            rows[i][i] += 1;
        }

        double[] next = Solve(rows);
        double slack = 1e-9 * state.Max(Math.Abs);
        for (int i = 0; i < size; i++)
        {
            next[i] += state[i];
            bool isPopulation = equation.IsPopulation[i] && state[i] >= 0;
            if (double.IsNaN(next[i]) || double.IsInfinity(next[i]) || (isPopulation && next[i] < -slack - (state[i] / 10)))
            {
                return null;
            }

            next[i] = isPopulation ? Math.Max(next[i], 0) : next[i];
        }

        return next;
    }

    /// <summary>Gaussian elimination with pivoting, on rows that end in the right-hand side. It skips the many zeros.</summary>
    private double[] Solve(double[][] rows)
    {
        int size = rows.Length;
        for (int column = 0; column < size; column++)
        {
            int best = column;
            for (int i = column + 1; i < size; i++)
            {
                best = Math.Abs(rows[i][column]) > Math.Abs(rows[best][column]) ? i : best;
            }

            (rows[column], rows[best]) = (rows[best], rows[column]);
            double[] pivot = rows[column];
            for (int i = column + 1; i < size; i++)
            {
                double[] row = rows[i];
                double factor = row[column] / pivot[column];
                work += factor == 0 ? 2 : size - column;
                for (int j = column + 1; factor != 0 && j <= size; j++)
                {
                    row[j] -= factor * pivot[j];
                }
            }
        }

        double[] solution = new double[size];
        for (int i = size - 1; i >= 0; i--)
        {
            double sum = rows[i][size];
            for (int j = i + 1; j < size; j++)
            {
                sum -= rows[i][j] * solution[j];
            }

            solution[i] = sum / rows[i][i];
        }

        return solution;
    }
}
