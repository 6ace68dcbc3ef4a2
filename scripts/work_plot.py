#!/usr/bin/env python3
"""Remakes screenshots/work.png from the gas example's smooth flow. Needs Matplotlib."""
import subprocess
from pathlib import Path

import matplotlib.pyplot as plt

ROOT = Path(__file__).resolve().parent.parent

command = ["cargo", "run", "--release", "--example", "gas"]
printed = subprocess.run(command, cwd=ROOT, check=True, capture_output=True, text=True).stdout
curves = {}
for line in printed.split("\n\n")[0].splitlines()[2:]:
    method, _, evaluations, error = line.split()[:4]
    curves.setdefault(method, []).append((int(evaluations), float(error)))

figure, axes = plt.subplots(figsize=(6, 4), layout="constrained")
for (method, points), marker in zip(curves.items(), "os^"):
    axes.loglog(*zip(*points), marker=marker, label=method)
axes.set(xlabel="evaluations of f and f̃", ylabel="error in the density", title="A smooth flow, on 40 to 640 cells")
axes.set_xticks([200, 500, 1000, 2000, 4000], labels=["200", "500", "1000", "2000", "4000"])
axes.minorticks_off()
axes.grid(alpha=0.3)
axes.legend()
figure.savefig(ROOT / "screenshots" / "work.png", dpi=110)
