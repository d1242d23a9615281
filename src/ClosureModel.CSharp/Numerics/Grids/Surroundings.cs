namespace ClosureModel.Numerics;

/// <summary>The point on one side, as the equations of a point read it.</summary>
/// <param name="Inputs">Its y. The entries of the conserved unknowns are zero: their gradients reach too far.</param>
/// <param name="PerWidth">1 over the distance to it, or 0 beyond an end of the grid.</param>
internal sealed record Neighbour(Formula[] Inputs, Formula PerWidth);

/// <summary>What the equations of a point may read besides its own y.</summary>
/// <param name="Settings">The <see cref="IPointEquations.Settings"/>.</param>
/// <param name="PerNode">1 over the width that the point stands for.</param>
/// <param name="Below">Null unless <see cref="IPointEquations.ReadsNeighbours"/>.</param>
/// <param name="Above">Likewise.</param>
internal sealed record Surroundings(Formula[] Settings, Formula PerNode, Neighbour? Below, Neighbour? Above);
