"""Uses the kernel as Jupyter does, and prints what came of each step. Usage: interrupt.py REPOSITORY"""

import os
import sys
import time

from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import KernelManager

WAIT = 120

# The work ends only if it is cancelled, and a later cell waits to see that it has.
ENDLESS = """
printfn "started"
try
    while true do
        Case.kolmogorov |> Case.withPoints 4096 |> Solve.evolve [ 100.0 ] |> ignore
finally
    ended.Set()
"""

os.environ["DOTNET_INTERACTIVE_CLI_TELEMETRY_OPTOUT"] = "1"
repository = sys.argv[1]
specs = KernelSpecManager(kernel_dirs=[os.path.join(repository, "build")])
manager = KernelManager(kernel_name="jupyter", kernel_spec_manager=specs, ip="127.0.0.1")
manager.start_kernel(cwd=os.path.join(repository, "notebooks"))
client = manager.client()


def run(*cells, stop_at=None, **options):
    """Sends the cells at once, as Run All does. Gives each one's status and text."""
    sent = [client.execute(code, **options) for code in cells]
    texts, idle = dict.fromkeys(sent, ""), set()
    while sent[-1] not in idle:
        message = client.get_iopub_msg(timeout=WAIT)
        cell, content = message["parent_header"].get("msg_id"), message["content"]
        if cell in texts:
            texts[cell] += content.get("text", "") + "".join(content.get("traceback", []))
            idle |= {cell} if content.get("execution_state") == "idle" else set()
            if stop_at and stop_at in str(content):
                stop_at = manager.interrupt_kernel()
    replies = {}
    while sent[-1] not in replies:
        reply = client.get_shell_msg(timeout=WAIT)
        replies[reply["parent_header"]["msg_id"]] = reply["content"].get("status")
    return " | ".join(f"{replies[cell]} {texts[cell].strip()}".strip() for cell in sent)


def described(code):
    return client.inspect(code, len(code), reply=True, timeout=WAIT)["content"]["data"]["text/plain"].replace("\n", " ")


try:
    client.start_channels()
    client.wait_for_ready(timeout=WAIT)
    print("first cell:", run('#load "prelude.fsx"', 'printfn "ran"', stop_at="prelude.fsx"))
    print("log is left:", os.path.exists(manager.connection_file + ".closuremodel"))
    print("setup:", run("open ClosureModel\nlet ended = new System.Threading.ManualResetEventSlim()"))
    print("interrupted:", run(ENDLESS, 'printfn "ran"', 'printfn "ran"', stop_at="'text': 'started"))
    print("work ended:", run('printfn "%b" (ended.Wait 60_000)'))
    time.sleep(0.2)
    print("next solve:", run('let profile = Solve.steady Case.kolmogorov\nprintfn "%b" profile.IsSteady'))
    print("error:", run("profile.U[1000]", 'printfn "ran"'))
    print("error that may pass:", run("profile.U[1000]", 'printfn "ran"', stop_on_error=False))
    print("help:", described('"' + 12 * "\U0001d714" + '", profile.Rzz'))
finally:
    client.stop_channels()
    manager.shutdown_kernel(now=True)
