namespace MskRock.Worker;

/// <summary>Many components that rise at a rate of 1: cheap to solve, and large to keep.</summary>
[SdeProblem(Dimension = Size)]
internal sealed partial class Ramps
{
    public const int Size = 1024;

    private void Slow(ReadOnlySpan<double> x, Span<double> dx)
    {
        for (int i = 0; i < Size; i++)
        {
            dx[i] = 1;
        }
    }
}
