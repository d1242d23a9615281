namespace ClosureModel.Stars;

/// <summary>The quantities that GYRE's text and HDF5 formats share, in cgs.</summary>
internal sealed class GyrePoints
{
    /// <summary>Codes differ by this much in G, and in how they move values onto the points.</summary>
    private const double ThermalError = 1e-3;

    public required double[] Radius { get; init; }

    public required double[] Mass { get; init; }

    public required double[] Pressure { get; init; }

    public required double[] Temperature { get; init; }

    public required double[] Density { get; init; }

    /// <summary>dln(T)/dln(P).</summary>
    public required double[] Gradient { get; init; }

    public required double[] N2 { get; init; }

    /// <summary>delta = -dln(rho)/dln(T) at constant pressure.</summary>
    public required double[] Expansion { get; init; }

    public required double[] Opacity { get; init; }

    public required double[]? Omega { get; init; }

    /// <summary>The early versions hold M_r / (M - M_r).</summary>
    public static double[] MassOfRatios(double[] ratios, double total) =>
        Array.ConvertAll(ratios, ratio => total / (1 + (1 / ratio)));

    public StarFile WithHeatCapacity(double[] heatCapacity, string format) =>
        WithAdiabat(Complement(heatCapacity), format);

    public StarFile WithAdiabat(double[] adiabat, string format)
    {
        (double Term, double Doubt)[] composition = [.. adiabat.Select((_, i) => Remainder(adiabat, i))];
        var structure = new StarStructure
        {
            Radius = Radius,
            Mass = Mass,
            Pressure = Pressure,
            Temperature = Temperature,
            Density = Density,
            Opacity = Opacity,
            HeatCapacity = Complement(adiabat),
            N2 = N2,
            CompositionN2 = [.. composition.Select(each => each.Term)],
            Omega = Omega,
        };
        return new(structure, format, [])
        {
            Complete = (shell, row) => shell with { CompositionDoubt = composition[row].Doubt },
        };
    }

    /// <summary>
    /// N^2 less its thermal term. The adiabat and delta err by a part of their step from point to point.
    /// </summary>
    private (double Term, double Doubt) Remainder(double[] adiabat, int i)
    {
        double Step(double[] values) =>
            Math.Abs(values[Math.Min(i + 1, values.Length - 1)] - values[Math.Max(i - 1, 0)]) is >= 0 and var both
                ? both / 2
                : 0;
        double scale = StarFile.N2PerGradient(Shell.Gravity(Mass[i], Radius[i]), Pressure[i], Density[i], Expansion[i]);
        double thermal = scale * (adiabat[i] - Gradient[i]);
        return CompositionTerm.Remainder(
            N2[i] - thermal,
            ((ThermalError + (0.1 * Step(Expansion) / Expansion[i])) * Math.Abs(thermal))
            + (scale * ((MesaBuoyancy.FaceError * adiabat[i]) + (Step(adiabat) / 2))));
    }

    /// <summary>c_P from nabla_ad, or the reverse.</summary>
    private double[] Complement(double[] values) =>
    [
        .. values.Select((value, i) =>
            StarFile.HeatCapacityTimesAdiabat(Pressure[i], Temperature[i], Density[i], Expansion[i]) / value),
    ];
}
