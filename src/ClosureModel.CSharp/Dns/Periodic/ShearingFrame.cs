using System.Runtime.CompilerServices;
using ClosureModel.Numerics.Fourier;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ClosureModel.Internal.Dns.Periodic;

/// <summary>
/// The moving wavenumbers of a shearing box: kz falls at the rate S kx. After each step the pencils of each kx slide by
/// whole levels, to lie within half a level of their nominal kz, and a phase in z makes up the rest (Brucker et al.
/// 2007). So the points stay on a rectangular grid, and modes leave at the cutoff a few at a time. With no background
/// shear nothing moves.
/// </summary>
internal sealed unsafe class ShearingFrame<T>
    where T : unmanaged, ILanes<T>
{
    private readonly ModeArray state;
    private readonly Box box;
    private readonly double tiltRate;

    // By kx: how far kz lies above the nominal one at the start of the stage and at its end, and the levels to slide.
    private readonly float* offsets;
    private readonly float* nextOffsets;
    private readonly float* slides;

    // By height and group of kx.
    private readonly Complex<T>* phases;

    // By bundle: the kinetic energy that left in the last step, from each mode and its opposite.
    private readonly T* losses;

    // A modulated shear may change its sign.
    private bool slidesDown;

    public ShearingFrame(Arena arena, ModeArray state, double? shear, FlowField start)
    {
        (this.state, box, Tilt, Lost) = (state, state.Box, start.Tilt, start.Lost);
        tiltRate = (shear ?? 0) * box.Z.Length / box.X.Length;
        offsets = arena.Allocate<float>(state.Groups * T.Count);
        nextOffsets = arena.Allocate<float>(state.Groups * T.Count);
        slides = arena.Allocate<float>(state.Groups * T.Count);
        losses = arena.Allocate<T>(state.Bundles);
        phases = shear is null ? null : arena.Allocate<Complex<T>>(box.Z.Points * state.Groups);
        Begin(Stage.Projection);
    }

    /// <inheritdoc cref="FlowField.Tilt"/>
    public double Tilt { get; private set; }

    /// <inheritdoc cref="FlowField.Lost"/>
    public double Lost { get; private set; }

    /// <summary>The factors, by group of kx, that take the modes to a height; or null if they are all 1.</summary>
    [MethodImpl(AggressiveInlining)]
    public Complex<T>* Phases(int level) => phases is null ? null : phases + (level * state.Groups);

    /// <summary>What to add to the nominal kz of a bundle, at the start of a stage and at its end.</summary>
    [MethodImpl(AggressiveInlining)]
    public (T Now, T Next) Offsets(int bundle) =>
        (((T*)offsets)[bundle % state.Groups], ((T*)nextOffsets)[bundle % state.Groups]);

    /// <summary>Sets the wavenumbers of a stage, and the phases of the fields that it will leave.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Begin(Stage stage)
    {
        var tilt = Tilt + (tiltRate * stage.Strain.End);
        slidesDown = tiltRate * stage.Strain.End > 0;
        tilt -= Math.Floor(tilt);
        for (var x = 0; phases is not null && x <= box.X.Cutoff; x++)
        {
            double first = FlowField.Offset(Tilt, x), drifted = first - (x * tiltRate * stage.Strain.End);
            var left = stage.IsLast ? FlowField.Offset(tilt, x) : drifted;
            offsets[x] = (float)((first - (x * tiltRate * stage.Strain.Begin)) * box.Z.Fundamental);
            nextOffsets[x] = (float)(drifted * box.Z.Fundamental);
            slides[x] = (float)Math.Round(Math.Abs(left - drifted));
            var (sin, cos) = double.SinCosPi(2 * left / box.Z.Points);
            var (re, im) = (1.0, 0.0);
            var phase = (float*)(phases + (x / T.Count)) + (x % T.Count);
            for (var level = 0; level < box.Z.Points; level++, phase += 2 * T.Count * state.Groups)
            {
                (phase[0], phase[T.Count]) = ((float)re, (float)im);
                (re, im) = ((re * cos) - (im * sin), (re * sin) + (im * cos));
            }
        }

        Tilt = stage.IsLast ? tilt : Tilt;
    }

    /// <summary>Ends a step: moves each pencil of a bundle by its whole levels, one at a time.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Slide(int bundle)
    {
        T lost = default, one = T.All(1);
        var (fields, last) = ((nint)state.LevelStride, box.Levels - 1);
        var next = slidesDown ? fields : -fields;
        for (var left = ((T*)slides)[bundle % state.Groups]; Any(left); left = T.Max(left - one, default))
        {
            T stays = T.Max(one - left, default), moves = one - stays;
            Complex<T>* q = state.At<T>(bundle, slidesDown ? 0 : last), end = q + (last * next);
            lost += moves * (Complex<T>.Dot(q[0], q[0]) + Complex<T>.Dot(q[1], q[1]) + Complex<T>.Dot(q[2], q[2]));
            for (; q != end + next; q += next)
            {
                for (nint field = 0; field < fields; field++)
                {
                    q[field] = Complex<T>.MultiplyAdd(moves, q == end ? default : q[field + next], stays * q[field]);
                }
            }
        }

        losses[bundle] = lost;
    }

    /// <summary>Adds up what the step lost, in one order on every processor, and sets the next one's kz.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void EndStep()
    {
        var sum = 0.0;
        for (var lane = 0; phases is not null && lane < state.Bundles * T.Count; lane++)
        {
            sum += ((float*)losses)[lane];
        }

        Lost += sum;
        for (var x = 0; x <= box.X.Cutoff; x++)
        {
            offsets[x] = (float)(FlowField.Offset(Tilt, x) * box.Z.Fundamental);
        }
    }

    private static bool Any(T values) => new Span<float>(&values, T.Count).ContainsAnyExcept(0f);
}
