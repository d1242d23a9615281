using ClosureModel.Numerics;
using static System.FormattableString;

namespace ClosureModel;

/// <summary>
/// What is to be solved: a flow, its parameters, its start and its grid. Every quantity is dimensionless.
/// The same case goes to the closure, to the simulation, to a fit or to a sweep.
/// </summary>
public sealed class Case
{
    private const double MostRiPe = 1e15;

    private Case(Flow flow, EddyScale eddyScale)
    {
        Flow = flow;
        EddyScale = eddyScale;
    }

    /// <summary>The flow forced by sin z on a height of 2 pi, with Re = 100, RiPe = 1 and the evolving L.</summary>
    public static Case Kolmogorov { get; } = Of(Flow.Kolmogorov);

    /// <summary>
    /// Pressure-driven flow between walls at z = 0 and 2, in units of the friction velocity, so that Re is Re_tau.
    /// It starts with Re = 1000, RiPe = 0, C_turb = 0 and the distance to the nearer wall as l_max.
    /// </summary>
    public static Case Channel { get; } = Of(Flow.Channel).WithReynolds(1000);

    /// <summary>
    /// Flow between walls at z = 0 and 1 that move at -1/2 and 1/2.
    /// It starts with Re = 9e4, RiPe = 0, C_turb = 0 and the distance to the nearer wall as l_max.
    /// </summary>
    public static Case Couette { get; } = Of(Flow.Couette).WithReynolds(9e4);

    /// <summary>The flow's name, for titles and legends.</summary>
    public string Name => Flow.ToString();

    /// <summary>The height of the domain, which starts at z = 0.</summary>
    public double Height => Flow.Height;

    /// <summary>What lies at the ends of the domain.</summary>
    public Boundary Boundary => Flow.Boundary;

    /// <summary>The Reynolds number.</summary>
    public double Reynolds { get; private set; } = 100;

    /// <summary>The product of the Richardson and Peclet numbers: the strength of the stratification.</summary>
    public double RiPe { get; private set; } = 1;

    /// <summary>The model for the eddy scale.</summary>
    public EddyScale EddyScale { get; private set; }

    /// <summary>The closure's constants.</summary>
    public Constants Constants { get; private set; } = Constants.Paper;

    /// <summary>The settings of the parent closure, or null for the low-Peclet closure.</summary>
    public FinitePeclet? FinitePeclet { get; private set; }

    /// <summary>The rotation of the frame, or null if there is none.</summary>
    public Rotation? Rotation { get; private set; }

    /// <summary>The gradient of composition, or null if there is none.</summary>
    public Composition? Composition { get; private set; }

    /// <summary>du/dz of a case from <see cref="OfUniformShear"/>, or null for any other.</summary>
    public double? UniformShear => Flow.UniformShear;

    /// <summary>The trace of the isotropic stress that is laid on the laminar flow at t = 0.</summary>
    public double Perturbation { get; private set; } = 1e-3;

    /// <summary>The profile to start from, or null to start from the perturbed laminar flow.</summary>
    public Profile? Start { get; private set; }

    /// <summary>The number of grid points in z.</summary>
    public int Points { get; private set; } = 256;

    /// <summary>The relative error allowed in each time step.</summary>
    public double Tolerance { get; private set; } = 3e-4;

    /// <summary>The most time steps that one evolution may try.</summary>
    public int MaxSteps { get; private set; } = 200_000;

    /// <summary>Whether its force or prescribed shear varies in time.</summary>
    public bool IsModulated => Modulation is not null;

    internal Flow Flow { get; private set; }

    internal Modulation? Modulation { get; private set; }

    /// <inheritdoc cref="Rotation.Coriolis"/>
    internal (double North, double Up) Coriolis => Rotation?.Coriolis ?? default;

    /// <summary>N^2 at each z, relative to the N^2 in <see cref="RiPe"/>.</summary>
    internal Curve Stratification { get; private set; } = Curve.Of("stratification", 1, 0, MostRiPe);

    /// <summary>
    /// The periodic flow whose laminar state is Re tanh(a sin kz) / tanh a, with k = tanh(a) / a: two shear layers
    /// with quiet zones between them. It starts with Re = 100, RiPe = 1 and the evolving L with l_max = pi.
    /// </summary>
    /// <param name="a">From 1e-6, which is the Kolmogorov flow, to 1000. The quiet zones widen with it.</param>
    public static Case TanhFlow(double a) => Of(Flow.Tanh(a)).WithEddyScale(EddyScale.Prognostic(Math.PI));

    /// <summary>A periodic flow with your own forcing. Its L evolves, with half the height as l_max.</summary>
    /// <param name="height">The period in z, from 1e-6 to 1e9.</param>
    /// <param name="forcing">The force at each z. Its mean must be zero; one under 1 % of its peak is removed.</param>
    public static Case OfForcing(double height, Func<double, double> forcing) =>
        Of(Flow.Custom(height, Drive.Forcing, forcing));

    /// <summary>A periodic flow with your own laminar state. Its L evolves, with half the height as l_max.</summary>
    /// <param name="height">The period in z, from 1e-6 to 1e9.</param>
    /// <param name="laminar">The periodic velocity U that the force -U'' / Re would keep without turbulence.</param>
    public static Case OfLaminar(double height, Func<double, double> laminar) =>
        Of(Flow.Custom(height, Drive.Laminar, laminar));

    /// <summary>A mean flow that is held fixed, with open ends. Its L evolves, with half the height as l_max.</summary>
    /// <param name="height">The extent in z, from 1e-6 to 1e9.</param>
    /// <param name="shear">The shear du/dz at each z.</param>
    public static Case OfShear(double height, Func<double, double> shear) =>
        Of(Flow.Custom(height, Drive.Shear, shear));

    /// <summary>
    /// The same with one shear at every height. The simulation takes it as a shearing box, which has no walls.
    /// </summary>
    /// <param name="height">The extent in z, from 1e-6 to 1e9.</param>
    /// <param name="shear">du/dz, of either sign or zero.</param>
    public static Case OfUniformShear(double height, double shear) => Of(Flow.Uniform(height, shear));

    /// <summary>A copy with this Reynolds number, from 1e-6 to 1e15.</summary>
    public Case WithReynolds(double reynolds) => With(c => c.Reynolds = Require.Between(reynolds, 1e-6, 1e15, "Re"));

    /// <summary>A copy with this RiPe, from 0 to 1e15.</summary>
    public Case WithRiPe(double riPe) => With(c => c.RiPe = Require.Between(riPe, 0, MostRiPe, nameof(RiPe)));

    /// <summary>A copy in which the local RiPe is <see cref="RiPe"/> times this function of z, 0 or above.</summary>
    public Case WithStratification(Func<double, double> shape) =>
        With(c => c.Stratification = Curve.Of(Stratification.Name, shape, 0, MostRiPe));

    /// <summary>
    /// A copy that rotates, with x east, y north and z up. Off the equator a thermal wind holds the laminar flow.
    /// </summary>
    /// <param name="omega">The angular velocity. Zero removes the rotation.</param>
    /// <param name="latitude">In degrees, from -90 to 90.</param>
    public Case WithRotation(double omega, double latitude) =>
        With(c => c.Rotation = new Rotation(omega, latitude) is { Omega: not 0 } rotation ? rotation : null);

    /// <summary>A copy with a gradient of composition.</summary>
    /// <param name="n2">N_mu^2, positive if stable. At zero the composition is a passive tracer.</param>
    /// <param name="schmidt">The viscosity over the composition's diffusivity, from 1e-6 to 1e9.</param>
    public Case WithComposition(double n2, double schmidt) => With(c => c.Composition = new(n2, schmidt));

    /// <summary>
    /// A copy whose force, or prescribed shear, is multiplied by this formula of the time, or by nothing for null. A
    /// forced flow still starts from the laminar flow of the steady force.
    /// </summary>
    public Case WithModulation(Func<Formula, Formula>? factor) => With(factor is null ? null : Modulation.Of(factor));

    /// <summary>A copy with this model for the eddy scale.</summary>
    public Case WithEddyScale(EddyScale eddyScale) =>
        With(c => c.EddyScale = eddyScale ?? throw new ArgumentNullException(nameof(eddyScale)));

    /// <summary>A copy with all of these constants, C_turb included.</summary>
    public Case WithConstants(Constants constants) =>
        With(c => c.Constants = constants ?? throw new ArgumentNullException(nameof(constants)));

    /// <summary>A copy with this C_turb, from 0 to 1e6.</summary>
    public Case WithCTurb(double cTurb) => WithConstants(Constants.WithCTurb(cTurb));

    /// <summary>A copy that uses the parent closure with these settings, or the low-Peclet closure for null.</summary>
    public Case WithFinitePeclet(FinitePeclet? settings) => With(c => c.FinitePeclet = settings);

    /// <summary>A copy that starts from the laminar flow with this perturbation: 0, or from 1e-30 to 1e12.</summary>
    public Case WithPerturbation(double perturbation)
    {
        double size = perturbation is 0 or (>= 1e-30 and <= 1e12)
            ? perturbation
            : throw Require.Refusal(nameof(perturbation), perturbation, "0, or from 1e-30 to 1e12");
        return With(c => (c.Perturbation, c.Start) = (size, null));
    }

    /// <summary>A copy that starts, at t = 0, from a profile of the same height and boundaries, on any grid.</summary>
    public Case WithStart(Profile start)
    {
        ArgumentNullException.ThrowIfNull(start);
        if (start.Case.Boundary != Boundary || Math.Abs(start.Case.Height - Height) > 1e-9 * Height)
        {
            throw new ArgumentException(
                Invariant($"start has height {start.Case.Height:G6} and boundary {start.Case.Boundary}, ")
                + Invariant($"but must match the case's {Height:G6} and {Boundary}."),
                nameof(start));
        }

        // The start's own start is dropped, or a long chain of warm starts would keep every link alive.
        return With(c => c.Start = start.Case.Start is null ? start : start.For(start.Case.WithoutStart()));
    }

    /// <summary>A copy with this many grid points, from 8 to <see cref="Limits.Points"/>.</summary>
    public Case WithPoints(int points) =>
        With(c => c.Points = Require.Between(points, 8, Limits.Points, nameof(points)));

    /// <summary>A copy with this relative error in each time step, from 1e-11 to 1e-3.</summary>
    public Case WithTolerance(double tolerance) =>
        With(c => c.Tolerance = Require.Between(tolerance, 1e-11, 1e-3, nameof(tolerance)));

    /// <summary>A copy that may try this many time steps, from 1 to <see cref="Limits.Steps"/>.</summary>
    public Case WithMaxSteps(int maxSteps) =>
        With(c => c.MaxSteps = Require.Between(maxSteps, 1, Limits.Steps, nameof(maxSteps)));

    /// <inheritdoc/>
    public override string ToString() =>
        $"{Title}\n  {Constants}{(FinitePeclet is null ? "" : $"; {FinitePeclet}")}\n  "
        + Invariant($"{Points} points on a height of {Height:G4}, starting from ")
        + (Start is null ? Invariant($"a perturbation of {Perturbation:G3}") : "an earlier profile");

    /// <summary>The flow and its main parameters, on one line.</summary>
    internal string Title =>
        Invariant($"{Name}, Re = {Reynolds:G6}, RiPe = {RiPe:G6}")
        + $"{(Stratification.Constant is null ? " times a function of z" : "")}{AddedPhysics}"
        + $"{(IsModulated ? ", modulated in time" : "")}, {EddyScale}";

    /// <summary>The floor on L_theor, unless one is given, where the stratification is strongest.</summary>
    internal double LeastDefaultFloor => EddyScale.Theoretical(1).FloorIn(
        1 / Reynolds, RiPe * (Stratification.Constant ?? NewGrid().Nodes.Max(Stratification.At)));

    /// <summary>Any rotation and composition, each after a comma.</summary>
    internal string AddedPhysics =>
        (Rotation is null ? "" : $", {Rotation}") + (Composition is null ? "" : $", {Composition}");

    /// <summary>A case with the defaults that suit this flow's boundaries.</summary>
    internal static Case Of(Flow flow) => flow.Boundary == Boundary.Walls
        ? new(flow, EddyScale.TheoreticalVarying(z => Math.Min(z, flow.Height - z)))
        {
            RiPe = 0,
            Points = 512,
            Constants = Constants.Paper.WithCTurb(0),
        }
        : new(flow, EddyScale.Prognostic(flow.Height / 2));

    internal Case With(Rotation? rotation, Composition? composition) =>
        With(c => (c.Rotation, c.Composition) = (rotation, composition));

    internal Case With(Modulation? modulation) => modulation is null || Flow.WallSpeed == 0
        ? With(c => c.Modulation = modulation)
        : throw new ArgumentException(
            $"A modulation multiplies a force or a prescribed shear, and {Name} has neither.");

    /// <summary>Refuses a modulation, for work that needs a flow at rest.</summary>
    internal void RequireUnmodulated(string what)
    {
        if (IsModulated)
        {
            throw new ArgumentException(
                $"The case has a modulation in time, so it cannot have {what}. "
                + "Evolve it, or leave out Case.withModulation.");
        }
    }

    internal Case WithUniformHeight(double height) =>
        WithoutStart().With(c => c.Flow = Flow.Uniform(height, Flow.UniformShear!.Value));

    /// <summary>Whether the field belongs to the paper's physics, or to the rotation or composition of this case.</summary>
    internal bool Has(Field field) =>
        field < Field.V || (field < Field.Composition ? Rotation is not null : Composition is not null);

    internal Case WithoutStart() => WithPerturbation(Perturbation);

    internal Grid NewGrid() => Flow.GridOf(Points, Reynolds);

    private Case With(Action<Case> change)
    {
        var copy = (Case)MemberwiseClone();
        change(copy);
        return copy;
    }
}
