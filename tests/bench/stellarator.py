"""Guiding centres of 1 keV electrons in tabulated stellarator coils, beside simsopt.

Each side gets the cheapest table and tolerance, or fixed step, at which the median distance from a
common solution, in the exact field, is within the goal. The time that a table takes to make is
stated apart.
"""

import csv
import json
import math
import os
import statistics
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from harness import BUILD, ROUNDS, benchmark, need_package, report, require, run_once

END = 5e-6  # 94 m, or ten turns round the torus
GOALS = (1e-3, 3e-5)  # metres
PARTICLES, JUDGED = 512, 32
TABLE = "tabulate: [{0}, {1}, {2}], r: [1.15, 1.8], z: [-0.45, 0.45], table_file: table{0}"

Points = list[list[float]]


@dataclass
class Setting:
    seconds: float  # for each particle
    error: float
    name: str
    again: Callable[[], float]


def larmor(table: str, count: int, *settings: str) -> tuple[list[dict[str, str]], float]:
    """The final rows, and the seconds for each particle."""
    scenario = f"""units: si
field: {{name: coils, file: coils, {table}}}
method: guiding-center
particles:
  species: electron
  count: {count}
  position: {{uniform: {{min: [1.56, 0, -0.03], max: [1.64, 0, 0.03]}}}}
  velocity: {{energy: 1 keV, direction: isotropic}}
time: {{end: {END}, tolerance: 1e-11, max_step: {END}}}
estimate: false
output: {{final: final.csv, columns: pitch_angle}}
"""
    with open("ncsx.yaml", "w", encoding="ascii") as file:
        file.write(scenario)
    command = [str(BUILD / "larmor"), "run", "ncsx.yaml", "--json", "--threads", "1"]
    summary = json.loads(run_once(command + [f"--set={each}" for each in settings]).output)
    with open("final.csv", newline="", encoding="ascii") as file:
        return list(csv.DictReader(file)), summary["seconds"] / count


def columns(rows: list[dict[str, str]], *names: str) -> Points:
    return [[float(row[name]) for name in ("x", "y", "z", *names)] for row in rows]


def by_larmor(table: str, key: str, setting: float) -> tuple[Points, float]:
    rows, seconds = larmor(table, PARTICLES, f"time.{key}={setting}")
    return columns(rows), seconds


def error_of(ends: Points, exact: Points) -> float:
    return statistics.median(map(math.dist, ends, exact))


def ladder(loosest: float, ratio: float) -> list[float]:
    return [loosest / ratio**k for k in range(24)]


def search(name: str, trace: Callable[[float], tuple[Points, float]], settings: list[float],
           exact: Points, best: dict[float, list[Setting]]) -> None:
    """Adds the loosest setting that meets each goal with this table, if any does."""
    goals = list(GOALS)
    errors: list[float] = []
    for setting in settings:
        ends, seconds = trace(setting)
        errors.append(error_of(ends, exact))
        require(errors[0] > GOALS[0], f"{name} misses the goal at its loosest")

        def again(setting: float = setting) -> float:
            return trace(setting)[1]

        while goals and errors[-1] <= goals[0]:
            best[goals.pop(0)].append(
                Setting(seconds, errors[-1], f"{name} {setting:.1e}", again))
        if not goals or len(errors) > 6 and errors[-7] < 1.3 * errors[-1]:
            return


@benchmark
def stellarator() -> None:
    need_package("simsopt")
    os.environ["OMP_NUM_THREADS"] = "1"
    import simsopt_peer as peer

    peer.write_coils("coils")
    starts = columns(larmor("", JUDGED, "time.end=0")[0], "pitch_angle")
    exact = columns(larmor("", JUDGED, "time.tolerance=1e-8")[0])
    gap = error_of(peer.trace(peer.EXACT_FIELD, starts[:6], END, 1e-11)[0], exact)
    require(gap < min(GOALS) / 3, f"in the exact field the two agree; they are {gap:.2g} m apart")
    print(f"in the exact field, simsopt's centres end {gap:.1e} m from Larmor's")

    ours: dict[float, list[Setting]] = {goal: [] for goal in GOALS}
    theirs: dict[float, list[Setting]] = {goal: [] for goal in GOALS}
    for nodes in (24, 36, 48):
        table = TABLE.format(nodes, 3 * nodes, 4 * nodes // 3)
        made = run_once([str(BUILD / "larmor"), "probe", "ncsx.yaml", "--at=1.6,0,0",
                         f"--set=field={{name: coils, file: coils, {table}}}"]).seconds

        for key, settings in (("tolerance", ladder(1e-2, 1.8)), ("step", ladder(3e-8, 1.125))):
            search(f"{nodes} nodes in r ({made:.0f} s), {key}", partial(by_larmor, table, key),
                   settings, exact, ours)
    for degree, cells in ((2, 24), (3, 12), (3, 18), (4, 9), (5, 9)):
        field, made = peer.tabulate(degree, cells)
        search(f"degree {degree}, {cells} cells in r ({made:.0f} s), tolerance",
               partial(peer.trace, field, starts, END), ladder(2e-5, 1.8), exact, theirs)

    for goal in GOALS:
        require(bool(ours[goal] and theirs[goal]), f"both reach an error of {goal:g} m")
        for _ in range(ROUNDS):
            for one in ours[goal] + theirs[goal]:
                one.seconds = min(one.seconds, one.again())
        sides = [min(side[goal], key=lambda one: one.seconds) for side in (ours, theirs)]
        report(f"guiding centres over simsopt's, to {goal:g} m",
               sides[1].seconds / sides[0].seconds,
               "; against ".join(f"{1e3 * one.seconds:.2f} ms and {one.error:.1e} m at {one.name}"
                                 for one in sides), at_least=5)
