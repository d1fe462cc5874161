"""The peers from PyPI, on `radial`. Each prints its first particle's final x and v, and then the
seconds that its loop took, so that the time of the imports does not count against it.

Usage: python_peers.py dop853 1 TOLERANCE | plasmapy PARTICLES STEPS
"""

import importlib.util
import math
import runpy
import sys
import time
from collections.abc import Sequence
from pathlib import Path

START = [0, 1, 0.1, 0.09, 0.05, 0.2]


def dop853(tolerance: float) -> None:
    from scipy.integrate import solve_ivp

    def slope(_t: float, state: Sequence[float]) -> list[float]:
        x, y, _, vx, vy, vz = state
        rho = math.hypot(x, y)
        push = 0.01 / rho**3
        return [vx, vy, vz, rho * vy + push * x, push * y - rho * vx, 0]

    began = time.perf_counter()
    orbit = solve_ivp(slope, (0, 1000), START, "DOP853", atol=tolerance, rtol=3e-14)
    print(*orbit.y[:, -1], time.perf_counter() - began)


def plasmapy(particles: int, steps: int) -> None:
    """The pusher itself on bare arrays, which is much faster than a ParticleTracker with units."""
    import numpy

    # This module alone, since importing the whole package looks for data on the network.
    package = importlib.util.find_spec("plasmapy")
    assert package and package.origin
    module = Path(package.origin).parent / "simulation" / "particle_integrators.py"
    push = runpy.run_path(str(module))["BorisIntegrator"].push

    h = 0.01
    x, v = numpy.tile(START[:3], (particles, 1)), numpy.tile(START[3:], (particles, 1))
    x[:, 0] += 0.1 * numpy.arange(particles) / particles
    electric, magnetic = numpy.zeros_like(x), numpy.zeros_like(x)
    began = time.perf_counter()
    x += h / 2 * v
    for _ in range(steps):
        rho = magnetic[:, 2] = numpy.sqrt(x[:, 0] ** 2 + x[:, 1] ** 2)
        electric[:, :2] = x[:, :2] * (0.01 / (rho * rho * rho))[:, None]
        x, v = push(x, v, magnetic, electric, 1.0, 1.0, h)
    x -= h / 2 * v
    print(*x[0], *v[0], time.perf_counter() - began)


if __name__ == "__main__":
    if sys.argv[1] == "dop853":
        dop853(float(sys.argv[3]))
    else:
        plasmapy(int(sys.argv[2]), int(sys.argv[3]))
