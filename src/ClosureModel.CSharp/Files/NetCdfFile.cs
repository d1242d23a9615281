namespace ClosureModel.Files;

/// <summary>Puts what a writer of NetCDF holds on the disk.</summary>
internal static class NetCdfFile
{
    public static void Write(this NetCdfWriter file, string path) => AtomicFile.Write(path, file.WriteTo);
}
