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
    public static double Factor(Block<TSize> block, Pack* own)
    {
        int n = block.N, area = n * n;
        Pack* path = stackalloc Pack[area];
        Pack* back = stackalloc Pack[area];
        double sign = 1;
        for (int stride = 1; stride < Pack.Count; stride *= 2, own += 3 * area)
        {
            Pack* next = own + (3 * area);
            new Span<Pack>(own, area).CopyTo(new(next, area));
            new Span<Pack>(back, area).Clear();
            Pack signs = block.Invert(own);

            // These are the lanes that serial reduction would eliminate now.
            for (int lane = stride; lane < Pack.Count; lane += 2 * stride)
            {
                sign *= signs.Lanes[lane];
            }

            for (int side = 1, by = -stride; side <= 2; side++, by = stride)
            {
                Pack* link = own + (side * area);
                block.Multiply(own, link, path, n);
                block.Rotate(path, by, path, n);
                block.Multiply(link, path, next + (side * area), n);
                block.Rotate(path, -2 * by, path, n);
                block.MultiplyAdd(own + ((3 - side) * area), path, back, n);
            }

            block.Subtract(next, back);
        }

        // Each lane is now its own neighbour on both sides.
        block.Subtract(own, own + area);
        block.Subtract(own, own + (2 * area));
        return sign * block.Invert(own).Lanes[0];
    }

    /// <summary>Replaces b by the solution.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Solve(Block<TSize> block, Pack* own, Pack* b)
    {
        int n = block.N, area = n * n;
        Pack* alone = stackalloc Pack[n];
        for (int stride = 1; stride < Pack.Count; stride *= 2, own += 3 * area)
        {
            block.Multiply(own, b, alone, 1);
            block.Rotate(alone, -stride, alone, 1);
            block.MultiplyAdd(own + area, alone, b, 1);
            block.Rotate(alone, 2 * stride, alone, 1);
            block.MultiplyAdd(own + (2 * area), alone, b, 1);
        }

        block.Multiply(own, b, alone, 1);
        new Span<Pack>(alone, n).CopyTo(new(b, n));
    }
}
