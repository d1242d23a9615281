using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace ClosureModel.Benchmarks;

/// <summary>A C program of the folder <c>peers</c>, to time against on the same machine in the same run.</summary>
internal sealed partial class Peer
{
    private readonly string program;

    private Peer(string program) => this.program = program;

    /// <summary>
    /// Compiles a peer with gcc. If that fails it says why and returns null, so that ours can still be timed.
    /// </summary>
    /// <param name="name">The source file, without ".c".</param>
    /// <param name="package">The Debian package that it needs.</param>
    /// <param name="flags">Options and libraries besides -O3 -march=native -lm.</param>
    public static Peer? Build(string name, string package, params string[] flags)
    {
        var program = Path.Combine(AppContext.BaseDirectory, "peers", name);
        try
        {
            Execute("gcc", ["-O3", "-march=native", $"{program}.c", "-o", program, .. flags, "-lm"]);
            return new(program);
        }
        catch (Exception error) when (error is Win32Exception or InvalidOperationException)
        {
            Console.WriteLine($"No ratios: the peer {name} needs gcc and Debian's {package} or the like.");
            Console.WriteLine(error.Message);
            return null;
        }
    }

    /// <summary>
    /// Runs the peer, and returns every <c>name=number</c> that it printed; of repeated names, the last.
    /// </summary>
    public IReadOnlyDictionary<string, double> Run(params object[] arguments) => Readings(Output(arguments));

    public static IReadOnlyDictionary<string, double> Readings(string text) =>
        Reading().Matches(text).GroupBy(match => match.Groups[1].Value).ToDictionary(
            readings => readings.Key,
            readings => double.Parse(readings.Last().Groups[2].Value, CultureInfo.InvariantCulture));

    /// <summary>Runs the peer, and returns all that it printed.</summary>
    public string Output(params object[] arguments) =>
        Execute(program, arguments.Select(argument => FormattableString.Invariant($"{argument}")));

    public static string Execute(string file, IEnumerable<string> arguments)
    {
        using var process = Process.Start(
            new ProcessStartInfo(file, arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        var errors = process.StandardError.ReadToEndAsync();
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0
            ? output
            : throw new InvalidOperationException($"{Path.GetFileName(file)} failed: {errors.Result.Trim()}");
    }

    [GeneratedRegex(@"(\w+)=([-+]?[0-9.]+(?:[eE][-+]?[0-9]+)?)")]
    private static partial Regex Reading();
}
