using System.Collections.Immutable;
using ClosureModel.Files;

namespace ClosureModel.Model;

/// <summary>What the NetCDF files of profiles, runs and simulations share. docs/netcdf.md lists it.</summary>
internal static class ProfileNetCdf
{
    private static readonly Dictionary<Field, string> LongNames = new()
    {
        [Field.U] = "mean streamwise velocity",
        [Field.Shear] = "mean shear",
        [Field.Rxx] = "variance of the streamwise velocity",
        [Field.Ryy] = "variance of the spanwise velocity",
        [Field.Rzz] = "variance of the vertical velocity",
        [Field.Rxz] = "vertical turbulent flux of streamwise momentum",
        [Field.Fx] = "streamwise heat flux over Pe",
        [Field.Fz] = "vertical heat flux over Pe",
        [Field.L] = "eddy scale",
        [Field.Temperature] = "mean temperature less the background's",
        [Field.TemperatureVariance] = "variance of the temperature",
        [Field.V] = "mean spanwise velocity",
        [Field.Rxy] = "covariance of the streamwise and spanwise velocities",
        [Field.Ryz] = "vertical turbulent flux of spanwise momentum",
        [Field.Composition] = "mean buoyancy of the composition less the background's",
        [Field.CompositionFlux] = "vertical turbulent flux of the composition's buoyancy",
        [Field.CompositionVariance] = "variance of the composition's buoyancy",
    };

    /// <summary>The temperature is left out at low Peclet number, and so are the fields of absent physics.</summary>
    public static IEnumerable<(Field Field, string LongName)> FieldsOf(Case flowCase) => Profile.Fields
        .Where(field => flowCase.FinitePeclet is not null
            || field is not (Field.Temperature or Field.TemperatureVariance))
        .Where(flowCase.Has)
        .Select(field => (field, LongNames[field]));

    public static NetCdfWriter Begin(string title)
    {
        var file = new NetCdfWriter();
        file.Describe("title", title);
        file.Describe("source", $"ClosureModel {typeof(Case).Assembly.GetName().Version!.ToString(3)}");
        return file;
    }

    /// <summary>A file with the flow, the warnings, the heights of a profile, and the user's functions there.</summary>
    public static NetCdfWriter Begin(string what, Profile profile, ImmutableArray<Warning> warnings)
    {
        var c = profile.Case;
        var file = Begin($"{what} of {c.Name}");
        file.Describe("flow", c.Flow.Name);
        file.Describe("boundary", $"{c.Boundary}");
        file.Describe("height", c.Height);
        file.Describe("Re", c.Reynolds);
        file.Describe("RiPe", c.RiPe);
        file.Describe("Pe", c.FinitePeclet?.Peclet);
        file.Describe("Omega", c.Rotation?.Omega);
        file.Describe("latitude", c.Rotation?.Latitude);
        file.Describe("N_mu2", c.Composition?.N2);
        file.Describe("Sc", c.Composition?.Schmidt);
        if (c.Modulation is { } modulation)
        {
            file.Describe("modulation", string.Join('\n', modulation.Lines));
        }

        file.Describe("shape", c.Flow.Shape);
        file.Describe("perturbation", c.Start is null ? c.Perturbation : null);
        file.Describe("warnings", string.Join('\n', warnings));
        file.AddAxis("z", "height", profile.Z);
        if (Flow.BuiltIn(c.Flow.Name, c.Flow.Shape) is null)
        {
            AddGiven(file, c.Flow.Curve, profile);
        }

        if (c.Stratification.Constant is null)
        {
            AddGiven(file, c.Stratification, profile);
        }

        return file;
    }

    /// <summary>Adds the closure's settings, if the closure made this profile.</summary>
    public static void DescribeClosure(NetCdfWriter file, Profile profile)
    {
        if (profile is not { CellVelocity: not null, Case: var c })
        {
            return;
        }

        file.Describe("eddy_scale", $"{c.EddyScale.Kind}");
        file.Describe("eddy_scale_length", c.EddyScale.Lines is null ? c.EddyScale.Length.Constant : null);
        file.Describe("eddy_scale_floor", c.EddyScale.GivenFloor ?? c.LeastDefaultFloor);
        foreach (var constant in ConstantAttribute.All.Where(each => each.Since < 3 || c.Composition is not null))
        {
            var symbol = constant.Symbol;
            file.Describe($"{symbol}", constant.IsOfParent ? c.FinitePeclet?.Get(symbol) : c.Constants[symbol]);
        }

        foreach (var constant in c.Constants.Terms.SelectMany(term => term.Parameters))
        {
            file.Describe($"term_{constant.Name()}", c.Constants.Get(constant));
        }

        file.Describe("tolerance", c.Tolerance);
    }

    public static void AddHistory(NetCdfWriter file, ImmutableArray<Energies> history)
    {
        const string axis = "history_time";
        file.AddAxis(axis, "time", [.. history.Select(e => e.Time)]);
        file.Add("Ux2", "domain mean of the squared streamwise velocity", [axis], [history.Select(e => e.Ux2)]);
        file.Add("Uy2", "domain mean of the squared spanwise velocity", [axis], [history.Select(e => e.Uy2)]);
        file.Add("Uz2", "domain mean of the squared vertical velocity", [axis], [history.Select(e => e.Uz2)]);
    }

    private static void AddGiven(NetCdfWriter file, Curve curve, Profile profile) =>
        file.Add($"given_{curve.Name}", $"the case's {curve.Name} profile", ["z"], [profile.Z.Select(curve.At)]);
}
