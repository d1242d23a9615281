namespace ClosureModel.Model;

/// <summary>
/// The ways to solve a uniform layer, from the quickest. Tests hold each closed form against the record.
/// </summary>
internal enum LocalPath
{
    /// <summary><see cref="LocalCubic"/>: the paper's terms and physics.</summary>
    Cubic,

    /// <summary><see cref="LocalDescent"/>: the same with sluggish eddies.</summary>
    Descent,

    /// <summary><see cref="PlanarBalance"/>: also composition, and rotation with no vertical part.</summary>
    Planar,

    /// <summary><see cref="RecordedBalance"/>: whatever terms the <see cref="Closure"/> has.</summary>
    Recorded,
}

/// <summary>The one place that knows which terms and physics each closed form restates.</summary>
internal static class LocalPaths
{
    /// <param name="c">The constants.</param>
    /// <param name="layer">Only its rotation, composition and Peclet number count. By default it has none.</param>
    public static LocalPath Of(Constants c, in UniformLayer layer = default) =>
        !c.HasClosedForms || layer is not { Up: 0, Parent: null } ? LocalPath.Recorded
        : !layer.IsPlain ? LocalPath.Planar
        : c[Parameter.CSluggish] > 0 ? LocalPath.Descent
        : LocalPath.Cubic;
}
