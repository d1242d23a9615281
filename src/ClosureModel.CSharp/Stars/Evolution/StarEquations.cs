using ClosureModel.Numerics;

namespace ClosureModel.Stars;

/// <summary>
/// The diffusion of angular momentum and of tracers between a star's cells. A state holds Omega in every cell, and then
/// each tracer. The tracers feel the rotation and it does not feel them, so the matrix is solved a field at a time.
/// </summary>
internal sealed class StarEquations : IStiffSystem
{
    /// <summary>The weight of the shear's relative error. With less, a tracer can be off by several per cent.</summary>
    private const double ShearWeight = 0.1;

    private readonly Cells cells;
    private readonly TabulatedLaw?[] laws;
    private readonly Chain[] chains;

    /// <summary>
    /// How each field's flux through each face changes with Omega in the cell below, and in that above.
    /// </summary>
    private readonly (double Below, double Above)[][] feedback;

    private readonly double[] spreads;
    private readonly int count;

    public StarEquations(Cells cells, MixingLaw law, Constants constants, double[][] fields)
    {
        (this.cells, count) = (cells, cells.Count);
        laws = [.. cells.Faces.Select(face => face.State is { } at ? new TabulatedLaw(law, constants, at) : null)];
        chains = [.. fields.Select((_, field) => new Chain(Capacity(field)))];
        feedback = Array.ConvertAll(fields, _ => new (double, double)[count]);
        spreads = [.. fields.Select(values => Math.Max(values.Max() - values.Min(), 1e-9 * values.Max(Math.Abs)))];
        Start = new double[((fields.Length * count / Pack.Count) + 1) * Pack.Count];
        fields.SelectMany(values => values).ToArray().CopyTo(Start, 0);
    }

    public double[] Start { get; }

    public double[] Mass { get; } = [1];

    public void Rates(double[] y, double[] rates) => Evaluate(y, rates, isLinearizing: false);

    public void Linearize(double[] y, double shift, double[] rates)
    {
        Evaluate(y, rates, isLinearizing: true);
        Array.ForEach(chains, chain => chain.Factor(shift));
    }

    public void Solve(double[] b)
    {
        chains[0].Solve(b);
        for (int field = 1; field < chains.Length; field++)
        {
            for (int i = 0; i < count - 1; i++)
            {
                Exchange(b, field, i, (feedback[field][i].Below * b[i]) + (feedback[field][i].Above * b[i + 1]));
            }

            chains[field].Solve(b.AsSpan(field * count));
        }
    }

    /// <summary>
    /// Each field's error is relative to the spread that it started with. That of the shear counts too, since zones
    /// come to rest on their threshold, where the least change of shear changes D many times over.
    /// </summary>
    public double RelativeSize(double[] error, double[] before, double[] after)
    {
        double sum = 0;
        for (int i = 0; i < laws.Length; i++)
        {
            Face face = cells.Faces[i];
            double scale = Math.Abs(face.Shear(before[i], before[i + 1])) + (laws[i]?.Unit ?? double.PositiveInfinity);
            double relative = face.Shear(error[i], error[i + 1]) / scale;
            sum += relative * relative;
        }

        double largest = ShearWeight * Math.Sqrt(sum / count);
        for (int field = 0; field < chains.Length; field++)
        {
            sum = 0;
            foreach (double value in error.AsSpan(field * count, count))
            {
                sum += value * value;
            }

            largest = Math.Max(largest, sum == 0 ? 0 : Math.Sqrt(sum / count) / spreads[field]);
        }

        return largest;
    }

    /// <summary>Whether the viscosity on any face is far steeper in the shear than away from a threshold.</summary>
    public bool RestsOnThreshold(double[] y) => cells.Faces.Where((face, i) =>
    {
        double shear = face.Shear(y[i], y[i + 1]);
        return laws[i]?.At(shear, (y[i] + y[i + 1]) / 2) is var (value, byShear, _) && shear * byShear[0] > 8 * value[0];
    }).Any();

    private double[] Capacity(int field) => field == 0 ? cells.Inertia : cells.Mass;

    private void Exchange(double[] rates, int field, int face, double inwards)
    {
        double[] capacity = Capacity(field);
        rates[(field * count) + face] += inwards / capacity[face];
        rates[(field * count) + face + 1] -= inwards / capacity[face + 1];
    }

    private void Evaluate(double[] y, double[] rates, bool isLinearizing)
    {
        Array.Clear(rates);
        for (int i = 0; i < laws.Length; i++)
        {
            if (laws[i] is not { } law)
            {
                continue;
            }

            Face face = cells.Faces[i];
            var (value, byShear, byOmega) = law.At(face.Shear(y[i], y[i + 1]), (y[i] + y[i + 1]) / 2);
            for (int field = 0; field < chains.Length; field++)
            {
                double link = field == 0 ? face.Coupling : face.Conductance;
                double push = link * (y[(field * count) + i + 1] - y[(field * count) + i]);
                Exchange(rates, field, i, push * value[field]);
                if (isLinearizing)
                {
                    double steeper = push * byShear[field] * face.Shear(0, 1), faster = push * byOmega[field] / 2;
                    feedback[field][i] = (faster - steeper, faster + steeper);
                    chains[field].Down[i] = (link * value[field]) + (field == 0 ? faster + steeper : 0);
                    chains[field].Up[i] = (link * value[field]) - (field == 0 ? faster - steeper : 0);
                }
            }
        }
    }
}
