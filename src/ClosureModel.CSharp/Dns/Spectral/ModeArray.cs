using System.Runtime.CompilerServices;
using ClosureModel.Numerics.Fourier;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ClosureModel.Internal.Dns;

/// <summary>
/// One of an engine's large arrays. Lanes run along kx, so a bundle is the pencils of one ky and one vector's worth of
/// kx. Lanes past the cutoff stay zero, and so does a last ky, which stands for the dropped modes in a transform.
/// </summary>
internal sealed unsafe class ModeArray
{
    private readonly float* data;
    private readonly float* kx;

    /// <param name="arena">Owns the memory.</param>
    /// <param name="box">The grid.</param>
    /// <param name="lanes">The floats in a vector.</param>
    /// <param name="levels">The length of a pencil.</param>
    /// <param name="fields">The fields that lie side by side at each level of a bundle.</param>
    /// <param name="byLevel">Whether a level is contiguous, rather than a bundle.</param>
    public ModeArray(Arena arena, Box box, int lanes, int levels, int fields, bool byLevel = false)
    {
        (Box, Lanes, Groups) = (box, lanes, GroupsOf(box, lanes));
        Bundles = box.Y.Modes * Groups;

        // An odd stride keeps the items of a strided sweep out of each other's cache sets.
        long padded = Bundles + Groups;
        BundleStride = byLevel ? fields : ((long)levels * fields) | 1;
        LevelStride = byLevel ? fields * (padded | 1) : fields;
        data = arena.Allocate<float>(2L * lanes * (byLevel ? levels * LevelStride : padded * BundleStride));
        kx = arena.Copy<float>([.. Enumerable.Range(0, Groups * lanes).Select(x => (float)(x * box.X.Fundamental))]);
    }

    public Box Box { get; }

    public int Lanes { get; }

    /// <summary>The vectors that it takes to hold every kx.</summary>
    public int Groups { get; }

    public int Bundles { get; }

    /// <summary>The bundle whose first lane is the horizontal mean.</summary>
    public int MeanBundle => Box.Y.Cutoff * Groups;

    /// <summary>Complex vectors from one bundle to the next.</summary>
    public long BundleStride { get; }

    /// <summary>Complex vectors from one level to the next.</summary>
    public long LevelStride { get; }

    /// <summary>The memory that one field takes at one level, at most.</summary>
    public static double LevelBytes(Box box, int lanes) =>
        8.0 * lanes * (((box.Y.Modes + 1.0) * GroupsOf(box, lanes)) + 1);

    [MethodImpl(AggressiveInlining)]
    public Complex<T>* At<T>(int bundle, int level = 0)
        where T : unmanaged, ILanes<T> => (Complex<T>*)data + (bundle * BundleStride) + (level * LevelStride);

    [MethodImpl(AggressiveInlining)]
    public (T Kx, T Ky) Wavenumbers<T>(int bundle)
        where T : unmanaged, ILanes<T> =>
        (((T*)kx)[bundle % Groups], T.All(((bundle / Groups) - Box.Y.Cutoff) * (float)Box.Y.Fundamental));

    /// <summary>
    /// The real part of a mode's first field. Its imaginary part, and then the other fields, follow at intervals of
    /// <see cref="Lanes"/>.
    /// </summary>
    public float* Mode(int x, int y, int level)
    {
        var bundle = ((y + Box.Y.Cutoff) * Groups) + (x / Lanes);
        return data + (2 * Lanes * ((bundle * BundleStride) + (level * LevelStride))) + (x % Lanes);
    }

    /// <summary>The place of a pencil in an array of floats that has one vector for each bundle.</summary>
    public int Lane(int x, int y) => ((y + Box.Y.Cutoff) * Groups * Lanes) + x;

    /// <summary>By bundle, how often each pencil counts in a fluctuation: never for the mean, and twice if kx > 0.</summary>
    public T* Copies<T>(Arena arena)
        where T : unmanaged, ILanes<T>
    {
        var copies = arena.Allocate<T>(Bundles);
        foreach (var (x, y) in Box.Pencils)
        {
            ((float*)copies)[Lane(x, y)] = x > 0 ? 2 : y != 0 ? 1 : 0;
        }

        return copies;
    }

    /// <summary>Copies a field in or out of an array that is laid out by bundle, with the same components.</summary>
    public void Exchange(FlowField field, bool load)
    {
        var rest = field.Values.AsSpan();
        var length = 2 * field.Components * Box.Levels;
        foreach (var (x, y) in Box.Pencils)
        {
            var pencil = Mode(x, y, 0);
            for (var i = 0; i < length; i++)
            {
                if (load)
                {
                    pencil[i * Lanes] = rest[i];
                }
                else
                {
                    rest[i] = pencil[i * Lanes];
                }
            }

            rest = rest[length..];
        }
    }

    private static int GroupsOf(Box box, int lanes) => (box.X.Cutoff / lanes) + 1;
}
