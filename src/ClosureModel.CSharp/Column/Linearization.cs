namespace ClosureModel.Column;

/// <summary>
/// A steady state with its Jacobian J. One step of Newton's method with that J gives the state of a case close by,
/// exactly to first order: dy/dp = -J^-1 df/dp. The column's matrix must be left alone meanwhile.
/// </summary>
internal sealed class Linearization
{
    private readonly ColumnSystem column;
    private readonly double[] state, moved;

    public Linearization(ColumnSystem column, double[] state)
    {
        (this.column, this.state, moved) = (column, state, column.Differences.NewState());
        column.Linearize(state, 0, moved);
    }

    /// <summary>The steady profile of a case close by.</summary>
    /// <param name="variant">The case.</param>
    /// <param name="isOfVaried">Whether it differs only in constants that the column was set up to vary.</param>
    public Profile Beside(Case variant, bool isOfVaried)
    {
        ColumnSystem other = isOfVaried ? column : new(variant);
        other.Case = variant;
        other.Rates(state, moved);
        column.Solve(moved);
        Numerics.Vectors.AddScaled(moved, 1, state);
        return other.ToProfile(moved, null, Cost.None, []);
    }
}
