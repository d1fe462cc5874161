"""Larmor and its peers as solvers that can be set to reach a given error."""

import math
import os
import statistics
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from harness import (
    ROUNDS,
    Command,
    Timing,
    Unavailable,
    build_peer,
    final_states,
    larmor,
    printed_state,
    python_peer,
    race,
    run_once,
)

State = Sequence[float]
TOLERANCES = [10 ** (-k / 4) for k in range(16, 66)]


@dataclass
class Problem:
    name: str  # as heyoka_peer.py knows it
    field: str
    end: float
    start: Callable[[int, int], State]  # of a particle, among so many
    exact: list[State]  # the ends of the first few

    def starts(self, count: int) -> str:
        path = os.path.abspath(f"{self.name}-{count}.csv")
        with open(path, "w", encoding="utf-8") as file:
            print("x,y,z,vx,vy,vz", file=file)
            for k in range(count):
                print(*map(repr, self.start(k, count)), sep=",", file=file)
        return path


@dataclass
class Solver:
    name: str
    problem: Problem
    settings: list[float]  # from coarse to fine
    command: Callable[[float, int], Command]  # for a setting, and a number of particles
    states: Callable[[Command], list[State]]
    particles: int  # how many to time; a scalar peer's cost for an orbit does not depend on it
    seconds: Callable[[Timing], float] = lambda timing: timing.seconds

    def error(self, setting: float) -> float:
        """In x and v; the median, where the problem knows several ends."""
        exact = self.problem.exact
        ends = self.states(self.command(setting, len(exact)))
        return statistics.median(math.dist(*pair) for pair in zip(ends, exact))

    def setting_for(self, goal: float) -> float:
        """The coarsest that reaches the goal, and whose next does too, so that it is not luck."""
        reached = False
        for k, setting in enumerate(self.settings):
            reached, before = self.error(setting) <= goal, reached
            if reached and before:
                return self.settings[k - 1]
        raise Unavailable(f"{self.name} never reaches an error of {goal}")


def ours(problem: Problem, method: str, time: str, count: int) -> Command:
    particles = f"particles={{file: {problem.starts(count)}}}"
    return larmor(f"field={problem.field}", f"method={method}", f"time={time}", particles)


def at_a_step(name: str, problem: Problem, method: str, fewest: int, particles: int) -> Solver:
    def command(steps: float, count: int) -> Command:
        time = f"{{end: {problem.end}, step: {problem.end / steps!r}}}"
        return ours(problem, method, time, count)

    steps: list[float] = [round(fewest * 2 ** (k / 8)) for k in range(40)]
    return Solver(name, problem, steps, command, final_states, particles)


def at_a_tolerance(name: str, problem: Problem, method: str, particles: int) -> Solver:
    def command(tolerance: float, count: int) -> Command:
        time = f"{{end: {problem.end!r}, tolerance: {tolerance!r}, max_step: 10}}"
        return ours(problem, method, time, count)

    tolerances = [tolerance for tolerance in TOLERANCES if tolerance >= 1e-14]
    return Solver(name, problem, tolerances, command, final_states, particles)


def heyoka(problem: Problem, particles: int) -> Solver:
    peer = python_peer("heyoka", "heyoka_peer.py")

    def command(tolerance: float, count: int) -> Command:
        starts = problem.starts(count)
        return [*peer, problem.name, repr(tolerance), repr(problem.end), starts]

    def states(run: Command) -> list[State]:
        return [printed_state(line) for line in run_once(run).output.splitlines()[1:]]

    # Only its order counts, which rises by one for every second of these. So it may be lucky.
    tolerances = [math.exp(-k) for k in range(13, 42)]
    return Solver("heyoka", problem, tolerances, command, states, particles, stepping_seconds)


def stepping_seconds(timing: Timing) -> float:
    return float(timing.output.split()[0])


def printing(name: str, problem: Problem, program: Command, particles: int) -> Solver:
    """A peer that has the paper's problem built in."""
    return Solver(
        name,
        problem,
        TOLERANCES[12:],
        lambda tolerance, count: [*program, str(count), str(tolerance)],
        lambda command: [printed_state(run_once(command).output)],
        particles,
    )


def compiled_peers(problem: Problem) -> Iterator[Solver]:
    for name, source, flags, package in (
        ("Boost RKF78", "boost-rkf78.cpp", "", "g++ and libboost-dev"),
        ("GSL rk8pd", "gsl-rk8pd.c", "-lgsl -lgslcblas", "libgsl-dev"),
    ):
        try:
            yield printing(name, problem, [build_peer(source, *flags.split(), needs=package)], 256)
        except Unavailable as reason:
            print(f"{name}: skipped; {reason}")


def costs(solvers: list[Solver], settings: list[float], rounds: int = ROUNDS) -> list[float]:
    """The milliseconds that an orbit takes."""
    commands = [s.command(setting, s.particles) for s, setting in zip(solvers, settings)]
    laps = [race(*commands, rounds=1) for _ in range(rounds)]
    return [
        1e3 * min(solver.seconds(lap[k]) for lap in laps) / solver.particles
        for k, solver in enumerate(solvers)
    ]
