"""Threads, signals, forks and the runtime, each in a process of its own."""

import os
import sys

import pytest


def test_a_simulation_on_two_threads_calls_python(script):
    done = script("""
import math, numpy as np, closuremodel as cm
start = lambda x, y, z: (math.sin(z) + math.sin(y), 0, math.cos(x))
settings = cm.DnsSettings.Cube(16).WithBox(math.tau, math.tau).WithThreads(2).Until(0.5).FromVelocity(start)
cases = cm.Case.OfForcing(math.tau, math.sin), cm.Case.Kolmogorov
own, built_in = (cm.Dns.Run(settings, case).Mean.U for case in cases)
np.testing.assert_allclose(own, built_in, atol=1e-5)
assert own.max() > 0.5
""")
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.parametrize(
    "work",
    [
        "cm.Dns.Run(endless, flow, progress=press)",
        "cm.Sweep.Map(lambda case: cm.Dns.Run(endless, case, progress=press), [flow] * 4)",
        "cm.Campaign.InFolder('runs').Add('one', flow, endless).Run(progress=press)",
    ],
)
def test_ctrl_c_stops_long_work_and_the_core_goes_on(script, work, tmp_path):
    done = script(
        f"""
import signal, threading, closuremodel as cm
signal.signal(signal.SIGINT, signal.default_int_handler)
flow, endless, once = cm.Case.Kolmogorov, cm.DnsSettings.Cube(16).WithThreads(1).Until(1e5), threading.Lock()
press = lambda report: once.acquire(blocking=False) and signal.raise_signal(signal.SIGINT)
try:
    {work}
except KeyboardInterrupt:
    print("stopped", cm.Solve.Steady(flow).IsSteady)
""",
        cwd=tmp_path,
    )
    assert (done.stdout, done.stderr) == ("stopped True\n", "")


@pytest.mark.skipif(sys.platform != "linux", reason="needs fork")
def test_a_forked_process_is_refused(script):
    done = script("""
import gc, multiprocessing, closuremodel as cm
def work(_): return gc.collect(), cm.Case.Kolmogorov.RiPe
with multiprocessing.get_context("fork").Pool(1) as pool: pool.map(work, [1])
""")
    assert done.stderr.splitlines()[-1].startswith("RuntimeError: .NET cannot run in a forked process.")


@pytest.mark.skipif(sys.platform != "linux", reason="needs fork")
def test_ending_a_forked_process_spares_its_parent(script):
    done = script("""
import multiprocessing, time, closuremodel as cm
child = multiprocessing.get_context("fork").Process(target=time.sleep, args=[60])
child.start(); child.terminate(); child.join()
print(child.exitcode, cm.Case.Kolmogorov.RiPe)
""")
    assert done.stdout == "-15 1.0\n"


@pytest.mark.parametrize("has_root", [False, True])
def test_a_missing_runtime_is_named(script, tmp_path, has_root):
    bare = {name: value for name, value in os.environ.items() if not name.startswith("DOTNET")} | {"PATH": ""}
    done = script("import closuremodel", env=bare | ({"DOTNET_ROOT": str(tmp_path)} if has_root else {}))
    assert done.stderr.splitlines()[-1].startswith("ImportError: closuremodel needs the .NET runtime, version 10")


@pytest.mark.parametrize("root", ["", "stale"])
def test_a_useless_dotnet_root_gives_way_to_the_path(script, root):
    done = script("import closuremodel as cm; print(cm.Case.Kolmogorov.RiPe)", env=os.environ | {"DOTNET_ROOT": root})
    assert (done.stdout, done.stderr) == ("1.0\n", "")


def test_a_member_of_an_enum_and_a_failure_come_back_from_a_spawned_worker(tmp_path, script):
    (tmp_path / "work.py").write_text("""
import closuremodel as cm
def regime(): return cm.Regime.Convective
def fail(): cm.Solve.Evolve([1, 50], cm.Case.Kolmogorov.WithPoints(16).WithMaxSteps(3))
""")
    done = script(
        """
import multiprocessing, closuremodel as cm, work
with multiprocessing.get_context("spawn").Pool(1) as pool:
    print(pool.apply(work.regime) is cm.Regime.Convective)
    try:
        pool.apply(work.fail)
    except cm.SolveException as failure:
        print(failure.Cause, len(failure.LastProfile.U), failure.PartialRun.Cost.Steps, failure.Period)
""",
        cwd=tmp_path,
    )
    assert (done.stdout, done.stderr) == ("True\nStepLimit 16 3 None\n", "")


@pytest.mark.skipif(sys.platform != "linux", reason="reads the peak memory in kB")
def test_mixing_many_zones_takes_under_three_times_the_memory_of_the_result(script):
    done = script("""
import resource, numpy as np, closuremodel as cm
layer = dict(N2=1e-6, ThermalDiffusivity=1e9, Viscosity=1e3, OuterScale=1e10, law=cm.MixingLaw.Shear)
peak = lambda: 1024 * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
cm.mix(Shear=1e-4, **layer)
shears, before = np.logspace(-5, -3, 200_000), peak()
mixed = cm.mix(Shear=shears, **layer)
print((peak() - before) / sum(column.nbytes for column in mixed.values()))
assert mixed["TracerDiffusivity"][-1] == cm.mix(Shear=shears[-1], **layer)["TracerDiffusivity"] > 0
""")
    assert done.stderr == ""
    assert float(done.stdout) < 3
