using Experiments.Measuring;
using MskRock;

namespace Experiments.Dimerization;

/// <summary>Section 5.2 of the paper: errors at T = 10 against SK-ROCK with a fine step on the same paths.</summary>
internal static class DimerizationExperiment
{
    public const int PaperFinestExponent = 10;

    private const double EndTime = 10;
    private const int CoarsestExponent = 4;
    private const int ReferenceHalvings = 2;
    private const int Batch = 512;

    private static readonly (string Name, Method Method)[] Schemes = [("mSK-ROCK", Method.MskRock), ("SK-ROCK", Method.SkRock)];

    public static List<Errors> Run(long paths, ulong seed, Action<double> progress, int finestExponent = PaperFinestExponent)
    {
        var network = new DimerizationNetwork();
        int x6 = DimerizationNetwork.Species.ToList().IndexOf("X6");
        List<(Errors Errors, Method Method)> runs =
        [
            .. from scheme in Schemes
               from k in Enumerable.Range(CoarsestExponent, finestExponent - CoarsestExponent + 1)
               select (new Errors(scheme.Name, k, Math.ScaleB(EndTime, -k)), scheme.Method),
        ];
        for (long first = 0; first < paths; first += Batch)
        {
            long count = Math.Min(Batch, paths - first);

            // Lost paths show in the table's count of paths, so the warning is not repeated for every batch.
            var options = new SolverOptions
            {
                Seed = seed,
                FirstPath = first,
                KeepPaths = true,
                NoiseDamping = NoiseDamping.Chebyshev,
                OnWarning = _ => { },
            };
            Ensemble Solve(Method method, double stepSize) =>
                network.SolveEnsemble(network.InitialState, 0, EndTime, count, options with { Method = method, StepSize = stepSize });

            Ensemble reference = Solve(Method.SkRock, Math.ScaleB(EndTime, -finestExponent - ReferenceHalvings));
            foreach ((Errors errors, Method method) in runs)
            {
                Ensemble ensemble = Solve(method, errors.StepSize);
                for (long path = first; path < first + count; path++)
                {
                    errors.Add(ensemble.PathState(path, ^1), reference.PathState(path, ^1), x => x[x6] * x[x6]);
                }
            }

            progress((double)(first + count) / paths);
        }

        return [.. runs.Select(run => run.Errors)];
    }
}
