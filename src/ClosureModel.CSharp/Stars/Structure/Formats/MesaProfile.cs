using ClosureModel.Files;
using static System.FormattableString;
using static ClosureModel.Stars.MesaColumns;

namespace ClosureModel.Stars;

/// <summary>
/// Reads a MESA profile, and derives what its columns leave out. Their names, units and places are those of
/// MESA's star/defaults/profile_columns.list.
/// </summary>
internal sealed class MesaProfile
{
    /// <summary>The largest relative error of an ideal plasma's pressure at which it stands in for the gas.</summary>
    private const double MostNonideality = 0.1;

    private readonly MesaColumns columns;
    private readonly Dictionary<string, string> header;
    private readonly List<string> notes = [];
    private readonly double[]? radius, mass, pressure, temperature, density, hydrogen, helium;
    private readonly double[]? cellPressure, cellTemperature, cellDensity;
    private readonly Lazy<double[]?> delta, gradient;
    private readonly Lazy<IdealPlasma[]?> ideal;

    /// <summary>The zones in which an estimate does not hold.</summary>
    private readonly bool[] lacksEstimate;

    private MesaProfile(Table table, Dictionary<string, string> header)
    {
        (columns, this.header) = (new(table), header);
        double sunRadius = Header("rsun") ?? Microphysics.SolarRadius;
        double sunMass = Header("msun") ?? Microphysics.SolarMass;
        radius = columns.Linear("radius_cm") ?? columns.Linear(sunRadius, "radius") ?? columns.Linear(1e5, "radius_km")
            ?? columns.Logarithmic(sunRadius, "logR") ?? columns.Logarithmic("logR_cm")
            ?? Noted(Averaged("logR"), columns.OnFaces(columns.Linear(sunRadius, "rmid")));
        mass = columns.Linear("mass_grams") ?? columns.Linear(sunMass, "mass")
            ?? columns.Logarithmic(sunMass, "logM", "log_mass")
            ?? Map(v => v[0] * v[1], columns.Linear("m_div_r"), radius)
            ?? (Header("star_mass") is { } total ? MassOfFractions(total, sunMass, table.RowCount) : null)
            ?? columns.Linear(sunMass, "m_grav")
            ?? Map(v => v[0] + (v[1] / 2), columns.Linear(sunMass, "mmid"), columns.Linear("dm"))
            ?? Noted(Averaged("mass"), columns.OnFaces(columns.Linear(sunMass, "mmid")));
        cellPressure = columns.Linear("pressure") ?? columns.Logarithmic("logP");
        cellTemperature = columns.Linear("temperature") ?? columns.Logarithmic("logT");
        cellDensity = columns.Linear("rho", "density") ?? columns.Logarithmic("logRho");
        (pressure, temperature) = (columns.OnFaces(cellPressure), columns.OnFaces(cellTemperature));
        density = columns.OnFaces(cellDensity);
        hydrogen = columns.OnFaces(columns.Linear(HydrogenNames));
        helium = columns.OnFaces(columns.Linear(HeliumNames)) ?? Map(v => 1 - v[0], hydrogen);
        (delta, ideal, lacksEstimate) = (new(Delta), new(Ideal), new bool[table.RowCount]);
        gradient = new(() => (cellTemperature, cellPressure) is ({ } t, { } p)
            ? columns.GradientBetween(t, p) ?? StarFile.Gradient(temperature!, pressure!)
            : null);
    }

    public static StarFile Read(TextFile file, string[] names, string[] values, TextLine top)
    {
        Table table = StarFile.Rows(file, TableLine.Fields(top.Text, TableLine.Spaces), top.Number);
        if (table.TryColumn("model_number") is not null)
        {
            throw file.Error("this is a MESA history, with a row for each time step. Give one of the profiles.");
        }

        // An empty or unquoted text among the values would shift those after it. Only the first few are then safe.
        IEnumerable<(string Name, string)> known =
            names.Zip(values).Take(names.Length == values.Length ? int.MaxValue : 2);
        var profile = new MesaProfile(table, known.DistinctBy(entry => entry.Name).ToDictionary());

        // MESA can thin a profile out, but always writes its last zone.
        double last = table.TryColumn("zone")?.Max() ?? table.RowCount;
        return profile.Header("num_zones") is { } zones && last < zones
            ? throw file.Error(Invariant($"its header promises {zones} zones, but it ends at zone {last}.")
                + (table.TryColumn("zone") is null ? " If it was thinned on purpose, add the column zone." : ""))
            : profile.Assemble(file);
    }

    private StarFile Assemble(TextFile file)
    {
        double[]? heatCapacity = HeatCapacity(), omega = Omega();
        MesaBuoyancy buoyancy = Buoyancy();
        (double[]? n2, double[]? composition, double[]? doubt) = buoyancy.Find();
        double[]? opacity = GivenOpacity() ?? InferredOpacity(buoyancy, n2, omega);
        (string Name, double[]? Values)[] needed =
        [
            ("logR", radius), ("mass", mass), ("logP", pressure), ("logT", temperature), ("logRho", density),
            ("opacity", opacity), ("cp", heatCapacity), ("brunt_N2", n2), ("brunt_N2_composition_term", composition),
        ];
        if (needed.Any(column => column.Values is null))
        {
            IEnumerable<string> missing = needed.Append((Name: "omega", Values: omega))
                .Where(column => column.Values is null && columns.Linear(column.Name) is null)
                .Select(column => column.Name);
            string switchOn = buoyancy.IsSwitchedOff
                ? "its brunt_N2 is all zero. Set calculate_Brunt_N2 = .true. in &controls, and write it again. "
                : "";
            throw file.Error(!missing.Except(["omega"]).Any() && switchOn != "" ? switchOn.Trim()
                : $"{switchOn}{(switchOn == "" ? "this" : "This")} MESA profile lacks columns that the mixing needs. "
                + "If you have a profile_columns.list, add the last line below to it. If not, put both lines in a file "
                + "more_columns.list, and set profile_columns_file = 'more_columns.list' in &star_job; the first line "
                + $"keeps the default columns. Then write the profile again.\ninclude ''\n{string.Join(' ', missing)}");
        }

        var structure = new StarStructure
        {
            Radius = radius!,
            Mass = mass!,
            Pressure = pressure!,
            Temperature = temperature!,
            Density = density!,
            Opacity = opacity!,
            HeatCapacity = heatCapacity!,
            N2 = n2!,
            CompositionN2 = composition,
            Omega = omega,
            HydrogenFraction = hydrogen,
        };
        Func<Shell, int, Shell> details = columns.Details();
        return new(structure, "MESA profile", notes)
        {
            AgeInYears = NumberText.TryParse(header.GetValueOrDefault("star_age"), '.', out double age) && age >= 0
                ? age
                : null,
            Complete = (shell, k) =>
                details(shell, k) with { LacksEstimate = lacksEstimate[k], CompositionDoubt = doubt?[k] ?? 0 },
            Abundances = columns.Abundances(mass!),
            OwnMixing = columns.OwnMixing(notes),
        };
    }

    private static string Averaged(string column) =>
        $"{column} is averaged from the cells' centres, which is poor in the innermost few. Add it to be exact.";

    /// <summary>From the part of the star that is inside each face, outside it, or in each of all its cells.</summary>
    private double[]? MassOfFractions(double solarMasses, double sun, int rows)
    {
        double total = solarMasses * sun, sum = 0;
        double[]? cells = Header("num_zones") != rows ? null
            : columns.Linear("dm") ?? columns.Linear(total, "dq") ?? columns.Logarithmic(total, "logdq", "log_dq");
        double[]? outside = columns.Linear(sun, "xm") ?? columns.Logarithmic(sun, "logxm")
            ?? columns.Linear(total, "xq")
            ?? columns.Logarithmic(total, "logxq") ?? Map(v => (sum += v[0]) - v[0], cells);
        return columns.Linear(total, "q") ?? columns.Logarithmic(total, "log_q") ?? Map(v => total - v[0], outside);
    }

    private double? Header(string name) =>
        NumberText.TryParse(header.GetValueOrDefault(name), '.', out double value) && value > 0 ? value : null;

    private double[]? Noted(string note, double[]? estimate)
    {
        if (estimate is not null)
        {
            notes.Add(note);
        }

        return estimate;
    }

    /// <summary>Notes an estimate, and flags the zones in which it is NaN.</summary>
    private double[]? Flagged(string note, double[]? estimate)
    {
        for (int k = 0; k < estimate?.Length; k++)
        {
            lacksEstimate[k] |= double.IsNaN(estimate[k]);
        }

        return Noted(note, estimate);
    }

    private double[]? GivenOpacity() =>
        columns.OnFaces(columns.Linear("opacity") ?? columns.Logarithmic("log_opacity", "log_kap"));

    private MesaLuminosity? Luminosity()
    {
        // logL is cut off at -12, or in old versions at -2.
        double sun = Header("lsun") ?? Microphysics.SolarLuminosity;
        double[]? given = columns.Linear(sun, "luminosity", "L") ?? columns.Linear("lum_erg_s")
            ?? Map(v => v[0] > -12 && v[0] != -2 ? sun * Math.Pow(10, v[0]) : double.NaN, columns.Linear("logL"));
        return given is not null ? new(given, "the luminosity")
            : (mass, cellTemperature, cellDensity, Header("photosphere_L")) is ({ } m, { } t, { } rho, { } surface)
                ? MesaLuminosity.Estimate(columns, (m, t, rho), sun * surface, sun * Header("power_nuc_burn"))
            : null;
    }

    /// <summary>Turns round the definition of the radiative gradient, the actual one where all is still.</summary>
    private double[]? InferredOpacity(MesaBuoyancy buoyancy, double[]? n2, double[]? omega)
    {
        double[]? given = columns.Linear("gradr");
        double[]? radiative = given ?? Map(
            v => v[1] > 0 && v[2] > 0 ? v[0] : double.NaN,
            columns.Linear("gradT") ?? gradient.Value, buoyancy.RadiativeMarks(), n2);

        // MESA steepens the gradient of a rotating star by f_T / f_P. This is its inverse, to first order.
        double[]? flattening = Map(
            v => double.IsNaN(v[0]) ? 1 : 1 - (2.0 / 3 * v[0] * v[0] * v[1] / Shell.Gravity(v[2], v[1])),
            omega ?? Map(_ => 0, mass), radius, mass);
        MesaLuminosity? luminosity = Luminosity();
        double[]? opacity = Map(
            v => 16 * Math.PI * Microphysics.Radiation * Microphysics.LightSpeed * Microphysics.Gravitation
                * v[0] * v[1] * Math.Pow(v[2], 4) * v[5] / (3 * v[3] * v[4]),
            radiative, mass, temperature, luminosity?.Values, pressure, flattening);
        return Flagged(
            $"The opacity is inferred from {(given is null ? "the temperature gradient" : "gradr")} and "
            + $"{luminosity?.Source}. That fails where the luminosity is in doubt, as in a core that does not burn"
            + $"{(given is null ? ", and in convection" : "")}. Add opacity to be exact.",
            Map(v => v[0] > 0 && double.IsFinite(v[0]) ? v[0] : double.NaN, opacity));
    }

    private double[]? Omega() =>
        columns.Linear("omega") ?? columns.Logarithmic("log_omega")
        ?? Map(v => v[0] == 0 ? 0 : v[0] / v[1], AngularMomentum(), columns.Linear("i_rot"))
        ?? Map(v => v[0] * v[1], columns.Linear("omega_div_omega_crit"), columns.Linear("omega_crit"))
        ?? Noted(
            "The rotation is from v_rot or j_rot, and ignores the star's flattening. Add omega to be exact.",
            Map(v => v[0] / v[1], columns.Linear(1e5, "v_rot"), radius)
                ?? Map(v => 1.5 * v[0] / (v[1] * v[1]), AngularMomentum(), radius));

    private double[]? AngularMomentum() => columns.Linear("j_rot") ?? columns.Logarithmic("log_j_rot");

    private double[]? GivenAdiabat() => columns.Linear("grada_face") ?? columns.OnFaces(columns.Linear("grada"));

    private double[]? GivenHeatCapacity() => columns.OnFaces(columns.Linear("cp"));

    private double[]? Product(double[]? expansion) =>
        Map(v => StarFile.HeatCapacityTimesAdiabat(v[0], v[1], v[2], v[3]), pressure, temperature, density, expansion);

    private double[]? HeatCapacity() =>
        GivenHeatCapacity() ?? Map(v => v[0] / v[1], Product(delta.Value), GivenAdiabat()) ?? IdealHeatCapacity();

    private double[]? IdealAdiabat() => ideal.Value?.Select(state => state.Adiabat).ToArray();

    /// <summary>How far the ideal plasma's pressure is from the file's. Its adiabat errs by about as much.</summary>
    private double[]? Nonideality() =>
        Map(v => Math.Abs((v[0] / v[1]) - 1), ideal.Value?.Select(state => state.Pressure).ToArray(), pressure);

    private double[]? IdealHeatCapacity()
    {
        double[]? estimate = Map(
            v => IdealPlasma.IsIonized(v[2], v[3]) && v[4] < MostNonideality ? v[0] / v[1] : double.NaN,
            Product(delta.Value), IdealAdiabat(), temperature, density, Nonideality());
        return Flagged(
            "c_P and the adiabatic gradient are an ideal plasma's, which fails where the gas is partly ionized or far "
            + "from ideal. Add cp and grada to be exact.",
            estimate);
    }

    private IdealPlasma[]? Ideal()
    {
        double[]? electrons =
            columns.OnFaces(columns.Linear("free_e")) ?? Map(v => IdealPlasma.FreeElectrons(v[0]), hydrogen);
        return (temperature, density, Map(v => IdealPlasma.Ions(v[0], v[1]), hydrogen, helium), electrons)
            is ({ } t, { } rho, { } ions, { } free)
            ? [.. t.Select((_, k) => IdealPlasma.At(t[k], rho[k], ions[k], free[k]))]
            : null;
    }

    private double[]? GivenDelta() =>
        columns.OnFaces(Map(v => v[0] / v[1], columns.Linear("chiT"), columns.Linear("chiRho")))
        ?? Map(v => v[0] * v[1] / v[2], GivenHeatCapacity(), GivenAdiabat(), Product(Map(_ => 1, pressure)));

    private double[]? Delta() => GivenDelta()
        ?? Noted(
            "The thermal expansion is that of ideal ions, electrons and radiation, which is too small where the gas is "
            + "partly ionized. Add cp and grada to be exact.",
            ideal.Value?.Select(state => state.Expansion).ToArray());

    private MesaBuoyancy Buoyancy()
    {
        Lazy<double[]?> scale = new(() => Map(
            v => StarFile.N2PerGradient(Shell.Gravity(v[0], v[1]), v[2], v[3], v[4]),
            mass, radius, pressure, density, delta.Value));
        double[]? whole = columns.OnFaces(Map(v => (1 / v[0]) + v[1], columns.Linear("abar"), columns.Linear("ye")));
        double[]? particles = whole ?? Map(v => CompositionTerm.Particles(v[0], v[1]), hydrogen, helium);
        return new(columns, notes)
        {
            Scale = scale,
            Adiabat = new(() => GivenAdiabat() ?? Map(v => v[0] / v[1], Product(delta.Value), GivenHeatCapacity())
                ?? IdealAdiabat()),

            // Far from ideal the zone has no estimate, and a doubt that large would call any gradient adiabatic.
            AdiabatDoubt = new(() => (GivenAdiabat() ?? GivenHeatCapacity()) is null
                ? Map(v => v[0] < MostNonideality ? v[0] : 0, Nonideality())
                : null),
            Gradient = gradient,
            FromWeight = new(() => (temperature, particles, scale.Value) is ({ } t, { } count, { } size)
                ? CompositionTerm.OfWeight(size, t, pressure!, count)
                : null),

            // Without abar, a gradient among the metals is not seen.
            IsWeightWhole = k => whole is not null || hydrogen?[k] + helium?[k] > 0.9,
            IsDegenerate = k => delta.Value?[k] < 0.9,
            IsScaleExact = GivenDelta() is not null,
        };
    }
}
