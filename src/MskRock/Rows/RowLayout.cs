namespace MskRock.Rows;

/// <summary>A problem's terms by windows, and which windows read each other. All threads of a run share it.</summary>
internal sealed class RowLayout
{
    // Up to so many components, a step on whole vectors stays in the nearest cache.
    private const int MostWithoutRows = Window.MostComponents;

    // The vectors of the state's size that the outer and the inner stages take.
    private const int SingleRateVectors = 2, MultirateVectors = 4, SecondOrderVectors = 5;

    private RowLayout(ProblemShape whole, RowTerms terms, bool[]? stiff, Team team)
    {
        RowTerm? fast = stiff is null ? terms.Fast : terms.Slow;
        int[] touched = whole.FastIndices ?? (fast is null ? [] : RowSets.Members(RowSets.Joined(RowSets.Touched(whole, fast, stiff))));
        Shape = (stiff is null ? whole : StiffRows.Split(whole)) with
        {
            ByRows = (kernel, team) => new RowKernel(this, kernel, team),
            FastIndices = fast is null ? null : touched,
            WorkVectors = Math.Max(whole.WorkVectors, fast is null || terms.Slow is null ? SingleRateVectors : MultirateVectors),
            SecondOrderWorkVectors = Math.Max(whole.SecondOrderWorkVectors, SecondOrderVectors),
        };
        ComponentRun[] stiffRuns = stiff is null ? [] : new ComponentSet(RowSets.Members(stiff)).Runs;
        var cells = new Cells(whole.Dimension, ComponentSet.Fast(Shape, touched).Runs, stiffRuns);
        HashSet<int>[] links = Array.ConvertAll(cells.Windows, _ => new HashSet<int>());
        (RowProgram? Slow, RowProgram? Fast, RowProgram? Diffusion) traced = default;
        team.Run(() => (traced.Slow, traced.Fast) = (Record(terms.Slow, links), Record(terms.Fast, links)), () => traced.Diffusion = Record(terms.Diffusion, null));
        (Slow, Fast, Diffusion) = stiff is null ? traced : (traced.Slow!.Where(row => !stiff[row]), traced.Slow.Where(row => stiff[row]), traced.Diffusion);
        (Windows, Neighbours) = (cells.Windows, Array.ConvertAll(links, set => set.Order().ToArray()));

        RowProgram? Record(RowTerm? term, HashSet<int>[]? neighbours) => term is null ? null : new TurnRecorder(cells, neighbours).Record(whole, term);
    }

    /// <summary>The problem, with the fast components that were found, and two drifts if its one was split.</summary>
    public ProblemShape Shape { get; }

    public Window[] Windows { get; }

    public int[][] Neighbours { get; }

    public RowProgram? Fast { get; }

    public RowProgram? Slow { get; }

    /// <summary>Null also for a diffusion without rows, which is then evaluated whole.</summary>
    public RowProgram? Diffusion { get; }

    /// <summary>Null where rows do not pay. So it is where a trace fails: the term then fails as the user wrote it, or is sound after all.</summary>
    public static RowLayout? For(Run run, IKernel kernel)
    {
        if (run.Shape.Rows is not { } terms)
        {
            return null;
        }

        try
        {
            bool[]? stiff = StiffRows.Find(run, kernel, terms);
            return stiff is null && run.Shape.Dimension <= MostWithoutRows ? null : new(run.Shape, terms, stiff, run.Scheme.Team);
        }
        catch (Exception exception) when (exception is not OutOfMemoryException)
        {
            return null;
        }
    }
}
