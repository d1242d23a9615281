using ClosureModel.Files;
using ClosureModel.Internal.Dns;

namespace ClosureModel;

public sealed partial class DnsResult
{
    /// <summary>
    /// Saves the time means with their errors, any budgets, the spectrum and the history of the energies as NetCDF,
    /// with the case and the settings as attributes. <see cref="Run"/> saves the snapshots. The write is atomic.
    /// </summary>
    public void WriteNetCdf(string path)
    {
        var file = ProfileNetCdf.Begin("Simulation", Mean, Warnings);
        Describe(file);
        foreach (var (field, longName) in ProfileNetCdf.FieldsOf(Case))
        {
            file.Add($"{field}", longName, ["z"], [Mean.Get(field)]);
            file.Add($"{field}Error", $"standard error of the {longName}", ["z"], [StandardError(field)]);
            if (field <= Field.Fz)
            {
                file.Add($"{field}Fluctuation", $"r.m.s. in time of the {longName}", ["z"], [Fluctuation(field)]);
            }
        }

        double[] Profile(Statistic statistic) => mean.AtHeights(statistic);
        if (Settings.HasTracer)
        {
            file.Add("TracerGradient", "gradient of the mean tracer", ["z"], [Profile(Statistic.TracerGradient)]);
            file.Add("TracerFlux", "vertical turbulent flux of the tracer", ["z"], [Profile(Statistic.TracerFlux)]);
        }

        foreach (var budget in Settings.HasStressBudgets ? ClosureModel.StressBudget.Stresses.Select(StressBudget) : [])
        {
            foreach (var term in budget.Terms)
            {
                var (name, longName) = ($"{budget.Stress}{term}", $"{term} in the budget of {budget.Stress}");
                file.Add(name, longName, ["z"], [budget.Get(term)]);
                file.Add($"{name}Error", $"standard error of {longName}", ["z"], [budget.StandardError(term)]);
            }
        }

        file.AddAxis("wavenumber", Box.HasWalls ? "horizontal wavenumber" : "wavenumber", Wavenumbers);
        file.Add("Spectrum", "kinetic energy of the fluctuations per unit wavenumber", ["wavenumber"], [Spectrum]);
        ProfileNetCdf.AddHistory(file, Run.History);
        file.Write(path);
    }

    private void Describe(NetCdfWriter file)
    {
        (string Name, double? Value)[] numbers =
        [
            ("points_x", Settings.PointsX),
            ("points_y", Settings.PointsY),
            ("points_z", Settings.PointsZ),
            ("length_x", Box.X.Length),
            ("length_y", Box.Y.Length),
            ("wall_stretch", Box.HasWalls ? Settings.WallStretch ?? Boxes.DefaultStretch : null),
            ("average_from", Settings.AverageStart),
            ("until", Settings.End),
            ("seed", Settings.Seed),
            ("k_max_eta", KMaxEta),
            ("friction_velocity", WallUnits?.FrictionVelocity.Value),
            ("power_input", Budget.Input),
            ("power_viscous", Budget.Viscous),
            ("power_buoyant", Budget.Buoyant),
            ("power_subgrid", Settings.HasSubgridModel ? Budget.Subgrid : null),
            ("power_remapped", Case.Flow.UniformShear is null ? null : Budget.Remapped),
            ("power_stored", Budget.Stored),
        ];
        Array.ForEach(numbers, number => file.Describe(number.Name, number.Value));
    }
}
