using static System.FormattableString;

namespace ClosureModel.Stars;

/// <summary>Carries the rotation and the species of a run's first model through the structure of the rest.</summary>
internal sealed class FollowedRun
{
    private const string Passive =
        "The structure is the run's own, with its gradient of composition. It does not feel this mixing.";

    /// <summary>
    /// The change of a radius or of the central hydrogen beyond which a straight line is a poor guess.
    /// </summary>
    private const double WideGap = 0.2;

    /// <summary>A mean difference of the hydrogen fraction that moves the molecular weight by 1.5 %.</summary>
    private const double FeltDifference = 0.02;

    /// <summary>A smaller gain of mass, as a part of the whole, is taken for rounding.</summary>
    private const double MassRounding = 1e-4;

    private readonly Star[] stars;
    private readonly History[] histories;
    private readonly Func<double, double, double>? torque;
    private readonly List<string> notes = [Passive];
    private double lost;

    public FollowedRun(MixingLaw law, Star[] stars, Func<double, double, double>? torque)
    {
        Check(stars);
        (this.stars, this.torque) = (stars, torque);
        histories = History.Of(stars[0], law, stars.SelectMany(star => star.Shells));
        notes.AddRange(Burning.NotesOn(histories[0]));
    }

    public IEnumerable<Star> Results(Job job)
    {
        Star first = stars[0], previous = first;
        yield return first;
        for (int k = 1; k < stars.Length; k++)
        {
            var passage = new Passage(previous, stars[k]);
            Cells cells = Cross(passage, done => job.Report((k - 1 + done) / (stars.Length - 1)));
            Warn(passage, stars[k - 1], stars[k]);
            StarState state = History.Result(
                histories, first.State, passage.End, cells, stars[k].AgeInYears!.Value - first.AgeInYears!.Value,
                [.. notes, .. cells.Notes, .. Drift(stars[k])]);
            yield return previous = new(state with
            {
                Name = stars[k].Name,
                Notes = stars[k].State.Notes,
                AgeInYears = stars[k].AgeInYears,
                OwnMixing = stars[k].State.OwnMixing,
                Evolved = state.Evolved! with { LostAngularMomentum = first.LostAngularMomentum + lost },
            });
        }
    }

    private static void Check(Star[] stars)
    {
        string? Fault(Star? star, int k) => star is null ? "stars holds a null."
            : stars.Length < 2 ? "stars has one model, but a run needs at least two. Star.evolve holds one structure."
            : star.AgeInYears is null
                ? $"{star.Name} has no age. A MESA profile has star_age; give any other Star.withAge."
            : Array.Exists(star.Shells, shell => double.IsNaN(shell.Mass)) ? $"{star.Name} has a bad value of the mass."
            : k == 0 ? null
            : !(star.AgeInYears > stars[k - 1].AgeInYears)
                ? Invariant(
                    $"The ages must increase, but {stars[k - 1].Name} is {stars[k - 1].AgeInYears:G7} years old, and ")
                    + Invariant(
                        $"the next, {star.Name}, {star.AgeInYears:G7}. After a restart a folder can hold profiles ")
                    + "of two courses: leave out those of the abandoned one."
            : star.Weights.Mass.Sum() / stars[k - 1].Weights.Mass.Sum() is > 1 + MassRounding and var gain
                ? Invariant(
                    $"{star.Name} has {gain:G5} times the mass of {stars[k - 1].Name}. Accretion is not followed.")
            : null;
        if (stars.Select(Fault).FirstOrDefault(fault => fault is not null) is { } found)
        {
            throw new ArgumentException(found, nameof(stars));
        }
    }

    /// <summary>Takes every history from one profile to the next, and gives the cells at the end.</summary>
    private Cells Cross(Passage passage, Action<double> report)
    {
        foreach (History history in histories)
        {
            passage.Enter(history.Fields);
        }

        int steps = passage.Steps;
        double time = passage.Seconds / steps;
        double[] wind = Array.ConvertAll(passage.Wind, mass => mass / steps);
        (double[] mass, double[] inertia) = passage.WeightsAt(0);
        Cells? cells = null;
        for (int step = 1; step <= steps; step++)
        {
            double part = (double)step / steps;
            (Shell[] shells, (double[] nextMass, double[] nextInertia)) = (passage.At(part), passage.WeightsAt(part));
            cells = Cells.Of(shells, nextMass, nextInertia, histories[0].Law);
            var burning = new Burning(cells, shells, time, passage.HydrogenPerEnergy);
            foreach (History history in histories)
            {
                double[] omega = history.Omega, momentum = [.. inertia.Zip(omega, (each, rate) => each * rate)];
                double[] outflow = [.. wind.Select((each, i) => each * cells.Inertia[i] / cells.Mass[i])];
                (double push, double drag) = Torque(passage.AgeAt(part - (0.5 / steps)), omega[^1]);
                (momentum[^1], outflow[^1]) = (momentum[^1] + (time * push), outflow[^1] + (time * drag));

                var mixer = new Mixer(cells, history.Law, omega, history.HasSpecies);
                history.Record(mixer, time, mixer.Spin(time, momentum, omega, outflow), isLast: step == steps);
                lost += history == histories[0] ? (outflow[^1] * omega[^1]) - (time * push) : 0;
                for (int variant = 0; variant < history.Variants.Length && history.HasSpecies; variant++)
                {
                    mixer.Mix(history.Variants[variant], history.Under(variant), mass, wind);
                    burning.Apply(history, variant);
                }
            }

            (mass, inertia) = (cells.Mass, cells.Inertia);
            report(part);
        }

        return cells!;
    }

    /// <summary>
    /// The torque as push - drag Omega. A brake is stiff on a thin surface, so it acts on the step's end.
    /// </summary>
    private (double Push, double Drag) Torque(double age, double omega)
    {
        double At(double rate) => torque is null ? 0 : Require.Finite(
            torque(age, rate), Invariant($"torque at {age:G6} years and Omega = {rate:G4}"));
        double here = At(omega), change = 1e-6 * Math.Abs(omega) + 1e-30;
        double drag = Math.Max((here - At(omega + change)) / change, 0);
        return (here + (drag * omega), drag);
    }

    /// <summary>Each is given once, for the first place that needs it.</summary>
    private void Warn(Passage passage, Star before, Star after)
    {
        const string Apart = "The profiles are too far apart in time", Hot = "The star is hotter than 1e8 K";
        void Once(string opening, bool holds, string rest) =>
            notes.AddRange(holds && !notes.Exists(note => note.StartsWith(opening, StringComparison.Ordinal))
                ? [opening + rest] : []);
        double burnt = Math.Abs(after.Shells[0].Matter!.Hydrogen - before.Shells[0].Matter!.Hydrogen);
        Once(
            Apart,
            Math.Max(passage.Change, burnt) > WideGap,
            Invariant(
                $", first from {before.Name} to {after.Name}: a radius changes by {Math.Exp(passage.Change) - 1:P0}, ")
            + Invariant($"and the central hydrogen by {burnt:0.00}. The structure between them is a guess. ")
            + "Lower MESA's profile_interval.");
        Once(
            Hot,
            histories[0].HasSpecies && after.Shells.Any(shell => shell.Matter!.Temperature > Burning.Hottest),
            $" from {after.Name} on. Helium burns there, which is not followed, so the core's abundances are wrong.");
    }

    /// <summary>A warning if the followed hydrogen is so far from the run's that the star would be another.</summary>
    private string[] Drift(Star run)
    {
        if (Burning.Hydrogen(histories[0]) is not [var index, ..])
        {
            return [];
        }

        double[] ours = histories[0].Under(0)[index], mass = run.Weights.Mass;
        double[] gaps = [.. run.Shells.Select((shell, i) => ZoneConditions.Known(ours[i] - shell.Matter!.Hydrogen))];
        double mean = gaps.Zip(mass, (gap, each) => Math.Abs(gap) * each).Sum() / mass.Sum();
        return mean < FeltDifference && Math.Abs(gaps[0]) < 2.5 * FeltDifference ? [] :
        [
            Invariant($"The followed hydrogen is off the run's by {gaps[0]:+0.000;-0.000} at the centre, and by ")
            + Invariant($"{mean:0.000} in the mean. A real star would feel that and evolve otherwise, so put this ")
            + "law into the stellar code.",
        ];
    }
}
