using System.Text.RegularExpressions;
using ClosureModel.Numerics;
using static System.FormattableString;

namespace ClosureModel;

/// <summary>
/// A term of your own in the equation of the Reynolds stresses, with a named constant. Add it to the closure with
/// <see cref="Constants.WithTerm"/>.
/// </summary>
public sealed partial record Term
{
    /// <summary>The numbers of users' parameters start here, and follow the order in which names are first met.</summary>
    private const int FirstParameter = 1 << 16;

    private static readonly List<string> Names = [];

    private static readonly string[] InputNames =
        [.. MeanState.InputNames, "Rxx", "Ryy", "Rzz", "Rxy", "Rxz", "Ryz", "R", "L", "Turnover", "Constant"];

    private readonly Recording recording;

    private Term(string name, double value, Recording recording)
    {
        Name = name is not null && ValidName().IsMatch(name) && !Enum.TryParse(name, ignoreCase: true, out Parameter _)
            ? name
            : throw new ArgumentException(
                $"name is '{name}', but must be a letter and up to 39 letters or digits, and no built-in parameter.",
                nameof(name));
        (Value, this.recording) = (Check(value), recording);

        // Solvers leave out Rxy and Ryz where the flow is its own mirror image in y.
        var tape = new Tape();
        Formula[] planar = recording.Replay([.. InputNames.Select((input, k) =>
            input is "SpanwiseShear" or "CoriolisUp" or "Rxy" or "Ryz" ? 0 : tape.Load(0, k))]);
        if (!planar[3].IsZero || !planar[5].IsZero)
        {
            throw new ArgumentException(
                $"The term {name} has an xy or yz entry in a flow that is symmetric in y. No physical term can.");
        }

        lock (Names)
        {
            Names.AddRange(Names.Contains(name) ? [] : [name]);
            Parameter = (Parameter)(FirstParameter + Names.IndexOf(name));
        }
    }

    /// <summary>The name of the constant, and of the term.</summary>
    public string Name { get; }

    /// <summary>The constant's value.</summary>
    public double Value { get; private init; }

    /// <summary>The constant, for a fit, a branch or <see cref="Constants.With"/>. Its number is not to be saved.</summary>
    public Parameter Parameter { get; }

    internal string[] Lines => recording.ToLines(InputNames);

    /// <summary>Records a term, which is added to dR_ij/dt wherever there is turbulence.</summary>
    /// <param name="name">The name of its constant: a letter, then letters or digits.</param>
    /// <param name="value">The constant's value, from -1e6 to 1e6.</param>
    /// <param name="formula">The term, from the constant and the eddies. It must have the units of R over time.</param>
    public static Term OfFormula(string name, double value, Func<Formula, Eddies, Tensor> formula)
    {
        ArgumentNullException.ThrowIfNull(formula);
        return new(name, value, Recording.Of(InputNames.Length, inputs =>
        {
            Formula[] own = inputs[MeanState.InputNames.Length..];
            var stress = new Tensor(own[0], own[1], own[2], own[3], own[4], own[5]);
            var eddies = new Eddies { Inputs = inputs, Moments = stress, R = own[6], L = own[7], Turnover = own[8] };
            return Entries(formula(own[9], eddies) ?? throw new ArgumentException($"The term {name} gave null."));
        }));
    }

    /// <summary>Whether the two have the same name, value and arithmetic.</summary>
    public bool Equals(Term? other) =>
        other is not null && (Name, Value) == (other.Name, other.Value) && Lines.SequenceEqual(other.Lines);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Name, Value);

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{Name} = {Value:G4}");

    internal static Term Parse(string name, double value, string[] lines) =>
        new(name, value, Recording.Parse(lines, InputNames, 6));

    /// <summary>The name of a user's parameter, or null if this is none.</summary>
    internal static string? NameOf(Parameter parameter)
    {
        lock (Names)
        {
            return Names.ElementAtOrDefault((int)parameter - FirstParameter);
        }
    }

    internal Term WithValue(double value) => this with { Value = Check(value) };

    /// <summary>The term at a point. With no turbulence it is zero, so a formula may divide by R.</summary>
    internal Tensor At(Eddies e)
    {
        Formula[] r = recording.Replay([.. e.Inputs, .. Entries(e.Moments), e.R, e.L, e.Turnover, Value]);
        r = Array.ConvertAll(r, rate => Formula.IfPositive(e.R - 1e-100, rate, 0));
        return new(r[0], r[1], r[2], r[3], r[4], r[5]);
    }

    /// <summary>The error for a term that is not finite at this place.</summary>
    internal ArgumentException Fault(FormattableString place) =>
        new($"The term {Name} is not a finite number {Invariant(place)}. Look for a division by zero, "
            + "or a root or logarithm of a negative number.");

    private static Formula[] Entries(Tensor t) => [t.Xx, t.Yy, t.Zz, t.Xy, t.Xz, t.Yz];

    [GeneratedRegex(@"\A[A-Za-z][A-Za-z0-9]{0,39}\z")]
    private static partial Regex ValidName();

    private double Check(double value) => Require.Between(value, -1e6, 1e6, Name);
}
