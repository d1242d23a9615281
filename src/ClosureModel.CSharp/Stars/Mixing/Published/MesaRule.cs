namespace ClosureModel.Stars;

/// <summary>
/// The secular shear, GSF and Eddington-Sweet diffusivities of Heger, Langer and Woosley (2000), whose equations the
/// comments number, with the differences, limits and defaults of MESA's rotation_mix_info.f90. The gas is taken as
/// ideal, with radiation. Each is a speed times that speed's own scale height.
/// </summary>
internal sealed class MesaRule(Prescription kind) : Rule
{
    /// <summary>MESA's am_gradmu_factor.</summary>
    public const double UsualCompositionFactor = 0.05;

    private const double CriticalRichardson = 0.25, CriticalReynolds = 2500;

    public override string Name => $"{kind}";

    public override string Caveats =>
        "MESA's formulas give its viscosity. It usually gives chemicals 1/30 of that, which MixingLaw.scaled can do. "
        + "Their length is a difference between zones, so it jumps from one to the next, as in MESA.";

    public override double? CompositionFactor => UsualCompositionFactor;

    public override bool FeelsNeighbours => true;

    /// <summary>The speed answers to the rotation at once. Its scale height stays that of the survey.</summary>
    public override Func<int, Shell, LocalRule> Survey(Shell[] shells, double[] shears)
    {
        if (shells is not [{ Matter: not null }, _, ..])
        {
            throw new InvalidOperationException(
                $"{kind} needs a zone's neighbours. Use Star.mixingBy on a whole star.");
        }

        Zone At(Shell shell, int i) =>
            new(shell, shells[Math.Max(i - 1, 0)], shells[Math.Min(i + 1, shells.Length - 1)]);
        double[] speed =
        [
            .. shells.Select((shell, i) => At(shell, i) is var zone && i > 0 && i < shells.Length - 1
                ? Motion(zone)(shell.Omega, zone.CentredShear).Speed
                : 0).Select(v => v is > 0 and < double.PositiveInfinity ? v : 0),
        ];

        // MESA mixes only in an unstable region of two zones or more (34, 39, 45).
        double[] lengths = new double[shells.Length];
        foreach ((int first, int last) in ZoneSpans.Of(speed, v => v > 0))
        {
            double Between(int inner, int outer) => shells[outer].Radius - shells[inner].Radius;
            for (int i = first; i <= last && last > first && speed[i] > 0; i++)
            {
                (int inner, int outer) = (Math.Max(i - 1, first), Math.Min(i + 1, last));
                double own = speed[i] * Between(inner, outer) / Math.Max(Math.Abs(speed[outer] - speed[inner]), 1e-99);
                double region = kind == Prescription.MesaSecularShear ? own : Between(first, last);
                lengths[i] = Math.Min(Math.Min(own, region), At(shells[i], i).ScaleHeight);
            }
        }

        Instability cause = kind == Prescription.MesaSecularShear ? Instability.Shear
            : kind == Prescription.MesaGsf ? Instability.Gsf
            : Instability.Other;
        return (i, shell) =>
        {
            Zone zone = At(shell, i);
            (Func<double, double, (double, double)> motion, double sound) = (Motion(zone), zone.SoundSpeed);
            return new LocalFormula(cause, (omega, shear) =>
            {
                (double v, double share) =
                    lengths[i] > 0 && shell.N2 > shell.CompositionN2 ? motion(omega, shear) : default;
                double diffusivity = v > 0 ? lengths[i] * Math.Min(v, sound) * share : 0;
                return new(diffusivity, diffusivity);
            });
        };
    }

    /// <summary>The speed at each Omega and shear, and the share of it that mixes.</summary>
    private Func<double, double, (double Speed, double Share)> Motion(Zone zone)
    {
        if (kind == Prescription.MesaSecularShear)
        {
            (double onset, double viscosity) = (zone.Stratification / CriticalRichardson, zone.Viscosity);
            return (_, shear) => shear * shear > onset
                ? (Math.Sqrt(viscosity * Math.Abs(shear) / CriticalReynolds),
                    Math.Pow(1 - (onset / (shear * shear)), 2)) // 31
                : default;
        }

        (double circulation, double hindrance) = (Math.Abs(zone.CirculationAtUnitSpin), zone.CompositionSpeed);
        if (kind == Prescription.MesaEddingtonSweet)
        {
            return (omega, _) => ((circulation * omega * omega) - hindrance, 1); // 38
        }

        double reach = 2 * zone.ThermalHeight / zone.Shell.Radius;
        return (omega, shear) =>
            ((circulation * reach * Math.Abs(shear * zone.Steepness(omega, shear))) - hindrance, 1); // 42, 43
    }

    private sealed record Zone(Shell Shell, Shell Inner, Shell Outer)
    {
        public double ScaleHeight => Math.Min(
            Gas.Pressure / (Gas.Density * Gravity), Math.Sqrt(Gas.Pressure / Microphysics.Gravitation) / Gas.Density);

        public double SoundSpeed => Math.Sqrt(Gamma1 * Gas.Pressure / Gas.Density);

        /// <summary>S^2 times the larger Richardson number (29, 30). MESA's Prandtl number has c_V.</summary>
        public double Stratification => Math.Max(
            CriticalReynolds / 8 * Viscosity / Shell.ThermalDiffusivity * Beta / Gamma1 * Math.Max(ThermalN2, 0),
            Shell.CompositionN2);

        public double CentredShear => Shell.Radius * (Outer.Omega - Inner.Omega) / Width;

        public double ThermalHeight => Gradient > 0 ? ScaleHeight / Gradient : ScaleHeight;

        /// <summary>Equation 36.</summary>
        public double CompositionSpeed => Math.Abs(
            ScaleHeight * Math.Max(Luminosity, 1) / (Gravity * Shell.Mass * Shell.Radius) * Shell.CompositionN2
                / ThermalN2);

        private Matter Gas => Shell.Matter!;

        private double Width => Outer.Radius - Inner.Radius;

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

        /// <summary>The Eddington-Sweet speed (35) over Omega^2.</summary>
        public double CirculationAtUnitSpin
        {
            get
            {
                double r = Shell.Radius, perMass = 1 / Math.Max(Shell.Mass, 1e-3 * Microphysics.SolarMass);
                double perPower = 1 / Math.Max(Math.Abs(Luminosity), 1e-3 * Microphysics.SolarLuminosity);
                double sources = 2 * r * r * ((Gas.Burning * perPower) - perMass);
                double swelling = 3 / (4 * Math.PI * Gas.Density * Math.Max(r, 1e-3 * Microphysics.SolarRadius));
                return Adiabat / Stability * Math.Pow(Gravity, -2) / r * Luminosity * (sources - swelling);
            }
        }

        /// <summary>
        /// MESA's own: the ions' by Itoh et al. (1987), the electrons' by Nandkumar and Pethick (1984), and the
        /// radiation's. The plasma is of hydrogen and helium.
        /// </summary>
        public double Viscosity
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

        /// <summary>
        /// Omega^2 (r / H_j)^2 / (S + 2 Omega), with MESA's one-sided difference of j for its height H_j.
        /// </summary>
        public double Steepness(double omega, double shear)
        {
            double r = Shell.Radius, step = Outer.Radius - r, swell = Math.Pow(Outer.Radius / r, 2);
            double above = omega + Outer.Omega - Shell.Omega + ((shear - CentredShear) * step / r);
            double rise = ((swell * above) - omega) * r / (Width / 2);
            return rise * rise / (shear + (2 * omega));
        }
    }
}
