using MskRock.Benchmarks.Baselines;
using MskRock.Benchmarks.Workloads;
using MskRock.Simd;
using Narrow = MskRock.Benchmarks.Baselines.ByHand.Narrow.ParticleSteps;
using Scalar = MskRock.Benchmarks.Baselines.ByHand.Scalar.ParticleSteps;
using Wide = MskRock.Benchmarks.Baselines.ByHand.Wide.ParticleSteps;

namespace MskRock.Benchmarks.Steps;

/// <summary>Takes one step of every row, in a loop as a user would write it.</summary>
internal delegate void Sweep(double[] states, double[] dW);

/// <summary>Particles in a user's own loop, in four ways: by Step and by StepMany, and by hand in scalar code and on lanes.</summary>
internal sealed record ParticleCase(double[] Start, int Noises, Sweep Step, Sweep ByHand, Sweep? StepMany = null, Sweep? LanesByHand = null)
{
    public const int Particles = 2000, Steps = 20;
    private const double H = 0.01;

    // The least room, in tenths, with which the code by hand loses none of these particles.
    private const double CubicRoom = 1.5;

    /// <summary>Rates or steps that change at every call of Step, or both that stay as they are.</summary>
    public static ParticleCase OfTwoModes(double spreadOfRates, double spreadOfSteps)
    {
        (var random, var problem) = (new Random(1), new TwoModes());
        double[] Scattered(double middle, double spread) => [.. Enumerable.Range(0, Particles).Select(_ => middle * (1 + (spread * (random.NextDouble() - 0.5))))];
        (double[] a, double[] b, double[] h) = (Scattered(1e4, spreadOfRates), Scattered(1e4, spreadOfRates), Scattered(H, spreadOfSteps));
        TwoModes.Stepper stepper = problem.CreateStepper();
        return new(Rows(() => [1, 1, 1]), 0,
            Step: (x, _) =>
            {
                for (int row = 0; row < Particles; row++)
                {
                    (problem.A, problem.B) = (a[row], b[row]);
                    stepper.Step(0, h[row], x.AsSpan(3 * row, 3), []);
                }
            },
            ByHand: (x, _) =>
            {
                for (int row = 0; row < Particles; row++)
                {
                    Scalar.TwoModes(h[row], x.AsSpan(3 * row, 3), a[row], b[row]);
                }
            },
            StepMany: (x, dW) => LoseNone(stepper.StepMany(0, H, x, dW)),
            LanesByHand: (x, _) =>
            {
                for (int row = 0; row < Particles; row += Lanes)
                {
                    if (WideLanes.AreFaster)
                    {
                        Wide.TwoModes(H, x.AsSpan(3 * row), problem.A, problem.B);
                    }
                    else
                    {
                        Narrow.TwoModes(H, x.AsSpan(3 * row), problem.A, problem.B);
                    }
                }
            });
    }

    public static ParticleCase OfCarriedRates()
    {
        (var random, CarriedRates.Stepper stepper) = (new Random(2), new CarriedRates().CreateStepper());
        return new(Rows(() => [1, 1, 1, 1e4 * (0.5 + random.NextDouble()), 1e4 * (0.5 + random.NextDouble())]), 0,
            Step: (x, _) =>
            {
                for (int row = 0; row < Particles; row++)
                {
                    stepper.Step(0, H, x.AsSpan(5 * row, 5), []);
                }
            },
            ByHand: (x, _) =>
            {
                for (int row = 0; row < Particles; row++)
                {
                    Scalar.CarriedRates(H, x.AsSpan(5 * row, 5));
                }
            },
            StepMany: (x, dW) => LoseNone(stepper.StepMany(0, H, x, dW)),
            LanesByHand: (x, _) =>
            {
                for (int row = 0; row < Particles; row += Lanes)
                {
                    if (WideLanes.AreFaster)
                    {
                        Wide.CarriedRates(H, x.AsSpan(5 * row));
                    }
                    else
                    {
                        Narrow.CarriedRates(H, x.AsSpan(5 * row));
                    }
                }
            });
    }

    /// <summary>Particles on their fast equilibrium, with u up to <paramref name="spread"/> from 0.5 and in no order.</summary>
    public static ParticleCase OfCubic(double spread, double room = CubicRoom)
    {
        (var random, CubicFollower.Stepper stepper) = (new Random(3), new CubicFollower().CreateStepper());
        return new(Rows(() => 0.5 + (spread * ((2 * random.NextDouble()) - 1)) is var u ? [u, (u * u * u) + u] : []), 1,
            Step: (x, dW) =>
            {
                for (int row = 0; row < Particles; row++)
                {
                    stepper.Step(0, H, x.AsSpan(2 * row, 2), dW.AsSpan(row, 1));
                }
            },
            ByHand: (x, dW) =>
            {
                for (int row = 0; row < Particles; row++)
                {
                    Scalar.Cubic(H, x.AsSpan(2 * row, 2), dW.AsSpan(row, 1), room);
                }
            },
            StepMany: (x, dW) => LoseNone(stepper.StepMany(0, H, x, dW)),
            LanesByHand: (x, dW) =>
            {
                for (int row = 0; row < Particles; row += Lanes)
                {
                    if (WideLanes.AreFaster)
                    {
                        Wide.Cubic(H, x.AsSpan(2 * row), dW.AsSpan(row), room);
                    }
                    else
                    {
                        Narrow.Cubic(H, x.AsSpan(2 * row), dW.AsSpan(row), room);
                    }
                }
            });
    }

    public static ParticleCase OfSinglePrecision()
    {
        SinglePrecision.Stepper stepper = new SinglePrecision().CreateStepper();
        return new(Rows(() => [1, 1]), 0,
            Step: (x, _) =>
            {
                for (int row = 0; row < Particles; row++)
                {
                    stepper.Step(0, H, x.AsSpan(2 * row, 2), []);
                }
            },
            ByHand: (x, _) =>
            {
                for (int row = 0; row < Particles; row++)
                {
                    SinglePrecisionStep.Take(H, x.AsSpan(2 * row, 2));
                }
            });
    }

    private static int Lanes => WideLanes.AreFaster ? Wide.Lanes : Narrow.Lanes;

    /// <summary>What takes all the steps from the start, with the same increments each time, and returns the states.</summary>
    public Func<double[]> Run(Sweep sweep)
    {
        var random = new Random(4);
        double Increment() => Math.Sqrt(-2 * H * Math.Log(1 - random.NextDouble())) * double.CosPi(2 * random.NextDouble());
        double[][] increments = [.. Enumerable.Range(0, Steps).Select(_ => Enumerable.Range(0, Particles * Noises).Select(_ => Increment()).ToArray())];
        double[] states = new double[Start.Length];
        return () =>
        {
            Start.CopyTo(states, 0);
            foreach (double[] dW in increments)
            {
                sweep(states, dW);
            }

            return states;
        };
    }

    private static double[] Rows(Func<double[]> draw) => [.. Enumerable.Range(0, Particles).SelectMany(_ => draw())];

    private static void LoseNone(ReadOnlySpan<int> failed)
    {
        if (!failed.IsEmpty)
        {
            throw new InvalidOperationException($"StepMany lost {failed.Length} particles, so the times do not compare.");
        }
    }
}
