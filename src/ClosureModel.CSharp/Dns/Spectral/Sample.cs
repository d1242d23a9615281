using System.Collections.Immutable;

namespace ClosureModel.Internal.Dns;

/// <summary>
/// What a sample holds. The first eight are profiles in z, with the names and order of <see cref="Field"/>. A part that
/// a run does not have is empty. Checkpoints store the parts in this order.
/// </summary>
internal enum Statistic
{
    U,
    Shear,
    Rxx,
    Ryy,
    Rzz,
    Rxz,
    Fx,
    Fz,

    /// <summary>
    /// The variance of the spanwise velocity by |kz|: the cosine transform of its autocorrelation in z.
    /// </summary>
    SpanwiseSpectrum,

    /// <summary>The energy of the fluctuations in each shell of |k|; between walls, of horizontal |k|.</summary>
    Spectrum,

    /// <summary>The power put in, that taken by viscosity, and that taken by buoyancy.</summary>
    Power,

    /// <summary>Between walls, the covariance of the spanwise velocity in the middle with that in each cell.</summary>
    SpanwiseCorrelation,

    /// <summary>The gradient of the mean tracer at each z.</summary>
    TracerGradient,

    /// <summary>The vertical turbulent flux of the tracer at each z.</summary>
    TracerFlux,

    /// <summary>The power that the subgrid model takes.</summary>
    SubgridPower,

    /// <summary>At finite Pe, the profile of <see cref="Field.Temperature"/>.</summary>
    Temperature,

    /// <summary>At finite Pe, the profile of <see cref="Field.TemperatureVariance"/>.</summary>
    TemperatureVariance,

    /// <summary>The profile of <see cref="Field.V"/>. From here on, only files of version 3 have them.</summary>
    V,
    Rxy,
    Ryz,

    /// <summary>The composition's three fields, for a background gradient of 1 in place of N_mu^2.</summary>
    Composition,
    CompositionFlux,
    CompositionVariance,

    /// <summary>The gradient of the mean composition at each z, in the same units.</summary>
    CompositionGradient,

    /// <summary>In a shearing box, <see cref="FlowField.Lost"/>.</summary>
    Lost,

    /// <summary>
    /// From here on, only files of version 4 have them. In a shearing box off the equator: 1 for a sample that has
    /// measured the jets, then their u^2 times 1, |k| and k^2.
    /// </summary>
    Jets,

    /// <summary>Each from here on is the <see cref="StressTerm"/> of its name, by stress of <see cref="Sample.Stresses"/> and by z.</summary>
    Production,
    Buoyancy,
    CompositionBuoyancy,
    Coriolis,

    /// <summary>Between walls. A periodic box has the next three in its place.</summary>
    PressureStrain,
    SlowPressureStrain,
    RapidPressureStrain,
    BuoyantPressureStrain,
    Dissipation,
    Subgrid,
    EddyTransport,
    PressureTransport,
    ViscousTransport,

    /// <summary>Zero until a <see cref="Reduction"/> takes it from the samples on either side.</summary>
    Growth,
}

/// <summary>The statistics of the flow at one time, or their mean over several.</summary>
internal sealed class Sample(double time, Box box, double[][] parts)
{
    public static readonly Statistic[] Statistics = Enum.GetValues<Statistic>();
    public static readonly Statistic[] StressTerms = Statistics[(int)Statistic.Production..];
    public static readonly Statistic[] Stresses =
        [.. StressBudget.Stresses.Select(field => Enum.Parse<Statistic>($"{field}"))];

    public double Time { get; } = time;

    public Box Box { get; } = box;

    /// <summary>At a snapshot, the slices that the settings ask for.</summary>
    public Slice[] Slices { get; private init; } = [];

    public double Input => this[Statistic.Power][0];

    public double Viscous => this[Statistic.Power][1];

    public double Buoyant => this[Statistic.Power][2];

    public double Subgrid => this[Statistic.SubgridPower].Sum();

    /// <summary>The domain mean of the trace of the stress.</summary>
    public double Trace => Average(Statistic.Rxx) + Average(Statistic.Ryy) + Average(Statistic.Rzz);

    public Energies Energies => new(
        Time,
        Box.Heights.MeanOverNodes(j => this[Statistic.U][j] * this[Statistic.U][j]) + Average(Statistic.Rxx),
        Average(Statistic.Ryy),
        Average(Statistic.Rzz));

    /// <summary>The kinetic energy, less that of a shearing box's background.</summary>
    public double KineticEnergy => (Trace + Box.Heights.MeanOverNodes(
        j => Math.Pow(this[Statistic.U][j], 2) + Math.Pow(this[Statistic.V][j], 2))) / 2;

    public double[] this[Statistic part] => parts[(int)part];

    public static int Length(Statistic part, Box box, AddedPhysics physics) => part switch
    {
        Statistic.SpanwiseSpectrum => box.HasWalls ? 0 : box.Z.Cutoff + 1,
        Statistic.SpanwiseCorrelation => box.HasWalls ? (box.Z.Points / 2) + 1 : 0,
        Statistic.Spectrum => box.Shells,
        Statistic.Power => 3,
        Statistic.SubgridPower => physics.SubgridModel ? 1 : 0,
        Statistic.TracerGradient or Statistic.TracerFlux when !physics.Tracer => 0,
        Statistic.Temperature or Statistic.TemperatureVariance when !physics.HasTemperature => 0,
        >= Statistic.Composition and <= Statistic.CompositionGradient when !physics.HasComposition => 0,
        Statistic.Lost => physics.Shear is null ? 0 : 1,
        Statistic.Jets => physics is { Shear: not null, Rotation.Coriolis.Up: not 0 } ? 4 : 0,
        >= Statistic.Production => physics.StressBudgets && Acts(part, box, physics) ? 6 * box.Heights.Count : 0,
        _ => box.Heights.Count,
    };

    /// <summary>The statistics that a result or a checkpoint of this version holds.</summary>
    public static Statistic[] SavedIn(int version) =>
        version < 3 ? Statistics[..(int)Statistic.V] : version < 4 ? Statistics[..(int)Statistic.Jets] : Statistics;

    public static Sample Of(double time, Box box, Func<Statistic, double[]> part) =>
        new(time, box, [.. Statistics.Select(part)]);

    public static Sample Empty(double time, Box box, AddedPhysics physics) =>
        Of(time, box, part => new double[Length(part, box, physics)]);

    public static Sample Mean(IReadOnlyList<Sample> samples) =>
        Of(samples.Average(sample => sample.Time), samples[0].Box, part =>
        {
            var sums = new double[samples[0][part].Length];
            foreach (var sample in samples)
            {
                AddTo(sums, sample[part]);
            }

            return Array.ConvertAll(sums, sum => sum / samples.Count);
        });

    public static void AddTo(Span<double> sums, ReadOnlySpan<double> values, double factor = 1)
    {
        for (var i = 0; i < sums.Length; i++)
        {
            sums[i] += factor * values[i];
        }
    }

    /// <summary>Where a correlation first turns negative, searched between rising lags from 0; or null.</summary>
    public static double? FirstZero(Func<double, double> correlation, double[] lags)
    {
        var (variance, unit) = (correlation(0), lags[1]);
        var past = variance > 0 ? Array.FindIndex(lags, lag => correlation(lag) < 0) : -1;
        return past < 0 ? null : unit * MathNet.Numerics.RootFinding.Bisection.FindRoot(
            lag => correlation(lag * unit) / variance, lags[past - 1] / unit, lags[past] / unit, 1e-9);
    }

    public Sample With(Slice[] slices) => new(Time, Box, parts) { Slices = slices };

    /// <summary>A copy without the stresses' budgets, which are most of its size and mean little at one time.</summary>
    public Sample WithoutBudgets() =>
        new(Time, Box, [.. Statistics.Select(part => part < Statistic.Production ? this[part] : [])]) { Slices = Slices };

    /// <summary>The mean of a profile over the height.</summary>
    public double Average(Statistic part) => Box.Heights.MeanOverNodes(j => this[part][j]);

    /// <summary>k_max eta, with the Kolmogorov scale eta of the domain's mean dissipation.</summary>
    public double Resolution(double reynolds) =>
        Box.MaxWavenumber * Math.Pow(Math.Max(Viscous + Subgrid, 1e-30) * Math.Pow(reynolds, 3), -0.25);

    /// <summary>The square root of the mean stress on the two walls.</summary>
    public double FrictionVelocity(double reynolds) =>
        Math.Sqrt((Math.Abs(this[Statistic.Shear][0]) + Math.Abs(this[Statistic.Shear][^1])) / (2 * reynolds));

    /// <summary>A statistic at the heights of a profile, which in a shearing box include the top.</summary>
    public double[] AtHeights(Statistic statistic) =>
        this[Statistic.Lost].Length == 0 ? this[statistic] : [.. this[statistic], this[statistic][0]];

    /// <summary>The profile, with l_e at every height as its L.</summary>
    public Profile ToProfile(Case flowCase, Cost cost, ImmutableArray<Warning> warnings)
    {
        var fields = Statistics.Where(part => this[part].Length > 0 && Enum.IsDefined(typeof(Field), $"{part}"))
            .ToDictionary(part => Enum.Parse<Field>($"{part}"), AtHeights);
        var grid = Box.Heights;
        if (flowCase.Flow.UniformShear is { } steady)
        {
            var shear = flowCase.IsModulated ? Average(Statistic.Shear) : steady;
            grid = Numerics.Grid.Bounded(grid.Height, grid.Count + 1);
            fields[Field.U] = [.. fields[Field.U].Zip(grid.Nodes, (u, z) => u + (shear * z))];
        }

        if (flowCase.Composition is { N2: var n2 })
        {
            foreach (var field in (Field[])[Field.Composition, Field.CompositionFlux, Field.CompositionVariance])
            {
                var scale = field == Field.CompositionVariance ? n2 * n2 : n2;
                fields[field] = Array.ConvertAll(fields[field], value => scale * value);
            }
        }

        fields[Field.L] = [.. Enumerable.Repeat(Box.EddyScale(this), grid.Count)];
        return new(flowCase, Time, grid, fields) { Cost = cost, Warnings = warnings };
    }

    private static bool Acts(Statistic term, Box box, AddedPhysics physics) => term switch
    {
        Statistic.CompositionBuoyancy => physics.HasComposition,
        Statistic.Coriolis => physics.Rotation is not null,
        Statistic.PressureStrain => box.HasWalls,
        >= Statistic.SlowPressureStrain and <= Statistic.BuoyantPressureStrain => !box.HasWalls,
        Statistic.Subgrid => physics.SubgridModel,
        _ => true,
    };
}
