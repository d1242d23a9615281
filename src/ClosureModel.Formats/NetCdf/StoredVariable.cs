namespace ClosureModel.Formats;

/// <summary>An axis of a file's arrays. Variables that share an axis share this object.</summary>
/// <param name="name">Its name, or "" where the file gives only a length.</param>
/// <param name="length">Its length.</param>
internal sealed class Dimension(string name, long length)
{
    public string Name { get; } = name;

    public long Length { get; } = length;

    public StoredVariable? Coordinate { get; set; }

    /// <summary>Whether it counts the components of a vector, each of which makes a column.</summary>
    public bool IsOfComponents { get; init; }

    public bool IsTime => Name is "t" || Name.EndsWith("time", StringComparison.OrdinalIgnoreCase)
        || Coordinate?.Attribute("axis") is "T";
}

/// <summary>An array in a NetCDF or HDF5 file, whose values are read only when they are asked for.</summary>
/// <param name="Path">Its name, after those of any groups that hold it.</param>
/// <param name="Dimensions">Its axes, the last varying fastest.</param>
/// <param name="Type">The type of its values, or null if they are not real numbers.</param>
/// <param name="Attribute">Gives a string, an array of doubles, or null.</param>
/// <param name="ReadRaw">Gives the block that has these starts and counts along the axes.</param>
internal sealed record StoredVariable(
    string Path,
    Dimension[] Dimensions,
    ClassicType? Type,
    Func<string, object?> Attribute,
    Func<long[], long[], double[]> ReadRaw)
{
    // What NetCDF's library leaves where nothing was written, if the variable names no such value.
    private const double UnwrittenReal = 9.9692099683868690e36;

    public string Name => Path[(Path.LastIndexOf('/') + 1)..];

    public string Unit => Attribute("units") as string ?? "";

    /// <summary>A block with NaN for what is missing, and unpacked as the CF conventions say in section 8.1.</summary>
    public double[] Read(long[] starts, long[] counts)
    {
        double[] Numbers(string name) => Attribute(name) as double[] ?? [];
        double[] unwritten = Numbers("_FillValue") is [var own] ? [own] : Type switch
        {
            ClassicType.Float or ClassicType.Double => [UnwrittenReal],
            ClassicType.Short => [-short.MaxValue],
            ClassicType.Int => [-int.MaxValue],
            _ => [],
        };

        // A double that marks a float's gaps may not be a float itself.
        double[] missing =
            [.. unwritten, .. Numbers("missing_value").Select(mark => Type == ClassicType.Float ? (float)mark : mark)];
        var isUnsigned = Attribute("_Unsigned") is "true" && Type is not (ClassicType.Float or ClassicType.Double);
        var wrap = isUnsigned ? Math.Pow(256, ClassicFormat.SizeOf(Type!.Value)) : 0;
        var (scale, offset) = (Numbers("scale_factor").FirstOrDefault(1), Numbers("add_offset").FirstOrDefault());
        var values = ReadRaw(starts, counts);
        foreach (ref var value in values.AsSpan())
        {
            var stored = value < 0 ? value + wrap : value;
            value = Array.IndexOf(missing, value) >= 0 ? double.NaN : (stored * scale) + offset;
        }

        return values;
    }
}
