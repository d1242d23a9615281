using System.Numerics;
using static System.FormattableString;

namespace ClosureModel.Internal.Dns;

/// <summary>
/// The jets of a shearing box off the equator: a box that holds two of them, a start, and a test that they have settled.
/// They grow until their vorticity is near that of the layer, 2 Omega + |S|. So their scale is Zahn's for that rate.
/// </summary>
internal static class Jets
{
    // In that scale: the widest jet of a box, which is about twice a steady one, and a cell that can break it up. Where
    // the shear has the sense of the rotation, jets grow wider.
    private const double WidestJet = 10, WidestProgradeJet = 15, Cell = 0.28;

    // In Zahn's scale. Cells of 1.4 gave half the mixing of finer ones.
    private const double LargestCell = 0.8;

    // A jet breaks up by waves that are longer than it is wide.
    private const double LengthOverJet = 1.35;

    // As a share of the layer's. A jet that starts at full strength takes many growth times to break up.
    private const double FirstVorticity = 0.15;

    // In growth times of the widest jet.
    private const double Settling = 6, Averaging = 8;

    // With 2 Omega below this share of the shear, the shear's own eddies matter more.
    private const double SlowestSpin = 0.2;

    // A wave is a jet if rotation and shear give it this share of the most that they can.
    private const double AlongAxis = 0.7;

    // Between the halves of the mean, settled jets change their energy and their width by less than these factors.
    private const double EnergyDrift = 1.25, WidthDrift = 1.1;

    public static bool GrowIn(in AxisymmetricModes layer) =>
        layer is { Up: not 0, Shear: not 0, RiPe: > 0, IsUnstable: true }
        && double.Hypot(layer.North, layer.Up) >= SlowestSpin * Math.Abs(layer.Shear)
        && -layer.CompositionN2 < layer.Drive;

    /// <summary>The sides of a box, its cell, and the start and the span of its mean.</summary>
    public static (double Length, double Width, double Height, double Cell, double Start, double Span) BoxFor(
        in AxisymmetricModes layer)
    {
        var scale = Math.Sqrt(Vorticity(layer) / layer.RiPe);
        var jet = (layer.North * layer.Shear > 0 ? WidestProgradeJet : WidestJet) * scale;
        var cell = Math.Min(Cell * scale, LargestCell * Math.Sqrt(Math.Abs(layer.Shear) / layer.RiPe));

        // One wave of the jets' direction fits each side. Upright jets fit any height.
        var tilt = layer.RotationalDrive(0) >= AlongAxis * layer.Drive ? 0 : -(layer.North + (layer.Shear / 2)) / layer.Up;
        var width = jet * double.Hypot(1, tilt);
        var (ky, height) = (2 * Math.PI / width, tilt == 0 ? jet : width / Math.Abs(tilt));

        // A composition can hold the longest waves still while shorter ones grow. Those then set the time.
        var rate = layer.GrowthRate(ky, ky * tilt) is > 0 and var widest ? widest : layer.Fastest()!.Value.GrowthRate;
        return (LengthOverJet * jet, width, height, cell, Settling / rate, Averaging / rate);
    }

    /// <summary>The variance of the noise that lies on the first jet.</summary>
    public static double NoiseOf(in AxisymmetricModes layer) => 0.01 * Math.Pow(Vorticity(layer), 3) / layer.RiPe;

    /// <summary>The mode numbers of the widest jet that a box holds, or null if it holds none.</summary>
    public static (int Y, int Z)? WidestIn(Box box, AxisymmetricModes layer) => layer is { Up: 0 } or { Shear: 0 }
        ? null
        : Enumerable.Range(1, box.Y.Cutoff)
            .SelectMany(_ => Enumerable.Range(-box.Z.Cutoff, box.Z.Modes), (y, z) => (Y: y, Z: z))
            .Where(mode =>
                layer.RotationalDrive(mode.Z * box.Z.Fundamental / (mode.Y * box.Y.Fundamental)) >= AlongAxis * layer.Drive)
            .OrderBy(mode => Wavenumber(box, mode))
            .Cast<(int, int)?>()
            .FirstOrDefault();

    /// <summary>Adds the widest jet, which from noise would be the last to grow. It then wins only if it is stable.</summary>
    public static void Seed(FlowField field, in AxisymmetricModes layer)
    {
        var mode = WidestIn(field.Box, layer)!.Value;
        Complex[] pencil = field[FlowField.U, 0, mode.Y];
        pencil[mode.Z + field.Box.Z.Cutoff] += FirstVorticity * Vorticity(layer) / Wavenumber(field.Box, mode) / 2;
        field.SetReal(FlowField.U, 0, mode.Y, pencil);
    }

    /// <summary>A warning if the jets differ between the halves of the mean's window.</summary>
    public static Warning? Unsettled(Sample[] blocks)
    {
        Sample early = Sample.Mean(blocks[..(blocks.Length / 2)]), late = Sample.Mean(blocks[^(blocks.Length / 2)..]);
        var energy = late.KineticEnergy / early.KineticEnergy;

        // Weak jets come and go among the eddies, and their width with them.
        var width = Lead(early) ? WidthOf(late) / WidthOf(early) : 1;
        static bool Exceeds(double ratio, double factor) => ratio > factor || ratio < 1 / factor;
        return Exceeds(energy, EnergyDrift) || Exceeds(width, WidthDrift)
            ? new(
                WarningKind.UnsettledJets,
                "The jets are still merging or breaking up: from the first half of the mean to the second, "
                + Invariant($"the energy changes by a factor of {energy:G3}")
                + (Lead(early) ? Invariant($" and their width by {width:G3}") : "")
                + ". The mixing may be off severalfold. Run for longer, and average from later.")
            : null;
    }

    /// <summary>False unless the run is off the equator, and every sample is of version 4 or later.</summary>
    public static bool AreMeasured(Sample sample) => sample[Statistic.Jets] is [> 1 - 1e-6, > 0, ..];

    /// <summary>Whether the jets hold most of the energy.</summary>
    public static bool Lead(Sample sample) => AreMeasured(sample) && sample[Statistic.Jets][1] > sample.KineticEnergy;

    /// <summary>
    /// The share of the jets' squared vorticity, and so of their transport, that the box's longest waves have.
    /// </summary>
    public static double? ShareOfWidest(Sample sample, in AxisymmetricModes layer) =>
        Lead(sample) && WidestIn(sample.Box, layer) is { } mode && Wavenumber(sample.Box, mode) is var k
            && k < 1.5 * sample.Box.ShellWidth
            ? Math.Min(2 * sample[Statistic.Spectrum][1] * k * k / sample[Statistic.Jets][3], 1)
            : null;

    public static double WidthOf(Sample sample) => 2 * Math.PI * sample[Statistic.Jets][1] / sample[Statistic.Jets][2];

    private static double Vorticity(in AxisymmetricModes layer) =>
        double.Hypot(layer.North, layer.Up) + Math.Abs(layer.Shear);

    private static double Wavenumber(Box box, (int Y, int Z) mode) =>
        double.Hypot(mode.Y * box.Y.Fundamental, mode.Z * box.Z.Fundamental);
}
