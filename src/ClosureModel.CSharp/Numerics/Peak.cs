namespace ClosureModel.Numerics;

/// <summary>
/// The highest point of a function between two bounds: a scan, then the method of Brent (1973, chapter 5). Math.NET's
/// minimizers take no scan, allocate at each call, and throw where the peak lies on a bound.
/// </summary>
internal static class Peak
{
    private const int Scan = 12;
    private const double GoldenShare = 0.3819660112501051;

    public static double Of(Func<double, double> function, double least, double most, double tolerance = 1e-6)
    {
        // The three highest points so far.
        (double X, double Y) best = (least, double.NegativeInfinity), second = best, third = best;
        void Try(double x)
        {
            var point = (X: x, Y: function(x));
            (best, second, third) = point.Y > best.Y ? (point, best, second)
                : point.Y > second.Y ? (best, point, second)
                : (best, second, point.Y > third.Y ? point : third);
        }

        var spacing = (most - least) / Scan;
        for (var i = 0; i < Scan; i++)
        {
            Try(least + ((i + 0.5) * spacing));
        }

        double low = Math.Max(least, best.X - spacing), high = Math.Min(most, best.X + spacing);
        for (double step = spacing, earlier = 2 * spacing; high - low > tolerance;)
        {
            // The vertex of their parabola is trusted while it stays inside and the steps shrink.
            double from = best.X, wider = from - low > high - from ? low - from : high - from;
            double a = (from - second.X) * (best.Y - third.Y), b = (from - third.X) * (best.Y - second.Y);
            var vertex = ((b * (from - third.X)) - (a * (from - second.X))) / (2 * (a - b));
            (earlier, step) = Math.Abs(vertex) < Math.Abs(earlier) / 2 && from + vertex > low && from + vertex < high
                ? (step, vertex)
                : (wider, GoldenShare * wider);
            var x = from + (Math.Abs(step) < tolerance / 3 ? Math.CopySign(tolerance / 3, wider) : step);
            Try(x);
            var lower = best.X == x ? from : x;
            (low, high) = lower < best.X ? (lower, high) : (low, lower);
        }

        return best.X;
    }
}
