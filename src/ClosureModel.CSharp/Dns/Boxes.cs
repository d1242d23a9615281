namespace ClosureModel.Internal.Dns;

/// <summary>Chooses between the two engines, which know nothing of each other.</summary>
internal static class Boxes
{
    public static Box Of(Axis x, Axis y, Axis z, bool hasWalls) =>
        hasWalls ? new Walls.WalledBox(x, y, z) : new Periodic.PeriodicBox(x, y, z);
}
