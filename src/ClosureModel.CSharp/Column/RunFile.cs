using System.Collections.Immutable;
using ClosureModel.Files;
using static ClosureModel.Files.JsonFile;

namespace ClosureModel.Column;

/// <summary>Runs and profiles as JSON, to the last bit. docs/saved-runs.md lists the members.</summary>
internal static class RunFile
{
    private const string RunFormat = "ClosureModel run", ProfileFormat = "ClosureModel profile";

    private static int Latest => SavedCase.LatestVersion;

    public static void Write(string path, Profile profile) => JsonFile.Write(path, new ProfileDocument(
        ProfileFormat, SavedCase.VersionOf(profile), SavedCase.Of(profile.Case), SavedProfile.Of(profile, null)));

    public static void Write(string path, Run run) => JsonFile.Write(path, new RunDocument(
        RunFormat,
        run.Profiles.Max(SavedCase.VersionOf),
        SavedCase.Of(run.Case),
        SavedWork.Of(run.Cost, run.Warnings),
        SavedHistory.Of(run.History),
        [.. run.Profiles.Select((profile, i) => SavedProfile.Of(profile, i > 0 ? run.Profiles[i - 1] : null))]));

    public static Profile ReadProfile(string path) => Read<ProfileDocument, Profile>(
        path, "a saved profile", ProfileFormat, Latest, saved => saved.Profile.ToProfile(saved.Case.ToCase(), null));

    public static Run ReadRun(string path) => Read<RunDocument, Run>(path, "a saved run", RunFormat, Latest, saved =>
    {
        Case flowCase = saved.Case.ToCase();
        Profile? last = null;
        ImmutableArray<Profile> profiles =
            [.. Sized(saved.Profiles, 1, int.MaxValue, "profiles").Select(next =>
                last = next.ToProfile(flowCase, last))];
        return new(flowCase, profiles, [.. saved.History.ToEnergies()], saved.Work.ToCost(), saved.Work.ToWarnings());
    });

    private sealed record ProfileDocument(string Format, int Version, SavedCase Case, SavedProfile Profile) : IDocument;

    private sealed record RunDocument(
        string Format, int Version, SavedCase Case, SavedWork Work, SavedHistory History, SavedProfile[] Profiles)
        : IDocument;
}
