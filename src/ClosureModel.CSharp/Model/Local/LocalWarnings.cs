using static System.FormattableString;

namespace ClosureModel.Model;

/// <summary>The reasons to doubt the closure at one height, for the column and the local model alike.</summary>
internal static class LocalWarnings
{
    /// <summary>Whether the floor raises L by over a tenth at this height and shear.</summary>
    public static bool IsOnFloor(Case c, double z, double shear) =>
        c.EddyScale.Kind != EddyScaleKind.Prescribed
        && UniformLayer.Of(c, z, shear).Length > 1.1 * UniformLayer.Of(c, z, shear, withFloor: false).Length;

    /// <summary>Whether the floor takes the place of eddies that would be turbulent.</summary>
    public static bool FloorHidesEddies(Case c, double z, double shear) => IsOnFloor(c, z, shear)
        && LocalModel.Turbulent(c.Constants, UniformLayer.Of(c, z, shear, withFloor: false)) is not null;

    public static Warning Floor(Case c, double z, double shear) => new(
        WarningKind.LengthFloor,
        Invariant($"The floor of {UniformLayer.Of(c, z, shear).Length:G3} on L decides the result at z = {z:G4}, where L ")
        + Invariant($"would be {UniformLayer.Of(c, z, shear, withFloor: false).Length:G3}. ")
        + "Change it with EddyScale.withFloor, or give a constant L.");

    /// <summary>The exact linear theory of a layer.</summary>
    public static AxisymmetricModes ModesOf(UniformLayer layer) => new(
        layer.Shear, layer.North, layer.Up, layer.RiPe, layer.Viscosity, layer.CompositionN2,
        layer.Viscosity / layer.CompositionDiffusivity ?? 1);

    /// <summary>
    /// The warning that an exact mode grows which the closure misses, if one does. Off the equator it misses them all.
    /// Elsewhere it misses one where it is quiet, and would stay so.
    /// </summary>
    public static Warning? MissedInstability(Constants c, UniformLayer layer, double z, bool isQuiet)
    {
        bool slides = layer is { Up: not 0, Shear: not 0 };
        return !ModesOf(layer).IsUnstable || !(slides || (isQuiet && !GrowsByItself(c, layer))) ? null : new(
            WarningKind.MissedInstability,
            Invariant($"At z = {z:G4} an exact {(layer.CompositionN2 < 0 ? "fingering or " : "")}GSF mode grows, ")
            + (slides
                ? "which the closure misses off the equator. The real transport may be far larger."
                : "which eddies of this size miss. The flow is not stable: try another L."));
    }

    private static bool GrowsByItself(Constants c, UniformLayer layer) =>
        LocalModel.Turbulent(c, layer) is { } state && LocalModel.Threshold(c, layer, state) == 0;
}
