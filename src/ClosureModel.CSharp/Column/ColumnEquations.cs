using ClosureModel.Numerics;
using static ClosureModel.Formula;
using static ClosureModel.Model.Unknown;

namespace ClosureModel.Column;

/// <summary>Adds the means and the eddy scale to the equations of the <see cref="Closure"/>, at one point.</summary>
internal sealed class ColumnEquations : IPointEquations
{
    /// <summary>The places of the given fields, from the end of a point's inputs.</summary>
    private const int Height = 6, Floor = 5, Width = 4, Length = 3, Stratification = 2, Negligible = 1;

    private readonly Parameter[] free;
    private Case c;
    private Surroundings around = null!;

    /// <param name="flowCase">What to solve.</param>
    /// <param name="grid">Its grid.</param>
    /// <param name="free">The constants that may change later, through <see cref="Case"/>.</param>
    public ColumnEquations(Case flowCase, Grid grid, Parameter[] free)
    {
        (c, Viscosity, this.free) = (flowCase, 1 / flowCase.Reynolds, free);
        Settings = [.. free.Select(constant => c.Get(constant)), 1];
        ReadsNeighbours = c.Constants.Terms.Any(term => term.Record.ReadsNeighbours);
        double[] stratification = Array.ConvertAll(grid.Nodes, c.Stratification.At);
        double[] floors = Array.ConvertAll(stratification, n => c.EddyScale.FloorIn(Viscosity, c.RiPe * n));
        Given = [grid.Nodes, floors, grid.NodeWidths, c.EddyScale.LengthsOn(grid, c.Boundary), stratification];

        // A prescribed shear holds the whole mean flow, and the gradient of composition with it.
        bool isTilted = c.Coriolis.Up != 0, hasComposition = c.Composition is { N2: not 0 };
        bool isFree = c.Boundary != Boundary.Open, hasFlux = c.Constants.Terms.Any(term => term.Kind == TermKind.Flux);
        (Unknown Unknown, bool IsActive)[] others =
        [
            (U, true), (V, isTilted && isFree), (Theta, c.FinitePeclet is not null), (Mu, hasComposition && isFree),
            (L, c.EddyScale.Kind == EddyScaleKind.Prognostic),
            (SlopeU, hasFlux), (SlopeV, hasFlux && isTilted && isFree), (SlopeMu, hasFlux && hasComposition && isFree),
        ];
        Unknowns = new(
            isTilted, hasComposition, c.FinitePeclet, [.. others.Where(k => k.IsActive).Select(k => k.Unknown)]);
    }

    /// <summary>A new one may differ only in its start and its free constants.</summary>
    public Case Case
    {
        get => c;
        set
        {
            c = value;
            for (int k = 0; k < free.Length; k++)
            {
                Settings[k] = c.Get(free[k]);
            }
        }
    }

    /// <summary>The free constants, and last the factor on a prescribed shear.</summary>
    public double[] Settings { get; }

    public bool ReadsNeighbours { get; }

    /// <summary>The constants, as they were recorded.</summary>
    public Coefficients Coefficients { get; private set; }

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

    public void Receive(Surroundings surroundings)
    {
        around = surroundings;
        Coefficients = new(c.Constants, c.FinitePeclet, constant =>
            Array.IndexOf(free, constant) is >= 0 and var k ? around.Settings[k] : (Formula?)null);
    }

    public void Evaluate(ReadOnlySpan<Formula> y, Span<Formula> source, Span<Formula> diffusivity)
    {
        (Eddies e, Unknowns at) = (Eddies, Unknowns);
        Balanced = Describe([.. y], e);
        if (around is { Below: { } below, Above: { } above })
        {
            Differentiate([.. y], below, above);
        }

        at.Assemble(Coefficients, e, source, diffusivity);

        // In the paper's closure the limit on the heat flux is enough.
        foreach ((int i, Unknown variance) in c is { FinitePeclet: null, Rotation: null } && !at.Has(Bb)
            ? []
            : ((Unknown[])[Rxx, Ryy, Rzz, Bb]).Where(at.Has).Index())
        {
            source[at[variance]] =
                Realizability.LimitDrain(Coefficients, e, i, source[at[variance]], c.RiPe * StrongestFlux(e));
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
            diffusivity[at[L]] = Closure.Diffusivity(Coefficients, e);
        }

        foreach ((Unknown mean, Unknown copy) in Unknowns.Slopes.Where(pair => at.Has(pair.Copy)))
        {
            source[at[copy]] = y[at[mean]] - y[at[copy]];
        }
    }

    /// <summary>
    /// Gives the eddies the gradient of their stresses, and the faces of a user's flux. The flux between two nodes is
    /// the mean of its values at each, with the gradient between them. Both nodes see the same, so nothing is lost.
    /// </summary>
    private void Differentiate(Formula[] y, Neighbour below, Neighbour above)
    {
        Eddies Read(Formula[] inputs)
        {
            Formula[] copied = [.. inputs];
            foreach ((Unknown mean, Unknown copy) in Unknowns.Slopes.Where(pair => Unknowns.Has(pair.Copy)))
            {
                copied[Unknowns[mean]] = inputs[Unknowns[copy]];
            }

            var e = new Eddies();
            Describe(copied, e);
            return e;
        }

        (Eddies lower, Eddies own, Eddies upper) = (Read(below.Inputs), Read(y), Read(above.Inputs));
        Tensor down = below.PerWidth * (own.Stress - lower.Stress), up = above.PerWidth * (upper.Stress - own.Stress);

        // An open end has no gradient, and lets nothing through.
        Formula inside = IfPositive(below.PerWidth * above.PerWidth, 1 / (below.PerWidth + above.PerWidth), 0);
        Eddies.StressGradient = inside * ((below.PerWidth * down) + (above.PerWidth * up));
        Formula gain = IfPositive(below.PerWidth, 0.5 * around.PerNode, 0);
        Formula loss = IfPositive(above.PerWidth, -0.5 * around.PerNode, 0);
        Eddies.Faces = [(lower.With(down), gain), (own.With(down), gain), (own.With(up), loss), (upper.With(up), loss)];
    }

    /// <summary>Fills in the eddies of a point, and gives the L that is in balance there.</summary>
    private Formula Describe(Formula[] y, Eddies e)
    {
        (Unknowns at, double peclet) = (Unknowns, c.FinitePeclet?.Peclet ?? 0);
        Formula held = c is { Boundary: Boundary.Open, Modulation: not null } ? around.Settings[^1] : 1;
        at.Read(y, e);
        (e.Shear, e.SpanwiseShear, e.Viscosity) = (held * at.Read(y, U), at.Read(y, V), Viscosity);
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

        Formula? size = c is { EddyScale.Kind: EddyScaleKind.Theoretical, RiPe: > 0 }
            ? ShearAcrossCusp(y, e, length)
            : null;
        Formula balanced = c.EddyScale.InBalance(Coefficients, e, (y[^Height], length, Field(Floor)), size);
        e.SetLength(at.Has(L) ? y[at[L]] : balanced, y[^Negligible]);
        Realizability.LimitBuoyancy(e, StrongestFlux(e));
        return balanced;
    }

    /// <summary>
    /// -fz / Rzz of these eddies in a uniform layer with the strongest stratification, whose flux may reach them.
    /// </summary>
    private Formula StrongestFlux(Eddies e) =>
        Given[Height - Stratification].Max() * Closure.UniformFlux(Coefficients, e.L);

    /// <summary>
    /// Behind a front that is thinner than a cell, the shear rings through zero, where L_theor has a cusp that would
    /// cost dozens of steps each time. So L_theor reads a shear that is rounded off below the least that can keep up
    /// the local stress. That leaves a local balance alone, and also any grid on which diffusion damps the ringing.
    /// </summary>
    private Formula ShearAcrossCusp(Formula[] y, Eddies e, Formula lMax)
    {
        (Coefficients k, Tensor m) = (Coefficients, e.Moments);
        var largest = new Eddies { Moments = m, Viscosity = Viscosity };
        largest.SetLength(lMax, y[^Negligible]);
        Formula variance = Max(m.Zz, 1e-90), size = Hypot(e.Shear, e.SpanwiseShear);
        Formula undamped = Max(1 - (2 * Closure.Diffusivity(k, largest) / (Sqrt(variance) * y[^Width])), 0);
        Formula least = 0.9 * (k[Parameter.C1] + k[Parameter.C2]) * largest.Turnover
            * Min(Hypot(m.Xz, m.Yz) / variance, 1) * undamped;

        // Rotation and a light composition keep up a stress with less shear. A held shear does not ring.
        bool holds = c.Boundary != Boundary.Open || c is { Rotation: null, Composition: null or { N2: 0 } };
        return holds ? IfPositive(least - size, 0.5 * (least + (size * size / least)), size) : size;
    }
}
