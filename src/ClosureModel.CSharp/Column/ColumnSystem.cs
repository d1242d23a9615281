using System.Runtime.CompilerServices;
using ClosureModel.Numerics;
using static ClosureModel.Model.Unknown;

namespace ClosureModel.Column;

/// <summary>What <see cref="ColumnSystem.Describe"/> gives at each node.</summary>
/// <param name="Shear">du/dz.</param>
/// <param name="Drive">The fastest rate at which shear or buoyancy can feed the eddies.</param>
/// <param name="Length">L, which is 0 on a wall.</param>
/// <param name="Trace">R.</param>
/// <param name="CompositionN2">The local N_mu^2.</param>
internal sealed record Description(double[] Shear, double[] Drive, double[] Length, double[] Trace, double[] CompositionN2);

/// <summary>
/// A case's equations on its grid: the one right-hand side of evolution, steady states and stability.
/// </summary>
internal sealed class ColumnSystem : IStiffSystem
{
    /// <summary>The means whose totals a steady solve keeps. The Coriolis force fixes those of u and v instead.</summary>
    private readonly int[] free;
    private readonly double[] shifts;
    private Func<double[], double[]>? description, limits;
    private bool isGrounded;

    /// <summary>
    /// Sets the case up. It may borrow the matrix of an equally shaped system that is idle meanwhile.
    /// The <paramref name="varied"/> constants can change later, through <see cref="Case"/>, at no cost.
    /// </summary>
    public ColumnSystem(Case flowCase, ColumnSystem? lender = null, Parameter[]? varied = null)
    {
        Grid = flowCase.NewGrid();
        Laminar = LaminarFlow.On(Grid, flowCase.Flow, flowCase.Reynolds);
        Equations = new(flowCase, Grid, varied ?? []);
        Jump = flowCase.Boundary == Boundary.Open ? Laminar.Velocity[^1] : 2 * flowCase.Flow.WallSpeed;
        Differences = new(Equations, Grid, Array.ConvertAll(Unknowns.All[..Unknowns.Means], MeanOf), Pinned());
        shifts = new double[Size];
        Widths = Layout.Arrange(Grid.CellWidths, Grid.NodeWidths);
        Formulas = FormulaCheck.Of(this);

        // A Coriolis force that is far weaker than viscosity would fix them only to rounding.
        bool turns = Math.Abs(flowCase.Coriolis.Up) * Grid.Height * Grid.Height * flowCase.Reynolds > 0.1;
        free = [.. Enumerable.Range(0, Unknowns.Means).Skip(turns ? 2 : 0)];
        if (lender is not null)
        {
            Differences.Matrix = lender.Differences.Matrix;
        }
    }

    /// <inheritdoc cref="ColumnEquations.Case"/>
    public Case Case
    {
        get => Equations.Case;
        set => Equations.Case = value;
    }

    /// <summary>What a modulation makes of a prescribed flow at present. The state holds the flow without it.</summary>
    public double HeldFactor => Equations.Settings[^1];

    public Grid Grid { get; }

    public LaminarFlow Laminar { get; }

    public ColumnEquations Equations { get; }

    public StaggeredSystem Differences { get; }

    public FormulaCheck? Formulas { get; }

    /// <summary>On a bounded grid, the velocity at the top less that at the bottom.</summary>
    public double Jump { get; }

    public Layout Layout => Differences.Layout;

    public Unknowns Unknowns => Equations.Unknowns;

    /// <summary>For each row, the widths of its cells and of its nodes.</summary>
    public double[] Widths { get; }

    public int Size => Mass.Length;

    public double[] Mass => Equations.Mass;

    public long Steps { get; private set; }

    public long Evaluations { get; private set; }

    /// <summary>The time in which the least diffusivity alone crosses the domain: nothing is slower.</summary>
    public double SlowestTime => Grid.Height * Grid.Height * Math.Max(
        Case.Reynolds * (Unknowns.Has(Mu) ? Math.Max(Case.Composition!.Schmidt, 1) : 1), Case.FinitePeclet?.Peclet ?? 0);

    /// <summary>The rate at which a top-heavy background of composition would overturn, or else 0.</summary>
    public double Overturning => Math.Sqrt(Math.Max(-Case.Composition?.N2 ?? 0, 0));

    /// <summary>Sets the time at which a modulation is read.</summary>
    public void SetTime(double time)
    {
        double factor = Case.Modulation?.At(time) ?? 1;
        (Equations.Settings[^1], Differences.ForcingFactor) = Case.Boundary == Boundary.Open
            ? (factor, 1.0)
            : (1, factor);
    }

    public void Rates(double[] y, double[] rates)
    {
        Evaluations++;
        Differences.Rates(y, rates);
        Formulas?.Watch(y, rates);
    }

    /// <remarks>
    /// With no shift, <see cref="Solve"/> gives the solution that keeps the means of a periodic domain.
    /// </remarks>
    public void Linearize(double[] y, double shift, double[] rates)
    {
        Steps++;
        for (int k = 0; k < Size; k++)
        {
            shifts[k] = shift * Mass[k];
        }

        Factor(y, rates, grounded: shift == 0 && Grid.IsPeriodic);
    }

    public void Solve(double[] b)
    {
        Differences.Matrix.Solve(b);
        foreach (int mean in isGrounded ? free : [])
        {
            RemoveMean(b, mean);
        }
    }

    /// <summary>Takes from a change of state the part that would alter the total of a mean in a periodic domain.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void RemoveMean(double[] change, int place)
    {
        Span<Pack> changes = Vectors.Of(change), widths = Vectors.Of(Widths);
        Pack total = 0;
        int size = Size;
        for (int row = 0; row < Layout.Rows; row++)
        {
            total += widths[2 * row] * changes[(row * size) + place];
        }

        Pack mean = Grid.IsPeriodic ? total.Sum / Grid.Height : 0;
        for (int row = 0; row < Layout.Rows; row++)
        {
            changes[(row * size) + place] -= row > 0 ? mean : mean * (1 - Layout.IsShort);
        }
    }

    /// <summary>Solves for the heat fluxes and the temperature variance, while the rest is held.</summary>
    public void Balance(double[] y)
    {
        double[] isFree = Array.ConvertAll(Unknowns.All, unknown => Unknowns.IsOfHeat(unknown) ? 1.0 : 0);
        for (int k = 0; k < Size; k++)
        {
            shifts[k] = 1e60 * (1 - isFree[k]);
        }

        // The built-in equations are linear in them, so one step is exact.
        double[] change = Differences.NewState();
        int steps = Case.Constants.Terms.Any(term => term.Kind == TermKind.HeatFlux) ? 30 : 1;
        for (double size = 1, first = 0; steps > 0 && size > 1e-24 * first; steps--)
        {
            Factor(y, change, grounded: false);
            Solve(change);
            Vectors.Scale(change, isFree);
            Vectors.AddScaled(y, 1, change);
            size = Vectors.Dot(change, change);
            first = Math.Max(first, size);
        }
    }

    /// <summary>The turbulence and its surroundings at each node.</summary>
    public Description Describe(double[] y)
    {
        Eddies e = Equations.Eddies;
        description ??= Differences.Probe(
            e.Shear,
            Formula.Hypot(e.Shear, e.SpanwiseShear) + Formula.Sqrt(Formula.Max(-e.CompositionN2, 0)),
            Formula.IfPositive(e.L - Eddies.LeastLength, e.L, 0),
            e.R,
            e.CompositionN2);
        double[] found = description(y);
        double[] Each(int k) => Layout.Gather(found, k);
        return new(Each(0), Each(1), Each(2), Each(3), Each(4));
    }

    /// <summary>For each row: R, the breach of realizability, the buoyancy's size, and what its limit withholds.</summary>
    public Span<Pack> Limits(double[] y)
    {
        Eddies e = Equations.Eddies;
        if (limits is null)
        {
            Formula unlimited = e.Heat.Buoyancy * e.Flux[Tensor.Z];
            limits = Differences.Probe(
                e.R, Realizability.Breach(e.Moments), Formula.Abs(unlimited), Formula.Abs(unlimited - e.Buoyancy[Tensor.Z]));
        }

        return Vectors.Of(limits(y));
    }

    public double RelativeSize(double[] error, double[] before, double[] after) => this.StepError(error, before, after);

    /// <summary>du/dt has the force and f v, and dv/dt has -f (u - u_g), where the laminar flow is the thermal wind.</summary>
    private Conserved MeanOf(Unknown mean) => (mean, Unknowns.Has(V) ? Case.Coriolis.Up : 0) switch
    {
        (U, 0) => new(Laminar.Forcing, Jump),
        (U, var f) => new(Laminar.Forcing, Jump, 0, f),
        (V, var f) => new(Array.ConvertAll(Laminar.Velocity, wind => f * wind), 0, -f),
        _ => new(new double[Grid.Count], 0),
    };

    private void Factor(double[] y, double[] rates, bool grounded)
    {
        Evaluations++;
        Differences.Negligible = 1e-8 * this.LargestTrace(y);
        Differences.Assemble(y, shifts, rates);

        // A periodic steady state is free to gain a constant velocity. Tying one cell down removes that freedom.
        isGrounded = grounded;
        foreach (int k in grounded ? free : [])
        {
            (int row, int lane) = Layout.Locate(0);
            BlockRing.Entry(Differences.Matrix.Own(row), k * (Size + 1), lane) *= 2;
        }

        Differences.Matrix.Factor();
    }

    private List<(int Point, int Unknown)> Pinned()
    {
        int last = Grid.Count - 1;
        List<(int, int)> pinned = [];
        for (int k = 0; k < Unknowns.Means && !Grid.IsPeriodic; k++)
        {
            for (int i = k == Unknowns[U] && Case.Boundary == Boundary.Open ? 0 : last; i <= last; i++)
            {
                pinned.Add((i, k));
            }
        }

        int[] walls = Case.Boundary == Boundary.Walls ? [0, last] : [];
        foreach (int wall in walls)
        {
            bool pinsLength = Case.EddyScale.Length.At(Grid.Nodes[wall]) <= Eddies.LeastLength;
            pinned.AddRange(Enumerable.Range(0, Size)
                .Where(k =>
                    k >= Unknowns.Means && (k != Unknowns[L] || pinsLength) && !Unknowns.IsCopy(Unknowns.All[k]))
                .Select(k => (wall, k)));
        }

        return pinned;
    }
}
