using ClosureModel.Files;
using PureHDF;
using PureHDF.VOL.Native;
using static System.FormattableString;

namespace ClosureModel.Stars;

/// <summary>Reads GYRE's HDF5 format, GSM. Its manual lists the datasets of versions 0.00 to 1.20.</summary>
internal static class GsmModel
{
    private const ulong MostPoints = 10_000_000;

    /// <summary>The model, or null if the path is not an HDF5 file, plain or in gzip.</summary>
    public static StarFile? TryRead(string path) => ArrayFile.TryReadHdf5(path, file => Read(path, file));

    private static StarFile Read(string path, NativeFile file)
    {
        int? count = null;
        double[] Dataset(params string[] names)
        {
            string name = Array.Find(names, file.LinkExists) ?? throw new InvalidDataException(
                $"{path}: this HDF5 file has no dataset '{names[0]}', so it is not a whole GYRE model (GSM). "
                + "For another code's arrays, use Star.ofArrays.");
            IH5Dataset dataset = file.Dataset(name);
            double[] values = (dataset.Space.Dimensions, Hdf5Values.TypeOf(dataset.Type)) switch
            {
                ([<= MostPoints and var length], ClassicType.Float or ClassicType.Double) =>
                    Hdf5Values.Block(path, dataset, [0], [(long)length]),
                _ => throw new InvalidDataException(
                    Invariant($"{path}: the dataset '{name}' is not a list of up to {MostPoints} real numbers.")),
            };
            return values.Length == (count ??= values.Length) ? values : throw new InvalidDataException(
                Invariant($"{path}: the dataset '{name}' has {values.Length} values, but 'r' has {count}."));
        }

        double[] Known(params string[] names) => StarFile.WithoutMarkers(Dataset(names));

        // Version 0.00 has w, p and kappa.
        double[] radius = Known("r");
        var points = new GyrePoints
        {
            Radius = radius,
            Mass = file.LinkExists("w") && Hdf5Values.Attribute(file, "M_star") is double[] and [var total]
                ? GyrePoints.MassOfRatios(Dataset("w"), total)
                : Known("M_r"),
            Pressure = Known("P", "p"),
            Temperature = Known("T"),
            Density = Known("rho"),
            Gradient = Known("nabla"),
            N2 = Known("N2"),
            Expansion = Known("delta"),
            Opacity = Known("kap", "kappa"),
            Omega = file.LinkExists("Omega_rot") ? Known("Omega_rot") : null,
        };
        return points.WithAdiabat(Known("nabla_ad"), "GYRE model, GSM");
    }
}
