using ClosureModel.Stars;
using static System.FormattableString;

namespace ClosureModel.Native;

/// <summary>The caller's mistake, as opposed to a failure of the closure.</summary>
internal sealed class BadArgumentException(FormattableString message) : Exception(Invariant(message));

/// <summary>Checks the caller's arrays, under the names that the header gives them.</summary>
internal static unsafe class Arguments
{
    /// <summary>Beyond any star in cgs, so that no product overflows and MESA's 1e99 for a bad value is refused.</summary>
    private const double Most = 1e40, Least = 1e-40;

    private const int MostZones = 10_000_000;

    public static void Present(int n, void* values, string name)
    {
        if (n is < 0 or > MostZones)
        {
            throw new BadArgumentException($"n is {n}, but must be from 0 to {MostZones}.");
        }

        if (n > 0 && values is null)
        {
            throw new BadArgumentException($"{name} is NULL, but must hold n = {n} values.");
        }
    }

    public static double* Between(int n, double* values, string name, double least, double most)
    {
        Present(n, values, name);
        for (int i = 0; i < n; i++)
        {
            if (!(values[i] >= least && values[i] <= most))
            {
                throw new BadArgumentException(
                    $"{name} is {values[i]} in {Zone(i)}, but must be from {least:G7} to {most:G7}.");
            }
        }

        return values;
    }

    public static double* Signed(int n, double* values, string name) => Between(n, values, name, -Most, Most);

    public static double* NonNegative(int n, double* values, string name) => Between(n, values, name, 0, Most);

    public static double* Positive(int n, double* values, string name) => Between(n, values, name, Least, Most);

    public static double* Fraction(int n, double* values, string name) =>
        Between(n, values, name, -Shell.FractionSlack, 1 + Shell.FractionSlack);

    public static double Duration(double value, string name) => value is >= 0 and <= Most
        ? value
        : throw new BadArgumentException($"{name} is {value}, but must be from 0 to {Most}.");

    /// <summary>As <see cref="Outwards"/>, for radii across which a difference is taken.</summary>
    public static int[] Grid(int n, double* radius)
    {
        NonNegative(n, radius, "radius");
        if (n == 1)
        {
            throw new BadArgumentException($"n is 1, but a shear needs at least 2 zones.");
        }

        for (int i = 1; i < n; i++)
        {
            if (radius[i] == radius[i - 1])
            {
                throw new BadArgumentException($"radius repeats in {Zone(i)}, but must change from zone to zone.");
            }
        }

        return Outwards(n, radius);
    }

    /// <summary>The zones from the centre outwards, of radii that run either way.</summary>
    public static int[] Outwards(int n, double* radius)
    {
        NonNegative(n, radius, "radius");
        int way = n < 2 ? 1 : Math.Sign(radius[n - 1] - radius[0]);
        if (way == 0)
        {
            throw new BadArgumentException($"radius is {radius[0]} at both ends, but must run inwards or outwards.");
        }

        for (int i = 1; i < n; i++)
        {
            if (way * (radius[i] - radius[i - 1]) < 0)
            {
                throw new BadArgumentException($"radius turns back in {Zone(i)}, but must run inwards or outwards.");
            }
        }

        return [.. Enumerable.Range(0, n).Select(i => way > 0 ? i : n - 1 - i)];
    }

    /// <summary>Fills an array that may not have passed its checks.</summary>
    public static void Fill<T>(int n, T* values, T value)
        where T : unmanaged
    {
        if (n is > 0 and <= MostZones && values is not null)
        {
            new Span<T>(values, n).Fill(value);
        }
    }

    private static string Zone(int i) => Invariant($"zone {i + 1} (counting from 1)");
}
