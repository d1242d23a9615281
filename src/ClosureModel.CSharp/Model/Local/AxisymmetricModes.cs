using ClosureModel.Numerics;

namespace ClosureModel.Model;

/// <summary>A mode that does not vary along the flow.</summary>
/// <param name="GrowthRate">The real part of its rate.</param>
/// <param name="Wavenumber">|k|.</param>
/// <param name="Tilt">kz / ky, which is 0 for vertical motion.</param>
internal readonly record struct AxisymmetricMode(double GrowthRate, double Wavenumber, double Tilt)
{
    public double Ky => Wavenumber / Math.Sqrt(1 + (Tilt * Tilt));

    public double Kz => Tilt * Ky;
}

/// <summary>
/// The exact linear theory of GSF and fingering modes in a uniform layer at low Peclet number, in any units. With
/// c = ky / k, a = 2 Omega . k / k and p = s + nu k^2, a mode's rate s obeys
/// <code>p + RiPe c^2 / k^2 + a (a + c S) / p + N_mu^2 c^2 / (s + kappa_mu k^2) = 0.</code>
/// </summary>
/// <param name="Shear">S.</param>
/// <param name="North">F = 2 Omega cos(latitude).</param>
/// <param name="Up">f = 2 Omega sin(latitude).</param>
/// <param name="RiPe">N_T^2 / kappa_T.</param>
/// <param name="Viscosity">nu, above 0.</param>
/// <param name="CompositionN2">N_mu^2.</param>
/// <param name="Schmidt">nu / kappa_mu.</param>
internal readonly record struct AxisymmetricModes(
    double Shear, double North, double Up, double RiPe, double Viscosity, double CompositionN2, double Schmidt)
{
    // The viscous share u = nu k^2 / p of a steady mode is sought between 1e-13 and 1 - 1e-13.
    private const double WidestLogit = 30;

    /// <summary>Whether any mode grows. The two terms are for the longest steady and oscillating ones.</summary>
    public bool IsUnstable => Math.Min(Damping + (Schmidt * CompositionN2), OscillationThreshold) < Drive;

    /// <summary>The most that rotation and shear can give, as a squared rate: the largest -a (a + c S) / c^2.</summary>
    public double Drive => Up == 0 ? -North * (North + Shear) : Shear * Shear / 4;

    /// <summary>J Pr S^2: what heat and viscosity take together from the longest modes.</summary>
    public double Damping => RiPe * Viscosity;

    private double OscillationThreshold =>
        CompositionN2 > 0 ? ((1 + (1 / Schmidt)) * Damping) + CompositionN2 : double.PositiveInfinity;

    /// <summary>The layer of a case where its shear is this, and its relative N^2 that.</summary>
    public static AxisymmetricModes Of(Case c, double shear, double stratification = 1) => new(
        shear,
        c.Coriolis.North,
        c.Coriolis.Up,
        c.RiPe * stratification,
        1 / c.Reynolds,
        c.Composition?.N2 ?? 0,
        c.Composition?.Schmidt ?? 1);

    /// <summary>The mode that grows fastest, or null if none grows.</summary>
    public AxisymmetricMode? Fastest()
    {
        if (!IsUnstable)
        {
            return null;
        }

        // Oscillating modes lead only near their own threshold, where a stable composition stops the steady ones.
        // At Sc = 1 the relation is a quadratic in p, whose complex roots decay.
        var isAxial = Schmidt == 1 && Damping + CompositionN2 > -North * (North + Shear);
        var steady = isAxial ? FastestAlongAxis() : FastestSteady();
        var mayOscillate = Schmidt != 1 && OscillationThreshold < Drive
            && Math.Pow((2 * Math.Sqrt(Damping)) + Math.Sqrt(CompositionN2), 2) > Drive;
        return mayOscillate && FastestOscillating() is var other && !(steady?.GrowthRate >= other.GrowthRate)
            ? other
            : steady;
    }

    /// <summary>-a (a + c S) / c^2: what rotation and shear give to a mode of this tilt, as a squared rate.</summary>
    public double RotationalDrive(double tilt) => -(North + (Up * tilt)) * (North + (Up * tilt) + Shear);

    /// <summary>The largest real part of the three rates of a mode with ky above 0.</summary>
    public double GrowthRate(double ky, double kz)
    {
        double k2 = (ky * ky) + (kz * kz), c2 = ky * ky / k2;
        double drag = RiPe * c2 / k2, epicyclic = -c2 * RotationalDrive(kz / ky);
        double viscous = Viscosity * k2, diffusive = viscous / Schmidt, buoyant = CompositionN2 * c2;

        // (s^2 + linear s + constant) (s + diffusive) + buoyant (s + viscous) = 0.
        double linear = (2 * viscous) + drag, constant = (viscous * (viscous + drag)) + epicyclic;
        return Cubic.LargestRealPart(
            linear + diffusive,
            constant + (linear * diffusive) + buoyant,
            (constant * diffusive) + (buoyant * viscous));
    }

    /// <summary>
    /// For a real rate the best tilt is known, and leaves p^2 + (p^2 F (F + S) - f^2 S^2 / 4) / (p^2 + f^2) = -g, with
    /// g = RiPe nu / u + N_mu^2 / (1 - u + u / Sc) and s = p (1 - u). So one search over u finds the mode, however
    /// narrow its wedge of directions.
    /// </summary>
    private AxisymmetricMode? FastestSteady()
    {
        var (layer, lag) = (this, 1 - (1 / Schmidt));

        // The modes grow where g is below the drive: between the roots of a quadratic in u.
        var middle = Drive + (Damping * lag) - CompositionN2;
        var sum = middle + Math.Sqrt((middle * middle) - (4 * Drive * lag * Damping));
        double least = 2 * Damping / sum, most = Drive * lag > 0 ? sum / (2 * Drive * lag) : 1;
        if (!(sum > 0 && least < 1))
        {
            return null;
        }

        static double Logit(double u) =>
            u >= 1 ? WidestLogit : Math.Clamp(Math.Log(u / (1 - u)), -WidestLogit, WidestLogit);
        return SteadyMode(Steady(HighestPeak(logit => layer.Steady(logit).Rate, Logit(least), Logit(most))));
    }

    /// <summary>A mode along the axis and one across it can each make a peak, so every one is climbed.</summary>
    private static double HighestPeak(Func<double, double> rate, double least, double most)
    {
        var count = Math.Max(12, (int)(2 * (most - least)));
        var spacing = (most - least) / count;
        double best = least, highest = double.NegativeInfinity, before = highest, here = rate(least + (spacing / 2));
        for (var i = 0; i < count; i++)
        {
            double at = least + ((i + 0.5) * spacing), next =
                i + 1 < count ? rate(at + spacing) : double.NegativeInfinity;
            if (here > before && here >= next)
            {
                var peak = Peak.Of(rate, Math.Max(least, at - spacing), Math.Min(most, at + spacing));
                (best, highest) = rate(peak) is var found && found > highest ? (peak, found) : (best, highest);
            }

            (before, here) = (here, next);
        }

        return best;
    }

    /// <summary>
    /// The fast path of <see cref="FastestSteady"/> where Sc drops out, and only modes along the axis grow. With
    /// h = RiPe nu / u, the rate peaks where h^2 + RiPe nu (h - 2 H) = 0, H being h - p^2 dh/dp^2. Each round
    /// solves that with H linear in h, which is exact for both slow and fast rotation.
    /// </summary>
    private AxisymmetricMode? FastestAlongAxis()
    {
        double d = Damping, top = Drive - CompositionN2, lever = Up * (North + (Shear / 2));
        var h = (Math.Sqrt((d * d) + (8 * d * top)) - d) / 2;
        for (var round = 0; round < 20; round++)
        {
            double squared = PSquared(h + CompositionN2), perInertia = 1 / (squared + (Up * Up));
            var stiffness = lever * perInertia * (lever * perInertia);
            double whole = h + (squared * (1 + stiffness)), slope =
                2 * squared * perInertia * stiffness / (1 + stiffness);
            double half = d * (slope - 0.5), last = h;
            h = half + Math.Sqrt((half * half) + (2 * d * (whole - (slope * h))));
            if (!(h > d && h < top))
            {
                break;
            }

            if (Math.Abs(h - last) < 1e-4 * Math.Min(h - d, top - h))
            {
                var p = Math.Sqrt(PSquared(h + CompositionN2));
                return SteadyMode((p * (h - d) / h, p * d / h));
            }
        }

        return FastestSteady();
    }

    private AxisymmetricMode SteadyMode((double Rate, double Viscous) of) => new(
        of.Rate, Math.Sqrt(of.Viscous / Viscosity), TiltAt((of.Rate + of.Viscous) * (of.Rate + of.Viscous)));

    private (double Rate, double Viscous) Steady(double logit)
    {
        var odds = Math.Exp(logit);
        double rest = 1 / (1 + odds), u = odds * rest, g = (Damping / u) + (CompositionN2 / (rest + (u / Schmidt)));
        var p = Math.Sqrt(PSquared(g));
        return (p * rest, p * u);
    }

    private double PSquared(double g)
    {
        double linear = (Up * Up) + (North * (North + Shear)) + g, excess = Up * Up * Math.Max(Drive - g, 0);
        var root = Math.Sqrt((linear * linear) + (4 * excess));
        return linear > 0 ? 2 * excess / (linear + root) : (root - linear) / 2;
    }

    /// <summary>Searches around the wavenumber and the tilt at which the drive's excess balances inertia.</summary>
    private AxisymmetricMode FastestOscillating()
    {
        var layer = this;
        AxisymmetricMode At(double logK, double inertia)
        {
            var mode = new AxisymmetricMode(0, Math.Exp(logK), layer.TiltAt(inertia));
            return mode with { GrowthRate = layer.GrowthRate(mode.Ky, mode.Kz) };
        }

        var cosine2 = 1 / (1 + Math.Pow(TiltAt(0), 2));
        double centre = Math.Log(cosine2 * RiPe / Viscosity) / 4, reach = Up == 0 ? 0 : Up * Up / 2;
        double BestLogK(double inertia) => Peak.Of(logK => At(logK, inertia).GrowthRate, centre - 6, centre + 1, 1e-4);
        var (best, bound) = (0.0, Math.Min(reach, cosine2 * Drive));
        for (var round = 0; round < 2 && bound > 0; round++)
        {
            var logK = BestLogK(best);
            best = bound * Peak.Of(share => At(logK, share * bound).GrowthRate, -1, 1, 1e-3);
        }

        var near = At(BestLogK(best), best);
        return Up != 0 && FastestInWedge() is var other && other.GrowthRate > near.GrowthRate ? other : near;
    }

    /// <summary>Searches every wavenumber at every tilt that rotation drives, in case the peak lies far off.</summary>
    private AxisymmetricMode FastestInWedge()
    {
        var layer = this;
        AxisymmetricMode AtPart(double part)
        {
            var tilt = -(layer.North + (part * layer.Shear)) / layer.Up;
            AxisymmetricMode At(double logK) => new AxisymmetricMode(0, Math.Exp(logK), tilt) is var mode
                ? mode with { GrowthRate = layer.GrowthRate(mode.Ky, mode.Kz) }
                : default;
            var centre = Math.Log(layer.RiPe / layer.Viscosity / (1 + (tilt * tilt))) / 4;
            return At(Peak.Of(logK => At(logK).GrowthRate, centre - 3, centre + 3, 1e-4));
        }

        return AtPart(Peak.Of(part => AtPart(part).GrowthRate, 0, 1, 1e-4));
    }

    private double TiltAt(double pSquared) => Up == 0 ? 0 : -Up * (North + (Shear / 2)) / (pSquared + (Up * Up));
}
