using static System.FormattableString;

namespace ClosureModel.Model;

/// <summary>A named input that is a constant or a user's function of z, whose every value is checked.</summary>
internal sealed class Curve
{
    private readonly Func<double, double>? function;
    private readonly double least, most;

    private Curve(string name, double? constant, Func<double, double>? function, double least, double most)
    {
        Name = name;
        Constant = constant;
        this.function = function;
        this.least = least;
        this.most = most;
    }

    public string Name { get; }

    /// <summary>The value, when it does not depend on z.</summary>
    public double? Constant { get; }

    public static Curve Of(string name, double value, double least, double most) =>
        new(name, Require.Between(value, least, most, name), null, least, most);

    public static Curve Of(string name, Func<double, double> function, double least, double most)
    {
        ArgumentNullException.ThrowIfNull(function, name);
        return new(name, null, function, least, most);
    }

    public double At(double z)
    {
        double value = Constant ?? function!(z);
        return value >= least && value <= most
            ? value
            : throw new ArgumentOutOfRangeException(
                Name, Invariant($"{Name} is {value} at z = {z:G6}, but must be from {least:G7} to {most:G7}."));
    }

    public override string ToString() => Constant is { } value ? Invariant($"{value:G4}") : "a function of z";
}
