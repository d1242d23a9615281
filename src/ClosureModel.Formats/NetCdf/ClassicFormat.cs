namespace ClosureModel.Formats;

/// <summary>The types of NetCDF's classic formats, by their codes. Only version 5 has those after Double.</summary>
internal enum ClassicType
{
    SignedByte = 1,
    Character,
    Short,
    Int,
    Float,
    Double,
    UnsignedByte,
    UnsignedShort,
    UnsignedInt,
    Long,
    UnsignedLong,
}

/// <summary>
/// What the reader and the writer share of Unidata's "NetCDF File Format Specifications". Numbers are big-endian.
/// Version 2 widens the offsets to 64 bits, and version 5 the counts too.
/// </summary>
internal static class ClassicFormat
{
    public const int Dimensions = 10, Variables = 11, Attributes = 12;

    public static ReadOnlySpan<byte> Signature => "CDF"u8;

    public static int SizeOf(ClassicType type) => type switch
    {
        ClassicType.SignedByte or ClassicType.Character or ClassicType.UnsignedByte => 1,
        ClassicType.Short or ClassicType.UnsignedShort => 2,
        ClassicType.Int or ClassicType.Float or ClassicType.UnsignedInt => 4,
        _ => 8,
    };

    public static long Padded(long bytes) => checked(bytes + 3) & ~3L;
}
