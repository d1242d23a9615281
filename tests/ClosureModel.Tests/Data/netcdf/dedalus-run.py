"""Wrote the files in dedalus/, with Dedalus 3.0.5: mpiexec -n 2 python dedalus-run.py

A flow u = sin z decays by viscosity alone, so its horizontal mean is exp(-t) sin z.
"""

import dedalus.public as d3
import numpy as np

coords = d3.CartesianCoordinates("x", "z")
dist = d3.Distributor(coords, dtype=np.float64)
bases = [d3.RealFourier(coords[name], size=size, bounds=(0, 2 * np.pi)) for name, size in [("x", 4), ("z", 8)]]
u = dist.VectorField(coords, name="u", bases=bases)
problem = d3.IVP([u], namespace=locals())
problem.add_equation("dt(u) - lap(u) = 0")
solver = problem.build_solver(d3.RK443)
x, z = dist.local_grids(*bases)
u["g"][0] = np.sin(z)
u["g"][1] = 2 * np.cos(z) + np.sin(x)

for parallel in ["gather", "virtual"]:
    output = solver.evaluator.add_file_handler(f"dedalus/{parallel}", iter=25, parallel=parallel)
    output.add_task(d3.Average(u, "x"), name="mean")
    output.add_task(d3.Integrate(u @ u), name="energy")
    output.add_task(u, name="u")

for _ in range(51):
    solver.step(0.01)
