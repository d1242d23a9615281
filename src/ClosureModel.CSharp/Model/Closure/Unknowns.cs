using static ClosureModel.Tensor;

namespace ClosureModel.Model;

/// <summary>What may be solved for at a point. Saved profiles hold these names.</summary>
internal enum Unknown
{
    /// <summary>
    /// The means, of the velocity, the temperature over Pe^2, and the composition's buoyancy b. They lie on the cells:
    /// their equations read a gradient and give a flux. The rest lie on the nodes.
    /// </summary>
    U, V, Theta, Mu,

    /// <summary>The covariance of (u, v, w, b).</summary>
    Rxx, Ryy, Rzz, Rxz, Rxy, Ryz, Bx, By, Bz, Bb,

    /// <summary>The covariances of the temperature with (u, v, w, b), over Pe.</summary>
    Fx, Fy, Fz, Fb,

    /// <summary>An evolving eddy scale, and the temperature's variance over Pe^2.</summary>
    L, Q,

    /// <summary>
    /// Copies of the gradients of U, V and Mu on the nodes. A user's flux reads those of the points on either side, and
    /// would otherwise link each node with cells that are two away. They are never saved.
    /// </summary>
    SlopeU, SlopeV, SlopeMu,
}

/// <summary>The unknowns that some physics needs, in order. Those that are left out are zero.</summary>
internal sealed class Unknowns
{
    public const int Count = (int)Unknown.SlopeMu + 1;

    /// <summary>Each mean that a term can read the gradient of, and the copy of that gradient.</summary>
    public static readonly (Unknown Mean, Unknown Copy)[] Slopes =
        [(Unknown.U, Unknown.SlopeU), (Unknown.V, Unknown.SlopeV), (Unknown.Mu, Unknown.SlopeMu)];

    private static readonly Unknown[,] Moments =
    {
        { Unknown.Rxx, Unknown.Rxy, Unknown.Rxz, Unknown.Bx },
        { Unknown.Rxy, Unknown.Ryy, Unknown.Ryz, Unknown.By },
        { Unknown.Rxz, Unknown.Ryz, Unknown.Rzz, Unknown.Bz },
        { Unknown.Bx, Unknown.By, Unknown.Bz, Unknown.Bb },
    };

    private readonly int[] places = new int[Count];
    private readonly FinitePeclet? parent;

    /// <summary>Lists the moments and fluxes that this physics needs, and these others.</summary>
    /// <param name="isTilted">Whether rotation has a vertical part, which breaks the mirror symmetry in y.</param>
    /// <param name="hasComposition">Whether a composition is buoyant.</param>
    /// <param name="parent">The settings at finite Pe.</param>
    /// <param name="others">Any means, L, and copies of gradients.</param>
    public Unknowns(bool isTilted, bool hasComposition, FinitePeclet? parent, params Unknown[] others)
    {
        bool IsActive(Unknown unknown) => unknown switch
        {
            < Unknown.Rxx or Unknown.L or > Unknown.Q => others.Contains(unknown),
            Unknown.Rxy or Unknown.Ryz or Unknown.Fy => isTilted,
            Unknown.By => isTilted && hasComposition,
            Unknown.Bx or Unknown.Bz or Unknown.Bb or Unknown.Fb => hasComposition,
            _ => unknown != Unknown.Q || parent is not null,
        };

        (this.parent, All) = (parent, [.. places.Select((_, k) => (Unknown)k).Where(IsActive)]);
        for (int k = 0; k < places.Length; k++)
        {
            places[k] = Array.IndexOf(All, (Unknown)k);
        }

        Mass = Array.ConvertAll(All, unknown =>
            IsOfHeat(unknown) || unknown == Unknown.Theta ? parent?.Peclet ?? 0 : IsCopy(unknown) ? 0 : 1);
    }

    public Unknown[] All { get; }

    /// <summary>The factor on the time derivative of each.</summary>
    public double[] Mass { get; }

    /// <summary>The number of means, which is also the place of Rxx. Ryy, Rzz and Rxz follow it.</summary>
    public int Means => places[(int)Unknown.Rxx];

    /// <summary>The place of an unknown, or -1 if it is left out.</summary>
    public int this[Unknown unknown] => places[(int)unknown];

    /// <summary>Whether it is a heat flux or the temperature's variance.</summary>
    public static bool IsOfHeat(Unknown unknown) => unknown is (>= Unknown.Fx and <= Unknown.Fb) or Unknown.Q;

    public static bool IsCopy(Unknown unknown) => unknown > Unknown.Q;

    public bool Has(Unknown unknown) => this[unknown] >= 0;

    public Formula Read(ReadOnlySpan<Formula> y, Unknown unknown) => Has(unknown) ? y[this[unknown]] : 0;

    /// <summary>Gives the eddies their moments, fluxes and variance.</summary>
    public void Read(Formula[] y, Eddies e)
    {
        e.Moments = new(Has(Unknown.Bb) ? 4 : 3, (i, j) => Read(y, Moments[i, j]));
        e.Variance = Read(y, Unknown.Q);
        for (int i = X; i <= B; i++)
        {
            e.Flux[i] = Read(y, Unknown.Fx + i);
        }
    }

    /// <summary>
    /// Sets mass dy/dt = source + diffusivity d2y/dz2 for the moments, fluxes and variance. The column, a star's
    /// regions and the local model all assemble their equations here.
    /// </summary>
    public void Assemble(Coefficients c, Eddies e, Span<Formula> source, Span<Formula> diffusivity)
    {
        Tensor rates = Closure.Rates(c, e);
        for (int j = X; j <= B; j++)
        {
            for (int i = X; i <= j; i++)
            {
                if (this[Moments[i, j]] is >= 0 and var moment)
                {
                    (source[moment], diffusivity[moment]) = (rates.At(i, j), Closure.Diffusivity(c, e, i, j));
                }
            }

            if (this[Unknown.Fx + j] is >= 0 and var flux)
            {
                (source[flux], diffusivity[flux]) = Closure.HeatFlux(c, e, j);
            }
        }

        if (parent is not null)
        {
            (source[this[Unknown.Q]], diffusivity[this[Unknown.Q]]) = (Closure.Variance(c, e), 1);
        }
    }
}
