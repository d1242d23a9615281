using System.Text.RegularExpressions;

namespace ClosureModel;

/// <summary>The names of parameters. The enum itself knows only those that are built in.</summary>
public static partial class ParameterNames
{
    /// <summary>
    /// The numbers of users' parameters start here, and follow the order in which names are first met.
    /// </summary>
    private const int First = 1 << 16;

    private static readonly List<string> Names = [];

    /// <summary>The name of a built-in parameter, or of a constant of your own term.</summary>
    public static string Name(this Parameter parameter) => OfUser(parameter) ?? $"{parameter}";

    /// <summary>The name of a user's parameter, or null if this is none.</summary>
    internal static string? OfUser(Parameter parameter)
    {
        lock (Names)
        {
            return Names.ElementAtOrDefault((int)parameter - First);
        }
    }

    /// <summary>The parameter of a user's constant.</summary>
    internal static Parameter Register(string name)
    {
        if (name is null || !ValidName().IsMatch(name) || Enum.TryParse(name, ignoreCase: true, out Parameter _))
        {
            throw new ArgumentException(
                $"name is '{name}', but must be a letter and up to 39 letters or digits, and no built-in parameter.",
                nameof(name));
        }

        lock (Names)
        {
            Names.AddRange(Names.Contains(name) ? [] : [name]);
            return (Parameter)(First + Names.IndexOf(name));
        }
    }

    /// <summary>A built-in constant of the closure, or else a user's.</summary>
    internal static Parameter OfConstant(string name) =>
        ConstantAttribute.All.FirstOrDefault(each => $"{each.Symbol}" == name)?.Symbol ?? Register(name);

    [GeneratedRegex(@"\A[A-Za-z][A-Za-z0-9]{0,39}\z")]
    private static partial Regex ValidName();
}
