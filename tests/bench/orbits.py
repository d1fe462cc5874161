"""The cost of accurate orbits, at equal error, beside general solvers."""

import math
import os
import random
import subprocess

from harness import Unavailable, benchmark, python_peer, race, report, run_once
from solvers import (
    Problem,
    Solver,
    State,
    at_a_step,
    at_a_tolerance,
    compiled_peers,
    costs,
    heyoka,
    printing,
)

PARTICLES = 4096
ECCENTRICITY = 0.99

# The first particle is the paper's. Its end is from a solution in high precision.
PAPER = Problem(
    "radial",
    "radial",
    1000,
    lambda k, count: [0.1 * k / count, 1, 0.1, 0.09, 0.05, 0.2],
    [
        [0.165135344428535807, -0.803890357279097021, 200.1]
        + [0.0640204846080347025, 0.0461652405944303287, 0.2]
    ],
)


def on_an_ellipse(k: int, _count: int) -> State:
    """A random moment of an orbit with the period 2 pi, in a random plane through the x axis."""
    draw = random.Random(k)
    mean, tilt = draw.uniform(0, 2 * math.pi), draw.uniform(0, math.pi)
    anomaly = math.pi
    for _ in range(50):
        slope = 1 - ECCENTRICITY * math.cos(anomaly)
        anomaly -= (anomaly - ECCENTRICITY * math.sin(anomaly) - mean) / slope
    cosine, sine, minor = math.cos(anomaly), math.sin(anomaly), math.sqrt(1 - ECCENTRICITY**2)
    flat = (cosine - ECCENTRICITY, minor * sine), (-sine / slope, minor * cosine / slope)
    return [c for a, b in flat for c in (a, b * math.cos(tilt), b * math.sin(tilt))]


COULOMB = Problem(
    "coulomb",
    "{name: formula, U: -1/sqrt(x^2 + y^2 + z^2)}",
    200 * math.pi,
    on_an_ellipse,
    [on_an_ellipse(k, 0) for k in range(64)],
)


def extrapolation(order: int, compensated: bool = True, rotation: str = "cayley") -> Solver:
    method = f"{{name: extrapolation, order: {order}, compensated: {str(compensated).lower()}, "
    method += f"base: {{name: boris, rotation: {rotation}}}}}"
    name = f"extrapolation {order}" + " exact" * (rotation == "exact")
    return at_a_step(name + " plain" * (not compensated), PAPER, method, 250, PARTICLES)


def composition(name: str, base: str) -> Solver:
    method = f"{{name: composition, order: 8, base: {base}}}"
    return at_a_step(f"order 8 on {name}", PAPER, method, 700, PARTICLES // 2)


def compare(goal: float, own: list[Solver], peers: list[Solver], targets: dict[str, float]) -> None:
    """Each of our settings beside the first peer, and then the best of them beside each peer."""
    solvers = own + peers
    settings = [solver.setting_for(goal) for solver in solvers]
    cost = costs(solvers, settings)
    best = min(cost[: len(own)])
    for k, (solver, setting) in enumerate(zip(solvers, settings)):
        detail = f"{cost[k]:.3f} ms an orbit, at {setting:.4g}, error {solver.error(setting):.1e}"
        if k < len(own):
            what = f"{goal:g}, {solver.name}: over {peers[0].name}"
            report(what, cost[len(own)] / cost[k], detail)
            continue
        if solver.name == "heyoka":
            seconds = float(run_once(solver.command(setting, 1)).output.split()[1])
            detail += f", and {seconds:.2f} s to compile"
        what = f"{goal:g}: best speed over {solver.name}"
        report(what, cost[k] / best, detail, targets.get(solver.name))


@benchmark
def orbits() -> None:
    own = [extrapolation(16, False), extrapolation(16, False, "exact"), extrapolation(12)]
    own += [composition("boris", "boris"), composition("esav", "{name: esav, symmetric: true}")]
    peers = [heyoka(PAPER, PARTICLES), *compiled_peers(PAPER)]
    compare(1e-8, own, peers, {"heyoka": 1.5, "Boost RKF78": 8})


@benchmark
def precise() -> None:
    own = [extrapolation(16), extrapolation(16, True, "exact")]
    compare(1e-11, own, [heyoka(PAPER, PARTICLES)], {"heyoka": 1.3})


@benchmark
def coulomb() -> None:
    plain = "{name: extrapolation, order: 14, compensated: false}"
    own = [
        at_a_tolerance("extrapolation 12", COULOMB, "extrapolation", 1024),
        at_a_tolerance("extrapolation 14 plain", COULOMB, plain, 1024),
    ]
    compare(1e-6, own, [heyoka(COULOMB, 1024)], {"heyoka": 0.5})


@benchmark
def single() -> None:
    """One orbit at 1e-8, as a whole process."""
    solvers = [extrapolation(16, False), *compiled_peers(PAPER)]
    own, *others = race(*(s.command(s.setting_for(1e-8), 1) for s in solvers), rounds=50)
    for solver, other in zip(solvers[1:], others):
        detail = f"{1e3 * own.seconds:.2f} ms against {1e3 * other.seconds:.2f}"
        most = 1 if solver.name == "Boost RKF78" else None
        what = f"a single orbit: time over {solver.name}'s"
        report(what, own.seconds / other.seconds, detail, at_most=most)


@benchmark
def dop853() -> None:
    scipy = printing("SciPy", PAPER, [*python_peer("scipy", "python_peers.py"), "dop853"], 1)
    scipy.settings = scipy.settings[12::2]
    scipy.seconds = lambda timing: float(timing.output.split()[6])
    compare(1e-8, [extrapolation(16, False)], [scipy], {})


PLOT = """set terminal pngcairo size 760,480 font "DejaVu Sans,10"
set output ARG1
set logscale xy
set format "10^{%L}"
set grid
set key outside
set xlabel "milliseconds for an orbit to t = 1000"
set ylabel "error in x and v"
plot for [k=0:*] "costs.txt" index k with linespoints pt 7 lw 2 title columnheader(1)
"""


@benchmark
def picture() -> None:
    """Error against cost, drawn to the file that BENCH_PICTURE names."""
    if "BENCH_PICTURE" not in os.environ:
        raise Unavailable("set BENCH_PICTURE to the full path of a PNG file")
    own = [extrapolation(16, True, "exact"), composition("esav", "{name: esav, symmetric: true}")]
    with open("costs.txt", "w", encoding="utf-8") as file:
        for solver in [*own, heyoka(PAPER, PARTICLES // 2), *compiled_peers(PAPER)]:
            print(f'"{"Larmor, " * (solver in own)}{solver.name}"', file=file)
            errors = {setting: solver.error(setting) for setting in solver.settings[:32:2]}
            settings = [setting for setting, error in errors.items() if error < 1e-3]
            for setting, cost in zip(settings, costs([solver] * len(settings), settings, 3)):
                print(cost, errors[setting], file=file)
            print("\n", file=file)
    with open("costs.gp", "w", encoding="utf-8") as file:
        file.write(PLOT)
    subprocess.run(["gnuplot", "-c", "costs.gp", os.environ["BENCH_PICTURE"]], check=True)
