using System.Collections;
using System.Text;

namespace ClosureModel.Formats;

/// <summary>A column of texts in no more room than in its file. A string each would take ten times that.</summary>
/// <param name="columns">How many columns are being filled at once. They share the room for unpacked text.</param>
internal sealed class PackedTexts(int columns) : IReadOnlyCollection<string>
{
    private readonly int pageLength = Math.Clamp((1 << 20) / columns, 1 << 8, 1 << 14);
    private readonly List<byte[]> pages = [];
    private StringBuilder open = new();

    public int Count { get; private set; }

    /// <summary>Adds a text that holds no zero byte, as no text file does.</summary>
    public void Add(ReadOnlySpan<char> text)
    {
        if (open.Length >= pageLength)
        {
            Pack();
        }

        open.Append(text).Append('\0');
        Count++;
    }

    /// <summary>Packs the latest texts, which until then take twice their room.</summary>
    public void Pack()
    {
        pages.Add(Encoding.UTF8.GetBytes(open.ToString()));
        open = new();
    }

    public IEnumerator<string> GetEnumerator() => pages
        .Select(page => Encoding.UTF8.GetString(page))
        .Append(open.ToString())
        .SelectMany(page => page.Split('\0')[..^1])
        .Select(CsvText.Unguard)
        .GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
