"""The cost of an accurate orbit: the paper's particle on `radial`, to t = 1000."""

import math
import os
import subprocess
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from harness import (
    PAPER_PARTICLE,
    ROUNDS,
    Command,
    Timing,
    Unavailable,
    benchmark,
    build_peer,
    final_state,
    larmor,
    printed_state,
    python_peer,
    race,
    report,
    run_once,
)

# x and v at t = 1000, from a solution in high precision.
EXACT = [0.165135344428535807, -0.803890357279097021, 200.1]
EXACT += [0.0640204846080347025, 0.0461652405944303287, 0.2]
GOAL = 1e-8
PARTICLES = 2048
BASES = {"boris": "boris", "sav": "sav", "symmetric esav": "{name: esav, symmetric: true}"}


@dataclass
class Solver:
    name: str
    settings: list[float]  # from coarse to fine
    state: Callable[[float], list[float]]
    command: Callable[[float, int], Command]  # for a setting, and a number of particles
    particles: int  # how many to time; a peer's cost for an orbit does not depend on it
    seconds: Callable[[Timing], float] = lambda timing: timing.seconds

    def error(self, setting: float) -> float:
        return math.dist(self.state(setting), EXACT)

    def setting_for_goal(self) -> float:
        """The coarsest that reaches the goal, and whose next does too, so that it is not luck."""
        for setting, finer in zip(self.settings, self.settings[1:]):
            if self.error(setting) <= GOAL and self.error(finer) <= GOAL:
                return setting
        raise SystemExit(f"{self.name} never reaches an error of {GOAL}")


def composition(name: str) -> Solver:
    def settings(steps: float) -> list[str]:
        method = f"method={{name: composition, order: 8, base: {BASES[name]}}}"
        return [method, f"time={{end: 1000, step: {1000 / steps!r}}}"]

    return Solver(
        f"order 8 on {name}",
        [round(700 * 2 ** (k / 8)) for k in range(28)],
        lambda steps: final_state(larmor(*settings(steps), f"particles={PAPER_PARTICLE}")),
        lambda steps, count: larmor(*settings(steps), f"particles.count={count}"),
        PARTICLES,
    )


def adaptive(name: str, command: Callable[[float, int], Command], particles: int) -> Solver:
    return Solver(
        name,
        [10 ** (-k / 4) for k in range(28, 60)],
        lambda tolerance: printed_state(run_once(command(tolerance, 1)).output),
        command,
        particles,
    )


def compiled_peers() -> Iterator[Solver]:
    for name, source, flags, package in (
        ("GSL rk8pd", "gsl-rk8pd.c", "-lgsl -lgslcblas", "libgsl-dev"),
        ("Boost RKF78", "boost-rkf78.cpp", "", "g++ and libboost-dev"),
    ):
        try:
            yield compiled(name, build_peer(source, *flags.split(), needs=package))
        except Unavailable as reason:
            print(f"{name}: skipped; {reason}")


def compiled(name: str, program: str) -> Solver:
    return adaptive(name, lambda tolerance, count: [program, str(count), str(tolerance)], 256)


def scipy() -> Solver:
    command = python_peer("scipy", "dop853")
    solver = adaptive("SciPy DOP853", lambda tolerance, _: [*command, str(tolerance)], 1)
    solver.settings = solver.settings[12::2]
    solver.seconds = lambda timing: float(timing.output.split()[6])
    return solver


def costs(solvers: list[Solver], settings: list[float], rounds: int = ROUNDS) -> list[float]:
    """The milliseconds that an orbit takes."""
    commands = [s.command(setting, s.particles) for s, setting in zip(solvers, settings)]
    timings = race(*commands, rounds=rounds)
    return [1e3 * s.seconds(timing) / s.particles for s, timing in zip(solvers, timings)]


@benchmark
def orbits() -> None:
    ours, peers = [composition(name) for name in BASES], list(compiled_peers())
    if not peers:
        raise Unavailable("neither GSL nor Boost is installed")
    split = len(ours)
    settings = [solver.setting_for_goal() for solver in ours + peers]
    cost = costs(ours + peers, settings)
    best = min(cost[split:])
    for solver, setting, own in zip(ours + peers, settings, cost):
        detail = f"{own:.3f} ms an orbit, at {setting:.4g}, error {solver.error(setting):.1e}"
        target = 3.5 if own == min(cost[:split]) else None
        report(f"{solver.name}: speed over the faster peer", best / own, detail, target)

    alone = race(*(s.command(setting, 1) for s, setting in zip(ours + peers, settings)))
    own, other = min(alone[:split]).seconds, min(alone[split:]).seconds
    detail = f"{1e3 * own:.1f} ms against {1e3 * other:.1f}, whole process"
    report("a single orbit: speed over the faster peer", other / own, detail)


@benchmark
def dop853() -> None:
    solvers = [composition("sav"), scipy()]
    ours, theirs = costs(solvers, [solver.setting_for_goal() for solver in solvers], rounds=3)
    report("order 8 on sav: speed over SciPy", theirs / ours, f"{ours:.3f} ms against {theirs:.0f}")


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
    with open("costs.txt", "w", encoding="utf-8") as file:
        for solver in [*map(composition, BASES), *compiled_peers()]:
            print(f'"{solver.name}"', file=file)
            settings = solver.settings[::4]
            for setting, cost in zip(settings, costs([solver] * len(settings), settings, 2)):
                print(cost, solver.error(setting), file=file)
            print("\n", file=file)
    with open("costs.gp", "w", encoding="utf-8") as file:
        file.write(PLOT)
    subprocess.run(["gnuplot", "-c", "costs.gp", os.environ["BENCH_PICTURE"]], check=True)
