namespace ClosureModel.Numerics;

/// <summary>The roots of x^3 + a x^2 + b x + c. Cardano's formula loses those far below the largest.</summary>
internal static class Cubic
{
    public static double LargestRealPart(double a, double b, double c)
    {
        // Newton's method is monotonic from beyond the roots, on the side of the inflection that must hold one.
        double Value(double x) => (((((x + a) * x) + b) * x) + c);
        var bound = 2 * Math.Max(Math.Abs(a), Math.Max(Math.Sqrt(Math.Abs(b)), Math.Cbrt(Math.Abs(c))));
        var side = Value(-a / 3) > 0 ? -1 : 1;
        var root = side * bound;
        while (root - (Value(root) / ((((3 * root) + (2 * a)) * root) + b)) is var next && side * (root - next) > 0)
        {
            root = next;
        }

        // Dividing from the end at which the root is large keeps the digits of the other two.
        var isLarge = Math.Abs(root * root * root) > Math.Abs(c);
        var product = isLarge ? -c / root : b + (root * (a + root));
        var mean = (isLarge ? (b - product) / root : -(a + root)) / 2;
        var gap = Math.Sqrt(Math.Max(0, (mean * mean) - product));
        return Math.Max(root, gap > 0 && mean < 0 ? product / (mean - gap) : mean + gap);
    }
}
