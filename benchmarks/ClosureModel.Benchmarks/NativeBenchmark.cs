using System.ComponentModel;

namespace ClosureModel.Benchmarks;

/// <summary>The native library's speed, as a C program sees it.</summary>
internal static class NativeBenchmark
{
    public static void Run() => EarlierBuild.Report(Timed("."), Timed);

    private static string Timed(string checkout)
    {
        string library = Path.GetFullPath(Path.Combine(checkout, "artifacts/native"));
        string program = Path.Combine(AppContext.BaseDirectory, "native_benchmark");
        try
        {
            Peer.Execute(
                "gcc",
                [
                    "-O2", $"{program}.c", "-o", program, $"-I{library}", $"-L{library}", $"-Wl,-rpath,{library}",
                    "-lclosuremodel", "-lm",
                ]);
        }
        catch (Exception error) when (error is Win32Exception or InvalidOperationException)
        {
            return $"The benchmark 'native' needs gcc and 'dotnet fsi build.fsx native'.\n{error.Message}\n";
        }

        return Peer.Execute(program, []);
    }
}
