namespace ClosureModel.Numerics;

/// <summary>A number with its derivative in one direction: forward-mode automatic differentiation.</summary>
internal readonly struct Dual<T>(T value, T slope) : IScalar<Dual<T>>
    where T : struct, IScalar<T>
{
    public readonly T Value = value, Slope = slope;

    public static implicit operator Dual<T>(double value) => new(value, default);

    public static Dual<T> operator -(Dual<T> a) => new(-a.Value, -a.Slope);

    public static Dual<T> operator +(Dual<T> a, Dual<T> b) => new(a.Value + b.Value, a.Slope + b.Slope);

    public static Dual<T> operator -(Dual<T> a, Dual<T> b) => new(a.Value - b.Value, a.Slope - b.Slope);

    public static Dual<T> operator *(Dual<T> a, Dual<T> b) =>
        new(a.Value * b.Value, (a.Slope * b.Value) + (b.Slope * a.Value));

    public static Dual<T> operator *(double a, Dual<T> b) => new(a * b.Value, a * b.Slope);

    public static Dual<T> operator /(Dual<T> a, Dual<T> b)
    {
        T quotient = a.Value / b.Value;
        return new(quotient, (a.Slope - (b.Slope * quotient)) * (1 / b.Value));
    }

    public static Dual<T> IfPositive(Dual<T> test, Dual<T> then, Dual<T> otherwise) => new(
        T.IfPositive(test.Value, then.Value, otherwise.Value), T.IfPositive(test.Value, then.Slope, otherwise.Slope));

    public static Dual<T> Held(Dual<T> a) => new(a.Value, default);

    public static Dual<T> Sqrt(Dual<T> a)
    {
        T root = T.Sqrt(a.Value);
        return new(root, a.Slope * T.IfPositive(root, 0.5 / root, default));
    }
}
