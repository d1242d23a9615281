using System.Collections.Immutable;
using ClosureModel.Column;
using ClosureModel.Numerics;
using static System.FormattableString;
using static ClosureModel.Model.Unknown;

namespace ClosureModel;

/// <summary>The closure's budgets of momentum and of energy in one profile.</summary>
public sealed class Budget
{
    private static readonly BudgetTerm[] OfEnergy =
    [
        BudgetTerm.Production, BudgetTerm.Buoyancy, BudgetTerm.CompositionBuoyancy, BudgetTerm.Cascade,
        BudgetTerm.ViscousDamping, BudgetTerm.AddedTerms, BudgetTerm.Diffusion, BudgetTerm.Growth,
    ];

    private readonly Dictionary<BudgetTerm, (ImmutableArray<double> Values, double Mean)> terms = [];

    private Budget(Profile profile)
    {
        var column = new ColumnSystem(profile.Case.WithPoints(profile.Z.Length));
        column.SetTime(profile.Time);
        double[] y = column.From(profile), rates = column.Differences.NewState();
        column.Rates(y, rates);
        (Grid grid, Eddies e, Coefficients constants) =
            (column.Grid, column.Equations.Eddies, column.Equations.Coefficients);
        double[] Along(Formula quantity) => column.Layout.Gather(column.Differences.Probe(quantity)(y), 0);
        double[] shear = Along(e.Shear), spanwiseShear = Along(e.SpanwiseShear), stress = column.Get(y, Rxz);
        double[] held = column.Get(y, U), u = grid.Map(i => column.HeldFactor * held[i]), v = column.Get(y, V);
        (double viscosity, double f) = (column.Equations.Viscosity, profile.Case.Coriolis.Up);
        (Z, Warnings) = ([.. grid.Nodes], profile.FromTable is { } doubt ? [doubt] : []);

        double Slope(double[] nodes, int cell) =>
            grid.CellWidths[cell] > 0 ? (nodes[grid.Above(cell)] - nodes[cell]) / grid.CellWidths[cell] : 0;
        bool isHeld = profile.Case.Boundary == Boundary.Open;
        double quickening = profile.Case.Modulation?.SlopeAt(profile.Time) ?? 0;
        double[] acceleration = isHeld ? grid.Map(i => quickening * held[i]) : column.Get(rates, U);
        double[] forcing = grid.Map(i => isHeld
            ? acceleration[i] + Slope(stress, i) - (viscosity * Slope(shear, i))
            : column.Differences.ForcingFactor * column.Laminar.Forcing[i]);
        AddOnCells(BudgetTerm.Forcing, grid, forcing);
        AddOnCells(BudgetTerm.ViscousForce, grid, grid.Map(i => viscosity * Slope(shear, i)));
        AddOnCells(BudgetTerm.TurbulentForce, grid, grid.Map(i => -Slope(stress, i)));
        AddOnCells(BudgetTerm.CoriolisForce, grid, grid.Map(i => f * v[i]));
        AddOnCells(BudgetTerm.Acceleration, grid, acceleration);

        int xx = column.Unknowns[Rxx];
        Formula curvature = Enumerable.Range(xx, 3).Aggregate(Formula.Zero, (sum, k) => sum + column.Differences.Curvature(k));
        bool walls = profile.Case.Boundary == Boundary.Walls;
        NamedTerm[] named = Closure.Terms(constants, e);
        foreach (BudgetTerm term in OfEnergy)
        {
            double[] twice = term switch
            {
                BudgetTerm.Growth => grid.Map(i => Enumerable.Range(xx, 3).Sum(k => rates[column.Layout[i, k]])),
                BudgetTerm.Diffusion => Along(Closure.Diffusivity(constants, e) * curvature),
                _ => Along(Tensor.Total(named.Where(each => each.Energy == term).Select(each => each.Rate)).Trace),
            };
            double[] values = grid.Map(i => walls && (i == 0 || i == grid.Count - 1) ? 0 : twice[i] / 2);
            terms[term] = ([.. values], grid.MeanOverNodes(i => values[i]));
        }

        Terms = [.. Enum.GetValues<BudgetTerm>().Where(term => term switch
        {
            BudgetTerm.CoriolisForce => profile.Case.Rotation is not null,
            BudgetTerm.CompositionBuoyancy => profile.Case.Composition is not null,
            BudgetTerm.AddedTerms => !constants.Terms.IsEmpty,
            _ => true,
        })];

        // The pressure gradient of the thermal wind, f u_g, works on v.
        double top = u[^1], bottom = top - (column.HeldFactor * column.Jump);
        double atEnds =
            (top * ((viscosity * shear[^1]) - stress[^1])) - (bottom * ((viscosity * shear[0]) - stress[0]));
        Input = grid.MeanOverCells(i => (forcing[i] * u[i]) + (f * column.Laminar.Velocity[i] * v[i]))
            + (grid.IsPeriodic ? 0 : atEnds / grid.Height);
        MeanFlowDissipation =
            viscosity * grid.MeanOverNodes(i => (shear[i] * shear[i]) + (spanwiseShear[i] * spanwiseShear[i]));
    }

    /// <summary>The heights of the grid points.</summary>
    public ImmutableArray<double> Z { get; }

    /// <summary>The domain mean of the work that the forcing, the ends and any thermal wind do on the mean flow.</summary>
    public double Input { get; }

    /// <summary>
    /// The domain mean of S^2 / Re. The mean flow gains the input, less this and the mean production.
    /// </summary>
    public double MeanFlowDissipation { get; }

    /// <summary>The reasons to read this budget with care, besides those of its profile.</summary>
    public ImmutableArray<Warning> Warnings { get; }

    /// <summary>The terms of the physics that is present. The others are zero.</summary>
    internal ImmutableArray<BudgetTerm> Terms { get; }

    /// <summary>Evaluates the terms of the closure's equations in a profile. It refuses a simulation's.</summary>
    public static Budget Of(Profile profile)
    {
        ArgumentNullException.ThrowIfNull(profile);
        profile.RequireNotSimulated("these terms", "Dns.stressBudget");
        return new(profile);
    }

    /// <summary>The closure's terms for one stress, in a profile of its own. It refuses a simulation's.</summary>
    /// <param name="stress">Rxx, Ryy, Rzz, Rxy, Rxz or Ryz.</param>
    /// <param name="profile">The profile.</param>
    public static StressBudget OfStress(Field stress, Profile profile)
    {
        ArgumentNullException.ThrowIfNull(profile);
        profile.RequireNotSimulated("these terms", "Dns.stressBudget, or Budget.ofClosureOnSimulation for the closure's");
        return Analysis.ModelledStresses.In(profile, stress);
    }

    /// <summary>What the closure's terms for one stress would be, on a simulation's own mean flow and stresses.</summary>
    /// <param name="closure">
    /// Changes the simulation's case, whose L is here 1.5 l_e, or the distance to a wall if that is less.
    /// </param>
    /// <param name="stress">Rxx, Ryy, Rzz, Rxy, Rxz or Ryz.</param>
    /// <param name="dns">The simulation, which need not have measured its budgets.</param>
    public static StressBudget OfClosureOnSimulation(Func<Case, Case> closure, Field stress, DnsResult dns)
    {
        ArgumentNullException.ThrowIfNull(closure);
        ArgumentNullException.ThrowIfNull(dns);
        return Analysis.ModelledStresses.On(dns, stress, closure);
    }

    /// <summary>The values of a term at <see cref="Z"/>.</summary>
    public ImmutableArray<double> Get(BudgetTerm term) => terms[Require.Defined(term, nameof(term))].Values;

    /// <summary>The mean of a term over the domain.</summary>
    public double Mean(BudgetTerm term) => terms[Require.Defined(term, nameof(term))].Mean;

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant($"Mean flow: input {Input:G5}, dissipation {MeanFlowDissipation:G5}\nTurbulence: ")
        + string.Join(", ", OfEnergy.Where(Terms.Contains).Select(t => Invariant($"{t} {Mean(t):G5}")))
        + Warning.Lines(Warnings);

    private void AddOnCells(BudgetTerm term, Grid grid, double[] cells) => terms[term] = (
        [.. grid.Map(i => grid.IsPeriodic || (i > 0 && i < grid.Count - 1)
            ? grid.CellsToNode(cells, i)
            : cells[Math.Min(i, grid.Count - 2)])],
        grid.MeanOverCells(i => cells[i]));
}
