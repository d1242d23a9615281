using MathNet.Numerics.Interpolation;

namespace ClosureModel.Stars;

/// <summary>
/// The structure between two profiles, on the zones of the later one. Deep zones keep their mass. Those near the
/// surface keep their depth below it, so a wind flows through them. A time is a part of the way, from 0 to 1.
/// </summary>
internal sealed class Passage
{
    /// <summary>The most by which the logarithm of any radius changes in one step.</summary>
    private const double ChangePerStep = 0.002;

    private readonly Star before, after;
    private readonly Shell[] start;
    private readonly double[] startMass, startSpread, endSpread, switches;

    public Passage(Star before, Star after)
    {
        (this.before, this.after) = (before, after);
        End = Array.ConvertAll(after.Shells, shell => double.IsNaN(shell.Omega) ? shell with { Omega = 0 } : shell);
        (ZoneWeights old, ZoneWeights next, int count) = (before.Weights, after.Weights, End.Length);
        double total = next.Mass.Sum(), loss = Math.Max(old.Mass.Sum() - total, 0);

        // How much deeper a zone lay at the start.
        double Ramp(double depth) => -double.ExpM1(-Math.Pow(depth / (4 * loss), 2));
        double Shift(double depth) => loss > 0 ? loss * Ramp(depth) / Ramp(total) : 0;
        (double[] tops, double[] depths) = Depths(next);
        Wind = Array.ConvertAll(tops, top => Math.Max(loss - Shift(top), 0));
        startMass = [.. next.Mass.Select((mass, i) => mass + Wind[i] - (i == 0 ? 0 : Wind[i - 1]))];
        start = Sampled([.. depths.Select(depth => depth + Shift(depth))]);

        // The centre has no radius to scale by, and takes its neighbour's.
        double Swelling(int i) => End[i].Radius > 0 && start[i].Radius > 0 ? start[i].Radius / End[i].Radius
            : i + 1 < count ? Swelling(i + 1)
            : 1;
        endSpread = [.. next.Inertia.Zip(next.Mass, (inertia, mass) => mass > 0 ? inertia / mass : 0)];
        startSpread = [.. endSpread.Select((each, i) =>
            each * Math.Pow(Swelling(i), 2) * start[i].Flattening / End[i].Flattening)];
        Change = Enumerable.Range(0, count).Max(i => Math.Abs(Math.Log(Swelling(i))));
        Steps = (int)Math.Clamp(Math.Ceiling(Change / ChangePerStep), 8, 400);
        switches = Switches();

        double Total(Star star, Func<Matter, double> value) =>
            star.Shells.Zip(star.Weights.Mass, (shell, mass) => mass * ZoneConditions.Known(value(shell.Matter!)))
                .Sum();
        double burnt = Total(before, gas => gas.Hydrogen) - Total(after, gas => gas.Hydrogen)
            - (loss * ZoneConditions.Known((start[^1].Matter!.Hydrogen + End[^1].Matter!.Hydrogen) / 2));
        double energy =
            Seconds * double.Lerp(Total(before, Burning.Power), Total(after, Burning.Power), 0.5 + (0.5 / Steps));
        HydrogenPerEnergy = burnt > 0 && energy > 0 ? burnt / energy : 0;
    }

    public Shell[] End { get; }

    public double Seconds => (after.AgeInYears!.Value - before.AgeInYears!.Value) * Microphysics.Year;

    /// <summary>The mass that leaves each cell outwards in the whole passage.</summary>
    public double[] Wind { get; }

    /// <summary>The largest change of the logarithm of a radius.</summary>
    public double Change { get; }

    public int Steps { get; }

    /// <summary>The hydrogen that the run burnt, over the sum of <see cref="Burning.Power"/> in the steps.</summary>
    public double HydrogenPerEnergy { get; }

    public double AgeAt(double part) => double.Lerp(before.AgeInYears!.Value, after.AgeInYears!.Value, part);

    /// <summary>The inertia is a square of the radius, which is linear in time.</summary>
    public (double[] Mass, double[] Inertia) WeightsAt(double part)
    {
        double[] mass = [.. startMass.Zip(after.Weights.Mass, (a, b) => double.Lerp(a, b, part))];
        double Spread(int i) => Math.Pow(double.Lerp(Math.Sqrt(startSpread[i]), Math.Sqrt(endSpread[i]), part), 2);
        return (mass, [.. mass.Select((each, i) => each * Spread(i))]);
    }

    /// <summary>
    /// A zone that changes its kind has the state of one end or the other. Any other is interpolated.
    /// </summary>
    public Shell[] At(double part) => [.. End.Select((end, i) =>
        start[i].Standing != end.Standing
            ? (part > switches[i] ? end : start[i]) with { Radius = double.Lerp(start[i].Radius, end.Radius, part) }
        : part > 0.5 ? end.Towards(start[i], 1 - part)
        : start[i].Towards(end, part))];

    /// <summary>Moves a history's fields from the earlier profile's zones to these, and keeps their sums.</summary>
    public void Enter(double[][] fields)
    {
        // Averaging Omega over cells would leave steps in it, which a law takes for shear.
        double[] old = fields[0], inertia = WeightsAt(0).Inertia;
        Func<double, double> rotation = Smooth([.. before.Radius], old);
        double[] omega = Array.ConvertAll(start, shell => rotation(shell.Radius));
        double momentum =
            before.Weights.Inertia.Select((each, i) => double.IsNaN(before.Shells[i].Omega) ? 0 : each * old[i]).Sum();
        double size = inertia.Zip(omega, (each, rate) => each * Math.Abs(rate)).Sum();
        double missing = size > 0 ? (momentum - inertia.Zip(omega, (each, rate) => each * rate).Sum()) / size : 0;
        fields[0] = Array.ConvertAll(omega, rate => rate + (missing * Math.Abs(rate)));
        for (int field = 1; field < fields.Length; field++)
        {
            fields[field] = Remapped(fields[field], before.Weights.Mass, startMass);
        }
    }

    /// <summary>The mass above the top of each cell, and above its zone's radius.</summary>
    private static (double[] Tops, double[] Zones) Depths(ZoneWeights weights)
    {
        double[] tops = new double[weights.Mass.Length];
        for (int i = tops.Length - 2; i >= 0; i--)
        {
            tops[i] = tops[i + 1] + weights.Mass[i + 1];
        }

        return (tops, [.. tops.Select((top, i) => top + (weights.Mass[i] - weights.Inner[i]))]);
    }

    /// <summary>A monotone cubic through points in order, which holds its end values beyond them.</summary>
    private static Func<double, double> Smooth(double[] x, double[] y)
    {
        int[] kept = [.. Enumerable.Range(0, x.Length).Where(i => i == 0 || x[i] > x[i - 1])];

        // Math.NET takes a slope below 1e-15 for zero, so both axes are scaled to about 1.
        double run = x[^1] > x[0] ? x[^1] - x[0] : 1, size = y.Max(Math.Abs) is > 0 and var most ? most : 1;
        (double[] places, double[] values) =
            (Array.ConvertAll(kept, i => x[i] / run), Array.ConvertAll(kept, i => y[i] / size));
        IInterpolation curve = kept.Length > 2
            ? CubicSpline.InterpolatePchipSorted(places, values)
            : LinearSpline.InterpolateSorted([places[0], places[0] + 1], [values[0], values[^1]]);
        return at => size * curve.Interpolate(Math.Clamp(at / run, places[0], places[^1]));
    }

    /// <summary>
    /// Pours cells, each with a limited slope, into others of the same total mass, from the surface down.
    /// </summary>
    private static double[] Remapped(double[] values, double[] from, double[] into)
    {
        double Slope(int i)
        {
            double Step(int inner) => (values[inner + 1] - values[inner]) / (from[inner + 1] + from[inner]);
            return i == 0 || i == values.Length - 1 || !(Step(i - 1) * Step(i) > 0) ? 0
                : 2 * double.MinMagnitude(Step(i - 1), Step(i));
        }

        double[] found = new double[into.Length];
        double scale = from.Sum() / into.Sum(), used = 0;
        for (int j = into.Length - 1, i = from.Length - 1; j >= 0; j--)
        {
            double content = 0, room = j == 0 ? double.PositiveInfinity : scale * into[j];
            while (room > 0 && i >= 0)
            {
                bool isEmptied = from[i] - used <= room;
                double taken = isEmptied ? from[i] - used : room;
                content += taken * (values[i] + (Slope(i) * (((from[i] - taken) / 2) - used)));
                (room, used, i) = isEmptied ? (room - taken, 0.0, i - 1) : (0.0, used + taken, i);
            }

            found[j] = into[j] > 0 ? content / into[j] : values[Math.Max(i, 0)];
        }

        return found;
    }

    /// <summary>The earlier profile at these depths in mass. Between zones of two kinds it is the nearer one.</summary>
    private Shell[] Sampled(double[] depths)
    {
        (Shell[] shells, ZoneWeights weights) = (before.Shells, before.Weights);
        double total = weights.Mass.Sum(), skin = Math.Max(weights.Mass[^1], 1e-15 * total);

        // The radius is linear in this both at the centre and in an atmosphere.
        double Place(double depth) =>
            (10 * Math.Cbrt(Math.Max(1 - (depth / total), 0))) - Math.Log((depth + skin) / total);
        double[] places = Array.ConvertAll(Depths(weights).Zones, Place);
        Func<double, double> radius = weights.Inner[0] > 0
            ? Smooth([Place(total), .. places], [0, .. before.Radius])
            : Smooth(places, [.. before.Radius]);
        return Array.ConvertAll(depths, depth =>
        {
            double place = Place(depth);
            int found = Array.BinarySearch(places, place), upper =
                Math.Clamp(found < 0 ? ~found : found, 1, places.Length - 1);
            double span = places[upper] - places[upper - 1], part =
                span > 0 ? Math.Clamp((place - places[upper - 1]) / span, 0, 1) : 0;
            (Shell near, Shell far) =
                part < 0.5 ? (shells[upper - 1], shells[upper]) : (shells[upper], shells[upper - 1]);
            return (near.Standing == far.Standing ? near.Towards(far, Math.Min(part, 1 - part)) : near) with
            {
                Radius = radius(place),
                Omega = 0,
                Flattening = double.Lerp(shells[upper - 1].Flattening, shells[upper].Flattening, part),
            };
        });
    }

    /// <summary>
    /// When each zone changes its kind. The edge of a convective zone that lasts moves evenly through the mass.
    /// </summary>
    private double[] Switches()
    {
        (bool Was, bool Is)[] convects =
            [.. start.Zip(End, (a, b) => (a.Standing == Regime.Convective, b.Standing == Regime.Convective))];
        double[] times = [.. End.Select(_ => 0.5)];
        foreach ((int first, int last) in ZoneSpans.Of(convects, each => each))
        {
            bool Lasts(int i) => i >= 0 && i < convects.Length && convects[i] == (true, true);
            double whole = startMass[first..(last + 1)].Sum(), passed = 0;
            for (int i = first; i <= last && whole > 0 && Lasts(first - 1) != Lasts(last + 1); passed += startMass[i++])
            {
                double outwards = (passed + (startMass[i] / 2)) / whole;
                times[i] = Lasts(first - 1) == convects[i].Is ? outwards : 1 - outwards;
            }
        }

        return times;
    }
}
