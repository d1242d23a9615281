using System.Runtime.CompilerServices;
using ClosureModel.Numerics.Fourier;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ClosureModel.Internal.Dns.Periodic;

/// <summary>Sums over the modes of the velocity, in double precision and in one order for every processor.</summary>
internal sealed unsafe class Spectra<T>(Engine engine, ShearingFrame<T> frame, SubgridModel? subgrid)
    where T : unmanaged, ILanes<T>
{
    public Sums Take()
    {
        var box = engine.Equation.Box;
        var rows = new Sums[box.Y.Modes];
        engine.Share(rows.Length, (_, row) => rows[row] = OfRow(row));
        var total = new Sums(box);
        Array.ForEach(rows, total.Add);
        return total;
    }

    [MethodImpl(AggressiveOptimization)]
    private Sums OfRow(int row)
    {
        var (state, box) = (engine.State, engine.Equation.Box);
        var sums = new Sums(box);
        double ky = (row - box.Y.Cutoff) * box.Y.Fundamental, perShell = 1 / box.ShellWidth;
        double unitX = box.X.Fundamental, unitZ = box.Z.Fundamental;
        var (cutoffX, cutoffZ, shells) = (box.X.Cutoff, box.Z.Cutoff, sums.Shells);
        for (var z = -cutoffZ; z <= cutoffZ; z++)
        {
            double spanwise = 0, gradient = 0, cuspGradient = 0;
            for (int x = 0, bundle = row * state.Groups; x <= cutoffX; bundle++)
            {
                var mode = state.At<T>(bundle, z + cutoffZ);
                T v = Complex<T>.Dot(mode[1], mode[1]);
                T all = v + Complex<T>.Dot(mode[0], mode[0]) + Complex<T>.Dot(mode[2], mode[2]);
                var offset = frame.Offsets(bundle).Now;
                var cusp = subgrid is null ? default : ((T*)subgrid.Cusps(bundle))[z + cutoffZ];
                for (var lane = 0; lane < T.Count && x <= cutoffX; lane++, x++)
                {
                    double kz = (z * unitZ) + ((float*)&offset)[lane], copies = x == 0 ? 1 : 2;
                    var kSquared = (ky * ky) + (kz * kz) + (x * unitX * x * unitX);
                    var energy = copies * ((float*)&all)[lane];
                    gradient += kSquared * energy;
                    cuspGradient += kSquared * energy * ((float*)&cusp)[lane];
                    if (x > 0 || ky != 0)
                    {
                        var shell = (int)((Math.Sqrt(kSquared) * perShell) + 0.5);
                        shells[Math.Min(shell, shells.Length - 1)] += energy / 2;
                        spanwise += copies * ((float*)&v)[lane];
                    }
                }
            }

            sums.Spanwise[Math.Abs(z)] += spanwise;
            sums.Gradient += gradient;
            sums.CuspGradient += cuspGradient;
        }

        return sums;
    }

    internal sealed class Sums(Box box)
    {
        /// <summary>See <see cref="Statistic.Spectrum"/>.</summary>
        public double[] Shells { get; } = new double[box.Shells];

        /// <summary>See <see cref="Statistic.SpanwiseSpectrum"/>.</summary>
        public double[] Spanwise { get; } = new double[box.Z.Cutoff + 1];

        /// <summary>The mean square of the velocity gradient.</summary>
        public double Gradient { get; set; }

        /// <summary>The same, with each mode weighted by the cusp of the subgrid model.</summary>
        public double CuspGradient { get; set; }

        public void Add(Sums other)
        {
            Sample.AddTo(Shells, other.Shells);
            Sample.AddTo(Spanwise, other.Spanwise);
            Gradient += other.Gradient;
            CuspGradient += other.CuspGradient;
        }
    }
}
