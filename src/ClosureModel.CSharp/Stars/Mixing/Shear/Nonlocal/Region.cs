namespace ClosureModel.Stars;

/// <summary>How finely and how long a region is solved. Only tests need other than the defaults.</summary>
internal sealed record Effort(double Resolution = 1, int MostSteps = 600);

/// <summary>The steady closure in one run of radiative zones, through whose ends no turbulence passes.</summary>
internal sealed class Region
{
    /// <summary>Turbulence that mixes less than this part of the viscosity counts as none.</summary>
    private const double Negligible = 1e-3;

    /// <summary>Away from its source, R decays by about this many e-folds in an eddy scale.</summary>
    private const double TailRate = 1.5;

    private readonly Constants constants;
    private readonly ZoneMixing[] zones;
    private readonly RegionPoint[] points;
    private readonly double length, time;

    /// <summary>Takes the local results of two zones or more, of which one at least is turbulent.</summary>
    public Region(Constants constants, ZoneMixing[] zones)
    {
        ZoneMixing liveliest = zones.MaxBy(zone => zone.Speed)!;
        (this.constants, this.zones, length, time) = (constants, zones, liveliest.L, 1 / Math.Abs(liveliest.Shear));
        points = Array.ConvertAll(zones, zone => RegionPoint.Of(constants, zone, length, time));

        // Codes repeat a radius at a jump. A gap far below the eddy scale parts the two, and changes nothing else.
        for (int i = 1; i < points.Length; i++)
        {
            double gap = Math.Max(1e-5 * Math.Min(points[i - 1].Length, points[i].Length), 1e-9 * points[i].Radius);
            points[i] = points[i] with { Radius = Math.Max(points[i].Radius, points[i - 1].Radius + gap) };
        }
    }

    /// <summary>The zones' mixing. Those near turbulence that does not settle keep their local values, under a flag.</summary>
    /// <param name="startsTurbulent">Whether each zone starts in its local state, or else laminar.</param>
    /// <param name="effort">The grid and the steps.</param>
    /// <param name="job">Stops the work.</param>
    public ZoneMixing[] Solve(bool[] startsTurbulent, Effort effort, Job? job)
    {
        double[] traces =
            [.. zones.Select((zone, i) => startsTurbulent[i] ? Math.Pow(zone.Speed * time / length, 2) : 0)];
        List<(int Zone, double Part)> places = RegionGrid.Places(points, traces, effort.Resolution);
        RegionPoint[] grid =
        [
            .. places.Select(at =>
                at.Part == 0 ? points[at.Zone] : points[at.Zone].Towards(points[at.Zone + 1], at.Part, constants)),
        ];
        RegionPoint.BridgeCusps(grid, constants);
        var relaxation = new Relaxation(constants, grid, Guess(places, grid, traces));
        bool[] isInDoubt = relaxation.Settle(effort.MostSteps, job);
        RegionGrid.Widen(isInDoubt, grid);
        return
        [
            .. from at in places.Index()
               where at.Item.Part == 0
               let zone = zones[at.Item.Zone]
               select isInDoubt[at.Index]
                   ? new(zone, zone.Mixing) { Regime = Regime.Unsolved }
                   : Result(zone, relaxation.EddiesAt(at.Index)),
        ];
    }

    /// <summary>The local states, joined by straight lines in the speed, with tails into the laminar parts.</summary>
    private (double Trace, Ratios Ratios)[] Guess(
        List<(int Zone, double Part)> places, RegionPoint[] grid, double[] traces)
    {
        (double, Ratios) Between((int Zone, double Part) at)
        {
            int lower = at.Zone, upper = at.Part > 0 ? lower + 1 : lower;
            double speed = double.Lerp(Math.Sqrt(traces[lower]), Math.Sqrt(traces[upper]), at.Part);
            return (speed * speed, zones[traces[lower] >= traces[upper] ? lower : upper].Mixing!.Ratios);
        }

        (double Trace, Ratios Ratios)[] guess = [.. places.Select(Between)];
        foreach (int way in (int[])[1, -1])
        {
            for (int i = way > 0 ? 1 : grid.Length - 2; i >= 0 && i < grid.Length; i += way)
            {
                double distance = Math.Abs(grid[i].Radius - grid[i - way].Radius) / grid[i].Length;
                double tail = guess[i - way].Trace * Math.Exp(-TailRate * distance);
                guess[i] = tail > Math.Max(guess[i].Trace, 1e-6 * grid[i].FaintTrace)
                    ? (tail, guess[i - way].Ratios)
                    : guess[i];
            }
        }

        return guess;
    }

    private ZoneMixing Result(ZoneMixing zone, Eddies eddies)
    {
        Mixing local = zone.Mixing!;
        Tensor r = eddies.Moments;
        var m = new Covariance(r.Xx.Value, r.Yy.Value, r.Zz.Value, r.Xz.Value);
        var layer = new UniformLayer(eddies.Shear.Value, eddies.RiPe.Value, eddies.Viscosity.Value, eddies.L.Value);
        double unit = length * length / time, drag = -eddies.Buoyancy[Tensor.Z].Value / m.Zz;
        double tracer = unit * LocalModel.TracerDiffusivity(constants, layer, m, drag);
        if (!(tracer > Negligible * zone.Viscosity))
        {
            return new(zone, local.Laminar);
        }

        double ratio = zone.Shear == 0 ? 0 : -unit * m.Xz / eddies.Shear.Value;
        return new(zone, local with
        {
            Speed = eddies.Speed.Value * length / time,
            RatioViscosity = ratio,
            SlopeViscosity = ratio * local.SlopeOverRatio,
            TracerDiffusivity = tracer,
        });
    }
}
