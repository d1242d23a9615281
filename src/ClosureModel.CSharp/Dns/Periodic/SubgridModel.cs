using ClosureModel.Numerics.Fourier;

namespace ClosureModel.Internal.Dns.Periodic;

/// <summary>The <see cref="EddyViscosity"/> of a periodic box, from its spectrum in shells of |k|.</summary>
internal sealed unsafe class SubgridModel
{
    private readonly Box box;
    private readonly float* cusps;
    private readonly int vectorLength;

    public SubgridModel(Arena arena, ModeArray state)
    {
        (box, vectorLength) = (state.Box, state.Box.Levels * state.Lanes);
        cusps = arena.Allocate<float>((long)state.Bundles * vectorLength);
        foreach (var (x, y) in box.Pencils)
        {
            var pencil = Cusps(((y + box.Y.Cutoff) * state.Groups) + (x / state.Lanes)) + (x % state.Lanes);
            var horizontal = double.Hypot(x * box.X.Fundamental, y * box.Y.Fundamental);
            for (var level = 0; level < box.Levels; level++)
            {
                var k = double.Hypot(horizontal, (level - box.Z.Cutoff) * box.Z.Fundamental);
                pencil[level * state.Lanes] = (float)EddyViscosity.Cusp(k / box.MaxWavenumber);
            }
        }
    }

    /// <summary>The fastest decay that a unit plateau causes.</summary>
    public double FastestDecay =>
        box.CornerSquared * EddyViscosity.Cusp(Math.Sqrt(box.CornerSquared) / box.MaxWavenumber);

    /// <summary>The eddy viscosity far below the cutoff, from a power law through the last octave of shells.</summary>
    public static double Plateau(Box box, double[] shells)
    {
        int last = box.WholeShells, first = (last + 1) / 2;
        var octave = Enumerable.Range(first, last - first + 1).ToArray();
        if (octave.Any(shell => !(shells[shell] > 0)))
        {
            return 0;
        }

        var cutoff = box.MaxWavenumber;
        var (logLevel, slope) = MathNet.Numerics.Fit.Line(
            Array.ConvertAll(octave, shell => Math.Log(shell * box.ShellWidth / cutoff)),
            Array.ConvertAll(octave, shell => Math.Log(shells[shell] / box.ShellWidth)));
        return EddyViscosity.Plateau(Math.Exp(logLevel), slope, cutoff);
    }

    /// <summary>The <see cref="EddyViscosity.Cusp"/> of each mode of a bundle, by level and lane.</summary>
    public float* Cusps(int bundle) => cusps + ((long)bundle * vectorLength);
}
