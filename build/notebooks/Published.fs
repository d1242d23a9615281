/// Moves what the build has made into a folder where people also keep and edit files. None of theirs is lost.
module Published

open System.IO

let private hashOf (path: string) = Fingerprint.ofFiles [ path ]

let private readRecord (path: string) =
    Map
        [
            if File.Exists path then
                for line in File.ReadLines path -> line[65..], line[..63]
        ]

let private setAside (path: string) =
    let kept =
        Seq.initInfinite (fun i -> Path.ChangeExtension(path, $"yours-%d{i + 1}%s{Path.GetExtension path}"))
        |> Seq.find (File.Exists >> not)

    File.Move(path, kept)
    kept

/// Moves the files of `made` into `folder`, and deletes those of an earlier build that nobody has changed. A file of
/// someone else's that is in the way gets another name, and those names are returned. The folder's record says which
/// files are the build's; with no record, `isOurs` judges by the name.
let update (isOurs: string -> bool) (made: string) (folder: string) : string list =
    let recordPath = Path.Combine(Directory.CreateDirectory(folder).FullName, ".built")
    let before = readRecord recordPath

    let now =
        Map
            [
                for path in Directory.GetFiles(made, "*", SearchOption.AllDirectories) ->
                    Path.GetRelativePath(made, path), hashOf path
            ]

    let isUntouched (name: string) =
        if before.IsEmpty then
            isOurs name
        else
            before.TryFind name = Some(hashOf (Path.Combine(folder, name)))

    let kept =
        [
            for KeyValue(name, hash) in now do
                let target = FileInfo(Path.Combine(folder, name))

                // Edits to a file stay in place for as long as the build has nothing new for it.
                if not (target.Exists && (before.TryFind name = Some hash || hashOf target.FullName = hash)) then
                    if target.Exists && not (isUntouched name) then
                        setAside target.FullName

                    target.Directory.Create()
                    File.Move(Path.Combine(made, name), target.FullName, true)
        ]

    for name in before.Keys |> Seq.filter (fun name -> not (now.ContainsKey name) && isUntouched name) do
        File.Delete(Path.Combine(folder, name))

    File.WriteAllLines(recordPath, [ for KeyValue(name, hash) in now -> $"%s{hash} %s{name}" ])
    kept
