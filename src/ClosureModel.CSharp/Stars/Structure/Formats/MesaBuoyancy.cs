using static ClosureModel.Stars.MesaColumns;

namespace ClosureModel.Stars;

/// <summary>N^2 and its composition term in a MESA profile. With the thermal term, either gives the other.</summary>
internal sealed class MesaBuoyancy(MesaColumns columns, List<string> notes)
{
    /// <summary>The least relative error of an adiabatic gradient that was moved onto a face, or derived.</summary>
    public const double FaceError = 1e-4, DerivedError = 0.02;

    /// <summary>That of an ideal plasma's thermal expansion, which misses a red giant's core by 10 %.</summary>
    private const double IdealError = 0.2;

    /// <summary>N^2 over a difference of gradients.</summary>
    public required Lazy<double[]?> Scale { get; init; }

    /// <summary>The adiabatic gradient on the faces.</summary>
    public required Lazy<double[]?> Adiabat { get; init; }

    /// <summary>The further relative error of an adiabatic gradient that is an ideal plasma's, or else null.</summary>
    public required Lazy<double[]?> AdiabatDoubt { get; init; }

    /// <summary>dln(T)/dln(P) from differences between the zones.</summary>
    public required Lazy<double[]?> Gradient { get; init; }

    /// <summary>The composition term from the gradient of the molecular weight.</summary>
    public required Lazy<double[]?> FromWeight { get; init; }

    /// <summary>Whether that weight sees every change of composition in a row.</summary>
    public required Func<int, bool> IsWeightWhole { get; init; }

    public required Func<int, bool> IsDegenerate { get; init; }

    /// <summary>Whether the scale has the file's own thermal expansion, and not an ideal plasma's.</summary>
    public required bool IsScaleExact { get; init; }

    /// <summary>Whether the file has N^2, but MESA had not calculated it.</summary>
    public bool IsSwitchedOff => Given() is { } total && IsBlank(total);

    /// <summary>1 where the gradient is surely below the adiabatic one, so radiation carries the heat.</summary>
    public double[]? RadiativeMarks() => Scale.Value is null ? null : Subadiabatic() is { } margin
        ? Map(v => v[0] * v[1] > v[2] ? 1 : 0, Scale.Value, margin, ThermalError())
        : null;

    /// <summary>N^2, its composition term, and how far that may be off. A term of MESA's own has no doubt.</summary>
    public (double[]? Total, double[]? Composition, double[]? Doubt) Find()
    {
        double[]? total = IsSwitchedOff ? null : Given();
        double[]? composition = columns.Linear("brunt_N2_composition_term");

        // A term of zeros is right only for a star of one composition.
        if (composition is not null && IsBlank(composition) && (IsSwitchedOff || HydrogenVaries()))
        {
            composition = null;
        }

        if (total is not null && composition is not null)
        {
            return (total, composition, null);
        }

        double[]? given = columns.Linear("brunt_N2_structure_term") is { } term && !IsBlank(term) ? term : null;
        double[]? thermal = given ?? Map(v => v[0] * v[1], Scale.Value, Subadiabatic());
        if (thermal is null)
        {
            return (total, composition, null);
        }

        double[] error = given is null ? ThermalError() : new double[thermal.Length];
        if (total is not null)
        {
            double share = given is not null ? FaceError : IsScaleExact ? DerivedError : IdealError;
            (double Term, double Doubt)[] found =
            [
                .. total.Select((sum, k) =>
                    Surer(k, sum, sum - thermal[k], error[k] + (share * Math.Abs(thermal[k])), given is null
                        && !IsScaleExact)),
            ];
            return (total, [.. found.Select(each => each.Term)], [.. found.Select(each => each.Doubt)]);
        }

        if ((composition ?? FromWeight.Value) is not { } part)
        {
            return default;
        }

        double[]? doubt = composition is null ? Array.ConvertAll(part, CompositionTerm.DoubtOfWeight) : null;
        return (Estimated(thermal, part, error, isWeighed: composition is null), part, doubt);
    }

    /// <summary>
    /// The molecular weight says more than a remainder that is within its error, or rests on an estimate.
    /// </summary>
    private (double Term, double Doubt) Surer(int k, double total, double rest, double error, bool isRough) =>
        FromWeight.Value?[k] is not { } weighed || !IsWeightWhole(k) || (!isRough && Math.Abs(rest) > error)
            ? CompositionTerm.Remainder(rest, error)

        // In degenerate gas the Coulomb pressure of the metals can outweigh so slight a change in their number.
        : IsDegenerate(k) && Math.Abs(weighed) < 1e-3 * total ? CompositionTerm.Remainder(weighed, Math.Abs(weighed))
        : (weighed, CompositionTerm.DoubtOfWeight(weighed));

    private static bool IsBlank(double[] values) =>
        Array.TrueForAll(values, value => value == 0 || double.IsNaN(value));

    private double[]? Given() => columns.Linear("brunt_N2") ?? columns.Logarithmic("log_brunt_N2")
        ?? Map(v => v[0] * v[0], columns.Linear("brunt_N"));

    private bool HydrogenVaries() => columns.Linear(HydrogenNames) is { } x && x.Max() - x.Min() > 1e-3;

    private double[]? Subadiabatic() =>
        columns.Linear("grada_sub_gradT") ?? columns.Linear(-1, "gradT_sub_grada", "gradT_sub_a")
        ?? Map(v => v[0] - v[1], Adiabat.Value, columns.Linear("gradT") ?? Gradient.Value);

    /// <summary>gradT is on the faces and grada in the cells, so the step between cells is the error.</summary>
    private double[] ThermalError()
    {
        double[] scale = Scale.Value!;
        if (columns.Linear("grada_face", "grada_sub_gradT", "gradT_sub_grada", "gradT_sub_a") is not null)
        {
            return new double[scale.Length];
        }

        double[] adiabat = Adiabat.Value!;
        double[]? cells = columns.Linear("grada");
        double least = cells is null || columns.Linear("gradT") is null ? DerivedError : FaceError;
        double[] doubt = AdiabatDoubt.Value ?? new double[scale.Length];
        double Step(int k) => Math.Abs(adiabat[k] - (cells ?? adiabat)[k]);
        return [.. scale.Select((size, k) => size * (((least + doubt[k]) * adiabat[k]) + Step(k)))];
    }

    /// <summary>In convection the two gradients agree to many digits, so their difference has no sure sign.</summary>
    private double[] Estimated(double[] thermal, double[] composition, double[] error, bool isWeighed)
    {
        double[]? marks = ConvectionMarks();
        bool IsNeutral(int k)
        {
            // A difference spreads a jump in composition into the mixed zone beside it.
            double beside = Math.Min(composition[Math.Max(k - 1, 0)], composition[Math.Min(k + 1, thermal.Length - 1)]);
            double sure = thermal[k] + (isWeighed ? Math.Min(composition[k], Math.Max(beside, 0)) : composition[k]);
            return marks?[k] > 0 || (sure <= error[k] && !(marks?[k] == 0));
        }

        notes.Add(
            (IsSwitchedOff ? "The file's brunt_N2 is all zero, so N^2 is estimated" : "N^2 is estimated")
            + (isWeighed ? " from the gradients of temperature and molecular weight. " : " from its two terms. ")
            + (marks is null
                ? "A zone where it is within its error of zero counts as convective. "
                : "The file's own marks say which zones are convective. ")
            + (IsSwitchedOff ? "Set calculate_Brunt_N2 = .true. to be exact." : "Add brunt_N2 to be exact."));
        IEnumerable<double> sums = thermal.Zip(composition, (heat, weight) => heat + weight);
        return [.. sums.Select((sum, k) => IsNeutral(k) ? Math.Min(sum, 0) : sum)];
    }

    /// <summary>1 in each zone that MESA found convective and 0 in the rest, or null if no column says.</summary>
    private double[]? ConvectionMarks()
    {
        static double[]? Where(Func<double[], bool> holds, params double[]?[] values) =>
            Map(v => holds(v) ? 1 : 0, values);

        // Overshoot and time-dependent convection move a stable zone too, so a speed is the weakest mark.
        return Where(v => v[0] == 1, columns.Linear(MixingTypeNames))
            ?? Where(v => v[0] == 0, columns.Linear("ledoux_stable"))
            ?? Where(v => v[0] > v[1], columns.Linear("gradr"), columns.Linear("gradL"))
            ?? Where(v => v[0] > 0, columns.Logarithmic("log_D_conv"))

            // Convection carries part of the heat, which leaves gradT below gradr and near the adiabat.
            ?? Where(
                v => v[0] > v[1] * (1 + 1e-6) && v[1] > 0.9 * v[2],
                columns.Linear("gradr"), columns.Linear("gradT"), Adiabat.Value)
            ?? Where(v => v[0] > 0, columns.Linear("gradr_sub_grada"))
            ?? Where(v => v[0] == 0, columns.Linear("sch_stable"))
            ?? Where(v => v[0] > 0, columns.Linear("conv_vel") ?? columns.Logarithmic("log_conv_vel"));
    }
}
