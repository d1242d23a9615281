/// Small simulations, and the folders that their files go to.
module ClosureModel.Tests.Simulated

open System.IO
open ClosureModel

let case = Case.Kolmogorov.WithReynolds 10.0

let settings = Dns.grid 48 24 24 |> Dns.withThreads 1 |> Dns.fromMeanFlow 3.0 (fun z -> 4.0 * sin z)

/// Turbulence that is well resolved and has settled.
let turbulent = lazy (case |> Dns.run (settings |> Dns.until 120.0))

/// Calls the body with the path of a file that does not exist yet, and cleans up after it.
let withPath (body: string -> unit) =
    let folder = Directory.CreateTempSubdirectory()

    try
        body (Path.Combine(folder.FullName, "run"))
    finally
        folder.Delete true

/// Expects an exception of this type whose message holds these words.
let expectRefusal<'Error when 'Error :> exn> (words: string) (action: unit -> obj) =
    Expecto.Expect.throwsC (action >> ignore) (fun error ->
        Expecto.Expect.isTrue (error :? 'Error) $"the type of %O{error}"
        Expecto.Expect.stringContains error.Message words "the message")
