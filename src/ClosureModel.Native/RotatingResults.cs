namespace ClosureModel.Native;

/// <summary>The caller's arrays for the rotating law.</summary>
internal readonly unsafe struct RotatingResults(
    int n, double* diffusivity, double* least, double* most, double* turbulentViscosity, double* slope, Regime* regime,
    Instability* instability)
{
    private readonly Results shared = new(n, diffusivity, turbulentViscosity, regime);

    public void Check()
    {
        shared.Check();
        Arguments.Present(n, least, "least_diffusivity");
        Arguments.Present(n, most, "most_diffusivity");
        Arguments.Present(n, slope, "slope");
        Arguments.Present(n, instability, "instability");
    }

    public void Set(int i, ZoneMixing zone)
    {
        shared.Set(i, zone);
        (least[i], most[i]) = (zone.LeastDiffusivity, zone.MostDiffusivity);
        (slope[i], instability[i]) = (zone.SlopeViscosity, zone.Instability);
    }

    public void Spoil()
    {
        shared.Spoil();
        Arguments.Fill(n, least, double.NaN);
        Arguments.Fill(n, most, double.NaN);
        Arguments.Fill(n, slope, double.NaN);
        Arguments.Fill(n, instability, Instability.None);
    }
}
