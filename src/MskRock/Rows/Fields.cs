namespace MskRock.Rows;

/// <summary>The fields of a mesh. The components that one statement of a loop writes are taken to have one unit.</summary>
internal static class Fields
{
    // A statement that writes fewer than one in so many components is a boundary, or a row of a grid.
    private const int MostFields = 16;

    /// <summary>The least of the fields' peaks, given those of the components; zero if no field is known.</summary>
    public static double LeastPeak(ProblemShape shape, double[] peaks)
    {
        double least = double.PositiveInfinity;
        foreach (RowTerm term in new[] { shape.Rows?.Slow, shape.Rows?.Fast }.OfType<RowTerm>())
        {
            // An outer loop may run over fields too, so a statement also counts for each of its turns.
            Dictionary<(int Part, int Store, int Outer), (long Rows, double Peak)> fields = [];
            term.Trace(new(shape, trace =>
            {
                for (int store = 0; store < trace.Writes.Length; store++)
                {
                    ref (long Rows, double Peak) field = ref CollectionsMarshal.GetValueRefOrAddDefault(fields, (trace.Loop.Part, store, trace.Loop.Outer), out _);
                    field = (field.Rows + 1, Math.Max(field.Peak, peaks[trace.Writes[store]]));
                }
            }));
            least = fields.GroupBy(each => (each.Key.Part, each.Key.Store), each => each.Value)
                .Select(all => (Rows: all.Sum(each => each.Rows), Peak: all.Max(each => each.Peak))).Concat(fields.Values)
                .Where(each => each.Rows * MostFields >= shape.Dimension).Select(each => each.Peak).Append(least).Min();
        }

        return double.IsFinite(least) ? least : 0;
    }
}
