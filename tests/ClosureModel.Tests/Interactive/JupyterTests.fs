module ClosureModel.Tests.JupyterTests

open System
open System.IO
open Expecto

let private repository = Path.GetFullPath(Path.Combine(AppContext.BaseDirectory, "../../../../.."))

[<Tests>]
let tests =
    test "Jupyter's interrupt stops the work and the next cell, and the kernel goes on" {
        let python = Python.having [ "jupyter_client" ] "python3-jupyter-client"
        let _, output = python [ Data.path "jupyter/interrupt.py"; repository ]

        for line in [ "interrupted: error"; "queued: error"; "work ended: ok true"; "next solve: ok true" ] do
            Expect.stringContains output line "what the client saw"
    }
