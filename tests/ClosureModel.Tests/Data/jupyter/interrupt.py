"""Interrupts a cell as Jupyter does, and prints what came of it. Usage: interrupt.py REPOSITORY"""

import os
import sys
import time

from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import KernelManager

WAIT = 120

# The work ends only if it is cancelled, and the next cell waits to see that it has.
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


def run(code, interrupt=False):
    printed = []

    def listen(message):
        printed.append(message["content"].get("text", ""))
        if interrupt and "started" in printed[-1]:
            manager.interrupt_kernel()

    reply = client.execute_interactive(code, timeout=WAIT, output_hook=listen)
    return reply["content"]["status"] + " " + "".join(printed).strip()


try:
    client.start_channels()
    client.wait_for_ready(timeout=WAIT)
    run('#load "prelude.fsx"')
    print("setup:", run("open ClosureModel\nlet ended = new System.Threading.ManualResetEventSlim()"))
    print("interrupted:", run(ENDLESS, interrupt=True))
    print("queued:", run('printfn "ran"'))
    time.sleep(1)
    print("work ended:", run('printfn "%b" (ended.Wait 60_000)'))
    print("next solve:", run('printfn "%b" (Case.kolmogorov |> Solve.steady).IsSteady'))
finally:
    client.stop_channels()
    manager.shutdown_kernel(now=True)
