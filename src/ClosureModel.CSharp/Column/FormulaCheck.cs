using ClosureModel.Numerics;

namespace ClosureModel.Column;

/// <summary>Finds where a user's eddy scale or term gives no usable number.</summary>
internal sealed class FormulaCheck
{
    private readonly ColumnSystem column;
    private readonly Func<double[], double[]> probe;

    private FormulaCheck(ColumnSystem column)
    {
        Eddies e = column.Equations.Eddies;
        Formula length = column.Equations.Balanced;
        Formula[] terms = [.. column.Case.Constants.Terms.Select(term => term.Check(column.Equations.Coefficients, e))];

        // The first is tiny where all is well, so one sum over the grid clears most states.
        Formula doubt = terms.Append(length).Aggregate(Formula.Max(-length, 0), (sum, x) => sum + (1e-200 * x));
        (this.column, probe) = (column, column.Differences.Probe([doubt, length, e.Shear, e.R, .. terms]));
    }

    /// <summary>The latest fault in a trial state. It explains a solve that then stalls.</summary>
    public ArgumentException? Suspected { get; private set; }

    /// <summary>Null if the case has no formula.</summary>
    public static FormulaCheck? Of(ColumnSystem column) =>
        column.Case is { EddyScale.Kind: not EddyScaleKind.Formula, Constants.Terms: [] } ? null : new(column);

    public void ThrowIfFails(double[] y)
    {
        if (Fault(y) is { } fault)
        {
            throw fault;
        }
    }

    /// <summary>Looks into a trial state whose rates are not finite.</summary>
    public void Watch(double[] y, double[] rates)
    {
        if (!double.IsFinite(Vectors.Dot(rates, rates)) && double.IsFinite(Vectors.Dot(y, y)))
        {
            Suspected = Fault(y) ?? Suspected;
        }
    }

    private ArgumentException? Fault(double[] y)
    {
        double[] found = probe(y);
        (Layout layout, Grid grid) = (column.Layout, column.Grid);
        int stride = found.Length / layout.Rows / Pack.Count, wall = column.Case.Boundary == Boundary.Walls ? 1 : 0;
        Pack doubt = 0;
        for (int row = 0; row < layout.Rows; row++)
        {
            doubt += Pack.Abs(Vectors.Of(found)[row * stride]);
        }

        for (int i = doubt.Sum < 1e-180 ? grid.Count : wall; i < grid.Count - wall; i++)
        {
            (int row, int lane) = layout.Locate(i);
            double At(int k) => found[(((row * stride) + k) * Pack.Count) + lane];
            if (At(1) is not (>= 0 and < double.PositiveInfinity))
            {
                return EddyScale.Fault(At(1), grid.Nodes[i], At(2));
            }

            if (column.Case.Constants.Terms.Where((_, k) => !double.IsFinite(At(4 + k))).FirstOrDefault() is { } term)
            {
                return term.Fault($"at z = {grid.Nodes[i]:G6}, where the shear is {At(2):G6} and R is {At(3):G6}");
            }
        }

        return null;
    }
}
