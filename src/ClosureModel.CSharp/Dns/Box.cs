namespace ClosureModel.Spectral;

/// <summary>One periodic direction of the grid.</summary>
internal readonly record struct Axis(int Points, double Length)
{
    /// <summary>
    /// The highest mode kept. Products of two kept modes alias only onto modes above it (Orszag's two-thirds rule).
    /// </summary>
    public int Cutoff => (Points - 1) / 3;

    /// <summary>The number of modes kept, from minus the cutoff to the cutoff.</summary>
    public int Modes => (2 * Cutoff) + 1;

    public double Fundamental => 2 * Math.PI / Length;

    public double MaxWavenumber => Cutoff * Fundamental;

    /// <summary>Where a transform leaves a mode, which may be negative.</summary>
    public int Wrap(int mode) => mode < 0 ? mode + Points : mode;

    /// <summary>
    /// Where the kept modes, stored in rising order, hold entry <paramref name="index"/> of a transform;
    /// <see cref="Modes"/> if it is dropped.
    /// </summary>
    public int Slot(int index) =>
        index <= Cutoff ? index + Cutoff : index >= Points - Cutoff ? index - Points + Cutoff : Modes;
}

/// <summary>The triply periodic grid: x is along the flow, y across it, and z up.</summary>
internal readonly record struct Box(Axis X, Axis Y, Axis Z)
{
    public long Points => (long)X.Points * Y.Points * Z.Points;

    /// <summary>The number of modes stored. The velocity is real, so those with negative kx are implied.</summary>
    public long Modes => (long)(X.Cutoff + 1) * Y.Modes * Z.Modes;

    /// <summary>The highest wavenumber that is kept in every direction.</summary>
    public double MaxWavenumber => Math.Min(X.MaxWavenumber, Math.Min(Y.MaxWavenumber, Z.MaxWavenumber));

    /// <summary>The width of the shells of the energy spectrum.</summary>
    public double ShellWidth => Math.Max(X.Fundamental, Math.Max(Y.Fundamental, Z.Fundamental));

    /// <summary>The square of the largest wavenumber, at a corner of the kept modes.</summary>
    public double CornerSquared =>
        Math.Pow(X.MaxWavenumber, 2) + Math.Pow(Y.MaxWavenumber, 2) + Math.Pow(Z.MaxWavenumber, 2);

    public int Shells => (int)(Math.Sqrt(CornerSquared) / ShellWidth) + 2;
}
