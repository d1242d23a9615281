namespace ClosureModel.Formats;

/// <summary>A column of either numbers or texts. It takes over its array, without copying it.</summary>
internal sealed record TableColumn(
    string Name, double[]? Numbers, IReadOnlyCollection<string>? Texts = null, string Unit = "")
{
    /// <summary>Other names, from a header of several lines.</summary>
    public string[] Aliases { get; init; } = [];

    /// <summary>Whether it is left out of the names and of files, and found only by one who asks for it.</summary>
    public bool IsHidden { get; init; }

    public int Length => Numbers?.Length ?? Texts!.Count;
}

/// <summary>What a reader found: the columns, their file, and how it was read.</summary>
internal sealed record ParsedTable(TableColumn[] Columns, string Source, string Layout)
{
    /// <summary>The lines of the file that hold the rows.</summary>
    public Range Lines { get; init; }
}
