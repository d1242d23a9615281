using System.Numerics;

namespace ClosureModel.Internal.Dns;

/// <summary>
/// The state of a flow, in an order that does not depend on the processor. Its components are u, v and w, then any
/// tracer c, any composition, any temperature over Pe, and between walls the pressure last.
/// </summary>
internal sealed class FlowField(Box box, AddedPhysics physics)
{
    public const int U = 0, V = 1, W = 2, C = 3;

    public Box Box { get; } = box;

    public AddedPhysics Physics { get; } = physics;

    public int Components { get; } = Count(box, physics);

    /// <summary>Real and imaginary parts, by ky, then kx, then level, then component.</summary>
    public float[] Values { get; } = new float[2 * Count(box, physics) * box.Modes];

    /// <summary>In a shearing box, how far the top has slid along the bottom, as a share of the length.</summary>
    public double Tilt { get; set; }

    /// <summary>The kinetic energy that a shearing box has lost past its cutoff in kz since the start.</summary>
    public double Lost { get; set; }

    /// <summary>
    /// The pencil that multiplies exp(i kx x + i ky y), for mode numbers x from 0 and y of either sign.
    /// </summary>
    public Complex[] this[int component, int x, int y]
    {
        get
        {
            var pencil = new Complex[Box.Levels];
            for (int level = 0, at = Start(component, x, y); level < pencil.Length; level++, at += 2 * Components)
            {
                pencil[level] = new(Values[at], Values[at + 1]);
            }

            return pencil;
        }

        set
        {
            for (int level = 0, at = Start(component, x, y); level < value.Length; level++, at += 2 * Components)
            {
                (Values[at], Values[at + 1]) = ((float)value[level].Real, (float)value[level].Imaginary);
            }
        }
    }

    public static int Count(Box box, AddedPhysics physics) => physics.Carried + (box.HasWalls ? 1 : 0);

    /// <summary>How far the kz of the pencils of mode x lie above the nominal ones: up to half a level.</summary>
    public static double Offset(double tilt, int x) => Math.Floor((x * tilt) + 0.5) - (x * tilt);

    /// <summary>The values at the box's heights of a pencil of mode x, which may be negative.</summary>
    public Complex[] AtHeights(int component, int x, Complex[] pencil)
    {
        var (values, offset) = (Box.AtHeights(component, pencil), Math.Sign(x) * Offset(Tilt, Math.Abs(x)));
        return offset == 0 ? values : [.. values.Select((value, level) =>
            value * Complex.FromPolarCoordinates(1, 2 * Math.PI * offset * level / values.Length))];
    }

    /// <summary>The pencil of the opposite horizontal mode, in a real field.</summary>
    public Complex[] Opposite(Complex[] pencil) =>
        [.. (Box.HasWalls ? pencil : Enumerable.Reverse(pencil)).Select(Complex.Conjugate)];

    /// <summary>Sets a pencil and, where it is stored too, the opposite one that keeps the field real.</summary>
    public void SetReal(int component, int x, int y, Complex[] pencil)
    {
        this[component, x, y] = pencil;
        if (x == 0 && y != 0)
        {
            this[component, 0, -y] = Opposite(pencil);
        }
    }

    private int Start(int component, int x, int y) =>
        2 * (((((y + Box.Y.Cutoff) * (Box.X.Cutoff + 1)) + x) * Box.Levels * Components) + component);
}
