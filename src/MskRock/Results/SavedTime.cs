namespace MskRock;

internal static class SavedTime
{
    public static int Offset(Index time, int count)
    {
        int offset = time.GetOffset(count);
        return offset >= 0 && offset < count ? offset : throw new ArgumentOutOfRangeException(nameof(time), Require.Text(
            $"There is no saved time {time}: the result has {count}. Use an index into Times, or ^1 for the end."));
    }
}
