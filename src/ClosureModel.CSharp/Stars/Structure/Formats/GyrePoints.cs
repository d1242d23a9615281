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

    public StarStructure WithHeatCapacity(double[] heatCapacity) => WithAdiabat(Complement(heatCapacity));

    public StarStructure WithAdiabat(double[] adiabat) => new()
    {
        Radius = Radius,
        Mass = Mass,
        Pressure = Pressure,
        Temperature = Temperature,
        Density = Density,
        Opacity = Opacity,
        HeatCapacity = Complement(adiabat),
        N2 = N2,
        CompositionN2 = [.. adiabat.Select(CompositionTerm)],
        Omega = Omega,
    };

    /// <summary>N^2 less its thermal term, unless that is within the error of the subtraction.</summary>
    private double CompositionTerm(double adiabat, int i)
    {
        double scale = StarFile.N2PerGradient(Shell.Gravity(Mass[i], Radius[i]), Pressure[i], Density[i], Expansion[i]);
        double thermal = scale * (adiabat - Gradient[i]), rest = N2[i] - thermal;
        double error = (ThermalError * Math.Abs(thermal)) + (MesaBuoyancy.FaceError * scale * adiabat);
        return Math.Abs(rest) <= error ? 0 : rest;
    }

    /// <summary>c_P from nabla_ad, or the reverse.</summary>
    private double[] Complement(double[] values) =>
    [
        .. values.Select((value, i) =>
            StarFile.HeatCapacityTimesAdiabat(Pressure[i], Temperature[i], Density[i], Expansion[i]) / value),
    ];
}
