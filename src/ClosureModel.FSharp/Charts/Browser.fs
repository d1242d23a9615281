/// Runs a page in an installed Chromium, Chrome or Edge, through the browser's own command line.
module internal ClosureModel.Browser

open System
open System.Diagnostics
open System.IO
open System.Text.RegularExpressions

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
            "PDF, SVG and PNG need a browser, and none was found. Install Chromium, Chrome or Edge, "
            + $"or set %s{Setting} to the path of one. Saving as .html or .csv needs none."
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
        "--no-pdf-header-footer"
        "--dump-dom"
        Uri(page).AbsoluteUri
    ]

let private home = Environment.GetFolderPath Environment.SpecialFolder.UserProfile

/// A snap, such as Ubuntu's browsers, has a /tmp of its own, and reads only what is not hidden in the home folder.
let private newFolder () =
    try
        if OperatingSystem.IsLinux() && Directory.Exists home then
            let ownerOnly = UnixFileMode.UserRead ||| UnixFileMode.UserWrite ||| UnixFileMode.UserExecute
            Directory.CreateDirectory(Path.Combine(home, $"closuremodel-{Guid.NewGuid():N}"), ownerOnly)
        else
            Directory.CreateTempSubdirectory "closuremodel-"
    with
    | :? IOException
    | :? UnauthorizedAccessException -> Directory.CreateTempSubdirectory "closuremodel-"

/// Where to leave a page for the user's own browser to open.
let folderForPages () : string =
    if OperatingSystem.IsLinux() && Directory.Exists "/snap/bin" && Directory.Exists home then
        Directory.CreateDirectory(Path.Combine(home, "closuremodel-charts")).FullName
    else
        Path.GetTempPath()

/// A helper process of the browser may outlive it for a moment, and write to the folder.
let private remove (folder: DirectoryInfo) =
    for _ in 0..5 do
        try
            if Directory.Exists folder.FullName then
                folder.Delete true
        with :? IOException ->
            Threading.Thread.Sleep 200

let private inScratchFolder (work: string -> 'T) =
    let folder = newFolder ()

    try
        work folder.FullName
    finally
        remove folder

/// All that the browser prints. Chrome on macOS may stay alive afterwards, so a whole document and a pause end it too.
let private readDocument (browser: string) (isWritten: unit -> bool) (output: StreamReader) =
    let text, buffer, clock = Text.StringBuilder(), Array.zeroCreate<char> 65536, Stopwatch.StartNew()

    let isWhole () =
        let tail = text.ToString(max 0 (text.Length - 16), min 16 text.Length)
        tail.TrimEnd().EndsWith("</html>", StringComparison.Ordinal)

    let readMore () =
        let patience =
            if isWhole () && isWritten () then
                TimeSpan.FromSeconds 2.0
            else
                TimeSpan.FromMinutes 2.0 - clock.Elapsed

        let next = output.ReadAsync(buffer, 0, buffer.Length)

        if next.Wait(max patience TimeSpan.Zero) then
            next.Result
        elif isWhole () then
            0
        else
            raise (TimeoutException $"%s{browser} did not finish drawing within two minutes.")

    for count in Seq.initInfinite (fun _ -> readMore ()) |> Seq.takeWhile (fun count -> count > 0) do
        text.Append(buffer, 0, count) |> ignore

    string text, isWhole ()

let private run (browser: string) (folder: string) (pdf: string option) (page: string) =
    let printing = [ for path in Option.toList pdf -> $"--print-to-pdf=%s{path}" ]
    let start = ProcessStartInfo(browser, printing @ arguments (Path.Combine(folder, "profile")) page)
    start.RedirectStandardOutput <- true
    start.RedirectStandardError <- true
    start.StandardOutputEncoding <- Text.Encoding.UTF8
    use child = nonNull (Process.Start start)
    let log = child.StandardError.ReadToEndAsync()

    try
        match readDocument browser (fun () -> Option.forall File.Exists pdf) child.StandardOutput with
        | document, true -> document
        | _ ->
            let code = if child.WaitForExit 5000 then $" and exited with %d{child.ExitCode}" else ""
            invalidOp $"""%s{browser} gave no page%s{code}: %s{if log.Wait 5000 then log.Result else ""}"""
    finally
        child.Kill true
        child.WaitForExit 5000 |> ignore

/// The document of an HTML file once its scripts have run, with no network.
let renderFile (page: string) : string =
    inScratchFolder (fun folder -> run (find () |> Result.defaultWith invalidOp) folder None page)

/// The same for a page that is not on the disk, in the given browser.
let renderIn (browser: string) (html: string) : string =
    inScratchFolder (fun folder ->
        let page = Path.Combine(folder, "chart.html")
        File.WriteAllText(page, html)
        run browser folder None page)

/// The same in the browser that is installed.
let render (html: string) : string =
    renderIn (find () |> Result.defaultWith invalidOp) html

/// A picture as a PDF of one page and of its own size, at 96 pixels to the inch. Its text stays text.
let pdfOfSvg (svg: string) : byte array =
    let size = Regex.Match(svg, """ width="([\d.]+)" height="([\d.]+)" """).Groups

    let style =
        $"@page{{size:%s{size[1].Value}px %s{size[2].Value}px;margin:0}}body{{margin:0}}svg{{position:fixed}}"

    inScratchFolder (fun folder ->
        let page, pdf = Path.Combine(folder, "chart.html"), Path.Combine(folder, "chart.pdf")

        File.WriteAllText(
            page,
            $"<!DOCTYPE html><meta charset=utf-8><title>Chart</title><style>%s{style}</style>%s{svg}"
        )

        run (find () |> Result.defaultWith invalidOp) folder (Some pdf) page |> ignore

        if File.Exists pdf then
            File.ReadAllBytes pdf
        else
            invalidOp "The browser wrote no PDF.")
