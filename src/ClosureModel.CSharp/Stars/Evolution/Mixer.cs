namespace ClosureModel.Stars;

/// <summary>
/// Backward Euler steps of the rotation and of species in a star's cells, under a law. A viscosity that grows with the
/// shear is unstable if it is taken at the start of a step, so each is that of the shear at the step's end.
/// </summary>
internal sealed class Mixer : IResponse
{
    private const int MostSweeps = 100;

    /// <summary>On the change of a face's flux in one sweep, as a part of itself.</summary>
    private const double Tolerance = 1e-3;

    private readonly Cells cells;
    private readonly Chain chain;
    private readonly StressCurve?[] curves;
    private readonly double[] content;
    private readonly Coefficients[] carried;
    private double time;
    private int unsettled;
    private bool isCautious;

    /// <param name="cells">The star.</param>
    /// <param name="law">It has its constants.</param>
    /// <param name="omega">That of each cell now.</param>
    /// <param name="withDoubt">Whether the range of D is to cover the doubt in the composition term.</param>
    public Mixer(Cells cells, MixingLaw law, double[] omega, bool withDoubt)
    {
        (this.cells, chain, content) = (cells, new(cells.Count), new double[cells.Count]);
        (curves, carried) = (new StressCurve?[cells.Faces.Length], new Coefficients[cells.Faces.Length]);
        int[] active = [.. Enumerable.Range(0, curves.Length).Where(i => cells.Faces[i].State is not null)];
        double Mean(int i) => (omega[i] + omega[i + 1]) / 2;
        double[] shears = Array.ConvertAll(active, i => cells.Faces[i].Leverage * (omega[i + 1] - omega[i]));
        Shell[] states = Array.ConvertAll(active, i => cells.Faces[i].State!);
        if (law.FeelsNeighbours)
        {
            states = [.. states.Select((state, k) => state with { Omega = Mean(active[k]) })];
        }

        Func<int, LocalRule>? at =
            active.Length > (law.FeelsNeighbours ? 1 : 0) ? law.Over(states, shears, withDoubt) : null;
        for (int k = 0; k < active.Length && at is not null; k++)
        {
            int i = active[k];
            curves[i] = new(at(k), states[k], cells.Faces[i].Viscosity, Mean(i), shears[k]);
            carried[i] = curves[i]!.Coefficients;
        }
    }

    /// <summary>The law's on each face, at the end of the last step.</summary>
    public IReadOnlyList<Coefficients> Carried => carried;

    /// <summary>Whether the stress on any face is far steeper in the shear than away from a threshold.</summary>
    public bool RestsOnThreshold =>
        curves.Any(curve => curve?.Slope * Math.Abs(curve?.Shear ?? 0) > 8 * Math.Abs(curve?.Stress ?? 0));

    /// <summary>Has the law feel these rotation rates of the cells, in place of those at the start.</summary>
    public void Turn(double[] omega)
    {
        for (int i = 0; i < curves.Length; i++)
        {
            curves[i]?.Turn((omega[i] + omega[i + 1]) / 2);
        }
    }

    /// <summary>Advances the rotation.</summary>
    /// <param name="step">In seconds.</param>
    /// <param name="momentum">The angular momentum of each cell at the start.</param>
    /// <param name="omega">Receives each cell's rate at the end.</param>
    /// <param name="outflow">The inertia that leaves each cell outwards, or null for none.</param>
    /// <returns>How many faces did not settle. The step conserves angular momentum even so.</returns>
    public int Spin(double step, double[] momentum, double[] omega, double[]? outflow = null)
    {
        (time, isCautious) = (step, false);
        SetOutflow(outflow);
        for (int i = 0; i < curves.Length; i++)
        {
            Face face = cells.Faces[i];
            (chain.Resistance[i], chain.Offset[i]) = (Face.Resistance(time, face.Coupling, face.Viscosity), 0);
            if (curves[i] is { } curve)
            {
                Linearize(i, face, curve);
            }
        }

        for (int sweep = 0; sweep == 0 || (unsettled > 0 && sweep < MostSweeps); sweep++)
        {
            isCautious = sweep >= 10;
            chain.Inwards(cells.Inertia, momentum, sweep == 0 ? null : this);
            unsettled = 0;
            chain.Outwards(cells.Inertia, momentum, this);
        }

        chain.Substitute(cells.Inertia, momentum, omega);
        for (int i = 0; i < curves.Length; i++)
        {
            carried[i] = curves[i]?.Coefficients ?? default;
        }

        return unsettled;
    }

    /// <summary>Advances species in place over the step of the last <see cref="Spin"/>.</summary>
    /// <param name="variant">Which end of D's range mixes them.</param>
    /// <param name="species">The values of each in the cells.</param>
    /// <param name="massBefore">That of the cells at the start.</param>
    /// <param name="outflow">The mass that leaves each cell outwards, or null for none.</param>
    public void Mix(Variant variant, IEnumerable<double[]> species, double[] massBefore, double[]? outflow = null)
    {
        SetOutflow(outflow);
        Array.Clear(chain.Offset);
        for (int i = 0; i < curves.Length; i++)
        {
            Face face = cells.Faces[i];
            chain.Resistance[i] = Face.Resistance(time, face.Conductance, face.Diffusivity + carried[i].Under(variant));
        }

        foreach (double[] values in species)
        {
            for (int i = 0; i < content.Length; i++)
            {
                content[i] = massBefore[i] * values[i];
            }

            chain.Outwards(cells.Mass, content, null);
            chain.Substitute(cells.Mass, content, values);
        }
    }

    void IResponse.Respond(int face, double open, double impedance)
    {
        if (curves[face] is not { } curve)
        {
            return;
        }

        Face at = cells.Faces[face];
        double before = (open + chain.Offset[face]) / (chain.Resistance[face] + impedance);
        curve.Meet(at.Leverage * open, impedance * time * at.Coupling);
        Linearize(face, at, curve);
        double after = (open + chain.Offset[face]) / (chain.Resistance[face] + impedance);
        unsettled += Math.Abs(after - before) > Tolerance * Math.Abs(after)
            + (1e-14 * Math.Abs(chain.Offset[face]) / impedance) ? 1 : 0;
    }

    /// <summary>
    /// A stress that falls with the shear would make the step singular, so its slope is taken as slight.
    /// </summary>
    private void Linearize(int i, Face face, StressCurve curve)
    {
        double stress = curve.Stress, ratio = curve.Shear == 0 ? 0 : stress / curve.Shear;
        double slope = Math.Max(curve.Slope, (isCautious ? 1 : 0.1) * ratio);
        chain.Resistance[i] = 1 / (time * face.Coupling * slope);
        chain.Offset[i] = slope > 0 ? ((stress / slope) - curve.Shear) / face.Leverage : 0;
    }

    private void SetOutflow(double[]? outflow)
    {
        Array.Clear(chain.Outflow);
        outflow?.CopyTo(chain.Outflow, 0);
    }
}
