using ClosureModel.Numerics;
using static ClosureModel.Formula;
using static ClosureModel.Model.Unknown;

namespace ClosureModel.Column;

/// <summary>Adds the means and the eddy scale to the equations of the <see cref="Closure"/>, at one point.</summary>
internal sealed class ColumnEquations : IPointEquations
{
    /// <summary>The places of the given fields, from the end of a point's inputs.</summary>
    private const int Height = 6, Floor = 5, Width = 4, Length = 3, Stratification = 2, Negligible = 1;

    private readonly Case c;

    public ColumnEquations(Case flowCase, Grid grid)
    {
        (c, Viscosity) = (flowCase, 1 / flowCase.Reynolds);
        double[] stratification = Array.ConvertAll(grid.Nodes, c.Stratification.At);
        double[] floors = Array.ConvertAll(stratification, n => c.EddyScale.FloorIn(Viscosity, c.RiPe * n));
        Given = [grid.Nodes, floors, grid.NodeWidths, c.EddyScale.LengthsOn(grid, c.Boundary), stratification];

        // A prescribed shear holds the whole mean flow, and the gradient of composition with it.
        bool isTilted = c.Coriolis.Up != 0, hasComposition = c.Composition is { N2: not 0 };
        bool isFree = c.Boundary != Boundary.Open;
        (Unknown Unknown, bool IsActive)[] others =
        [
            (U, true), (V, isTilted && isFree), (Theta, c.FinitePeclet is not null), (Mu, hasComposition && isFree),
            (L, c.EddyScale.Kind == EddyScaleKind.Prognostic),
        ];
        Unknowns = new(
            isTilted, hasComposition, c.FinitePeclet, [.. others.Where(k => k.IsActive).Select(k => k.Unknown)]);
    }

    public double Viscosity { get; }

    public Unknowns Unknowns { get; }

    public double[] Mass => Unknowns.Mass;

    public double[][] Given { get; }

    /// <summary>The turbulence of a point, as it was recorded.</summary>
    public Eddies Eddies { get; } = new();

    /// <summary>The L that is in balance with the point's mean state, as it was recorded.</summary>
    public Formula Balanced { get; private set; }

    /// <summary>The paper's physics at a node, with the L that is in balance with this shear. A formula may fail.</summary>
    public UniformLayer PlainLayer(int node, double shear)
    {
        double Own(int field) => Given[Height - field][node];
        double riPe = c.RiPe * Own(Stratification);
        return new(shear, riPe, Viscosity, c.EddyScale.Kind switch
        {
            EddyScaleKind.Prescribed => Own(Length),
            EddyScaleKind.Formula => c.EddyScale.InBalance(
                c.Constants, new UniformLayer(shear, riPe, Viscosity, 0).In(c).ToEddies(), (Own(Height), 0, Own(Floor))).Value,
            _ => Math.Max(EddyScale.LTheor(c.Constants, Own(Length), riPe, shear), Math.Min(Own(Length), Own(Floor))),
        });
    }

    /// <summary>The same with all the case's physics.</summary>
    public UniformLayer LayerAt(int node, double shear) => PlainLayer(node, shear).In(c);

    public double FloorAt(int node) => Given[Height - Floor][node];

    public void Evaluate(ReadOnlySpan<Formula> y, Span<Formula> source, Span<Formula> diffusivity)
    {
        (Eddies e, Unknowns at) = (Eddies, Unknowns);
        Describe([.. y]);
        at.Assemble(c.Constants, e, source, diffusivity);

        // In the paper's closure the limit on the heat flux is enough.
        foreach ((int i, Unknown variance) in c is { FinitePeclet: null, Rotation: null } && !at.Has(Bb)
            ? []
            : ((Unknown[])[Rxx, Ryy, Rzz, Bb]).Where(at.Has).Index())
        {
            source[at[variance]] = Realizability.LimitDrain(c.Constants, e, i, source[at[variance]]);
        }

        // The fluxes of the means. Their other terms are in ColumnSystem.MeanOf.
        foreach (Unknown mean in at.All.AsSpan(0, at.Means))
        {
            source[at[mean]] = mean switch
            {
                U => e.Moments.Xz - (Viscosity * y[at[U]]),
                V => e.Moments.Yz - (Viscosity * y[at[V]]),
                Theta => e.Flux[Tensor.Z] - y[at[Theta]],
                _ => e.Moments.At(Tensor.Z, Tensor.B) - (e.CompositionDiffusivity * y[at[Mu]]),
            };
        }

        if (at.Has(L))
        {
            source[at[L]] = Closure.LengthRelaxation(e, Balanced, y[at[L]]);
            diffusivity[at[L]] = Closure.Diffusivity(c.Constants, e);
        }
    }

    private void Describe(Formula[] y)
    {
        (Eddies e, Unknowns at, double peclet) = (Eddies, Unknowns, c.FinitePeclet?.Peclet ?? 0);
        at.Read(y, e);
        (e.Shear, e.SpanwiseShear, e.Viscosity) = (at.Read(y, U), at.Read(y, V), Viscosity);
        (e.CoriolisNorth, e.CoriolisUp) = (c.Coriolis.North, c.Coriolis.Up);
        e.CompositionN2 = (c.Composition?.N2 ?? 0) + at.Read(y, Mu);
        e.CompositionDiffusivity = Viscosity / c.Composition?.Schmidt ?? 0;

        // What is the same at every height is a constant, and costs nothing.
        Formula Field(int field) => Array.TrueForAll(Given[Height - field], value => value == Given[Height - field][0])
            ? Given[Height - field][0]
            : y[^field];
        Formula stratification = Field(Stratification), length = Field(Length);
        e.RiPe = c.RiPe * stratification;
        e.Heat = (stratification + (peclet * peclet * at.Read(y, Theta)), c.RiPe);

        Formula? size = c is { EddyScale.Kind: EddyScaleKind.Theoretical, RiPe: > 0 } ? ShearAcrossCusp(y, length) : null;
        Balanced = c.EddyScale.InBalance(c.Constants, e, (y[^Height], length, Field(Floor)), size);
        e.SetLength(at.Has(L) ? y[at[L]] : Balanced, y[^Negligible]);
        Realizability.LimitBuoyancy(e, Given[Height - Stratification].Max() * Closure.UniformFlux(c.Constants, e.L));
    }

    /// <summary>
    /// Behind a front that is thinner than a cell, the shear rings through zero, where L_theor has a cusp that would
    /// cost dozens of steps each time. So L_theor reads a shear that is rounded off below the least that can keep up
    /// the local stress. That leaves a local balance alone, and also any grid on which diffusion damps the ringing.
    /// </summary>
    private Formula ShearAcrossCusp(Formula[] y, Formula lMax)
    {
        (Constants k, Tensor m) = (c.Constants, Eddies.Moments);
        var largest = new Eddies { Moments = m, Viscosity = Viscosity };
        largest.SetLength(lMax, y[^Negligible]);
        Formula variance = Max(m.Zz, 1e-90), size = Hypot(Eddies.Shear, Eddies.SpanwiseShear);
        Formula undamped = Max(1 - (2 * Closure.Diffusivity(k, largest) / (Sqrt(variance) * y[^Width])), 0);
        Formula least = 0.9 * (k.C1 + k.C2) * largest.Turnover * Min(Hypot(m.Xz, m.Yz) / variance, 1) * undamped;

        // Rotation and a light composition keep up a stress with less shear. A held shear does not ring.
        bool holds = c.Boundary != Boundary.Open || c is { Rotation: null, Composition: null or { N2: 0 } };
        return holds ? IfPositive(least - size, 0.5 * (least + (size * size / least)), size) : size;
    }
}
