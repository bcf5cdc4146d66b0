namespace MskRock.Storage;

/// <summary>Writes and reads what identifies a run.</summary>
internal static class IdentitySection
{
    public static void Write(WordWriter writer, RunIdentity identity)
    {
        writer.WriteList(identity.Facts, fact => Array.ForEach([fact.Name, fact.Value], writer.Write));
        writer.WriteList(identity.TermProbes, row => writer.WriteList(row, writer.Write));
        writer.WriteList(identity.ObservableProbes, row => writer.WriteList(row, writer.Write));
    }

    public static RunIdentity Read(WordReader reader) => new(reader.List(() => new Fact(reader.Text(), reader.Text())), Rows(reader), new(Rows(reader)));

    private static double[][] Rows(WordReader reader) => reader.List(() => reader.Reals(reader.Count()));
}
