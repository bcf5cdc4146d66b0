namespace MskRock.Tests.Large;

/// <summary>A ring by tests on the counter, with a source that depends on the place and the time.</summary>
[SdeProblem]
internal sealed partial class Ring(int cells)
{
    private readonly double[] decay = [.. Enumerable.Range(0, cells).Select(i => 1 + Math.Sin(i))];

    public int Dimension => cells;

    private double Spacing => 1.0 / cells;

    public void Drift(double t, ReadOnlySpan<double> x, Span<double> dx)
    {
        double pulse = Math.Cos(t) + (0.01 * x[7]);
        for (int i = 0; i < cells; i++)
        {
            double left = i == 0 ? x[^1] : x[i - 1], right = x[(i + 1) % cells];
            dx[i] = left - (2 * x[i]) + right - (decay[i] * x[i]) + (pulse * i * Spacing) + (0.1 * Math.Exp(-x[i] * x[i]));
            if (x[i] > 0.5)
            {
                dx[i] -= x[Math.Min(i + 2, cells - 1)];
            }
        }
    }

    public void Diffusion(ReadOnlySpan<double> x, Span<double> g)
    {
        for (int i = 0; i < x.Length; i++)
        {
            g[i] = 0.1 * x[i];
        }
    }
}

/// <summary>Two species on a plate, as slices of the state, with fluxes along the rows and a stiff patch.</summary>
[SdeProblem(Calculus = Calculus.Stratonovich)]
internal sealed partial class Plate(int columns, int rows)
{
    public int Dimension => 2 * columns * rows;

    public void Fast(double t, ReadOnlySpan<double> x, Span<double> dx)
    {
        for (int j = 3; j < rows / 2; j++)
        {
            for (int i = 5; i < columns - 5; i++)
            {
                int k = (j * columns) + i;
                dx[k] = 30 * (x[k - columns] + x[k + columns] - (2 * x[k])) * (1 + (0.1 * t));
            }
        }
    }

    public void Slow(double t, ReadOnlySpan<double> x, Span<double> dx)
    {
        int half = columns * rows;
        ReadOnlySpan<double> u = x[..half], v = x[half..];
        Span<double> du = dx[..half], dv = dx[half..];
        for (int j = 0; j < rows; j++)
        {
            du[j * columns] = 1;
            for (int i = 0; i < columns - 1; i++)
            {
                int k = (j * columns) + i;
                double flux = u[k + 1] - u[k];
                du[k] += flux + (j > 0 ? u[k - columns] : 0);
                du[k + 1] -= flux * 1.1;
                dv[k] = (u[k] * u[k]) - v[k];
            }
        }

        if (t < 5)
        {
            for (int k = 0; k < half; k++)
            {
                dv[k] *= 0.7;
            }
        }
    }

    public void Diffusion(ReadOnlySpan<double> x, Span<double> g)
    {
        for (int i = 0; i < g.Length; i++)
        {
            g[i] = 0.2 * Math.Sin(x[i]);
        }
    }
}

/// <summary>A graph in compressed rows, edges that scatter, cells of three components, and noise on the edges.</summary>
[SdeProblem]
internal sealed partial class Web
{
    private readonly int[] starts, columns, tails, heads;
    private readonly double[] weights;

    public Web(int nodes, int reach)
    {
        var random = new Random(1);
        Dimension = nodes;
        starts = [.. Enumerable.Range(0, nodes + 1).Select(i => (3 * i) + (i % 2))];
        columns = [.. Enumerable.Range(0, starts[^1]).Select(k => Near(k / 3))];
        weights = [.. columns.Select(_ => random.NextDouble())];
        tails = [.. Enumerable.Range(0, nodes / 2).Select(e => 2 * e)];
        heads = [.. tails.Select(Near)];

        int Near(int node) => Math.Clamp(node + random.Next(-reach, reach), 0, nodes - 1);
    }

    public int Dimension { get; }

    public int NoiseDimension => tails.Length;

    public void Slow(ReadOnlySpan<double> x, Span<double> dx)
    {
        for (int i = 0; i < Dimension; i++)
        {
            double sum = 0;
            for (int k = starts[i]; k < starts[i + 1]; k++)
            {
                sum += weights[k] * (x[columns[k]] - x[i]);
            }

            dx[i] = sum;
        }

        for (int e = 0; e < tails.Length; e++)
        {
            double flow = x[tails[e]] - x[heads[e]];
            dx[tails[e]] -= flow;
            dx[heads[e]] += flow;
        }

        for (int cell = 0; cell + 2 < Dimension; cell += 3)
        {
            for (int k = 0; k < 3; k++)
            {
                dx[cell + k] += 0.1 * x[cell + ((k + 1) % 3)];
            }
        }
    }

    public void Diffusion(ReadOnlySpan<double> x, ReadOnlySpan<double> dW, Span<double> gdW)
    {
        for (int e = 0; e < dW.Length; e++)
        {
            gdW[tails[e]] += 0.1 * x[heads[e]] * dW[e];
        }
    }
}

/// <summary>A constant size, a <c>Fast</c> without a loop, and a diffusion that needs a sum.</summary>
[SdeProblem(Dimension = 2500)]
internal sealed partial class Chain
{
    public void Fast(ReadOnlySpan<double> x, Span<double> dx) => dx[1500] = 200 * (x[1499] - x[1500]);

    public void Slow(ReadOnlySpan<double> x, Span<double> dx)
    {
        for (int i = 1; i < 2500; i++)
        {
            dx[i] = x[i - 1] - x[i];
        }
    }

    public void Diffusion(ReadOnlySpan<double> x, Span<double> g)
    {
        double sum = 0;
        foreach (double value in x)
        {
            sum += value;
        }

        for (int i = 0; i < 2500; i++)
        {
            g[i] = 1e-4 * sum;
        }
    }
}

/// <summary>Heat by finite volumes between insulated ends, on cells of any widths.</summary>
[SdeProblem]
internal sealed partial class UnevenRod(double[] widths, int overrun = 0)
{
    public int Dimension => widths.Length;

    public void Drift(ReadOnlySpan<double> x, Span<double> dx)
    {
        for (int i = 0; i < widths.Length - 1 + overrun; i++)
        {
            double flow = 2 * (x[i + 1] - x[i]) / (widths[i] + widths[i + 1]);
            dx[i] += flow / widths[i];
            dx[i + 1] -= flow / widths[i + 1];
        }
    }
}

[SdeProblem]
internal sealed partial class Line(int cells)
{
    public int Dimension => cells;

    public static void Drift(ReadOnlySpan<double> x, Span<double> dx)
    {
        for (int i = 1; i < x.Length - 1; i++)
        {
            dx[i] = x[i - 1] - (2 * x[i]) + x[i + 1];
        }
    }

    public static void Diffusion(ReadOnlySpan<double> x, Span<double> g) => g.Fill(0.1);
}

/// <summary>Two fields with stencils of every reach, some of them behind guards at the ends.</summary>
[SdeProblem]
internal sealed partial class WideStencils(int cells, int overrun = 0)
{
    public int Dimension => 2 * cells;

    public void Slow(ReadOnlySpan<double> x, Span<double> dx)
    {
        for (int i = 0; i < cells; i++)
        {
            double near = (i >= 2 ? x[i - 2] - (3 * x[i - 1]) : 0) + (5 * x[i + 7]) - (7 * x[i + 8]);
            dx[i] = 0.01 * (near + (i >= cells / 2 ? x[i - (cells / 2)] - x[i - (cells / 2) + 1] : 0) + x[cells + i] - x[i + cells - 7]);
        }

        for (int j = 3; j < cells - 4; j++)
        {
            int at = cells + j + overrun;
            dx[cells + j] = x[j] > -2 ? 0.1 * (x[at + 4] - (2 * x[at + 3]) + x[at - 3]) : 0;
        }
    }
}
