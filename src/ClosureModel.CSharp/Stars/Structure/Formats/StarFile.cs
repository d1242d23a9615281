using ClosureModel.Files;

namespace ClosureModel.Stars;

/// <summary>What a stellar model's file gave, with a note for each quantity that had to be estimated.</summary>
internal sealed record StarFile(StarStructure Structure, string Format, IReadOnlyList<string> Notes)
{
    public double? AgeInYears { get; init; }

    /// <summary>Adds to the zone of a row, counted from 0, what a <see cref="StarStructure"/> cannot hold.</summary>
    public Func<Shell, int, Shell> Complete { get; init; } = (shell, _) => shell;

    /// <summary>Mass fractions in each row, by MESA's names.</summary>
    public (string Name, double[] Values)[] Abundances { get; init; } = [];

    /// <summary>As <see cref="StarState.OwnMixing"/>, in each row.</summary>
    public (string Name, double[] Values)[] OwnMixing { get; init; } = [];

    public static StarFile Read(TextFile file)
    {
        TextLine[] head = [.. file.Lines().Take(20)], top = [.. head.Where(line => TableLine.IsContent(line.Text))];
        string[][] fields = [.. top.Select(line => TableLine.Fields(line.Text, TableLine.Spaces))];
        return fields switch
        {
            [] => throw file.Error("the file is empty."),
            [var first, ..] when GyreModel.IsHeader(first) => GyreModel.Read(file, top[0]),
            [["1", "2", ..], var names, var values, ["1", ..], _, ..] =>
                MesaProfile.Read(file, names, values, top[4]),
            _ when Fgong.Starts(head) => FgongModel.Read(Fgong.Read(file, head)),
            _ when MesaModel.Starts(head) => throw file.Error(
                "this is a MESA saved model, which holds no pressure, opacity or N^2. "
                + "Load it in MESA, and write a profile."),
            _ when (OtherFormats.Text(head) ?? OtherFormats.Markup(head)) is { } other => throw file.Error(other),
            _ => throw file.Error(
                top[0].Number,
                $"{TextFile.Quote(top[0].Text)} starts neither a whole MESA profile, nor a GYRE model, FGONG or OSC. "
                + "For another code's columns, use Table.read and Star.ofArrays."),
        };
    }

    /// <summary>The rows of numbers under a line, with these names or with none.</summary>
    public static Table Rows(TextFile file, string[] names, int line)
    {
        IEnumerable<TextLine> rows = file.Lines().Where(row => row.Number > line && TableLine.IsRow(row.Text));
        int width = names.Length > 0 ? names.Length : TableLine.Fields(
            FortranText.Spaced(rows.FirstOrDefault().Text ?? "", SignedTail.Exponent), TableLine.Spaces).Length;
        var header = new TableHeader(names, [], names.Length > 0 ? line : 0);
        return new(TableRows.Read(
            file, TableLayout.Stated("", header, new(TableBody.Number, width)), rows, ReadOptions.Fixed));
    }

    /// <summary>dln(values)/dln(P).</summary>
    public static double[] Gradient(double[] values, double[] pressure) =>
        Shell.Derivative(Array.ConvertAll(pressure, Math.Log), Array.ConvertAll(values, Math.Log));

    /// <summary>MESA writes 1e99, or its negative, for a bad value. Such values become NaN.</summary>
    public static double[] WithoutMarkers(double[] values) =>
        Array.ConvertAll(values, value => Math.Abs(value) < 1e98 ? value : double.NaN);

    /// <summary>c_P nabla_ad, so that either gives the other.</summary>
    public static double HeatCapacityTimesAdiabat(double pressure, double temperature, double density, double delta) =>
        pressure * delta / (density * temperature);

    /// <summary>N^2 over nabla_ad - nabla + B, where B is the term of the composition.</summary>
    public static double N2PerGradient(double gravity, double pressure, double density, double delta) =>
        gravity * gravity * density * delta / pressure;
}
