module ClosureModel.Tests.JupyterTests

open System
open System.IO
open Expecto

let private repository = Path.GetFullPath(Path.Combine(AppContext.BaseDirectory, "../../../../.."))

[<Tests>]
let tests =
    test "in Jupyter a stop or an error ends the waiting cells and no later one, and help describes a field" {
        let python = Python.having [ "jupyter_client" ] "python3-jupyter-client"
        let _, output = python [ Data.path "jupyter/interrupt.py"; repository ]

        let refused (why: string) =
            $"error Not run, since a cell before it %s{why}."

        let outside = "error Index was outside the bounds of the array."

        for line in
            [
                $"""first cell: ok | %s{refused "was stopped"}"""
                "log is left: False"
                "setup: ok"
                $"""Stopped. | %s{refused "was stopped"} | %s{refused "was stopped"}"""
                "work ended: ok true"
                "next solve: ok true"
                $"""error: %s{outside} | %s{refused "failed"}"""
                $"error that may pass: %s{outside} | ok ran"
                "The variance of the vertical velocity."
            ] do
            Expect.stringContains output line "what the client saw"
    }
