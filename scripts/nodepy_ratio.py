#!/usr/bin/env python3
"""Times NodePy's optimal perturbation against the sweep, in one run. Needs `pip install nodepy six`."""
import subprocess
import time
from pathlib import Path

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
