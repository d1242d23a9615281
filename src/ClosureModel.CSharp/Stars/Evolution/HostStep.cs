namespace ClosureModel.Stars;

/// <summary>
/// The mixing for a stellar code to hold over its own time step. The code keeps Omega and the viscosity at the same
/// radii, so here those are the faces, and the cells lie between them.
/// </summary>
internal static class HostStep
{
    /// <param name="law">It has its constants.</param>
    /// <param name="shells">From the centre outwards, at least two, with no radius twice.</param>
    /// <param name="density">That of each.</param>
    /// <param name="otherViscosity">What each has without the law.</param>
    /// <param name="time">In seconds. With 0 the mixing is that of the centred shears.</param>
    /// <returns>The law's coefficients at the end of the step, and how many zones did not settle.</returns>
    public static (IReadOnlyList<Coefficients> Zones, int Unsettled) Take(
        MixingLaw law, Shell[] shells, double[] density, double[] otherViscosity, double time)
    {
        // The first and the last cell sit on the end zones.
        int count = shells.Length;
        double[] Between(Func<int, double> value) =>
            [.. Enumerable.Range(0, count + 1)
                .Select(i => (value(Math.Max(i - 1, 0)) + value(Math.Min(i, count - 1))) / 2)];
        double[] radius = Between(i => shells[i].Radius), omega = Between(i => shells[i].Omega);
        double[] matter = Between(i => density[i]), inertia = new double[count + 1];
        double Edge(int i) => i < 0 ? radius[0] : i >= count ? radius[count]
            : i == 0 || i == count - 1 ? (radius[i] + radius[i + 1]) / 2
            : shells[i].Radius;
        for (int i = 0; i <= count; i++)
        {
            double inner = Edge(i - 1), outer = Edge(i), squared = Math.Pow((inner + outer) / 2, 2);
            inertia[i] = Math.Max(8 * Math.PI / 3 * matter[i] * squared * squared * (outer - inner), 1e-280);
        }

        Face At(Shell shell, int i) =>
            new(shell.Radius > 0 ? shell.Radius : Edge(i), radius[i + 1] - radius[i], density[i])
            {
                State = shell.Standing == Regime.Stable ? shell : null,

                // A zone with no viscosity at all would carry no stress, and so could never start.
                Viscosity = Math.Max(otherViscosity[i], 0.01 * shell.Viscosity),
            };
        var mixer = new Mixer(new(inertia, inertia, [.. shells.Select(At)]), law, omega, withDoubt: false);
        int unsettled = time > 0 ? mixer.Spin(time, [.. inertia.Zip(omega, (each, rate) => each * rate)], omega) : 0;
        return (mixer.Carried, unsettled);
    }
}
