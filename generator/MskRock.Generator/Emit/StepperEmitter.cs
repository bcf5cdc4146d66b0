using MskRock.Generator.Model;

namespace MskRock.Generator.Emit;

/// <summary>Emits the stepper, for users who bring their own loop.</summary>
internal static class StepperEmitter
{
    public static void Emit(CodeWriter code, Problem problem)
    {
        string scalar = NumberType.Scalar.Kernel, bare = problem.Events.Count > 0 ? " It ignores the problem's events." : "";
        code.Lines($$"""
            /// <summary>Makes a stepper, for callers who bring their own loop.</summary>
            /// <param name="options">The method, the stages, the noise damping and Vectorize. Advance also needs a StepSize, and uses the Seed.</param>
            public Stepper CreateStepper(SolverOptions? options = null) => new(this, options);

            /// <summary>Steps the caller's states in place. Copies share one workspace, so give each thread a stepper of its own.</summary>
            public readonly struct Stepper
            {
                private readonly StepEngine<{{scalar}}>? engine;

                internal Stepper({{problem.Host.FullName}} problem, SolverOptions? options) =>
                    engine = new(problem.MskRockSolver(), new {{scalar}}(problem), options);

                private StepEngine<{{scalar}}> Engine => engine ?? throw Solver.DefaultStepper();

                /// <summary>Takes one step, with as many stages as make it stable.{{bare}}</summary>
                /// <param name="t">The time of <paramref name="x"/>.</param>
                /// <param name="stepSize">The step τ.</param>
                /// <param name="x">The state, which becomes that at t + τ.</param>
                /// <param name="dW">The Wiener increments over the step: empty for an ODE.</param>
                /// <exception cref="global::MskRock.SolverException">The step is unstable. The state is as it was.</exception>
                public void Step(double t, double stepSize, Span<double> x, ReadOnlySpan<double> dW) => Engine.Step(t, stepSize, x, dW);

                /// <summary>Takes one step of each of many states, on vector lanes.{{bare}}</summary>
                /// <param name="t">The time of all the states.</param>
                /// <param name="stepSize">The step τ.</param>
                /// <param name="states">One state after another.</param>
                /// <param name="dW">The Wiener increments of one state after another.</param>
                /// <returns>The rows that failed, which are as they were. The next call overwrites this list.</returns>
                public ReadOnlySpan<int> StepMany(double t, double stepSize, Span<double> states, ReadOnlySpan<double> dW) =>
                    Engine.StepMany(t, stepSize, states, dW);

                /// <summary>Covers an interval as Solve does, in steps of the options' StepSize and with the noise of their Seed.</summary>
                /// <param name="t0">The time of <paramref name="x"/>, which is 0 or more.</param>
                /// <param name="t1">The end time.</param>
                /// <param name="x">The state, which becomes that at <paramref name="t1"/>.</param>
                /// <param name="path">The number of the Brownian path, which starts at time 0.</param>
                /// <exception cref="global::MskRock.SolverException">The path cannot go on. The state is as it was.</exception>
                public void Advance(double t0, double t1, Span<double> x, long path = 0) => Engine.Advance(t0, t1, x, path);

                /// <summary>Advances many states, on vector lanes.</summary>
                /// <param name="t0">The time of all the states, which is 0 or more.</param>
                /// <param name="t1">The end time.</param>
                /// <param name="states">One state after another.</param>
                /// <param name="firstPath">The number of the first state's Brownian path. The others have the numbers that follow.</param>
                /// <returns>The rows that failed, which are as they were. The next call overwrites this list.</returns>
                public ReadOnlySpan<int> AdvanceMany(double t0, double t1, Span<double> states, long firstPath = 0) =>
                    Engine.AdvanceMany(t0, t1, states, firstPath);
            }

            """);
    }
}
