"""Alphas that slow down in SPARC, from 3.5 MeV to 2 Te, beside ASCOT5.

Both programs stretch the collisions' time over each orbit, have the same formula for Coulomb's
logarithm, and lose a centre at the last closed surface.
"""

import math
import statistics
from bisect import bisect_right
from itertools import groupby, pairwise
from pathlib import Path
from typing import TYPE_CHECKING

from harness import ROUNDS, benchmark, report, require
from reactors import ELECTRON_VOLT, Keys, Rows, ascot_program, cached, draw, group
from reactors import read_rows, run, sample

if TYPE_CHECKING:
    from ascot_peer import Peer

# Larmor's settings.
SPLINE: Keys = {"degree": 5}
METHOD: Keys = {"order": 8, "keep_energy": True}
# A careful and a loose pair of settings: Larmor's orbit_change and tolerance, and ASCOT5's
# ENABLE_ADAPTIVE and ADAPTIVE_TOL_ORBIT. Its first is its least stretch at its default tolerance,
# and its second about the loosest that still gives the same figures. A ratio counts only if the two
# programs agree.
PAIRS = (((0.003, 1e-4), (2, 1e-8)), ((0.03, 1e-3), (10, 1e-6)))

DENSITY, TEMPERATURE = 1e20, 1e4 * ELECTRON_VOLT
BIRTH, THERMAL = 3.5e6 * ELECTRON_VOLT, 2 * TEMPERATURE
END = 1e20 / DENSITY  # by when every alpha has ended
PROMPT = 1e-4  # a loss before this is of the first orbits, and the same in both programs
MARKERS, TIMED = 1024, 256
AGREED = 3  # standard errors
BINS = 5  # even in the logarithm of the energy, from THERMAL to TOP
TOP = 4e6 * ELECTRON_VOLT
EDGES = [THERMAL * (TOP / THERMAL) ** (k / BINS) for k in range(BINS + 1)]

Estimate = tuple[float, float]  # a value and its standard error
Setting = tuple[float, float]


def mean(values: list[float]) -> Estimate:
    return statistics.fmean(values), statistics.stdev(values) / math.sqrt(len(values))


def spread(values: list[float]) -> Estimate:
    centre = statistics.fmean(values)
    variance, error = mean([(value - centre) ** 2 for value in values])
    return math.sqrt(variance), error / (2 * math.sqrt(variance))


def figures(thermal: Rows, lost: Rows, times: list[Estimate]) -> dict[str, Estimate]:
    kept = [0.0] * len(thermal)
    found = {
        "lost, %": mean([100.0] * len(lost) + kept),
        "lost after the first orbits, %": mean([100.0 * (r["t"] > PROMPT) for r in lost] + kept),
        "power lost, %": mean([100 * row["kinetic_energy"] / BIRTH for row in lost] + kept),
        "time to 2 Te, ms": mean([1e3 * row["t"] for row in thermal]),
    }
    for name in ("psi", "pitch"):
        found[f"mean {name} at 2 Te"] = mean([row[name] for row in thermal])
        found[f"spread of {name} at 2 Te"] = spread([row[name] for row in thermal])
    for edges, (time, error) in zip(pairwise(EDGES), times):
        low, high = (edge / ELECTRON_VOLT / 1e3 for edge in edges)
        found[f"time from {low:.0f} to {high:.0f} keV, ms"] = 1e3 * time, 1e3 * error
    return found


def times_in_bins(orbit: Rows) -> list[float]:
    """Of one marker, whose energy is taken as linear between its rows."""
    times = [0.0] * BINS
    for before, after in pairwise(orbit):
        low, high = sorted(row["kinetic_energy"] for row in (before, after))
        cuts = [low, *(edge for edge in EDGES[1:-1] if low < edge < high), high]
        for bottom, top in pairwise(cuts):
            share = (top - bottom) / (high - low) if high > low else 1
            times[bisect_right(EDGES[1:-1], bottom)] += share * (after["t"] - before["t"])
    return times


def by_larmor(field: Keys, markers: Rows, setting: Setting, output: Keys) -> tuple[Rows, float]:
    change, tolerance = setting
    temperature = f"{TEMPERATURE} J"
    plasma: Keys = {"ions": {"deuteron": 1}, "ne": DENSITY, "Te": temperature, "Ti": temperature}
    scenario = {
        "field": {**field, **SPLINE, "limiter": False},
        "method": {"name": "guiding-center", **METHOD},
        "interactions": {"name": "coulomb", **plasma, "stretch": True, "orbit_change": change},
        "particles": group("alpha", markers),
        "time": {"end": END, "tolerance": tolerance},
        "stop": [
            {"name": "thermal", "below": {"kinetic_energy": THERMAL}, "loss": False},
            {"name": "edge", "above": {"psi": 1}},
        ],
        "output": output,
    }
    return run(scenario, "kinetic_energy", "pitch", "psi")


def our_figures(field: Keys, markers: Rows, setting: Setting) -> dict[str, Estimate]:
    axis = {"from": THERMAL, "to": TOP, "bins": BINS, "log": True}
    histogram = {"file": "times.csv", "over": "time", "axes": {"kinetic_energy": axis}}
    rows, _ = by_larmor(field, markers, setting, {"histograms": histogram})
    thermal = [row for row in rows if row["kinetic_energy"] < 1.0001 * THERMAL]
    lost = [row for row in rows if row["psi"] > 0.9999 and row not in thermal]
    require_ends("Larmor", len(markers) - len(thermal) - len(lost))
    bins = read_rows(Path("times.csv").read_text(encoding="ascii"))
    return figures(thermal, lost, [(b["value"] / len(rows), b["error"] / len(rows)) for b in bins])


def their_figures(peer: "Peer", markers: Rows, options: Keys) -> dict[str, Estimate]:
    import ascot_peer

    watched = {**options, **ascot_peer.sampled(END, END / 1000)}

    def compute() -> tuple[Rows, list[list[float]]]:
        rows, _ = peer.trace(markers, watched)
        orbits = groupby(peer.results("orbit"), key=lambda row: row["id"])
        return rows, [times_in_bins([*orbit, rows[int(k)]]) for k, orbit in orbits]

    rows, times = cached("SPARC-ends", [peer.identity, markers, watched, EDGES], compute)
    thermal = [row for row in rows if row["end"] == ascot_peer.THERMAL]
    lost = [row for row in rows if int(row["end"]) & ascot_peer.AT_EDGE]
    require_ends("ASCOT5", len(markers) - len(thermal) - len(lost))
    return figures(thermal, lost, [mean(list(column)) for column in zip(*times)])


def require_ends(program: str, others: int) -> None:
    require(others <= MARKERS / 100, f"{program}'s alphas end thermal or lost; {others} do not")
    if others:
        print(f"{others} of {program}'s alphas end neither thermal nor lost, and are left out")


def print_figures(sides: dict[str, dict[str, Estimate]]) -> None:
    print(f"  {f'of {MARKERS} alphas':<32}" + "".join(f"{name:>20}" for name in sides))
    for figure in next(iter(sides.values())):
        cells = ("{:.4g} +- {:.2g}".format(*side[figure]) for side in sides.values())
        print(f"  {figure:<32}" + "".join(f"{cell:>20}" for cell in cells), flush=True)


def largest_gap(ours: dict[str, Estimate], theirs: dict[str, Estimate]) -> tuple[float, str]:
    """In standard errors, with the name of its figure."""
    return max(
        (abs(value - theirs[name][0]) / (math.hypot(error, theirs[name][1]) or 1), name)
        for name, (value, error) in ours.items()
    )


@benchmark
def slowing() -> None:
    field = {"name": "geqdsk", "file": sample("geqdsk/sparc_freegs_DN.geqdsk")}
    program = ascot_program()
    import ascot_peer

    position = {"density": {"of": "psi", "at": [0, 1], "value": [1, 1]}}
    markers = draw(field, "alpha", f"{BIRTH} J", position, MARKERS)
    plasma = ascot_peer.deuterium(DENSITY, TEMPERATURE)
    peer = ascot_peer.Peer(program, "alpha", ascot_peer.equilibrium(field), plasma)
    for setting, (stretch, tolerance) in PAIRS:
        options = ascot_peer.slowing_down(END, tolerance, stretch)
        ours, theirs = our_figures(field, markers, setting), their_figures(peer, markers, options)
        names = "Larmor {:g}, {:g}".format(*setting), f"ASCOT5 {stretch}, {tolerance:g}"
        print_figures(dict(zip(names, (ours, theirs))))
        few = markers[:TIMED]  # these runs record nothing on the way
        laps = [
            (by_larmor(field, few, setting, {})[1], peer.trace(few, options)[1])
            for _ in range(min(ROUNDS, 2))
        ]
        mine, its = (min(lap[k] for lap in laps) for k in range(2))
        gap, figure = largest_gap(ours, theirs)
        detail = (
            f"{1e3 * mine:.1f} ms against {1e3 * its:.1f} ms; "
            f"at most {gap:.1f} standard errors apart, in '{figure}'"
        )
        target = 5 if gap <= AGREED else None
        report(f"alphas slowed in SPARC, over {names[1]}", its / mine, detail, at_least=target)
