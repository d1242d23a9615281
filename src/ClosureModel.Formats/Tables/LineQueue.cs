namespace ClosureModel.Formats;

/// <summary>A file's lines, read once, with a view of those that are still to come.</summary>
internal sealed class LineQueue(IEnumerable<TextLine> lines) : IDisposable
{
    private readonly IEnumerator<TextLine> source = lines.GetEnumerator();
    private readonly List<TextLine> seen = [];
    private int next;

    public bool TryTake(out TextLine line)
    {
        if (next < seen.Count)
        {
            line = seen[next++];
            return true;
        }

        bool hasMore = source.MoveNext();
        line = source.Current;
        return hasMore;
    }

    /// <summary>The lines to come, which stay in the queue.</summary>
    public IEnumerable<TextLine> Ahead()
    {
        if (2 * next >= seen.Count)
        {
            seen.RemoveRange(0, next);
            next = 0;
        }

        for (int i = next; i < seen.Count || source.MoveNext(); i++)
        {
            if (i == seen.Count)
            {
                seen.Add(source.Current);
            }

            yield return seen[i];
        }
    }

    public void Dispose() => source.Dispose();
}
