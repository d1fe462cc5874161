"""Orbits by heyoka's Taylor integrator, in batches of 8, with fast_math.

Usage: heyoka_peer.py PROBLEM TOLERANCE END FILE, with a row of x and v for each particle.
Prints the seconds of the stepping and of the compiling, and then each particle's final state.
"""

import sys
import time
from typing import Any

import heyoka as hy
import numpy as np

LANES = 8


def equations(problem: str) -> list[tuple[Any, Any]]:
    """Each takes one root or power, and leaves out the terms that are zero."""
    x, y, z, vx, vy, vz = hy.make_vars("x", "y", "z", "vx", "vy", "vz")
    if problem == "radial":
        square = x**2 + y**2
        rho, push = hy.sqrt(square), 0.01 * square**-1.5
        force = [rho * vy + push * x, push * y - rho * vx, hy.expression(0.0)]
    else:
        pull = -((x**2 + y**2 + z**2) ** -1.5)
        force = [pull * x, pull * y, pull * z]
    return list(zip([x, y, z, vx, vy, vz], [vx, vy, vz, *force]))


def main() -> None:
    problem, tolerance, end = sys.argv[1], float(sys.argv[2]), float(sys.argv[3])
    starts = np.loadtxt(sys.argv[4], delimiter=",", skiprows=1, ndmin=2)
    starts = np.resize(starts, (max(len(starts), LANES), 6))
    hy.llvm_state.set_diskcache_enabled(False)
    began = time.perf_counter()
    solver = hy.taylor_adaptive_batch(equations(problem), np.ones((6, LANES)), tol=tolerance,
                                      fast_math=True)
    compiled = time.perf_counter()
    ends = np.empty_like(starts)
    for first in range(0, len(starts), LANES):
        solver.set_time(0.0)
        solver.state[:] = starts[first:first + LANES].T
        solver.propagate_until(end)
        ends[first:first + LANES] = solver.state.T
    print(time.perf_counter() - compiled, compiled - began)
    np.savetxt(sys.stdout, ends, fmt="%.17g")


if __name__ == "__main__":
    main()
