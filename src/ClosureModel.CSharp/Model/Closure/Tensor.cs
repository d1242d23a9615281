namespace ClosureModel;

/// <summary>A symmetric tensor of formulas. Its indices 0, 1 and 2 stand for x, y and z.</summary>
public sealed class Tensor
{
    /// <summary>The indices. Within the closure a fourth, B, stands for the buoyancy of the composition.</summary>
    internal const int X = 0, Y = 1, Z = 2, B = 3;

    private readonly Formula[] entries;

    /// <summary>A tensor with these six entries.</summary>
    public Tensor(Formula xx, Formula yy, Formula zz, Formula xy, Formula xz, Formula yz) =>
        (Size, entries) = (3, [xx, xy, yy, xz, yz, zz]);

    internal Tensor(int size, Func<int, int, Formula> entry)
    {
        (Size, entries) = (size, new Formula[size * (size + 1) / 2]);
        for (int j = 0, at = 0; j < size; j++)
        {
            for (int i = 0; i <= j; i++)
            {
                entries[at++] = entry(i, j);
            }
        }
    }

    /// <summary>The unit tensor.</summary>
    public static Tensor Identity { get; } = new(1, 1, 1, 0, 0, 0);

    internal static Tensor Zero { get; } = new(0, 0, 0, 0, 0, 0);

#pragma warning disable CS1591 // The entries and the operators need no words.
    public Formula Xx => this[X, X];

    public Formula Yy => this[Y, Y];

    public Formula Zz => this[Z, Z];

    public Formula Xy => this[X, Y];

    public Formula Xz => this[X, Z];

    public Formula Yz => this[Y, Z];

    public Formula Trace => Xx + Yy + Zz;

    /// <summary>The tensor less its isotropic part, so that its trace is zero.</summary>
    public Tensor Deviator => this - (1.0 / 3 * Trace * Identity);

    internal int Size { get; }

    public Formula this[int i, int j] => At(Require.Between(i, 0, Z, nameof(i)), Require.Between(j, 0, Z, nameof(j)));

    public static Tensor operator +(Tensor a, Tensor b) => Join(a, b, (x, y) => x + y);

    public static Tensor operator -(Tensor a, Tensor b) => Join(a, b, (x, y) => x - y);

    public static Tensor operator -(Tensor a) => -1.0 * a;

    public static Tensor operator *(Formula a, Tensor b) => Join(b, b, (x, _) => a * x);

    public static Tensor operator *(double a, Tensor b) => new Formula(a) * b;

    public static Tensor operator *(Tensor a, Formula b) => b * a;

    public static Tensor operator *(Tensor a, double b) => b * a;

    public static Tensor operator /(Tensor a, Formula b) => 1 / b * a;

    public static Tensor operator /(Tensor a, double b) => 1 / b * a;
#pragma warning restore CS1591

    /// <summary>The tensor with these entries. It is symmetric, so only those with i &lt;= j are asked for.</summary>
    public static Tensor Of(Func<int, int, Formula> entry) =>
        new(3, entry ?? throw new ArgumentNullException(nameof(entry)));

    /// <summary>The sum of some tensors.</summary>
    internal static Tensor Total(IEnumerable<Tensor> tensors)
    {
        Tensor[] all = [.. tensors];
        return new(
            all.Select(each => each.Size).Append(3).Max(), (i, j) => Formula.Total(all.Select(each => each.At(i, j))));
    }

    /// <summary>An entry, which is zero beyond the tensor's size.</summary>
    internal Formula At(int i, int j) => i > j ? At(j, i) : j < Size ? entries[(j * (j + 1) / 2) + i] : 0;

    private static Tensor Join(Tensor a, Tensor b, Func<Formula, Formula, Formula> join)
    {
        ArgumentNullException.ThrowIfNull(a);
        ArgumentNullException.ThrowIfNull(b);
        return new(Math.Max(a.Size, b.Size), (i, j) => join(a.At(i, j), b.At(i, j)));
    }
}
