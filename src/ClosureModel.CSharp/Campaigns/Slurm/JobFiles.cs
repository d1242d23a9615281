using System.Reflection;
using System.Reflection.Emit;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using ClosureModel.Files;

[assembly: InternalsVisibleTo(ClosureModel.Campaigns.JobFiles.Program)]

namespace ClosureModel.Campaigns;

/// <summary>
/// The script, the program and the logs of a campaign's jobs. The program is a copy of this library, so a node needs
/// only the .NET runtime, and a rebuild does not reach a job that is under way.
/// </summary>
internal static class JobFiles
{
    public const string Program = "ClosureModel.Worker";

    // Every path is an argument, so none is ever read as code. With exec, Slurm's signals reach the run itself.
    private const string Script = """
        #!/bin/sh
        # Usage: job.sh DOTNET PROGRAM ORDER... Task n of the array carries out order n, from 0.
        dotnet=$1 program=$2
        shift $((2 + SLURM_ARRAY_TASK_ID))
        exec "$dotnet" "$program" "$1"

        """;

    // The collector would size its nursery by the node's cache, and not by the job's memory.
    private static readonly string Configuration = $$"""
        {
          "runtimeOptions": {
            "framework": { "name": "Microsoft.NETCore.App", "version": "{{Environment.Version.Major}}.0.0" },
            "configProperties": {
              "System.GC.Concurrent": false,
              "System.GC.Gen0Size": 16777216,
              "System.Globalization.Invariant": true
            }
          }
        }
        """;

    /// <summary>
    /// In the campaign's folder if it can be. .NET cannot start a program whose path has a colon, and Slurm cannot name
    /// a task's log in a path with a backslash.
    /// </summary>
    public static string FolderOf(string campaignFolder) =>
        OperatingSystem.IsWindows() || !campaignFolder.AsSpan().ContainsAny(':', '\\')
            ? Path.Combine(campaignFolder, "slurm")
            : Path.Combine(
                Environment.GetFolderPath(
                    Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify),
                "ClosureModel",
                Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(campaignFolder)), 0, 8));

    /// <summary>The logs as sbatch takes them, which expands a % in any part of the path.</summary>
    public static string LogPattern(string campaignFolder) =>
        Path.Combine(FolderOf(campaignFolder).Replace("%", "%%", StringComparison.Ordinal), "%A_%a.log");

    /// <summary>Writes what is missing, and gives a job's command up to its tickets.</summary>
    public static string[] Install(string campaignFolder)
    {
        Assembly[] needed =
            [typeof(JobFiles).Assembly, typeof(TextFile).Assembly, typeof(MathNet.Numerics.Control).Assembly];
        var builds = needed.SelectMany(assembly => assembly.ManifestModule.ModuleVersionId.ToByteArray()).ToArray();
        var build = Convert.ToHexString(SHA256.HashData(builds), 0, 8);
        var folder = Path.Combine(FolderOf(campaignFolder), $"program-{build}");
        string Put(string name, Action<Stream> write)
        {
            var path = Path.Combine(folder, name);
            if (!File.Exists(path))
            {
                AtomicFile.Write(path, write);
            }

            return path;
        }

        foreach (var assembly in needed)
        {
            var source = assembly.Location is { Length: > 0 } location ? location : throw new IOException(
                "A program that is published as a single file cannot submit jobs, as they need a copy of the library.");
            Put(Path.GetFileName(source), stream => stream.Write(File.ReadAllBytes(source)));
        }

        Put($"{Program}.runtimeconfig.json", stream => stream.Write(Encoding.UTF8.GetBytes(Configuration)));
        var script = Put("job.sh", stream => stream.Write(Encoding.UTF8.GetBytes(Script.ReplaceLineEndings("\n"))));
        var dotnet = Path.GetFullPath("../../../dotnet", RuntimeEnvironment.GetRuntimeDirectory());
        return [script, File.Exists(dotnet) ? dotnet : "dotnet", Put($"{Program}.dll", WriteEntryPoint)];
    }

    /// <summary>Where a job's log is and how it ends, which is where Slurm says why it killed the job; or "".</summary>
    public static string EndOfLog(string campaignFolder, string job)
    {
        var path = Path.Combine(FolderOf(campaignFolder), $"{Scheduler.Parts(job).Task}.log");
        var lines = File.Exists(path) ? File.ReadAllLines(path).Where(line => line.Trim().Length > 0).ToList() : [];
        return lines is [.., var last] ? $"'{path}' ends: {last}" : "";
    }

    /// <summary>A library cannot be started, so this writes a program to call <see cref="Worker.Start"/>.</summary>
    private static void WriteEntryPoint(Stream stream)
    {
        var assembly = new PersistedAssemblyBuilder(new(Program), typeof(object).Assembly);
        var type = assembly.DefineDynamicModule(Program).DefineType("Program");
        var main = type.DefineMethod("Main", MethodAttributes.Static, typeof(int), [typeof(string[])]);
        var code = main.GetILGenerator();
        code.Emit(OpCodes.Ldarg_0);
        code.Emit(OpCodes.Call, new Func<string[], int>(Worker.Start).Method);
        code.Emit(OpCodes.Ret);
        type.CreateType();
        var metadata = assembly.GenerateMetadata(out var instructions, out _);
        var image = new BlobBuilder();
        new ManagedPEBuilder(
            PEHeaderBuilder.CreateExecutableHeader(),
            new(metadata),
            instructions,
            entryPoint: MetadataTokens.MethodDefinitionHandle(main.MetadataToken)).Serialize(image);
        image.WriteContentTo(stream);
    }
}
