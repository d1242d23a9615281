namespace ClosureModel.Formats;

/// <summary>An axis of a file's arrays. Variables that share an axis share this object.</summary>
/// <param name="name">Its name, or "" where the file gives only a length.</param>
/// <param name="length">Its length.</param>
internal sealed class Dimension(string name, long length)
{
    public string Name { get; } = name;

    public long Length { get; set; } = length;

    public StoredVariable? Coordinate { get; set; }

    /// <summary>Of a time with no coordinate, the variables that may hold its values.</summary>
    public StoredVariable[] Clocks { get; set; } = [];

    /// <summary>Whether it counts the components of a vector, each of which makes a column.</summary>
    public bool IsOfComponents { get; init; }

    public bool IsTime { get => field || NamesTime(Name) || Coordinate?.IsMarkedAsTime is true; set; }

    public static bool NamesTime(string name) =>
        name is "t" || name.AsSpan().TrimEnd("0123456789_s").EndsWith("time", StringComparison.OrdinalIgnoreCase);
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
    public string Name => Path[(Path.LastIndexOf('/') + 1)..];

    public string Unit => Attribute("units") as string ?? "";

    /// <summary>Whether an attribute is stored in floating point.</summary>
    public required Func<string, bool> IsReal { get; init; }

    /// <summary>In plain HDF5 no integer marks a gap unless an attribute says so.</summary>
    public bool IsNetCdf { get; init; } = true;

    /// <summary>By any of the marks in section 4.4 of the CF conventions.</summary>
    public bool IsMarkedAsTime => Attribute("axis") is "T" || Attribute("standard_name") is "time"
        || Unit.Contains(" since ", StringComparison.OrdinalIgnoreCase);

    /// <summary>A block with NaN for what is missing, and unpacked, as in CF's sections 2.5.1 and 8.1.</summary>
    public double[] Read(long[] starts, long[] counts)
    {
        var isInteger = Type is not (ClassicType.Float or ClassicType.Double);
        var isUnsigned = isInteger
            && "true".Equals(Attribute("_Unsigned") as string, StringComparison.OrdinalIgnoreCase);
        var wrap = isUnsigned ? Math.Pow(256, ClassicFormat.SizeOf(Type!.Value)) : 0;
        double[] Numbers(string name) => Attribute(name) switch
        {
            string text when NumberText.TryParse(text.Trim(), '.', out var number) => [number],
            var value => value as double[] ?? [],
        };

        // A mark of a wider type may not be a float itself.
        double Stored(double value) => Type == ClassicType.Float ? (float)value : value < 0 ? value + wrap : value;
        double[] fill = Numbers("_FillValue") is [var own] ? [own] : Unwritten(isUnsigned);
        double[] missing = [.. fill.Concat(Numbers("missing_value")).Select(Stored)];
        var (scale, offset) = (Numbers("scale_factor").FirstOrDefault(1), Numbers("add_offset").FirstOrDefault());

        // Real limits on packed integers, as in NCEP's reanalyses, are those of the unpacked values.
        double Limit(string name, int end) => Numbers("valid_range") is [_, _] range
            ? InStoredUnits("valid_range", range[end])
            : InStoredUnits(name, Numbers(name).FirstOrDefault(double.NaN));
        double InStoredUnits(string name, double limit) => isInteger && IsReal(name) && (scale, offset) != (1, 0)
            ? Math.Round((limit - offset) / scale)
            : Stored(limit);
        var (least, most) = (Limit("valid_min", 0), Limit("valid_max", 1));
        (least, most) = least > most ? (most, least) : (least, most);
        var values = ReadRaw(starts, counts);
        foreach (ref var value in values.AsSpan())
        {
            var stored = Stored(value);
            var isGap = Array.IndexOf(missing, stored) >= 0 || stored < least || stored > most;
            value = isGap ? double.NaN : (stored * scale) + offset;
        }

        return values;
    }

    /// <summary>What NetCDF's library leaves where nothing was written: the NC_FILL values of netcdf.h.</summary>
    private double[] Unwritten(bool isUnsigned) => Type switch
    {
        ClassicType.Float or ClassicType.Double => [9.9692099683868690e36],
        _ when !IsNetCdf => [],
        ClassicType.SignedByte => isUnsigned ? [] : [-sbyte.MaxValue],
        ClassicType.Short => [-short.MaxValue],
        ClassicType.Int => [-int.MaxValue],
        ClassicType.Long => [long.MinValue + 2],
        _ => [Math.Pow(256, ClassicFormat.SizeOf(Type!.Value)) - 1],
    };
}
