using System.Numerics;
using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ClosureModel.Numerics;

/// <summary>
/// Solves own x = b + below x[lane - 1] + above x[lane + 1] round the lanes of one row, with dense blocks, by parallel
/// cyclic reduction (Hockney and Jesshope 1981). Each level keeps its three blocks in that order, the first inverted.
/// </summary>
internal static unsafe class LaneRing<TSize>
    where TSize : struct, ISize
{
    /// <summary>The blocks that the levels take.</summary>
    public static int Blocks => 3 * (BitOperations.Log2((uint)Pack.Count) + 1);

    /// <summary>Factors the first three blocks, and gives the sign of the determinant.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static double Factor(Pack* own)
    {
        int n = TSize.Count, area = n * n;
        Pack* path = stackalloc Pack[area];
        Pack* back = stackalloc Pack[area];
        double sign = 1;
        for (int stride = 1; stride < Pack.Count; stride *= 2, own += 3 * area)
        {
            Pack* next = own + (3 * area);
            new Span<Pack>(own, area).CopyTo(new(next, area));
            new Span<Pack>(back, area).Clear();
            Pack signs = Block<TSize>.Invert(own);

            // These are the lanes that serial reduction would eliminate now.
            for (int lane = stride; lane < Pack.Count; lane += 2 * stride)
            {
                sign *= signs.Lanes[lane];
            }

            for (int side = 1, by = -stride; side <= 2; side++, by = stride)
            {
                Pack* link = own + (side * area);
                Block<TSize>.Multiply(own, link, path, n);
                Block<TSize>.Rotate(path, by, path, n);
                Block<TSize>.Multiply(link, path, next + (side * area), n);
                Block<TSize>.Rotate(path, -2 * by, path, n);
                Block<TSize>.MultiplyAdd(own + ((3 - side) * area), path, back, n);
            }

            Block<TSize>.Subtract(next, back);
        }

        // Each lane is now its own neighbour on both sides.
        Block<TSize>.Subtract(own, own + area);
        Block<TSize>.Subtract(own, own + (2 * area));
        return sign * Block<TSize>.Invert(own).Lanes[0];
    }

    /// <summary>Replaces b by the solution.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Solve(Pack* own, Pack* b)
    {
        int n = TSize.Count, area = n * n;
        Pack* alone = stackalloc Pack[n];
        for (int stride = 1; stride < Pack.Count; stride *= 2, own += 3 * area)
        {
            Block<TSize>.Multiply(own, b, alone, 1);
            Block<TSize>.Rotate(alone, -stride, alone, 1);
            Block<TSize>.MultiplyAdd(own + area, alone, b, 1);
            Block<TSize>.Rotate(alone, 2 * stride, alone, 1);
            Block<TSize>.MultiplyAdd(own + (2 * area), alone, b, 1);
        }

        Block<TSize>.Multiply(own, b, b, 1);
    }
}
