using MskRock.Generator.Support;

namespace MskRock.Generator.Networks.Splitting;

/// <summary>Solves the linear systems (I − h·J)·x = b of implicit Euler steps, and counts the work.</summary>
internal sealed class ImplicitEuler(int dimension)
{
    public long Work { get; private set; }

    /// <summary>One solution for each right-hand side, by Gaussian elimination with pivoting. It skips the many zeros.</summary>
    public double[][] Solve(LinearFlux[] fluxes, double step, IReadOnlyList<double[]> sides)
    {
        double[][] rows = Assemble(fluxes, step, sides);
        for (int column = 0; column < dimension; column++)
        {
            Cancellation.Check();
            int best = column;
            for (int i = column + 1; i < dimension; i++)
            {
                best = Math.Abs(rows[i][column]) > Math.Abs(rows[best][column]) ? i : best;
            }

            (rows[column], rows[best]) = (rows[best], rows[column]);
            double[] pivot = rows[column];
            for (int i = column + 1; i < dimension; i++)
            {
                double[] row = rows[i];
                double factor = row[column] / pivot[column];
                Work += factor == 0 ? 2 : row.Length - column;
                for (int j = column + 1; factor != 0 && j < row.Length; j++)
                {
                    row[j] -= factor * pivot[j];
                }
            }
        }

        return [.. sides.Select((_, side) => Substitute(rows, dimension + side))];
    }

    /// <summary>The rows of I − h·J, each followed by its entries of the right-hand sides.</summary>
    private double[][] Assemble(LinearFlux[] fluxes, double step, IReadOnlyList<double[]> sides)
    {
        double[][] rows = [.. Enumerable.Range(0, dimension).Select(_ => new double[dimension + sides.Count])];
        Work += (long)dimension * dimension;
        foreach (LinearFlux flux in fluxes)
        {
            foreach (Entry change in flux.Changes)
            {
                double[] row = rows[change.Component];
                Array.ForEach(flux.Gradient, slope => row[slope.Component] -= step * change.Value * slope.Value);
                Work += flux.Gradient.Length;
            }
        }

        for (int i = 0; i < dimension; i++)
        {
            rows[i][i] += 1;
            for (int side = 0; side < sides.Count; side++)
            {
                rows[i][dimension + side] = sides[side][i];
            }
        }

        return rows;
    }

    private double[] Substitute(double[][] rows, int side)
    {
        double[] solution = new double[dimension];
        for (int i = dimension - 1; i >= 0; i--)
        {
            double sum = rows[i][side];
            for (int j = i + 1; j < dimension; j++)
            {
                sum -= rows[i][j] * solution[j];
            }

            solution[i] = sum / rows[i][i];
        }

        return solution;
    }
}
