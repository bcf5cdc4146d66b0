namespace MskRock.Samples.Race;

/// <summary>The loops that race.</summary>
internal static class Contenders
{
    private const int N = Problem.Dimension;

    public static Sweep Euler()
    {
        var byHand = new ByHand(new Problem());
        return (_, h, states, dW) =>
        {
            for (int at = 0; at < states.Length; at += N)
            {
                byHand.EulerStep(h, states.Slice(at, N), dW.Slice(at, N));
            }
        };
    }

    public static Sweep SameSchemeByHand()
    {
        var byHand = new ByHand(new Problem());
        return (_, h, states, dW) =>
        {
            for (int at = 0; at < states.Length; at += N)
            {
                byHand.MultirateStep(h, states.Slice(at, N), dW.Slice(at, N));
            }
        };
    }

    public static Sweep Step()
    {
        Problem.Stepper stepper = new Problem().CreateStepper();
        return (t, h, states, dW) =>
        {
            for (int at = 0; at < states.Length; at += N)
            {
                stepper.Step(t, h, states.Slice(at, N), dW.Slice(at, N));
            }
        };
    }

    public static Sweep StepMany()
    {
        Problem.Stepper stepper = new Problem().CreateStepper();
        return (t, h, states, dW) =>
        {
            // A lost path must count against the error.
            foreach (int row in stepper.StepMany(t, h, states, dW))
            {
                states[row * N] = double.NaN;
            }
        };
    }
}
