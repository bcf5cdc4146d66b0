namespace MskRock.Generator.Tests.Harness;

/// <summary>mSK-ROCK as the paper writes it, on whole arrays, calling the user's methods. The time is the last component.</summary>
internal sealed class TextbookStep(CompiledProblem problem, SolverOptions options)
{
    private readonly Term? fast = problem.Method("Fast"), slow = problem.Method("Slow"), diffusion = problem.Method("Diffusion");
    private readonly double damping = problem.Shape.Damping;

    public double[] Take(double t, double tau, double[] state, double[] dW, StageCounts stages)
    {
        (int s, int m) = (stages.Outer, stages.Inner);
        double[] x = [.. state, t], noise = Call(diffusion, x, dW);
        noise = problem.HasGeneralNoise ? noise : [.. noise.Select((g, i) => g * dW.ElementAtOrDefault(i))];
        if (options.Method == Method.SecondOrder)
        {
            return SecondOrder(y => Sum((1, Fast(y)), (1, Slow(y)), (1 / tau, noise)), x, tau, s)[..^1];
        }

        if (options.Method == Method.SkRock || fast is null || slow is null)
        {
            return Stages(y => Sum((1, Fast(y)), (1, Slow(y))), x, tau, s, s, noise)[..^1];
        }

        double eta = 6 * tau * m * m / ((2 - (4 * damping / 3)) * s * s * ((m * m) - 1));
        (double v0, double v1) = Arguments(m);
        double theta = Chebyshev(m / 2, v0).Value / (2 * v1 * Chebyshev(m / 2, v0).Slope);
        (double[] moved, double[] unmoved) = options.NoiseDamping == NoiseDamping.Averaged
            ? (Forced(x, noise), Stages(Fast, x, eta, m, m))
            : (Stages(Fast, x, eta, m, m / 2, Sum((theta * eta, noise))), Stages(Fast, x, eta, m, m / 2));
        return Stages(y => Rate(Forced(y, Slow(y)), y), x, tau, s, s, Rate(moved, unmoved))[..^1];

        double[] Forced(double[] y, double[] force) => Stages(u => Sum((1, Fast(u)), (1, force)), y, eta, m, m);

        double[] Rate(double[] end, double[] start) => Sum((1 / eta, Sum((1, end), (-1, start))));
    }

    private static double[] Call(Term? term, double[] y, double[]? dW = null)
    {
        double[] result = new double[y.Length];
        term?.Invoke(y[^1], y.AsSpan(..^1), dW, result.AsSpan(..^1));
        return result;
    }

    private static double[] Sum(params (double Factor, double[] Vector)[] terms) =>
        [.. terms[0].Vector.Select((_, i) => terms.Sum(term => term.Factor * term.Vector[i]))];

    private static (double Value, double Slope) Chebyshev(int degree, double at)
    {
        (double value, double slope, double next, double nextSlope) = (1, 0, at, 1);
        for (int j = 0; j < degree; j++)
        {
            (value, slope, next, nextSlope) = (next, nextSlope, (2 * at * next) - value, (2 * next) + (2 * at * nextSlope) - slope);
        }

        return (value, slope);
    }

    // RKC2 on the stages themselves, with b_1 = b_2 unless it is Heun's method, and T_j'' from Chebyshev's differential equation.
    private static double[] SecondOrder(Func<double[], double[]> f, double[] start, double h, int count)
    {
        double w0 = 1 + (2.0 / 13 / (count * count));
        double Curvature(int j) => ((j * j * Chebyshev(j, w0).Value) - (w0 * Chebyshev(j, w0).Slope)) / ((w0 * w0) - 1);
        double B(int j) => j == 0 ? 1 : j == 1 ? count == 2 ? 1 / w0 : B(2) : Curvature(j) / Math.Pow(Chebyshev(j, w0).Slope, 2);
        double w1 = Chebyshev(count, w0).Slope / Curvature(count);
        double[] first = f(start), before = start, now = Sum((1, start), (h * B(1) * w1, first));
        for (int j = 2; j <= count; j++)
        {
            (double mu, double nu, double weight) = (2 * w0 * B(j) / B(j - 1), -B(j) / B(j - 2), 2 * w1 * B(j) / B(j - 1));
            double firstWeight = -(1 - (B(j - 1) * Chebyshev(j - 1, w0).Value)) * weight;
            (before, now) = (now, Sum((1 - mu - nu, start), (mu, now), (nu, before), (h * weight, f(now)), (h * firstWeight, first)));
        }

        return now;
    }

    private double[] Fast(double[] y) => Call(fast, y);

    private double[] Slow(double[] y) => [.. Call(slow, y)[..^1], 1];

    private (double First, double Second) Arguments(int count)
    {
        double first = 1 + (damping / (count * count));
        return (first, Chebyshev(count, first).Value / Chebyshev(count, first).Slope);
    }

    // The first `taken` stages of an SK-ROCK step that has `count`.
    private double[] Stages(Func<double[], double[]> f, double[] start, double h, int count, int taken, double[]? noise = null)
    {
        (double w0, double w1) = Arguments(count);
        noise ??= new double[start.Length];
        double[] before = start;
        double[] now = Sum((1, start), (h * w1 / w0, f(Sum((1, start), (count * w1 / 2, noise)))), (count * w1 / w0, noise));
        for (int j = 2; j <= taken; j++)
        {
            double last = Chebyshev(j - 1, w0).Value / Chebyshev(j, w0).Value, second = Chebyshev(j - 2, w0).Value / Chebyshev(j, w0).Value;
            (before, now) = (now, Sum((2 * w0 * last, now), (-second, before), (2 * w1 * last * h, f(now))));
        }

        return now;
    }
}
