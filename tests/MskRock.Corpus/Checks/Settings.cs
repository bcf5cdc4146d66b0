using MskRock.Corpus.Models;

namespace MskRock.Corpus.Checks;

/// <summary>What the command line asks of a check.</summary>
/// <param name="Models">The models to run.</param>
/// <param name="Steps">The number of fixed steps; null leaves the steps to the check.</param>
/// <param name="Paths">The size of an ensemble.</param>
/// <param name="Threads">The most threads for one solve.</param>
/// <param name="Limit">The time after which a solve is cancelled.</param>
/// <param name="AcceptsStale">See <see cref="ModelCache"/>.</param>
/// <param name="IsVerbose">Whether to print a line for each model.</param>
internal sealed record Settings(
    IReadOnlyList<Reference> Models, int? Steps, int Paths, int Threads, TimeSpan Limit, bool AcceptsStale, bool IsVerbose)
{
    public SolverOptions Options(Reference reference)
    {
        var options = new SolverOptions { SaveAt = reference.Times[..^1], MaxDegreeOfParallelism = Threads, OnWarning = _ => { } };
        return Steps is { } steps ? options with { StepSize = reference.T / steps } : options;
    }

    public void Trace(Reference reference, object line)
    {
        if (IsVerbose)
        {
            Console.WriteLine($"{reference.Id,5}  {line}");
        }
    }
}
