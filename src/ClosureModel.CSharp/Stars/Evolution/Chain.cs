namespace ClosureModel.Stars;

/// <summary>
/// Lets a face choose its flux, given the difference across it with no flux, and the fall for each unit.
/// </summary>
internal interface IResponse
{
    /// <summary>Sets the face's resistance and offset in the chain to the tangent at its choice.</summary>
    void Respond(int face, double open, double impedance);
}

/// <summary>
/// One implicit step of x in a row of cells. Face i passes (x[i + 1] - x[i] + Offset) / Resistance inwards, and a wind
/// carries Outflow x[i] outwards. As in a ladder of resistors, all the cells on one side of a face act as one cell. The
/// elimination subtracts nothing (Grassmann, Taksar and Heyman 1985), so it conserves the sum however stiff the faces
/// are. It also shows each face the rest of the star, so that a front of turbulence crosses many cells in one sweep.
/// </summary>
internal sealed class Chain(int count)
{
    // The cells up to i, and from i on, as one cell: the inverse of its capacity, and its value with no flux.
    private readonly double[] innerGive = new double[count], innerValue = new double[count];
    private readonly double[] outerGive = new double[count], outerValue = new double[count];
    private readonly double[] links = new double[count];

    /// <summary>It is 0 where two cells mix at once, and infinite at a wall.</summary>
    public double[] Resistance { get; } = new double[count];

    public double[] Offset { get; } = new double[count];

    /// <summary>The capacity that leaves each cell during the step. That of the last one leaves the star.</summary>
    public double[] Outflow { get; } = new double[count];

    /// <summary>Eliminates from the surface inwards.</summary>
    /// <param name="capacity">That of each cell at the end of the step.</param>
    /// <param name="content">What each holds at its start.</param>
    /// <param name="response">Is asked at each face, once <see cref="Outwards"/> has run.</param>
    public void Inwards(double[] capacity, double[] content, IResponse? response)
    {
        double passed = 0, brought = 0;
        for (int i = count - 1; ; i--)
        {
            outerGive[i] = 1 / (capacity[i] + Outflow[i] + passed);
            outerValue[i] = (content[i] + brought) * outerGive[i];
            if (i == 0)
            {
                return;
            }

            Ask(response, i - 1);
            double link = 1 / (Resistance[i - 1] + outerGive[i]);
            (passed, brought) = (link * (1 - (Outflow[i - 1] * outerGive[i])), link * (outerValue[i] + Offset[i - 1]));
        }
    }

    /// <summary>Eliminates from the centre outwards. A response needs <see cref="Inwards"/> to have run.</summary>
    public void Outwards(double[] capacity, double[] content, IResponse? response)
    {
        double passed = 0, brought = 0;
        for (int i = 0; ; i++)
        {
            double kept = capacity[i] + passed, give = innerGive[i] = 1 / (kept + Outflow[i]);
            double value = innerValue[i] = (content[i] + brought) * give;
            if (i == count - 1)
            {
                return;
            }

            Ask(response, i);
            links[i] = 1 / (Resistance[i] + give);
            passed = links[i] * kept * give;
            brought = (Outflow[i] * value) + (passed * (value - Offset[i]));
        }
    }

    /// <summary>Gives x, after <see cref="Outwards"/> with the same arrays.</summary>
    public void Substitute(double[] capacity, double[] content, double[] values)
    {
        double value = innerValue[count - 1], missing = -Outflow[count - 1] * value, size = 0;
        for (int i = count - 1; i >= 0; i--)
        {
            values[i] = value = i == count - 1 || Resistance[i] == 0
                ? value
                : innerValue[i] + (links[i] * innerGive[i] * (value + Offset[i] - innerValue[i]));
            (missing, size) = (missing + (content[i] - (capacity[i] * value)), size + (capacity[i] * Math.Abs(value)));
        }

        // Steps that are alike round alike, so their errors would add up and not cancel.
        double share = size > 0 ? missing / size : 0;
        for (int i = 0; i < count; i++)
        {
            values[i] += share * Math.Abs(values[i]);
        }
    }

    private void Ask(IResponse? response, int face)
    {
        double kept = 1 - (Outflow[face] * outerGive[face + 1]);
        response?.Respond(
            face, outerValue[face + 1] - (kept * innerValue[face]), outerGive[face + 1] + (kept * innerGive[face]));
    }
}
