using MskRock.Benchmarks.Baselines.Cpp;
using MskRock.Benchmarks.Reports;
using MskRock.Benchmarks.Steps;
using MskRock.Benchmarks.Timing;
using MskRock.Benchmarks.Workloads;

namespace MskRock.Benchmarks.Targets;

/// <summary>A row of the targets table. Its measurement takes the <paramref name="Bound"/>, which is null for a row that only informs.</summary>
internal sealed record Target(string Name, string Title, double? Bound, Func<Race, double?, Outcome> Measure, string Wording = "at least {0}×")
{
    private const string NoBytes = "at least {0}×, 0 B";

    public static IReadOnlyList<Target> All { get; } =
    [
        new("plain-euler", "Decay ensemble against a plain Euler loop", Markdown.Lanes == 8 ? 2 : 1.2, EnsembleMeasures.AgainstPlainEuler),
        new("loop-decay", "Decay ensemble against a lane loop by hand", 0.7,
            (race, bound) => EnsembleMeasures.AgainstLaneLoop(race, Workload.Decay, bound)),
        new("loop-sinh", "Sinh ensemble against a lane loop by hand", 0.7,
            (race, bound) => EnsembleMeasures.AgainstLaneLoop(race, Workload.Sinh, bound)),
        new("loop-two", "Two-component ensemble against a lane loop by hand", 0.7,
            (race, bound) => EnsembleMeasures.AgainstLaneLoop(race, Workload.TwoComponent, bound)),
        new("loop-heat", "Heat shock ensemble against its bare steps and normals", 0.9, StepMeasures.AgainstBareStepsAndNormals),
        new("chosen-heat", "Heat shock to the default tolerance against the paper's step", 2, EnsembleMeasures.ChosenAgainstThePapersStep),
        new("hand-two-scalar", "Two-component step against code by hand, scalar", 1,
            (race, bound) => StepMeasures.AgainstScalarByHand(race, StepCase.TwoComponent, bound), NoBytes),
        new("hand-two-lanes", "Two-component step against code by hand, lanes", 1,
            (race, bound) => StepMeasures.AgainstWideByHand(race, StepCase.TwoComponent, bound), NoBytes),
        new("hand-heat-scalar", "Heat shock step against code by hand, scalar", 1.2,
            (race, bound) => StepMeasures.AgainstScalarByHand(race, StepCase.HeatShock, bound), NoBytes),
        new("hand-heat-lanes", "Heat shock step against code by hand, lanes", 1.2,
            (race, bound) => StepMeasures.AgainstWideByHand(race, StepCase.HeatShock, bound), NoBytes),
        .. ParticleMeasures.Rows,
        new("delegate-heat", "Scalar heat shock step against a delegate solver that knows the fast components", 3,
            StepMeasures.AgainstDelegates),
        new("linear-fast", "Ensemble with a linear `Fast` of rate 1e7 against one of rate 1e2", 0.7, EnsembleMeasures.StiffAgainstMild),
        new("cliff-delegate", "Decay ensemble with its drift behind a delegate against the translated one as scalar code", 0.5,
            (race, bound) => EnsembleMeasures.AgainstPlainDecay(race, new DelegateDecay(y => -y).SolveEnsemble, vectorize: false, bound)),
        new("cliff-in", "Decay ensemble with a helper that takes a field by `in` against the plain one", 0.9,
            (race, bound) => EnsembleMeasures.AgainstPlainDecay(race, new HelperDecay().SolveEnsemble, vectorize: true, bound)),
        new("cpp-textbook", "Heat shock ensemble against the textbook C++", Markdown.Lanes == 8 ? 16 : null,
            (race, bound) => EnsembleMeasures.AgainstCpp(race, CppSolver.Textbook, bound)),
        new("cpp-tuned", "Heat shock ensemble against C++ tuned by hand, on lanes", 0.8,
            (race, bound) => EnsembleMeasures.AgainstCpp(race, CppSolver.Tuned, bound)),
        new("cpp-tuned-fast", "The same, with the fast noise stream", 1.1,
            (race, bound) => EnsembleMeasures.AgainstCpp(race, CppSolver.Tuned, bound, stream: NoiseStream.Fast)),
        new("cpp-tuned-avx2", "The default stream, both without AVX-512", null,
            (race, bound) => EnsembleMeasures.AgainstTunedCppWithAvx2(race, bound, NoiseStream.Portable)) { WithoutAvx512 = true },
        new("cpp-tuned-avx2-fast", "The fast stream, both without AVX-512", null,
            (race, bound) => EnsembleMeasures.AgainstTunedCppWithAvx2(race, bound, NoiseStream.Fast)) { WithoutAvx512 = true },
        new("stream-decay", "Decay ensemble, the fast stream against the default", null, (race, _) => EnsembleMeasures.FastAgainstPortable(race, Workload.Decay)),
        new("stream-dimerization", "Dimerization ensemble, the fast stream against the default", null,
            (race, _) => EnsembleMeasures.FastAgainstPortable(race, Workload.Dimerization)),
        new("skrock", "Heat shock ensemble against SK-ROCK at the same step", 2,
            (race, bound) => EnsembleMeasures.AgainstOptions(race, Workload.HeatShock, ours => ours with { Method = Method.SkRock }, bound)),
        new("threads", "Two threads against two processes, heat shock", 0.9, ProcessMeasures.ThreadsAgainstProcesses),
        new("first", "First heat shock ensemble in a process against a warm one", 0.5, ProcessMeasures.FirstAgainstWarm, "at most {0} s more"),
        new("lanes-heat", "Heat shock ensemble, lanes against scalar", null,
            (race, bound) => EnsembleMeasures.AgainstOptions(race, Workload.HeatShock, options => options with { Vectorize = false }, bound)),
        new("lanes-neuron", "Hodgkin–Huxley ensemble, eight lanes against scalar code with Math", 5, NeuronMeasures.AgainstScalarWithMath),
        new("euler-two", "Two-component ensemble against Euler–Maruyama at its largest stable step", null,
            (race, _) => EnsembleMeasures.AgainstEuler(race, Workload.TwoComponent)),
        new("euler-heat", "Heat shock ensemble against Euler–Maruyama at its largest stable step", null,
            (race, _) => EnsembleMeasures.AgainstEuler(race, Workload.HeatShock)),
    ];

    public bool WithoutAvx512 { get; init; }
}
