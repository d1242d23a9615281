/// Runs a page in an installed Chromium, Chrome or Edge, through the browser's own command line.
module internal ClosureModel.Browser

open System
open System.Diagnostics
open System.IO

[<Literal>]
let Setting = "CLOSUREMODEL_BROWSER"

let private variable (name: string) =
    Environment.GetEnvironmentVariable name |> Option.ofObj |> Option.filter ((<>) "")

let private usualPlaces () =
    [
        for folder in (defaultArg (variable "PATH") "").Split Path.PathSeparator do
            for name in
                [ "chromium"; "chromium-browser"; "google-chrome"; "microsoft-edge"; "chrome.exe"; "msedge.exe" ] do
                Path.Combine(folder, name)
        for folder in List.choose variable [ "ProgramFiles"; "ProgramFiles(x86)"; "LOCALAPPDATA" ] do
            Path.Combine(folder, "Google", "Chrome", "Application", "chrome.exe")
            Path.Combine(folder, "Microsoft", "Edge", "Application", "msedge.exe")
        if OperatingSystem.IsMacOS() then
            for name in [ "Google Chrome"; "Chromium"; "Microsoft Edge" ] do
                $"/Applications/%s{name}.app/Contents/MacOS/%s{name}"
    ]

/// The browser that the setting names, or else the first candidate that exists, or else what to do about it.
let choose (setting: string option) (candidates: string list) : Result<string, string> =
    match setting, List.tryFind File.Exists candidates with
    | Some path, _ when File.Exists path -> Ok path
    | Some path, _ -> Error $"%s{Setting} is '%s{path}', but there is no such file."
    | None, Some path -> Ok path
    | None, None ->
        Error(
            "PNG and SVG need a browser, and none was found. Install Chromium, Chrome or Edge, "
            + $"or set %s{Setting} to the path of one. Saving as .html needs none."
        )

let find () : Result<string, string> =
    choose (variable Setting) (usualPlaces ())

let private arguments (profile: string) (page: string) =
    [
        "--headless"
        "--disable-gpu"
        "--no-first-run"
        "--disable-background-networking"
        "--disable-component-update"
        "--disable-sync"
        "--host-resolver-rules=MAP * ~NOTFOUND"
        $"--user-data-dir=%s{profile}"
        // Chromium will not start as root with its sandbox on.
        if Environment.IsPrivilegedProcess && OperatingSystem.IsLinux() then
            "--no-sandbox"
        "--virtual-time-budget=20000"
        "--dump-dom"
        Uri(page).AbsoluteUri
    ]

let private inScratchFolder (work: string -> 'T) =
    let folder = Directory.CreateTempSubdirectory "closuremodel-"

    try
        work folder.FullName
    finally
        try
            folder.Delete true
        with :? IOException ->
            // A helper process of the browser may outlive it for a moment. The folder is only temporary.
            ()

/// The document of an HTML file once its scripts have run, with no network.
let renderFile (page: string) : string =
    let browser = find () |> Result.defaultWith invalidOp

    inScratchFolder (fun profile ->
        let start = ProcessStartInfo(browser, arguments profile page)
        start.RedirectStandardOutput <- true
        start.RedirectStandardError <- true
        start.StandardOutputEncoding <- Text.Encoding.UTF8
        use child = nonNull (Process.Start start)
        let document, log = child.StandardOutput.ReadToEndAsync(), child.StandardError.ReadToEndAsync()

        if not (child.WaitForExit(TimeSpan.FromMinutes 2.0)) then
            child.Kill true
            raise (TimeoutException $"%s{browser} did not finish drawing within two minutes.")

        if child.ExitCode <> 0 then
            invalidOp $"%s{browser} exited with %d{child.ExitCode}: %s{log.Result}"

        document.Result)

/// The same for a page that is not on the disk.
let render (html: string) : string =
    inScratchFolder (fun folder ->
        let page = Path.Combine(folder, "chart.html")
        File.WriteAllText(page, html)
        renderFile page)
