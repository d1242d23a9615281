"""Starts .NET in this process, and loads the core."""

import importlib
import os
from pathlib import Path
from typing import Any

import pythonnet  # type: ignore[import-untyped]

_FOLDER = Path(__file__).parent / "core"

try:
    pythonnet.load("coreclr", runtime_config=str(_FOLDER / "runtimeconfig.json"))
except RuntimeError as error:
    _cause = str(error.__cause__ or error).partition("\n")[0]
    raise ImportError(
        "closuremodel needs the .NET runtime, version 10 or later, and could not start one. Install it, and put "
        f"'dotnet' on the PATH or set DOTNET_ROOT to its folder. The cause: {_cause}"
    ) from None

# These modules exist only once the runtime has started.
clr: Any = importlib.import_module("clr")
System: Any = importlib.import_module("System")
CORE = System.Reflection.Assembly.LoadFrom(str(_FOLDER / "ClosureModel.CSharp.dll"))
_PROCESS = os.getpid()


def require_own_process() -> None:
    """A fork copies the runtime without its threads, so that a call would hang."""
    if os.getpid() != _PROCESS:
        raise RuntimeError(
            ".NET cannot run in a forked process. Use Sweep, threads, or multiprocessing.get_context('spawn')."
        )
