using System.Numerics;
using ClosureModel.Numerics;

namespace ClosureModel.Internal.Dns;

/// <summary>
/// The grid: x is along the flow, y across it, and z up. Both engines keep Fourier modes in x and y. In z each such
/// mode is a pencil of levels, which are modes in a periodic box and heights between walls.
/// </summary>
internal abstract class Box(Axis x, Axis y, Axis z)
{
    public Axis X { get; } = x;

    public Axis Y { get; } = y;

    public Axis Z { get; } = z;

    public abstract bool HasWalls { get; }

    /// <summary>The length of a pencil.</summary>
    public abstract int Levels { get; }

    /// <summary>Where profiles are given.</summary>
    public abstract Grid Heights { get; }

    /// <summary>The highest wavenumber that is kept in every direction.</summary>
    public abstract double MaxWavenumber { get; }

    /// <summary>The width of the shells of the energy spectrum.</summary>
    public abstract double ShellWidth { get; }

    /// <summary>The square of the largest wavenumber, at a corner of the kept modes.</summary>
    public abstract double CornerSquared { get; }

    /// <summary>The shells, after that of the mean, that lie wholly within the kept modes.</summary>
    public abstract int WholeShells { get; }

    public long Points => (long)X.Points * Y.Points * Z.Points;

    /// <summary>The values stored for a field. It is real, so the modes of negative kx are implied.</summary>
    public long Modes => (long)(X.Cutoff + 1) * Y.Modes * Levels;

    public int Shells => (int)(Math.Sqrt(CornerSquared) / ShellWidth) + 2;

    /// <summary>The horizontal modes that are stored.</summary>
    public IEnumerable<(int X, int Y)> Pencils =>
        Enumerable.Range(-Y.Cutoff, Y.Modes).SelectMany(y => Enumerable.Range(0, X.Cutoff + 1).Select(x => (x, y)));

    /// <summary>The pencil of a real function of z, such as a mean flow.</summary>
    public abstract Complex[] PencilOf(Func<double, double> function);

    /// <summary>The pencils of a case's laminar flow, and of the force that keeps it.</summary>
    public abstract (Complex[] Velocity, Complex[] Forcing) Laminar(Case flowCase);

    /// <summary>The heights at which a component must be known to give its pencil.</summary>
    public abstract double[] SampledHeights(int component);

    /// <summary>The pencil that has these values at <see cref="SampledHeights"/>.</summary>
    public abstract Complex[] ToPencil(Complex[] values);

    /// <summary>A pencil's values at <see cref="Heights"/>.</summary>
    public abstract Complex[] AtHeights(int component, Complex[] pencil);

    /// <summary>A pencil's value on the horizontal slice of a result.</summary>
    public abstract Complex OnSlice(int component, Complex[] pencil);

    /// <summary>A pencil of another box of this kind and size, on this one's levels.</summary>
    public abstract Complex[] Regrid(int component, Box source, Complex[] pencil);

    /// <summary>Adds noise that is free of divergence, with this variance summed over the components.</summary>
    public abstract void AddNoise(FlowField field, double variance, int seed);

    /// <summary>l_e: the first zero of the vertical autocorrelation of the spanwise velocity.</summary>
    public abstract double EddyScale(Sample sample);

    /// <summary>What limits the step besides advection.</summary>
    public abstract StepLimit[] StepLimits(Equation equation, double courant);

    public abstract Engine NewEngine(Equation equation, FlowField start, int threads, int lanes);

    /// <summary>The memory that an engine's large arrays would take.</summary>
    public abstract double EngineBytes(AddedPhysics physics, int lanes);
}
