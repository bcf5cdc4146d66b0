namespace MskRock.Runs;

/// <summary>Some of the state's components, in increasing order.</summary>
internal sealed class ComponentSet
{
    public ComponentSet(int[] indices)
    {
        Indices = indices;
        List<ComponentRun> runs = [];
        for (int first = 0, last = 0; last < indices.Length; last++)
        {
            if (last + 1 == indices.Length || indices[last + 1] != indices[last] + 1)
            {
                runs.Add(new ComponentRun(indices[first], indices[last] + 1));
                first = last + 1;
            }
        }

        Runs = [.. runs];
    }

    public int[] Indices { get; }

    public ComponentRun[] Runs { get; }

    public static ComponentSet All(int dimension) => new([.. Enumerable.Range(0, dimension)]);

    public static ComponentSet Fast(ProblemShape shape, int[] indices)
    {
        // An index that the generator found may sit in a branch that a small run-time dimension never takes.
        int[] sorted = shape.FastIndicesAreDeclared ? [.. indices] : Array.FindAll(indices, i => i < shape.Dimension);
        Array.Sort(sorted);
        for (int k = 0; k < sorted.Length; k++)
        {
            if (sorted[k] < 0 || sorted[k] >= shape.Dimension)
            {
                throw new ArgumentException(Require.Text(
                    $"{shape.Name}.FastIndices holds {sorted[k]}, which is out of range. Indices run from 0 to {shape.Dimension - 1}."));
            }

            if (k > 0 && sorted[k] == sorted[k - 1])
            {
                throw new ArgumentException(Require.Text($"{shape.Name}.FastIndices repeats {sorted[k]}. List each component once."));
            }
        }

        return new ComponentSet(sorted);
    }

    /// <summary>Fixed bits for a component, whose upper half has no structure.</summary>
    [MethodImpl(Jit.Inline)]
    public static ulong Scramble(long component)
    {
        ulong bits = ((ulong)component + 1) * SplitMix.Golden;
        return (bits ^ (bits >> 32)) * 0xBF58476D1CE4E5B9;
    }

    public int[] Complement(int dimension)
    {
        int[] others = new int[dimension - Indices.Length];
        for (int i = 0, passed = 0; i < dimension; i++)
        {
            if (passed < Indices.Length && Indices[passed] == i)
            {
                passed++;
            }
            else
            {
                others[i - passed] = i;
            }
        }

        return others;
    }
}
