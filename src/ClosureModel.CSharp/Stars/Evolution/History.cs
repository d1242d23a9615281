using static System.FormattableString;

namespace ClosureModel.Stars;

/// <summary>One course of a star's rotation under a law, with the species that it mixes.</summary>
internal sealed class History
{
    private const string Resting =
        "Some zones have come to rest on the threshold of turbulence. There a snapshot's D jumps between zero and too "
        + "much, so judge the mixing by a tracer, or by MeanDiffusivity.";

    private const string Rough = "The viscosity did not settle in over 5 % of the steps, so the result is rough.";

    private readonly string[] names;
    private double[] mixed = [];
    private double elapsed;
    private int steps, unsettledSteps;
    private bool rests;

    private History(MixingLaw law, double[] omega, Species[] species, Variant[] variants)
    {
        (Law, Variants, names) = (law, variants, Array.ConvertAll(species, each => each.Name));
        Fields = [omega,
            .. variants.SelectMany(variant => species.Select(each => ZoneWeights.Filled(each.Under(variant))))];
    }

    public MixingLaw Law { get; }

    public Variant[] Variants { get; }

    /// <summary>Omega in each cell, and then each species under each variant.</summary>
    public double[][] Fields { get; }

    public double[] Omega => Fields[0];

    public IReadOnlyList<string> Names => names;

    public bool HasSpecies => names.Length > 0;

    /// <summary>The law's own history and, if the range of a species needs it, that of its lenient form.</summary>
    /// <param name="star">Gives the start.</param>
    /// <param name="law">As the user gave it.</param>
    /// <param name="structure">Every zone that the history will meet.</param>
    public static History[] Of(Star star, MixingLaw law, IEnumerable<Shell> structure)
    {
        (Species[] species, double[] omega) = (star.State.Species, ZoneWeights.Filled([.. star.Omega]));
        law = law.With(star.Constants);
        Shell[] radiative = [.. structure.Where(shell => shell.Standing == Regime.Stable)];
        if (law.IsComplete)
        {
            // A face between two zones could not name the file that lacks a column.
            Array.ForEach(radiative, shell => ProfileRule.Of(shell));
        }

        int had = species.Select(each => each.Variants.Length).DefaultIfEmpty().Max();
        MixingLaw? lenient = species.Length > 0 && radiative.Any(shell => shell.CompositionN2 > 0) ? law.Lenient : null;
        bool hasRange = law.HasRange || had > 1 || radiative.Any(shell => shell.CompositionDoubt > 0);
        Variant[] variants = !hasRange ? [Variant.Own]
            : had > 3 && lenient is null ? Enum.GetValues<Variant>()
            : [Variant.Own, Variant.Least, Variant.Most];
        var own = new History(law, omega, species, variants);
        return lenient is null
            ? [own]
            : [own, new(lenient, [.. star.State.Evolved?.LenientOmega ?? omega], species, [Variant.Lenient])];
    }

    /// <summary>
    /// The star that histories have made of a structure, this many years after one that they started from.
    /// </summary>
    public static StarState Result(History[] histories, StarState start, Shell[] shells, Cells cells, double years,
        string[] notes)
    {
        History own = histories[0];
        double[] mean = cells.OnZones(Array.ConvertAll(own.mixed, sum => sum / own.elapsed));
        string[] warnings =
        [
            .. own.rests ? new[] { Resting } : [],
            .. 20 * own.unsettledSteps > own.steps
                ? new[] { Rough }
                : [],
        ];
        Array.ForEach(histories, each => (each.mixed, each.elapsed) = ([], 0));
        return start with
        {
            Shells = [.. shells.Zip(own.Omega, (shell, rate) =>
                double.IsNaN(shell.Omega) ? shell : shell with { Omega = rate })],
            Species =
            [
                .. own.names.Select((name, k) => new Species(
                    name,
                    [.. histories.SelectMany(each =>
                        each.Variants.Select((_, v) => (double[])[.. each.Under(v)[k]]))])),
            ],
            OwnMixing = [],
            Evolved = new(
                (start.Evolved?.Years ?? 0) + years,
                mean,
                [.. (start.Evolved?.Notes ?? []).Except([Resting]).Union([.. notes, .. warnings])])
            {
                LostAngularMomentum = start.Evolved?.LostAngularMomentum ?? 0,
                LenientOmega = histories is [_, var lenient] ? [.. lenient.Omega] : null,
            },
        };
    }

    public int IndexOf(string species) => Array.IndexOf(names, species);

    /// <summary>The values of every species under the variant at this place in <see cref="Variants"/>.</summary>
    public ArraySegment<double[]> Under(int variant, double[][]? fields = null) =>
        new(fields ?? Fields, 1 + (variant * names.Length), names.Length);

    /// <summary>Counts a step that was taken towards the mean of D, and towards the notes.</summary>
    public void Record(Mixer mixer, double time, int unsettled, bool isLast)
    {
        mixed = mixed.Length == 0 ? new double[mixer.Carried.Count] : mixed;
        for (int i = 0; i < mixed.Length; i++)
        {
            mixed[i] += time * mixer.Carried[i].Diffusivity;
        }

        (elapsed, steps, unsettledSteps) = (elapsed + time, steps + 1, unsettledSteps + Math.Min(unsettled, 1));
        rests = isLast && mixer.RestsOnThreshold;
    }
}
