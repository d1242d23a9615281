using static System.FormattableString;

namespace ClosureModel.Stars;

/// <summary>A user's function of a zone's conditions.</summary>
internal sealed class FunctionRule(string name, Func<ZoneConditions, (double, double)> function) : Rule
{
    public override string Name => name;

    public override string Caveats => $"Nothing is known of where the {name} law holds.";

    public override Func<int, Shell, LocalRule> Survey(Shell[] shells, double[] shears) =>
        (_, shell) => new LocalFormula(Instability.Other, (omega, shear) => At(shell with { Omega = omega }, shear));

    private Coefficients At(Shell shell, double shear)
    {
        var conditions = new ZoneConditions(shell, shear);
        (double diffusivity, double viscosity) = function(conditions);
        return diffusivity is >= 0 and <= 1e50 && viscosity is >= 0 and <= 1e50
            ? new(viscosity, diffusivity)
            : throw new InvalidOperationException(
                Invariant($"The {name} law gives D = {diffusivity:G4} and a viscosity of {viscosity:G4}, ")
                + $"but each must be from 0 to 1e50. It was given {conditions}.");
    }
}

/// <summary>The coefficients that a MESA profile holds.</summary>
internal sealed class ProfileRule : Rule
{
    public override string Name => "profile's own";

    public override string Caveats =>
        "A profile's coefficients are those of one time step, and do not answer to a change of the rotation.";

    public override double? CompositionFactor => null;

    public override bool IsComplete => true;

    /// <summary>Those of a radiative zone.</summary>
    public static Coefficients Of(Shell shell) => double.IsFinite(shell.OwnViscosity + shell.OwnDiffusivity)
        ? new(shell.OwnViscosity, shell.OwnDiffusivity)
        : throw new InvalidOperationException(
            "MixingLaw.ofProfile needs a MESA profile with the columns log_D_mix and am_log_nu_omega, but "
            + $"{shell.Home?.Star.Name ?? "the zone"} has no value of "
            + (double.IsNaN(shell.OwnDiffusivity) ? "log_D_mix" : "am_log_nu_omega")
            + Invariant($" at r = {shell.Radius:G4} cm."));

    public override Func<int, Shell, LocalRule> Survey(Shell[] shells, double[] shears) => (_, shell) =>
    {
        Coefficients own = Of(shell);
        return new LocalFormula(Instability.Other, (_, _) => own);
    };
}
