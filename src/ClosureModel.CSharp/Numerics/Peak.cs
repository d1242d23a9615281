namespace ClosureModel.Numerics;

/// <summary>
/// The highest point of a function between two bounds: a scan, then golden sections. Math.NET's minimizers take no
/// scan, allocate at each call, and throw where the peak lies on a bound.
/// </summary>
internal static class Peak
{
    private const int Scan = 12;
    private const double Golden = 0.6180339887498949;

    public static double Of(Func<double, double> function, double least, double most, double tolerance = 1e-6)
    {
        var (spacing, best, highest) = ((most - least) / Scan, least, double.NegativeInfinity);
        for (var i = 0; i < Scan; i++)
        {
            var x = least + ((i + 0.5) * spacing);
            (best, highest) = function(x) is var value && value > highest ? (x, value) : (best, highest);
        }

        double low = Math.Max(least, best - spacing), high = Math.Min(most, best + spacing);
        double left = high - (Golden * (high - low)), right = low + (Golden * (high - low));
        double atLeft = function(left), atRight = function(right);
        while (high - low > tolerance)
        {
            if (atLeft >= atRight)
            {
                (high, right, atRight, left) = (right, left, atLeft, right - (Golden * (right - low)));
                atLeft = function(left);
            }
            else
            {
                (low, left, atLeft, right) = (left, right, atRight, left + (Golden * (high - left)));
                atRight = function(right);
            }
        }

        return (low + high) / 2;
    }
}
