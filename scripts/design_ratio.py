#!/usr/bin/env python3
"""The CPU time that `downwind design` needs to reach a known radius, against a general solver. Needs SciPy.

The baseline poses the problem as RK-Opt does: the Butcher entries and r are the unknowns, the order conditions are
equations, monotonicity is a set of inequalities, Jacobians are differences, and starts are random.
"""
import json
import os
import resource
import subprocess
import sys
import time
from pathlib import Path

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"
import numpy as np
from scipy.optimize import minimize

ROOT = Path(__file__).resolve().parent.parent
TARGETS = {8: 4.145933, 10: 5.999999}  # by stages, at order 4
SLSQP_OPTIONS = {"maxiter": 1000, "ftol": 1e-12}
SEEDS = range(int(sys.argv[1]) if len(sys.argv) > 1 else 5)


def order_residuals(k):
    a, b = k[:-1, :-1], k[-1, :-1]
    c = a.sum(axis=1)
    ac = a @ c
    sums = [b.sum(), b @ c, b @ c**2, b @ ac, b @ c**3, b @ (c * ac), b @ a @ c**2, b @ a @ ac]
    return np.array(sums) - 1 / np.array([1, 2, 3, 6, 4, 8, 12, 24])


def baseline(stages, target, seed):
    """CPU seconds until a start ends feasible at the target."""
    below = np.tril_indices(stages + 1, -1)

    def tableau(x):
        k = np.zeros((stages + 1, stages + 1))
        k[below] = x[:-1]
        return k

    def order_conditions(x):
        return order_residuals(tableau(x))

    def weights(x):
        k, r = tableau(x), x[-1]
        alpha = np.linalg.solve(np.eye(stages + 1) + r * k, k)
        return np.concatenate([alpha[below], 1 - r * alpha.sum(axis=1)[1:]])

    rng, began = np.random.default_rng(seed), time.process_time()
    conditions = [{"type": "eq", "fun": order_conditions}, {"type": "ineq", "fun": weights}]
    while True:
        start = np.append(rng.random(len(below[0])) / stages, 0.01)
        try:
            x = minimize(lambda x: -x[-1], start, method="SLSQP", constraints=conditions, options=SLSQP_OPTIONS).x
        except np.linalg.LinAlgError:  # The start has run off to infinity.
            continue
        if x[-1] >= target and abs(order_conditions(x)).max() < 1e-9 and weights(x).min() > -1e-9:
            return time.process_time() - began


def register_baseline(stages, target, seed):
    """The same for two work arrays. The unknowns are ours: r, and two rows of three weights for each stage."""

    def order_conditions(x):
        k, registers = np.zeros((stages + 1, stages + 1)), np.zeros((2, stages + 1))
        for j, weights in enumerate(x[:-1].reshape(stages, 2, 3)):
            euler = registers[0].copy()
            euler[j] = 1 / x[-1]
            registers = weights @ np.vstack([euler, registers])
            k[j + 1] = registers[0]
        return order_residuals(k)

    rng, began = np.random.default_rng(seed), time.process_time()
    row_sums = lambda x: x[:-1].reshape(-1, 3).sum(axis=1) - 1
    conditions = [{"type": "eq", "fun": order_conditions}, {"type": "eq", "fun": row_sums}]
    bounds = [(0, 1)] * (6 * stages) + [(0.01, stages)]
    while True:
        # As in our starts, the first register leans on the Euler step, and the second on itself.
        weights = rng.exponential(size=(stages, 2, 3)) * np.array([[stages, 1, 1], [1, 1, stages]])
        start = np.append(weights / weights.sum(axis=2, keepdims=True), stages / 2)
        x = minimize(lambda x: -x[-1], start, method="SLSQP", bounds=bounds, constraints=conditions, options=SLSQP_OPTIONS).x
        if x[-1] >= target and max(abs(order_conditions(x)).max(), abs(row_sums(x)).max()) < 1e-9:
            return time.process_time() - began


def design(*flags, threads=1):
    """The JSON of a search, and the CPU seconds of its whole process."""
    used = lambda: sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    before, environment = used(), {**os.environ, "RAYON_NUM_THREADS": str(threads)}
    command = [ROOT / "target/release/downwind", "design", "--json", *map(str, flags)]
    return json.loads(subprocess.run(command, capture_output=True, env=environment, check=True).stdout), used() - before


def ours(stages, target, seed, *budget):
    """CPU seconds of the shortest search that reaches the target."""
    flags = ["--stages", stages, "--order", 4, "--no-downwind", *budget, "--seed", seed, "--starts"]
    found, _ = design(*flags, 200)
    runs = [design(*flags, found["command"].split()[-1]) for _ in range(9)]
    assert runs[0][0]["radius"] >= target
    return np.median([seconds for _, seconds in runs])


if __name__ == "__main__":
    subprocess.run(["cargo", "build", "--release"], cwd=ROOT, check=True)
    for stages, target in TARGETS.items():
        slow, fast = (np.mean([route(stages, target, seed) for seed in SEEDS]) for route in (baseline, ours))
        print(f"({stages},4): SLSQP {slow:.2f} s, downwind {1e3 * fast:.2f} ms, {slow / fast:.0f}×", flush=True)
    slow = np.mean([register_baseline(8, 3.808292, seed) for seed in SEEDS])
    fast = np.mean([ours(8, 3.808292, seed, "--work-arrays", 2) for seed in SEEDS])
    print(f"(8,4) in 2 work arrays: SLSQP {slow:.2f} s, downwind {1e3 * fast:.2f} ms, {slow / fast:.0f}×", flush=True)
    one, two = (design("--stages", 12, "--order", 5, "--seconds", 10, threads=n)[0]["starts"] for n in (1, 2))
    print(f"(12,5), starts in 10 s: {one} on one thread, {two} on two, {two / one:.2f}×")
