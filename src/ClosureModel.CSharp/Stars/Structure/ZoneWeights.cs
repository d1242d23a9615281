namespace ClosureModel.Stars;

/// <summary>The mass and the moment of inertia of each zone, which reaches half way to its neighbours.</summary>
internal sealed class ZoneWeights
{
    /// <summary>A smaller part of the mass may be lost in the digits of a file.</summary>
    private const double Resolved = 1e-7;

    /// <summary>The first zone reaches to the centre if the zones are a whole star, and nearly get there.</summary>
    public ZoneWeights(Shell[] shells, bool isSlice = false)
    {
        int count = shells.Length;
        double[] density = Densities(shells), outer = new double[count];
        (Inner, Mass, Inertia) = (new double[count], new double[count], new double[count]);
        static double Volume(double a, double b) => 4 * Math.PI / 3 * (b - a) * ((a * a) + (a * b) + (b * b));
        static bool Agree(double given, double estimate) => given > estimate / 2 && given < 2 * estimate;

        // The model's own masses are used wherever they can be, since a run conserves those.
        for (int i = 0; i < count - 1; i++)
        {
            double a = shells[i].Radius, b = shells[i + 1].Radius, given = shells[i + 1].Mass - shells[i].Mass;
            (outer[i], Inner[i + 1]) = (density[i] * Volume(a, (a + b) / 2), density[i + 1] * Volume((a + b) / 2, b));
            if (given > Resolved * shells[i].Mass || Agree(given, outer[i] + Inner[i + 1]))
            {
                outer[i] = Inner[i + 1] = given / 2;
            }
        }

        // A slice of a star, or a model around a core that is left out, is hollow.
        bool isFull = !isSlice && shells[0].Radius < 0.1 * shells[^1].Radius
            && Agree(shells[0].Mass, density[0] * Volume(0, shells[0].Radius));
        Inner[0] = isFull ? shells[0].Mass : 0;
        for (int i = 0; i < count; i++)
        {
            double r = shells[i].Radius, b = (r + shells[Math.Min(i + 1, count - 1)].Radius) / 2;
            double a = i > 0 ? (shells[i - 1].Radius + r) / 2 : isFull ? 0 : r;
            double meanSquare =
                b == 0 ? 0 : 0.6 * ((a * a) + (b * b) - (a * a * b * b / ((a * a) + (a * b) + (b * b))));
            Mass[i] = Inner[i] + outer[i];
            Inertia[i] = 2.0 / 3 * meanSquare * Mass[i] * shells[i].Flattening;
        }
    }

    public double[] Mass { get; }

    public double[] Inertia { get; }

    /// <summary>The part of each zone's mass that lies below its radius.</summary>
    public double[] Inner { get; }

    public static double[] Densities(Shell[] shells) => Filled([.. shells.Select(shell => shell.Matter!.Density)]);

    /// <summary>A copy in which a NaN takes the nearest good value below, or else above.</summary>
    public static double[] Filled(double[] values)
    {
        double last = values.FirstOrDefault(double.IsFinite, double.NaN);
        return Array.ConvertAll(values, value => last = double.IsFinite(value) ? value : last);
    }
}
