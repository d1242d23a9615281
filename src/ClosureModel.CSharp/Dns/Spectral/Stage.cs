namespace ClosureModel.Internal.Dns;

/// <summary>
/// One stage of a low-storage Runge-Kutta step: increment = Keep increment + Step du/dt, then u += Weight increment.
/// </summary>
/// <param name="Keep">The share of the last increment that is kept.</param>
/// <param name="Weight">The share of the increment that is added.</param>
/// <param name="Step">The length of the whole step.</param>
/// <param name="Span">The time that this stage covers.</param>
/// <param name="IsSliver">Whether the step is so short that rounding rivals what changes in it.</param>
/// <param name="Begin">The time from the start of the step to the start of this stage.</param>
/// <param name="End">The same to its end.</param>
/// <param name="IsLast">Whether it ends the step.</param>
internal readonly record struct Stage(
    float Keep, float Weight, float Step, float Span, bool IsSliver, double Begin, double End, bool IsLast)
{
    /// <summary>The scheme is stable for oscillations up to 3.34 radians a step.</summary>
    public const double MaxCourant = 3.3;

    /// <summary>The scheme is stable for decay up to 4.65 e-foldings a step.</summary>
    public const double MaxDecay = 4;

    // The five-stage, fourth-order, two-register scheme of Carpenter and Kennedy (1994, NASA TM-109112, solution 3).
    private static readonly (double Keep, double Weight)[] Scheme =
    [
        (0, 1432997174477.0 / 9575080441755),
        (-567301805773.0 / 1357537059087, 5161836677717.0 / 13612068292357),
        (-2404267990393.0 / 2016746695238, 1720146321549.0 / 2090206949498),
        (-3550918686646.0 / 2091501179385, 3134564353537.0 / 4481467310338),
        (-1275806237668.0 / 842570457699, 2277821191437.0 / 14882151754819),
    ];

    /// <summary>The modulation of the force or the background's shear, at the start of the stage.</summary>
    public float Factor { get; private init; } = 1;

    /// <summary>
    /// Its integrals up to <see cref="Begin"/> and <see cref="End"/>: the background's strain over its shear.
    /// </summary>
    public (double Begin, double End) Strain { get; private init; } = (Begin, End);

    public static int Count => Scheme.Length;

    /// <summary>A stage that takes no time, and so only applies the pressure.</summary>
    public static Stage Projection => new(0, 0, 0, 0, IsSliver: true, 0, 0, IsLast: true);

    /// <summary>The same stage of a modulated step that starts at this time.</summary>
    public Stage Under(Modulation modulation, double time) => this with
    {
        Factor = (float)modulation.At(time + Begin),
        Strain = (modulation.Integral(time, Begin), modulation.Integral(time, End)),
    };

    public static Stage[] Of(double step, bool isSliver)
    {
        var stages = new Stage[Count];
        double increment = 0, begin = 0;
        for (var i = 0; i < Count; i++)
        {
            // A stage's span is what it adds to the solution of du/dt = 1.
            var (keep, weight) = Scheme[i];
            increment = (keep * increment) + step;
            var (span, isLast) = (weight * increment, i == Count - 1);
            var end = isLast ? step : begin + span;
            stages[i] = new((float)keep, (float)weight, (float)step, (float)span, isSliver, begin, end, isLast);
            begin = end;
        }

        return stages;
    }
}
