using System.Reflection;

namespace ClosureModel.Model;

/// <summary>Declares a member of <see cref="Parameter"/> a constant of the closure, with its range.</summary>
[AttributeUsage(AttributeTargets.Field)]
internal sealed class ConstantAttribute(double least, double most) : Attribute
{
    /// <summary>The default of a constant that follows the others until it is set.</summary>
    public const double Follows = double.NegativeInfinity;

    /// <summary>Every constant, in order.</summary>
    public static IReadOnlyList<ConstantAttribute> All { get; } = Declared();

    public Parameter Symbol { get; private set; }

    /// <summary>The value in <see cref="Constants.Paper"/>. A term beyond the paper's must vanish at it.</summary>
    public double Default { get; set; }

    /// <summary>One standard deviation of its error, as a factor.</summary>
    public double Spread { get; set; } = 1;

    /// <summary>The first version of the saved format that holds it. The paper's constants are those of 1.</summary>
    public int Since { get; set; } = 1;

    /// <summary>Whether it is held by <see cref="FinitePeclet"/>, in place of <see cref="Constants"/>.</summary>
    public bool IsOfParent { get; set; }

    public static ConstantAttribute? Of(Parameter symbol) => All.FirstOrDefault(each => each.Symbol == symbol);

    public double Check(double value) => Require.Between(value, least, most, $"{Symbol}");

    private static ConstantAttribute[] Declared()
    {
        List<ConstantAttribute> all = [];
        foreach (Parameter symbol in Enum.GetValues<Parameter>())
        {
            if (typeof(Parameter).GetField($"{symbol}")!.GetCustomAttribute<ConstantAttribute>() is { } constant)
            {
                constant.Symbol = symbol;
                all.Add(constant);
            }
        }

        return [.. all];
    }
}
