using System.Runtime.InteropServices;
using ClosureModel.Stars;

namespace ClosureModel.Native;

/// <summary>The entry points, which include/closure_model.h describes.</summary>
internal static unsafe class Exports
{
    [UnmanagedCallersOnly(EntryPoint = "closure_local_mixing")]
    private static Status LocalMixing(
        int constants, int n, double* shear, double* n2, double* compositionN2, double* omega,
        double* thermalDiffusivity, double* viscosity, double* outerScale,
        double* diffusivity, double* turbulentViscosity, Regime* regime, byte* message, int messageSize)
    {
        using var call = new Call(message, messageSize);
        var results = new Results(n, diffusivity, turbulentViscosity, regime);
        try
        {
            Arguments.Signed(n, shear, "shear");
            Zones zones = new(n, n2, compositionN2, omega, thermalDiffusivity, viscosity, outerScale);
            Func<Shell, double, ZoneMixing> mix = MixingLaw.OfConstants(Law.ConstantsOf(constants)).AtPoints(false);
            results.Check();
            for (int i = 0; i < n; i++)
            {
                results.Set(i, mix(zones.At(i), shear[i]));
            }

            return Status.Ok;
        }
        catch (Exception error)
        {
            results.Spoil();
            return call.Fail(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "closure_nonlocal_mixing")]
    private static Status NonlocalMixing(
        int constants, int n, double* radius, double* shear, double* n2, double* compositionN2, double* omega,
        double* thermalDiffusivity, double* viscosity, double* outerScale,
        double* diffusivity, double* turbulentViscosity, Regime* regime, byte* message, int messageSize)
    {
        using var call = new Call(message, messageSize);
        var results = new Results(n, diffusivity, turbulentViscosity, regime);
        try
        {
            Arguments.Signed(n, shear, "shear");
            Zones zones = new(n, n2, compositionN2, omega, thermalDiffusivity, viscosity, outerScale);
            Constants closure = Law.ConstantsOf(constants);
            int[] outwards = Arguments.Outwards(n, radius);
            results.Check();
            Func<Shell, double, ZoneMixing> mix = MixingLaw.OfConstants(closure).AtPoints(withSlopes: false);
            ZoneMixing[] local = Array.ConvertAll(outwards, i => mix(zones.At(i, radius[i]), shear[i]));
            ZoneMixing[] solved = Stars.NonlocalMixing.Of(closure, local, new(), null);
            foreach ((int i, ZoneMixing zone) in outwards.Zip(solved))
            {
                results.Set(i, zone);
            }

            int unsolved = solved.Count(zone => zone.Regime == Regime.Unsolved);
            return unsolved == 0 ? Status.Ok : call.End(
                Status.Unsettled, $"{unsolved} of {n} zones did not settle, and have their local values.");
        }
        catch (Exception error)
        {
            results.Spoil();
            return call.Fail(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "closure_local_slope")]
    private static Status LocalSlope(
        int constants, int n, double* shear, double* n2, double* compositionN2, double* omega,
        double* thermalDiffusivity, double* viscosity, double* outerScale,
        double* slope, byte* message, int messageSize)
    {
        using var call = new Call(message, messageSize);
        try
        {
            Arguments.Signed(n, shear, "shear");
            Zones zones = new(n, n2, compositionN2, omega, thermalDiffusivity, viscosity, outerScale);
            Func<Shell, double, ZoneMixing> mix = MixingLaw.OfConstants(Law.ConstantsOf(constants)).AtPoints(true);
            Arguments.Present(n, slope, "slope");
            for (int i = 0; i < n; i++)
            {
                slope[i] = mix(zones.At(i), shear[i]).SlopeViscosity;
            }

            return Status.Ok;
        }
        catch (Exception error)
        {
            Arguments.Fill(n, slope, double.NaN);
            return call.Fail(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "closure_rotating_mixing")]
    private static Status RotatingMixing(
        int n, double* latitude, double* shear, double* n2, double* compositionN2, double* omega,
        double* thermalDiffusivity, double* viscosity, double* compositionDiffusivity, double* outerScale,
        double* diffusivity, double* leastDiffusivity, double* mostDiffusivity, double* turbulentViscosity,
        double* slope, Regime* regime, Instability* instability, byte* message, int messageSize)
    {
        using var call = new Call(message, messageSize);
        var results = new RotatingResults(
            n, diffusivity, leastDiffusivity, mostDiffusivity, turbulentViscosity, slope, regime, instability);
        try
        {
            Arguments.Between(latitude is null ? 0 : n, latitude, "latitude", -90, 90);
            Arguments.Signed(n, shear, "shear");
            Zones zones = new(n, n2, compositionN2, omega, thermalDiffusivity, viscosity, outerScale)
            {
                CompositionDiffusivity = compositionDiffusivity,
            };
            results.Check();
            Func<Shell, double, ZoneMixing> overSphere = MixingLaw.Rotating.AtPoints(withSlopes: true);
            for (int i = 0; i < n; i++)
            {
                results.Set(i, (latitude is null ? overSphere
                    : MixingLaw.Rotating.AtPoints(true, latitude[i]))(zones.At(i), shear[i]));
            }

            return Status.Ok;
        }
        catch (Exception error)
        {
            results.Spoil();
            return call.Fail(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "closure_step_mixing")]
    private static Status StepMixing(
        int law, double timeStep, int n, double* radius, double* density, double* otherViscosity, double* n2,
        double* compositionN2, double* omega, double* thermalDiffusivity, double* viscosity,
        double* compositionDiffusivity, double* outerScale,
        double* diffusivity, double* turbulentViscosity, byte* message, int messageSize)
    {
        using var call = new Call(message, messageSize);
        try
        {
            Arguments.Duration(timeStep, "time_step");
            int[] outwards = Arguments.Grid(n, radius);
            Arguments.Positive(n, density, "density");
            Arguments.NonNegative(n, otherViscosity, "other_viscosity");
            Zones zones = new(n, n2, compositionN2, omega, thermalDiffusivity, viscosity, outerScale)
            {
                CompositionDiffusivity = compositionDiffusivity,
            };
            Arguments.Present(n, diffusivity, "diffusivity");
            Arguments.Present(n, turbulentViscosity, "turbulent_viscosity");
            MixingLaw chosen = Law.Of(law);
            (IReadOnlyList<Coefficients> found, int unsettled) = n == 0 ? ([], 0) : HostStep.Take(
                chosen,
                Array.ConvertAll(outwards, i => zones.At(i, radius[i])),
                Array.ConvertAll(outwards, i => density[i]),
                Array.ConvertAll(outwards, i => otherViscosity[i]),
                timeStep);
            foreach ((int i, Coefficients zone) in outwards.Zip(found))
            {
                (diffusivity[i], turbulentViscosity[i]) = (zone.Diffusivity, zone.Viscosity);
            }

            return unsettled == 0 ? Status.Ok : call.End(
                Status.Unsettled, $"The mixing of {unsettled} of {n} zones did not settle. A shorter step would help.");
        }
        catch (Exception error)
        {
            Arguments.Fill(n, diffusivity, double.NaN);
            Arguments.Fill(n, turbulentViscosity, double.NaN);
            return call.Fail(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "closure_composition_diffusivity")]
    private static Status CompositionDiffusivity(
        int n, double* temperature, double* density, double* hydrogen, double* compositionDiffusivity,
        byte* message, int messageSize)
    {
        using var call = new Call(message, messageSize);
        try
        {
            Arguments.Positive(n, temperature, "temperature");
            Arguments.Positive(n, density, "density");
            Arguments.Fraction(n, hydrogen, "hydrogen");
            Arguments.Present(n, compositionDiffusivity, "composition_diffusivity");
            for (int i = 0; i < n; i++)
            {
                compositionDiffusivity[i] =
                    Microphysics.CompositionDiffusivity(temperature[i], density[i], hydrogen[i]);
            }

            return Status.Ok;
        }
        catch (Exception error)
        {
            Arguments.Fill(n, compositionDiffusivity, double.NaN);
            return call.Fail(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "closure_microphysics")]
    private static Status Diffusivities(
        int n, double* temperature, double* density, double* opacity, double* heatCapacity, double* hydrogen,
        double* thermalDiffusivity, double* viscosity, byte* message, int messageSize)
    {
        using var call = new Call(message, messageSize);
        try
        {
            Arguments.Positive(n, temperature, "temperature");
            Arguments.Positive(n, density, "density");
            Arguments.Positive(n, opacity, "opacity");
            Arguments.Positive(n, heatCapacity, "heat_capacity");
            Arguments.Fraction(n, hydrogen, "hydrogen");
            Arguments.Present(n, thermalDiffusivity, "thermal_diffusivity");
            Arguments.Present(n, viscosity, "viscosity");
            for (int i = 0; i < n; i++)
            {
                (thermalDiffusivity[i], viscosity[i]) = (
                    Microphysics.ThermalDiffusivity(temperature[i], density[i], opacity[i], heatCapacity[i]),
                    Microphysics.Viscosity(temperature[i], density[i], opacity[i], hydrogen[i]));
            }

            return Status.Ok;
        }
        catch (Exception error)
        {
            Arguments.Fill(n, thermalDiffusivity, double.NaN);
            Arguments.Fill(n, viscosity, double.NaN);
            return call.Fail(error);
        }
    }
}
