using static ClosureModel.Formula;

namespace ClosureModel.Model;

/// <summary>Keeps the moments where they can be the covariance of a real flow.</summary>
internal static class Realizability
{
    /// <summary>In units of the flux that the local Rzz would give: where the limit begins, and its bound.</summary>
    private const double FreeFlux = 3, MostFlux = 30;

    /// <summary>
    /// Sets the buoyancy from the heat flux. That reaches ahead of a front, where it would drive Rzz negative and the
    /// run would diverge. Beyond a few times its local value it bends smoothly into a fast local damping: a kink would
    /// cost many short steps. The <paramref name="rate"/> is -fz / Rzz in a uniform state.
    /// </summary>
    public static void LimitBuoyancy(Eddies e, Formula rate)
    {
        Formula local = rate * e.Moments.Zz, excess = -e.Flux[Tensor.Z] - (FreeFlux * local);
        Formula room = (MostFlux - FreeFlux) * local;
        Formula share = room / Sqrt((room * room) + (excess * excess) + 1e-280), kept = share * share;
        Formula Limited(Formula flux, int i) => i == Tensor.Z
            ? (-FreeFlux * local) - (share * excess)
            : (kept * flux) - (MostFlux * (1 - kept) * rate * e.Moments.At(i, Tensor.Z));
        e.Buoyancy = [.. e.Flux.Select((flux, i) => e.Heat.Buoyancy * IfPositive(excess, Limited(flux, i), flux))];
    }

    /// <summary>
    /// A variance's rate, which may drain it no faster than a hundred times all the rates of the point together. Only
    /// unrealizable moments ask for more, and clipping a variance after each step would converge at first order.
    /// The <paramref name="drag"/> must be the one behind <see cref="LimitBuoyancy"/>. With a smaller one, as an
    /// unstratified layer has of its own, the two limits would take turns at every step.
    /// </summary>
    public static Formula LimitDrain(Coefficients c, Eddies e, int i, Formula rate, Formula drag)
    {
        Formula all = Closure.Decay(c, e, i, i) + drag + Abs(e.Shear)
            + Abs(e.SpanwiseShear) + Abs(e.CoriolisNorth) + Abs(e.CoriolisUp) + Sqrt(Abs(e.CompositionN2));

        // A stage that overshoots zero must not be thrown back that fast, or the steps would shrink to match.
        Formula variance = e.Moments.At(i, i);
        return Max(rate, -100 * all * IfPositive(-variance, 0, variance));
    }

    /// <summary>How far the stresses lie beyond the bounds on a variance or a pair, where it is positive.</summary>
    public static Formula Breach(Tensor m)
    {
        Formula Pair(int i, int j) => m[i, j].IsZero ? 0 : Abs(m[i, j]) - Sqrt(Max(m[i, i], 0) * Max(m[j, j], 0));
        return Max(-Min(m.Xx, Min(m.Yy, m.Zz)), Max(Pair(0, 2), Max(Pair(0, 1), Pair(1, 2))));
    }

    /// <summary>
    /// Moves the moments among some fields onto the realizable set, at each point. Says whether any moved by over 1e-4
    /// of its largest bound.
    /// </summary>
    public static bool Enforce(IReadOnlyDictionary<Field, double[]> fields)
    {
        var held = Array.FindAll(Profile.Moments, pair => fields.ContainsKey(pair.Field));
        double[]?[] columns = new double[(int)Unknown.Bb + 1][];
        Array.ForEach(held, pair => columns[(int)pair.Unknown] = fields[pair.Field]);
        (int i, double trace, double variance) = (0, 0, 0);
        double[] moved = new double[columns.Length];
        Func<Unknown, double> read = moment => columns[(int)moment]?[i] ?? 0;
        for (int count = fields[Field.Rxx].Length; i < count; i++)
        {
            Covariance realizable = Covariance.Of(read).Realizable();
            (trace, variance) = (Math.Max(trace, realizable.Trace), Math.Max(variance, realizable.Bb));
            foreach ((_, Unknown moment) in held)
            {
                moved[(int)moment] = Math.Max(moved[(int)moment], Math.Abs(realizable[moment] - read(moment)));
                columns[(int)moment]![i] = realizable[moment];
            }
        }

        return held.Any(pair => moved[(int)pair.Unknown] > 1e-4 * pair.Unknown switch
        {
            Unknown.Bb => variance,
            Unknown.Bz => Math.Sqrt(trace * variance),
            _ => trace,
        });
    }
}
