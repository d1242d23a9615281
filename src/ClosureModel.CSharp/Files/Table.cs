using System.Collections.Immutable;
using ClosureModel.Files;
using static System.FormattableString;

namespace ClosureModel;

/// <summary>Named columns of equal length: a user's file, or a result on its way to CSV.</summary>
public sealed partial class Table
{
    internal const int MostRows = 100_000_000;

    private const int MostListed = 200;

    private readonly TableColumn[] columns, hidden = [];
    private readonly string source, layout;

    internal Table(TableColumn[] columns, string source = "the table", string layout = "") =>
        (this.columns, hidden, this.source, this.layout) =
            (Array.FindAll(columns, c => !c.IsHidden), Array.FindAll(columns, c => c.IsHidden), source, layout);

    internal Table(ParsedTable parsed) => (columns, source, layout) = parsed;

    /// <summary>The names of the columns. One that the file does not name is column1, column2 and so on.</summary>
    public ImmutableArray<string> Names => [.. columns.Select(column => column.Name)];

    /// <summary>Each column's entry in the file's row of units, or "". No value is ever converted.</summary>
    public ImmutableArray<string> Units => [.. columns.Select(column => column.Unit)];

    /// <summary>The number of rows, at least 1.</summary>
    public int RowCount => columns[0].Length;

    /// <summary>Its file, or "the table", for a message.</summary>
    internal string Source => source;

    /// <summary>
    /// Reads a text file of up to 256 MiB, which may be in gzip, and detects its format, encoding, separator, decimal
    /// mark and header. Of a NetCDF or HDF5 file it takes the one-dimensional variables.
    /// </summary>
    /// <param name="path">The file.</param>
    /// <param name="options">What to take as given, where the file is ambiguous.</param>
    /// <exception cref="InvalidDataException">
    /// The file is ambiguous or broken, or holds several tables; the message has the line, or lists the choice.
    /// </exception>
    public static Table Read(string path, TableOptions? options = null) => Tables(path, options, true) switch
    {
        [var only] => new(only),
        var all => throw new InvalidDataException(
            Invariant($"{path}, line {all[1].Lines.Start}: the rows of a second table start here, and there are ")
            + Invariant($"{all.Length} tables. Table.readAll gives each one. For the first alone, set the option ")
            + Invariant($"LastLine to {all[0].Lines.End}.")),
    };

    /// <summary>
    /// As <see cref="Read"/>, for a file of one table or more, such as Tecplot's zones or gnuplot's blocks. A table
    /// with no header of its own takes the names of the one before it. NetCDF and HDF5 give a table for each dimension
    /// and time.
    /// </summary>
    public static ImmutableArray<Table> ReadAll(string path, TableOptions? options = null) =>
        [.. Tables(path, options, false).Select(parsed => new Table(parsed))];

    /// <summary>A table of your own columns: at least one, all of one length, each with a name on one line.</summary>
    public static Table OfColumns(IEnumerable<(string Name, IEnumerable<double> Values)> columns)
    {
        TableColumn[] made =
        [
            .. Require.Items(columns, 100_000, nameof(columns)).Select(column => new TableColumn(
                CheckedName(column.Name), Require.Items(column.Values, MostRows, column.Name))),
        ];
        return Array.Find(made, column => column.Length != made[0].Length) is { } odd
            ? throw new ArgumentException(
                Invariant($"'{odd.Name}' has {odd.Length} values, but '{made[0].Name}' has {made[0].Length}."),
                nameof(columns))
            : new(made);
    }

    /// <summary>
    /// A copy of a column, in the file's order. An exact name wins; otherwise case and spaces are ignored.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// No column has the name, or several do; the message lists them all.
    /// </exception>
    public double[] Column(string name) => [.. NumbersOf(Find(name))];

    /// <summary>A copy of the column at a position, counting from 1.</summary>
    public double[] ColumnAt(int position) =>
        [.. NumbersOf(columns[Require.Between(position, 1, columns.Length, nameof(position)) - 1])];

    /// <summary>A copy of a column that holds words and no numbers.</summary>
    public string[] TextColumn(string name) => Find(name).Texts is { } texts
        ? [.. texts]
        : throw new ArgumentException($"Column '{name}' of {source} holds numbers, not text.", nameof(name));

    /// <summary>A copy in which one column has a new name.</summary>
    public Table Rename(string name, string newName) =>
        Replace(name, column => column with { Name = CheckedName(newName), Aliases = [] });

    /// <summary>A copy in which a function has been applied to one column, to change its units or its origin.</summary>
    public Table MapColumn(string name, Func<double, double> change)
    {
        ArgumentNullException.ThrowIfNull(change);
        return Replace(name, column => column with { Numbers = [.. NumbersOf(column).Select(change)], Unit = "" });
    }

    /// <summary>A copy with only the rows, at least one, whose value in a column passes a test.</summary>
    public Table Filter(string name, Func<double, bool> keep)
    {
        ArgumentNullException.ThrowIfNull(keep);
        int[] rows = [.. NumbersOf(Find(name)).Index().Where(row => keep(row.Item)).Select(row => row.Index)];
        T[]? Kept<T>(T[]? all) => all is null ? null : Array.ConvertAll(rows, row => all[row]);
        return rows.Length == 0
            ? throw new ArgumentException($"No row of {source} passes the test on '{name}'.", nameof(keep))
            : new(
                [.. columns.Concat(hidden)
                    .Select(c => c with { Numbers = Kept(c.Numbers), Texts = Kept(c.Texts?.ToArray()) })],
                source);
    }

    /// <summary>
    /// Writes the names and the rows as CSV, with every digit that is needed to read them back exactly.
    /// </summary>
    public void Write(string path) => AtomicFile.Write(path, stream => CsvText.Write(stream, columns));

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant($"Table of {RowCount} rows and {columns.Length} columns")
        + (layout.Length > 0 ? $" from {Path.GetFileName(source)}\n  {layout}" : "")
        + $"\n  {Listing()}";

    /// <summary>Text as <see cref="Write"/> gives it, which no spreadsheet takes for a formula.</summary>
    internal static string Guarded(string text) => CsvText.Guard(text);

    /// <summary>Some rows of a column as text, for showing.</summary>
    internal IEnumerable<string> Cells(int column, int rows) =>
        columns[column].Numbers?.Take(rows).Select(value => Invariant($"{value:G5}"))
            ?? columns[column].Texts!.Take(rows);

    /// <summary>The numbers under this name, not copied, or null.</summary>
    internal double[]? TryColumn(string name) => Matches(name).FirstOrDefault()?.Numbers;

    internal bool Has(string name) => Matches(name).Length > 0;

    private static ParsedTable[] Tables(string path, TableOptions? options, bool onlyOne)
    {
        ReadOptions given = options?.ForReaders() ?? new();
        return ArrayFile.TryRead(path, given, onlyOne)
            ?? TextFile.Read(path, options?.Encoding, file => TableFile.Read(file, given));
    }

    private static string CheckedName(string name) =>
        string.IsNullOrWhiteSpace(name) || name.Any(char.IsControl) || name != name.Trim()
            ? throw new ArgumentException(
                $"A column's name is {TextFile.Quote(name)}, but must be text on one line, with no space at its ends.",
                nameof(name))
            : name;

    private static string Loosely(string name) =>
        string.Concat(name.Where(c => !char.IsWhiteSpace(c))).ToUpperInvariant();

    private TableColumn[] Matches(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        Predicate<TableColumn>[] ways =
        [
            column => column.Name == name,
            column => column.Aliases.Contains(name),
            column => Loosely(column.Name) == Loosely(name),
            column => column.Aliases.Any(alias => Loosely(alias) == Loosely(name)),
        ];
        return ways.Select(way => Array.FindAll(columns, way)).FirstOrDefault(found => found.Length > 0)
            ?? Array.FindAll(hidden, ways[2]);
    }

    private TableColumn Find(string name) => Matches(name) switch
    {
        [var only] => only,
        var found => throw new ArgumentException(
            $"{(found.Length == 0 ? "No column" : "More than one column")} of {source} is named '{name}'. "
            + $"Give a position, or one of: {Listing()}.{(layout.Length > 0 ? $" It was read with {layout}." : "")}",
            nameof(name)),
    };

    private double[] NumbersOf(TableColumn column) => column.Numbers ?? throw new InvalidDataException(
        $"Column '{column.Name}' of {source} holds text, such as {TextFile.Quote(column.Texts!.First())}, "
        + "and not numbers.");

    private Table Replace(string name, Func<TableColumn, TableColumn> change)
    {
        TableColumn old = Find(name);
        return new([.. columns.Concat(hidden).Select(c => ReferenceEquals(c, old) ? change(old) : c)], source, layout);
    }

    private string Listing()
    {
        static string Entry(TableColumn c) => TextFile.Quote(c.Name) + (c.Unit is "" ? "" : $" {c.Unit}");
        return string.Join(", ", columns.Take(MostListed).Select(Entry)) + (columns.Length > MostListed ? ", ..." : "");
    }
}
