using System.Collections.ObjectModel;

namespace MskRock.Networks.Tests.Harness;

/// <summary>Generated members, as the tests call them. Reflection cannot pass spans.</summary>
public interface INetwork
{
    ReadOnlySpan<double> InitialState { get; }

    double Evaluate(string name, double t, ReadOnlySpan<double> x);

    Solution Solve(ReadOnlySpan<double> x0, double t0, double t1, SolverOptions options, CancellationToken cancellationToken = default);

    Ensemble SolveEnsemble(
        ReadOnlySpan<double> x0, double t0, double t1, long paths, SolverOptions options, CancellationToken cancellationToken = default);

    AccuracyReport CheckAccuracy(
        ReadOnlySpan<double> x0, double t0, double t1, long paths, SolverOptions options, CancellationToken cancellationToken = default);

    /// <summary>One step of a single stage. At a single rate and without increments, that is an Euler step.</summary>
    double[] StepOnce(double stepSize, double[] x, double[] dW) => throw new NotSupportedException("Jumps have no stepper.");
}

internal static class NetworkExtensions
{
    public static ReadOnlyCollection<string> Species(this INetwork network) => Static(network, "Species");

    public static ReadOnlyCollection<string> FastReactions(this INetwork network) => Static(network, "FastReactions");

    /// <summary>Sets an <c>init</c> property, as an object initializer would.</summary>
    public static INetwork With(this INetwork network, string property, double value)
    {
        network.GetType().GetProperty(property)!.SetValue(network, value);
        return network;
    }

    public static INetwork WithoutNoise(this INetwork network) => network.With("SystemSize", double.PositiveInfinity);

    public static double AtStart(this INetwork network, string name) => network.Evaluate(name, 0, network.InitialState);

    /// <summary>A value at time t without noise. Extrapolation from two step sizes makes the error second order.</summary>
    public static double At(this INetwork network, string name, double t)
    {
        double Solved(int steps) => network.Evaluate(
            name, t, network.WithoutNoise().Solve(network.InitialState, 0, t, new SolverOptions { StepSize = t / steps }).Final);
        return (2 * Solved(8192)) - Solved(4096);
    }

    public static double[] Drift(this INetwork network, double[] x, int processes) =>
        [.. network.StepOnce(1, x, new double[processes]).Zip(x, (after, before) => after - before)];

    /// <summary>The coefficient of each Wiener process in one component, from steps too short for the drift to show.</summary>
    public static double[] Noise(this INetwork network, int component, double[] x, int processes) =>
    [
        .. Enumerable.Range(0, processes).Select(process =>
            network.StepOnce(1e-100, x, [.. Enumerable.Range(0, processes).Select(j => j == process ? 1.0 : 0)])[component] - x[component]),
    ];

    private static ReadOnlyCollection<string> Static(INetwork network, string property) =>
        (ReadOnlyCollection<string>)network.GetType().GetProperty(property)!.GetValue(null)!;
}
