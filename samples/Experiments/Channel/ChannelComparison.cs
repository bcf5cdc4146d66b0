using Experiments.Channel.Galerkin;
using Experiments.Measuring;
using Experiments.Theory;

namespace Experiments.Channel;

/// <summary>Runs mSK-ROCK and SK-ROCK on the same mesh, with the same operator and on the same sample path.</summary>
internal static class ChannelComparison
{
    // A step of this many stages is so long that compiling its code and touching fresh memory do not show.
    private const int ManyStages = 2000;

    public static ChannelResult Run(ChannelSetup setup, Action<double>? progress = null)
    {
        HeatEquation equation = setup.Discretize();
        var split = new SplitChannel(equation);
        var whole = new WholeChannel(equation);

        // The steppers would choose these counts themselves, but do not tell them.
        int s = PaperFormulas.Stages(HeatEquation.StepSize * split.SlowRadius);
        int m = PaperFormulas.InnerStages(HeatEquation.StepSize * split.FastRadius, s);
        int singleRateStages = PaperFormulas.Stages(HeatEquation.StepSize * whole.Radius);
        var multirate = split.CreateStepper(new() { Stages = new(s, m) });
        var singleRate = whole.CreateStepper(new() { Stages = new(singleRateStages, 0) });

        // One step of each first, so that no timed run compiles code or touches fresh memory.
        var warmUp = new ChannelPath(equation, setup.Seed, 1);
        warmUp.Follow(multirate.Step, new());
        if (singleRateStages < ManyStages)
        {
            warmUp.Follow(singleRate.Step, new());
        }

        var path = new ChannelPath(equation, setup.Seed, setup.Steps);
        (double[] u, double seconds) = ProcessorTimer.Mean(timer => path.Follow(multirate.Step, timer));
        path = new(equation, setup.Seed, setup.Steps) { Progress = progress };
        (double[] reference, double singleRateSeconds) = ProcessorTimer.Mean(timer => path.Follow(singleRate.Step, timer));

        return new(setup)
        {
            Elements = equation.Laplacian.Elements,
            FastElements = equation.Mesh.FastCount,
            FastRadius = split.FastRadius,
            SlowRadius = split.SlowRadius,
            Radius = whole.Radius,
            Stages = s,
            InnerStages = m,
            SingleRateStages = singleRateStages,
            Seconds = seconds,
            SingleRateSeconds = singleRateSeconds,
            TheoreticalSpeedUp = Predict(split, u),
            Difference = Vectors.RelativeDifference(u, reference),
        };
    }

    /// <summary>The paper's S, from the measured costs of the three terms.</summary>
    private static double Predict(SplitChannel problem, double[] x)
    {
        double[] output = new double[x.Length], dW = new double[problem.NoiseDimension];
        double fast = SecondsPerCall(() => problem.Fast(x, output), calls: 1000);
        double slow = SecondsPerCall(() => problem.Slow(0.05, x, output), calls: 10);
        double total = fast + slow + SecondsPerCall(() => problem.Diffusion(x, dW, output), calls: 2);
        return PaperFormulas.SpeedUp(
            HeatEquation.StepSize * problem.FastRadius, HeatEquation.StepSize * problem.SlowRadius, fast / total, slow / total);
    }

    private static double SecondsPerCall(Action term, int calls) => ProcessorTimer.Mean(timer => timer.Time(() =>
    {
        for (int i = 0; i < calls; i++)
        {
            term();
        }

        return calls;
    })).Seconds / calls;
}
