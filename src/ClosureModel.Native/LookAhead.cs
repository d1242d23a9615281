using ClosureModel.Stars;

namespace ClosureModel.Native;

/// <summary>
/// The mixing at the end of a step in which Omega diffuses. A viscosity that grows with the shear is unstable if it is
/// taken at the start, so this finds the one that agrees with the shear that it leaves. As in MESA, the viscosity
/// between two zones is the harmonic mean of theirs.
/// </summary>
internal sealed class LookAhead
{
    private const int MostPasses = 2000;

    /// <summary>On each zone's shear, as a part of itself.</summary>
    private const double Tolerance = 1e-3;

    private readonly Shell[] shells;
    private readonly double[] start, inertia, coupling;

    /// <param name="law">Gives the turbulence.</param>
    /// <param name="shells">From the centre outwards, with no radius twice.</param>
    /// <param name="density">That of each.</param>
    /// <param name="otherViscosity">What each has without the law.</param>
    public LookAhead(Law law, Shell[] shells, double[] density, double[] otherViscosity)
    {
        (this.shells, start) = (shells, Array.ConvertAll(shells, shell => shell.Omega));
        (inertia, coupling) = (new double[shells.Length], new double[shells.Length]);
        Zones = [.. shells.Select((shell, i) => new StressCurve(law, shell, otherViscosity[i], Shear(start, i, 1, 1)))];
        for (int i = 0; i < shells.Length - 1; i++)
        {
            // Factors that the inertia and the coupling share are left out.
            double inner = shells[i].Radius, outer = shells[i + 1].Radius, width = outer - inner;
            double mass = (density[i] + density[i + 1]) * (inner + outer) * (inner + outer) * width;
            inertia[i] += mass * inner * inner;
            inertia[i + 1] += mass * outer * outer;
            coupling[i] = mass * ((inner * inner) + (outer * outer)) / (width * width);
        }
    }

    /// <summary>Each is at its centred shear until <see cref="Settle"/> moves it.</summary>
    public StressCurve[] Zones { get; }

    /// <summary>
    /// Each pass takes a backward Euler step with the viscosities held, and then moves every zone along its law to the
    /// stress that it carried. Unlike Newton's method, that is not upset by a threshold.
    /// </summary>
    /// <returns>How many zones did not settle.</returns>
    public int Settle(double time)
    {
        var chain = new Chain(inertia);
        double[] omega = new double[Zones.Length], between = new double[Zones.Length];
        int unsettled = time > 0 ? Zones.Length : 0;
        for (int pass = 0; pass < MostPasses && unsettled > 0; pass++)
        {
            for (int i = 0; i < Zones.Length - 1; i++)
            {
                between[i] = 2 / ((1 / Zones[i].TotalViscosity) + (1 / Zones[i + 1].TotalViscosity));
                chain.Down[i] = chain.Up[i] = time * coupling[i] * between[i];
            }

            start.CopyTo(omega, 0);
            chain.Factor(1);
            chain.Solve(omega);
            unsettled = 0;
            for (int i = 0; i < Zones.Length; i++)
            {
                // The centred shear would not do: it lets the viscosity alternate from zone to zone at a threshold.
                double stress = Shear(omega, i, between[Math.Max(i - 1, 0)], between[i]);
                unsettled += Zones[i].Approach(stress / Zones[i].TotalViscosity) < Tolerance ? 0 : 1;
            }
        }

        return unsettled;
    }

    /// <summary>r dOmega/dr across a zone, with a weight on the difference to either side.</summary>
    private double Shear(double[] omega, int i, double inner, double outer)
    {
        int below = Math.Max(i - 1, 0), above = Math.Min(i + 1, omega.Length - 1);
        double rise = (inner * (omega[i] - omega[below])) + (outer * (omega[above] - omega[i]));
        return shells[i].Radius * rise / (shells[above].Radius - shells[below].Radius);
    }
}
