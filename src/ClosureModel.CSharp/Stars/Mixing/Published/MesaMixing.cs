namespace ClosureModel.Stars;

/// <summary>
/// The secular shear and GSF diffusivities of Heger, Langer and Woosley (2000), whose equations the comments number,
/// with the differences, limits and defaults of MESA's rotation_mix_info.f90. The gas is taken as ideal, with
/// radiation.
/// </summary>
internal sealed class MesaMixing
{
    private const double CriticalRichardson = 0.25, CriticalReynolds = 2500;

    /// <summary>MESA's am_gradmu_factor.</summary>
    private const double CompositionFactor = 0.05;

    private readonly Zone[] zones;

    public MesaMixing(Star star)
    {
        Shell[] shells = star.Shells;
        Zone At(Shell shell, int i) => new(
            shell, shells[Math.Max(i - 1, 0)], shells[Math.Min(i + 1, shells.Length - 1)],
            star.Columns.Burning?[shell.Row] ?? 0);
        zones = [.. shells.Select(At)];
        SecularShear = Diffusivities(
            zone => zone.Richardson <= CriticalRichardson ? zone.ShearSpeed : 0, isBoundedByRegion: false);
        for (int i = 0; i < zones.Length; i++)
        {
            SecularShear[i] *= SecularShear[i] > 0 ? Math.Pow(1 - (zones[i].Richardson / CriticalRichardson), 2) : 0;
        }

        Gsf = Diffusivities(zone => zone.GsfSpeed, isBoundedByRegion: true);
    }

    public double[] SecularShear { get; }

    public double[] Gsf { get; }

    /// <summary>A speed times its own scale height, in each unstable region of two zones or more (34, 45).</summary>
    private double[] Diffusivities(Func<Zone, double> speedOf, bool isBoundedByRegion)
    {
        double[] speed = [.. zones.Select(speedOf).Select(v => v is > 0 and < double.PositiveInfinity ? v : 0)];
        speed[0] = speed[^1] = 0;
        double[] found = new double[zones.Length];
        foreach ((int first, int last) in ZoneSpans.Of(speed, v => v > 0))
        {
            double Between(int inner, int outer) => zones[outer].Shell.Radius - zones[inner].Shell.Radius;
            for (int i = first; i <= last && last > first && speed[i] > 0; i++)
            {
                (int inner, int outer) = (Math.Max(i - 1, first), Math.Min(i + 1, last));
                double own = speed[i] * Between(inner, outer) / Math.Max(Math.Abs(speed[outer] - speed[inner]), 1e-99);
                double region = isBoundedByRegion ? Between(first, last) : double.MaxValue;
                double bound = Math.Min(zones[i].ScaleHeight, region);
                found[i] = Math.Min(own, bound) * Math.Min(speed[i], zones[i].SoundSpeed);
            }
        }

        return found;
    }

    private sealed record Zone(Shell Shell, Shell Inner, Shell Outer, double Burning)
    {
        public double ScaleHeight => Math.Min(
            Gas.Pressure / (Gas.Density * Gravity), Math.Sqrt(Gas.Pressure / Microphysics.Gravitation) / Gas.Density);

        public double SoundSpeed => Math.Sqrt(Gamma1 * Gas.Pressure / Gas.Density);

        /// <summary>The larger of the two that must be subcritical (29, 30). MESA's Prandtl number has c_V.</summary>
        public double Richardson => Math.Max(
            CriticalReynolds / 8 * Viscosity / Shell.ThermalDiffusivity * Beta / Gamma1 * Math.Max(ThermalN2, 0),
            CompositionFactor * Shell.CompositionN2) / (Shear * Shear);

        /// <summary>Equation 31.</summary>
        public double ShearSpeed => Math.Sqrt(Viscosity * Math.Abs(Shear) / CriticalReynolds);

        /// <summary>Equations 42 and 43.</summary>
        public double GsfSpeed
        {
            get
            {
                static double Momentum(Shell shell) => shell.Radius * shell.Radius * shell.Omega;
                double steepness = ((Momentum(Outer) / Momentum(Shell)) - 1) / (Width / 2);
                double thermalHeight = Gradient > 0 ? ScaleHeight / Gradient : ScaleHeight;
                double drive = Circulation * 2 * thermalHeight * Shell.Radius * steepness * steepness
                    / (1 + (2 * Shell.Omega / Shear));
                double thermalTime = Gravity * Shell.Mass * Shell.Radius / Math.Max(Luminosity, 1);
                return Math.Abs(drive)
                    - Math.Abs(ScaleHeight / thermalTime * CompositionFactor * Shell.CompositionN2 / ThermalN2);
            }
        }

        private Matter Gas => Shell.Matter!;

        private double Width => Outer.Radius - Inner.Radius;

        private double Shear => Shell.Radius * (Outer.Omega - Inner.Omega) / Width;

        private double Gravity => Shell.Gravity(Shell.Mass, Shell.Radius);

        private double ThermalN2 => Shell.N2 - Shell.CompositionN2;

        private double Beta => Math.Max(Microphysics.GasFraction(Gas.Temperature, Gas.Pressure), 1e-3);

        private double Gamma1 => Beta + (2 * Math.Pow(4 - (3 * Beta), 2) / (3 * (8 - (7 * Beta))));

        private double Delta => (4 - (3 * Beta)) / Beta;

        private double Adiabat => Gas.Pressure * Delta / (Gas.Density * Gas.Temperature * Gas.HeatCapacity);

        /// <summary>delta (nabla_ad - nabla).</summary>
        private double Stability => ThermalN2 * Gas.Pressure / (Gravity * Gravity * Gas.Density);

        private double Gradient => Math.Log(Outer.Matter!.Temperature / Inner.Matter!.Temperature)
            / Math.Log(Outer.Matter.Pressure / Inner.Matter.Pressure);

        /// <summary>That which radiation carries down the gradient of temperature.</summary>
        private double Luminosity => 4 * Math.PI * Microphysics.Gravitation * Shell.Mass * Shell.ThermalDiffusivity
            * Gas.Density * Gas.Density * Gas.HeatCapacity * Gas.Temperature * Gradient / Gas.Pressure;

        /// <summary>The Eddington-Sweet speed (35).</summary>
        private double Circulation
        {
            get
            {
                double r = Shell.Radius, perMass = 1 / Math.Max(Shell.Mass, 1e-3 * Microphysics.SolarMass);
                double perPower = 1 / Math.Max(Math.Abs(Luminosity), 1e-3 * Microphysics.SolarLuminosity);
                double sources = 2 * r * r * ((Burning * perPower) - perMass);
                double swelling = 3 / (4 * Math.PI * Gas.Density * Math.Max(r, 1e-3 * Microphysics.SolarRadius));
                return Adiabat / Stability * Math.Pow(Shell.Omega / Gravity, 2) / r * Luminosity * (sources - swelling);
            }
        }

        /// <summary>
        /// MESA's own: the ions' by Itoh et al. (1987), the electrons' by Nandkumar and Pethick (1984), and the
        /// radiation's. The plasma is of hydrogen and helium.
        /// </summary>
        private double Viscosity
        {
            get
            {
                double mass = 1 / IdealPlasma.Ions(Gas.Hydrogen, 1 - Gas.Hydrogen);
                double charge = mass * IdealPlasma.FreeElectrons(Gas.Hydrogen), rho6 = Gas.Density / 1e6;
                double coupling = 0.2275e8 * charge * charge * Math.Cbrt(rho6 / mass) / Gas.Temperature;
                double reduced = -0.016321227 + (1.019885 * Math.Pow(coupling, -1.921797))
                    + (0.024113535 * Math.Pow(coupling, 0.49999098));
                double fermi = Math.Pow(rho6 * charge / mass, 2.0 / 3);
                double collisions = (Math.Sqrt(Math.PI / 3) * Math.Log(charge) / 3)
                    + (2 * Math.Log(1.32 + (2.33 / Math.Sqrt(coupling))))
                    - (((0.475 * (1 + (2.036 * fermi))) - (0.276 * fermi)) / (1 + (1.018 * fermi)));
                double ions = 5.53e3 * charge * Math.Pow(rho6, 5.0 / 6) * reduced / Math.Cbrt(mass);
                double electrons = 1.893e6 * Math.Pow(fermi, 2.5) / (charge * reduced * collisions);
                double radiation = Shell.ThermalDiffusivity * Gas.HeatCapacity * Gas.Temperature
                    / (5 * Microphysics.LightSpeed * Microphysics.LightSpeed);
                return ((ions + electrons) / Gas.Density) + radiation;
            }
        }
    }
}
