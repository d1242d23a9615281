namespace ClosureModel.Stars;

/// <summary>
/// Solves for x in a row of cells that exchange fluxes: shift w x less the net inflow is given. The elimination
/// subtracts nothing (Grassmann, Taksar and Heyman 1985), so it conserves the sum of w x however stiff the fluxes are.
/// </summary>
/// <param name="weights">The capacity w of each cell.</param>
internal sealed class Chain(double[] weights)
{
    private readonly double[] pivots = new double[weights.Length];

    /// <summary>The flux from cell i + 1 into cell i is Down[i] x[i + 1] - Up[i] x[i].</summary>
    public double[] Down { get; } = new double[weights.Length];

    /// <inheritdoc cref="Down"/>
    public double[] Up { get; } = new double[weights.Length];

    public void Factor(double shift)
    {
        double carried = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            double excess = (shift * weights[i]) + carried;
            pivots[i] = 1 / (excess + Up[i]);
            carried = excess * pivots[i] * Down[i];
        }
    }

    /// <summary>Turns the right-hand side, per unit of capacity, into x.</summary>
    public void Solve(Span<double> values)
    {
        double carried = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            values[i] = ((weights[i] * values[i]) + carried) * pivots[i];
            carried = Up[i] * values[i];
        }

        for (int i = weights.Length - 2; i >= 0; i--)
        {
            values[i] += Down[i] * pivots[i] * values[i + 1];
        }
    }
}
