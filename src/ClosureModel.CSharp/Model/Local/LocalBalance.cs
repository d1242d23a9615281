using MathNet.Numerics.RootFinding;
using static System.FormattableString;

namespace ClosureModel.Model;

/// <summary>The moments of a uniform layer whose eddies turn over at one rate, with R held by an isotropic source.</summary>
/// <param name="Turnover">sqrt(R) / L.</param>
/// <param name="Gain">(production - losses) / (production + losses) of the energy, or NaN if unrealizable.</param>
/// <param name="Shape">The moments over R.</param>
/// <param name="Drag">The rate at which the buoyancy of heat damps w.</param>
internal readonly record struct Rest(double Turnover, double Gain, Covariance Shape, double Drag);

/// <summary>Finds the steady states of a uniform layer, as the turnovers at which its moments need no source.</summary>
internal abstract class LocalBalance(Constants constants, UniformLayer layer)
{
    /// <summary>As parts of the layer's drive: the least turbulent turnover, and the least threshold.</summary>
    private const double Faint = 1e-12, Least = 1e-90;

    /// <summary>Negative where shear keeps a state up, and zero at the fold.</summary>
    public double Margin => -Trusted(Liveliest(Decaying(), enough: 1));

    protected Constants Constants => constants;

    protected UniformLayer Layer => layer;

    public static LocalBalance Of(Constants constants, UniformLayer layer) =>
        LocalPaths.Of(constants, layer) == LocalPath.Recorded
            ? new RecordedBalance(constants, layer)
            : new PlanarBalance(constants, layer);

    /// <summary>The stable state, or null if there is none.</summary>
    public Rest? Turbulent() =>
        !(layer.Drive > 0 && layer.Length > 0) ? null
        : TryDescend(out Rest? state) && (state is not null || !Grows(Faint * layer.Drive)) ? state
        : Search();

    /// <summary>The same by brackets alone, which assume least about the terms.</summary>
    public Rest? Search()
    {
        double decaying = Decaying(), faint = Faint * layer.Drive;
        if (Trusted(decaying / 8) > 0)
        {
            return Root(decaying / 8, decaying) ?? throw Failure();
        }

        // Where the laminar flow is itself unstable, the state may be as weak as that instability.
        for (double t = Grows(faint) ? decaying / 2 : 0; t > faint; t /= 2)
        {
            if (Grows(t))
            {
                if (Root(t, 2 * t) is { } state)
                {
                    return state;
                }

                break;
            }
        }

        double liveliest = Liveliest(decaying, enough: 0);
        return Trusted(liveliest) >= 0 ? Root(liveliest, decaying) ?? throw Failure() : null;
    }

    /// <summary>The repelling state below a turbulent one, or null if even the least disturbance grows.</summary>
    public Rest? Threshold(double turbulent)
    {
        double least = Math.Max(Least * layer.Drive, LeastTurnover);
        if (Grows(least))
        {
            return null;
        }

        // Within rounding of the fold, the threshold is the state itself.
        double growing = Trusted(turbulent / 2) > 0 ? turbulent / 2 : Liveliest(turbulent, enough: 0);
        return Trusted(growing) > 0 ? Root(least, growing) : At(turbulent);
    }

    /// <summary>The <see cref="Rest.Gain"/> at a turnover, or 1 where the moments grow without bound.</summary>
    public double Gain(double turnover) => At(turnover).Gain is var gain and not double.NaN ? gain : 1;

    protected virtual double LeastTurnover => 0;

    /// <summary>
    /// A quicker way to the stable state, or to the lack of one above a stable laminar flow. It may give up.
    /// </summary>
    protected virtual bool TryDescend(out Rest? state)
    {
        state = null;
        return false;
    }

    protected abstract Rest At(double turnover);

    /// <summary>The result of <see cref="At"/>, from the source that each variance needs.</summary>
    protected Rest Judged(double turnover, double source, Covariance shape, double drag)
    {
        // Below this bound on CMuFlux the composition's moments need not be realizable.
        bool isBound = layer.CompositionN2 == 0 || (layer.Parent is null
            && 2 * constants[Parameter.CMuFlux] >= constants.C1 + constants.C2 + constants[Parameter.CMuVariance]);
        bool isRealizable = (isBound ? shape : shape with { Bx = 0, By = 0, Bz = 0 }).IsRealizable;
        double production = 2 * ((layer.CompositionN2 < 0 ? shape.Bz : 0) - (layer.Shear * shape.Xz));
        double gain = -3 * source / (Math.Max(production, 0) + Math.Abs(production + (3 * source)));
        return new(turnover, isRealizable ? gain : double.NaN, shape, drag);
    }

    /// <summary>Moments at rest are unrealizable where they would grow even with no return to isotropy.</summary>
    private bool Grows(double turnover) => !(At(turnover).Gain < 0);

    private double Trusted(double turnover) => At(turnover).Gain is var gain and not double.NaN ? gain : -1e9;

    /// <summary>A turnover above every state. The built-in terms feed no cascade faster than the drive over C1.</summary>
    private double Decaying()
    {
        double turnover = layer.Drive / constants.C1;
        while (Grows(turnover))
        {
            turnover = turnover < 1e11 * layer.Drive ? 2 * turnover : throw Failure();
        }

        return turnover;
    }

    /// <summary>
    /// The turnover of most gain, or the first whose gain is above enough, by golden section in its cube root, since it
    /// can be tiny. MathNet's search would leave the interval when the best is at an end, as it is with no viscosity.
    /// </summary>
    private double Liveliest(double most, double enough)
    {
        const double Golden = 0.3819660112501051;
        double Turnover(double part) => most * part * part * part;
        double near = 0, far = 1, best = Golden, gain = Trusted(Turnover(best));

        // A peak that is far below zero need not be placed well.
        while (Math.Abs(far - near) > (enough == 0 && gain < -0.1 ? 0.02 * best : 0) + 1e-9 && gain <= enough)
        {
            double next = best + (Golden * (far - best)), nextGain = Trusted(Turnover(next));
            (near, far, best, gain) = nextGain > gain ? (best, far, next, nextGain) : (next, near, best, gain);
        }

        return Turnover(best);
    }

    /// <summary>The state between two turnovers, or null if the gain only jumps there.</summary>
    private Rest? Root(double low, double high)
    {
        double span = Math.Log(high / low);
        double Gain(double power) => this.Gain(low * Math.Exp(span * power));

        // Below a threshold the gain can be tiny throughout.
        double unit = Gain(0) is < 0 and var least ? -least : 1;
        bool isFound = Brent.TryFindRoot(power => Gain(power) / unit, 0, 1, 1e-14, 200, out double found);
        Rest rest = At(low * Math.Exp(span * found));

        // The search gives up where rounding keeps the gain above its tolerance, as it does beside the laminar state.
        return isFound || Math.Abs(rest.Gain) < (rest.Turnover < 1e-5 * layer.Drive ? 0.1 : 1e-9) ? rest : null;
    }

    private ArithmeticException Failure() => new(
        Invariant($"The local model found no realizable state with S = {layer.Shear}, RiPe = {layer.RiPe}, ")
        + Invariant($"a viscosity of {layer.Viscosity}, L = {layer.Length} and {constants}."));
}
