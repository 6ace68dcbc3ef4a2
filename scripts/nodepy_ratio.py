#!/usr/bin/env python3
"""Times NodePy's optimal perturbation and stable step against ours, in one run. Needs `pip install nodepy six`."""
import subprocess
import time
from pathlib import Path

import matplotlib.pyplot  # NodePy would import it while it is being timed.
import numpy as np
from nodepy import rk

bench = ["cargo", "bench", "--bench", "speed", "--", "--sweep-only"]
table = subprocess.run(bench, cwd=Path(__file__).parent, check=True, capture_output=True, text=True).stdout
rows = {words[0]: words for words in map(str.split, table.splitlines()) if words}
for name in ["RK44", "DP5", "PD8"]:
    method = rk.loadRKM(name)
    start = time.perf_counter()
    radius = method.optimal_perturbed_splitting(acc=1e-12)[0]
    seconds, sweep = time.perf_counter() - start, float(rows[name][1]) * 1e-6
    print(f"{name:5} R^opt {float(radius):.6f}   NodePy {seconds:.1f} s   sweep {sweep * 1e6:.1f} µs   {seconds / sweep:,.0f}×")


bench = ["cargo", "bench", "--bench", "steps", "--", "--cfl-only"]
table = subprocess.run(bench, cwd=Path(__file__).parent, check=True, capture_output=True, text=True).stdout
for _, name, points, _, milliseconds, _ in (line.split() for line in table.splitlines() if line.startswith("cfl ")):
    if int(points) <= 100_000:
        eigenvalues = np.exp(2j * np.pi * np.arange(int(points)) / int(points)) - 1
        method = rk.loadRKM(name)
        start = time.perf_counter()
        step = rk.linearly_stable_step_size(method, eigenvalues, plot=0)
        seconds = time.perf_counter() - start
        print(f"{name:6} {points:>6} eigenvalues: h {step:.6f}   NodePy {seconds:.3f} s   ours {milliseconds} ms   {1e3 * seconds / float(milliseconds):,.0f}×")
