"""Starts .NET in this process, and loads the core."""

import gc
import importlib
import json
import os
import shutil
import signal
from contextlib import suppress
from pathlib import Path
from typing import Any

import pythonnet  # type: ignore[import-untyped]

_FOLDER = Path(__file__).parent / "core"

# By default .NET keeps its compiled code in shared memory, which a forked child and its parent would both write.
os.environ.setdefault("DOTNET_EnableWriteXorExecute", "0")


def _root() -> dict[str, str]:
    """The first folder that has the runtime. The loader would trust DOTNET_ROOT, which conda leaves empty."""
    program = shutil.which("dotnet")
    folders = [os.environ.get("DOTNET_ROOT"), program and str(Path(program).resolve().parent)]
    for folder in filter(None, folders):
        if any(Path(folder).glob("shared/Microsoft.NETCore.App/[1-9][0-9].*")):
            return {"dotnet_root": folder}
    return {}


try:
    pythonnet.load("coreclr", runtime_config=str(_FOLDER / "runtimeconfig.json"), **_root())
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

# The core's own comments, by "Type" and "Type.Member". The build writes them, with the stubs.
DOCS: dict[str, str] = json.loads((_FOLDER / "docs.json").read_text(encoding="utf-8"))


def _take_back_sigterm() -> None:
    """In a forked child, .NET's handler would pass the signal to the parent. Only the main thread can replace it."""
    with suppress(ValueError):
        signal.signal(signal.SIGTERM, signal.getsignal(signal.SIGTERM) or signal.SIG_DFL)


if hasattr(os, "register_at_fork"):
    _take_back_sigterm()
    os.register_at_fork(after_in_child=_take_back_sigterm)
    # A child's collector must not visit .NET's objects, since that would enter the runtime.
    os.register_at_fork(after_in_child=gc.freeze)


def require_own_process() -> None:
    """A fork copies the runtime without its threads, so that a call would hang."""
    if os.getpid() != _PROCESS:
        raise RuntimeError(
            ".NET cannot run in a forked process. Use Sweep, threads, or multiprocessing.get_context('spawn')."
        )
