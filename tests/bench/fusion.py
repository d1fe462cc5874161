"""Guiding centres in DIII-D and in W7-X, beside ASCOT5.

The error is the median distance at the end from the same program's converged run, in the same
spline. Each side gets the cheapest fixed step or tolerance at which that is within the goal.
"""

import math
import statistics
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

from harness import ROUNDS, benchmark, report, require
from reactors import MARKER, Keys, Refused, Rows, ascot_program, cache_folder, cached, draw
from reactors import group, probe, read_rows, run, sample

if TYPE_CHECKING:
    from ascot_peer import Peer

# Larmor's candidates: what each adds to the field, and to the method.
CANDIDATES: dict[str, tuple[Keys, Keys]] = {
    "the default": ({}, {}),
    "keep_energy": ({}, {"keep_energy": True}),
    "order 8, keep_energy": ({}, {"order": 8, "keep_energy": True}),
    "degree 5, order 8": ({"degree": 5}, {"order": 8}),
    "degree 5, order 8, keep_energy": ({"degree": 5}, {"order": 8, "keep_energy": True}),
}
# These are set beside their own best fixed steps.
TOLERANCE_JUDGED = ("the default", "degree 5, order 8, keep_energy")

END = 1e-3
GOALS = {"1 cm": 1e-2, "0.1 mm": 1e-4}
MARKERS, PILOTS = 256, 32  # a search begins with the pilots alone
FIRST = {"step": 2e-7, "tolerance": 1e-6}  # the settings at which it begins
SLOPE = {"step": 3.0, "tolerance": 0.8}  # of the error against the setting, in logarithms, roughly
CONVERGED = 7e-9  # a step
TIGHTEST = {"step": 2 * CONVERGED, "tolerance": 1e-13}
LOOSEST = {"step": END / 100, "tolerance": 1e-2}
HOPELESS = 2  # times the time of the best on the same side, for the pilots

Points = list[list[float]]
Trace = Callable[[float, int], tuple[Points, float]]  # from a setting and a number of markers


@dataclass
class Job:
    name: str
    species: str
    field: Keys
    markers: Rows


@dataclass
class Way:
    """A program with all its settings but the step or the tolerance."""

    name: str
    key: str
    trace: Trace
    exact: Points
    identity: object = None  # if it has one, its searches are cached


@dataclass
class Setting:
    way: Way
    value: float
    error: float
    count: int
    seconds: float  # for each marker

    def time(self) -> None:
        self.seconds = min(self.seconds, self.way.trace(self.value, self.count)[1])

    def tail(self) -> float:
        """The error that a twentieth of the markers pass."""
        ends = self.way.trace(self.value, self.count)[0]
        return distances(ends, self.way.exact)[self.count * 19 // 20]

    def __str__(self) -> str:
        value = f"{1e9 * self.value:.4g} ns" if self.way.key == "step" else f"{self.value:.2e}"
        few = f" (from {self.count} markers)" if self.count < MARKERS else ""
        return (
            f"{1e3 * self.seconds:.2f} ms and {self.error:.1e} m "
            f"with {self.way.name}, {self.way.key} {value}{few}"
        )


def places(rows: Rows) -> Points:
    return [[row["x"], row["y"], row["z"]] for row in rows]


def distances(ends: Points, exact: Points) -> list[float]:
    return sorted(each if math.isfinite(each) else math.inf for each in map(math.dist, ends, exact))


def error_of(ends: Points, exact: Points) -> float:
    return statistics.median(distances(ends, exact))


def by_larmor(job: Job, setup: Keys, key: str, value: float, count: int) -> tuple[Points, float]:
    if key == "step":
        time = {"end": END, "step": END / round(END / value)}
    else:
        time = {"end": END, "tolerance": value, "max_step": END}
    particles = group(job.species, job.markers[:count])
    rows, seconds = run({**setup, "particles": particles, "time": time})
    return places(rows), seconds


def by_ascot(job: Job, peer: "Peer", key: str, value: float, count: int) -> tuple[Points, float]:
    import ascot_peer

    steps = ascot_peer.fixed_steps if key == "step" else ascot_peer.adaptive_steps
    rows, seconds = peer.trace(job.markers[:count], steps(END, value))
    late = [row for row in rows if row["end"] == ascot_peer.AT_TIME]
    if key == "tolerance" and late:
        # Larmor takes each marker back over the part of its last step that is beyond the end.
        particles = {**group(job.species, late, (*MARKER, "t")), "start_time": "file"}
        time = {"start": max(row["t"] for row in late), "end": END, "step": CONVERGED}
        back, _ = run({"field": job.field, "particles": particles, "time": time})
        for row, moved in zip(late, back):
            row.update(moved)
    return places(rows), seconds


def converged(job: Job, trace: Trace, identity: object) -> Points:
    """Checks the ends against those of the pilots at a shorter step."""

    def compute() -> Points:
        ends = trace(CONVERGED, MARKERS)[0]
        gap = error_of(trace(CONVERGED / 1.5, PILOTS // 2)[0], ends)
        require(gap < min(GOALS.values()) / 5, f"a reference has converged; it moves {gap:.1e} m")
        return ends

    return cached(f"{job.name}-ends", [identity, job.markers, END, CONVERGED], compute)


def larmor_ways(job: Job) -> Iterator[Way]:
    for name, (spline, method) in CANDIDATES.items():
        field = {**job.field, **spline}
        if "table_file" in field:
            field["table_file"] += "".join(f"-{value}" for value in spline.values())
        setup = {"field": field, "method": {"name": "guiding-center", **method}}
        try:
            by_larmor(job, setup, "step", FIRST["step"], 1)
        except Refused as reason:
            print(f"{job.name}: passed over {name}; {reason}", flush=True)
            continue
        # A reference is of the default method, and is kept while the spline has the same values.
        values = read_rows(probe(field, ([row["r"], 0, row["z"]] for row in job.markers[:PILOTS])))
        identity = [f"{row['By']:.9e} {row['Bz']:.9e}" for row in values]
        exact = converged(job, partial(by_larmor, job, {"field": field}, "step"), identity)
        for key in FIRST:
            yield Way(name, key, partial(by_larmor, job, setup, key), exact)


def search(way: Way, goal: float, value: float, count: int) -> Setting | None:
    """The loosest setting found that meets the goal, from a first guess.

    It ends when the error is within 15% of the goal, and so the cost within about 5% of the least.
    """
    met: Setting | None = None
    missed = math.inf
    usual = slope = SLOPE[way.key]
    last = None
    for _ in range(10):
        ends, seconds = way.trace(value, count)
        error = min(error_of(ends, way.exact), 10.0)
        if error <= goal:
            met = Setting(way, value, error, count, seconds)
        else:
            missed = value
        if met and (met.error > 0.85 * goal or (missed / met.value) ** usual < 1.18):
            break
        if last:
            slope = math.log(error / last[1]) / math.log(value / last[0])
            slope = min(max(slope, usual / 1.5), 2.5 * usual)
        last = value, error
        value *= min(max(0.92 * goal / error, 0.01), 30) ** (1 / slope)
        if met and not met.value < value < missed:
            value = math.sqrt(met.value * missed)
        value = min(float(f"{value:.3g}"), LOOSEST[way.key])
        if value < TIGHTEST[way.key] or value == last[0]:
            break
    return met


def found(way: Way, goal: float, value: float, count: int) -> Setting | None:
    """As `search`. A setting from the cache is timed anew."""
    if way.identity is None:
        return search(way, goal, value, count)
    fresh: list[Setting | None] = []

    def compute() -> list[float]:
        fresh.append(one := search(way, goal, value, count))
        return [one.value, one.error] if one else []

    kept = cached("setting", [way.identity, way.key, way.exact, goal, value, count], compute)
    if fresh or not kept:
        return fresh[0] if fresh else None
    return Setting(way, kept[0], kept[1], count, way.trace(kept[0], count)[1])


def settings(ways: list[Way], goal: float, wanted: tuple[str, ...] = ()) -> list[Setting]:
    """For each way that meets the goal. A hopeless one has only the pilots, unless it is wanted."""
    pilots = []
    for way in ways:
        if one := found(way, goal, FIRST[way.key], PILOTS):
            pilots.append(one)
        else:
            print(f"  no {way.key} was found for {goal:g} m with {way.name}", flush=True)
    require(bool(pilots), f"both programs reach an error of {goal:g} m")
    for one in 2 * pilots:
        if one.seconds * PILOTS < 0.3:  # so short that one slow spell could rule it out
            one.time()
    limit = HOPELESS * min(one.seconds for one in pilots)
    return [
        (
            (found(one.way, goal, one.value, MARKERS) or one)
            if one.seconds < limit or one.way.name in wanted
            else one
        )
        for one in pilots
    ]


def cheapest(side: list[Setting]) -> Setting:
    return min((one for one in side if one.count == MARKERS), key=lambda one: one.seconds)


def contest(job: Job, peer: "Peer", targets: tuple[float, float], judged: tuple[str, ...]) -> None:
    our_ways = list(larmor_ways(job))
    exact = converged(job, partial(by_ascot, job, peer, "step"), peer.identity)
    their_ways = [
        Way("ASCOT5", key, partial(by_ascot, job, peer, key), exact, peer.identity) for key in FIRST
    ]
    gap = error_of(our_ways[0].exact, exact)
    require(gap < 1e-3, f"the converged programs agree; they are {gap:.2g} m apart")
    print(f"in {job.name}, ASCOT5's converged centres end {gap:.1e} m from Larmor's", flush=True)

    for (error, goal), target in zip(GOALS.items(), targets):
        ours, theirs = settings(our_ways, goal, judged), settings(their_ways, goal)
        finalists = [
            one
            for side in (ours, theirs)
            for one in side
            if one.count == MARKERS
            and (one.seconds < 1.25 * cheapest(side).seconds or one.way.name in judged)
        ]
        for _ in range(min(ROUNDS, 3) - 1):
            for one in finalists:
                one.time()
        for one in ours + theirs:
            print(f"  {one}")
        best, rival = cheapest(ours), cheapest(theirs)
        what = f"centres in {job.name} over ASCOT5's, to {error}"
        report(what, rival.seconds / best.seconds, f"{best}; against {rival}", at_least=target)
        for name in judged:
            pair = {one.way.key: one for one in finalists if one.way.name == name}
            if len(pair) == 2:
                chosen, fixed = pair["tolerance"], pair["step"]
                what = f"a tolerance over a step, {name}, to {error}"
                detail = (
                    f"{1e3 * chosen.seconds:.2f} ms against {1e3 * fixed.seconds:.2f}; "
                    f"a twentieth are off by {chosen.tail():.1e} m against {fixed.tail():.1e}"
                )
                report(what, chosen.seconds / fixed.seconds, detail, at_most=1.3)


def confined(field: Keys, species: str, drawn: Rows, stop: Keys) -> Rows:
    """The first of the markers that do not reach the stop."""

    def compute() -> Rows:
        time = {"end": END, "step": 1e-7}
        scenario = {"field": field, "particles": group(species, drawn), "time": time, "stop": stop}
        rows, _ = run(scenario)
        return [marker for marker, row in zip(drawn, rows) if math.isclose(row["t"], END)]

    markers = cached("markers", [species, drawn, stop, END], compute)
    require(len(markers) >= MARKERS, f"{MARKERS} markers are confined, not {len(markers)}")
    return markers[:MARKERS]


@benchmark
def tokamak() -> None:
    field = {"name": "geqdsk", "file": sample("geqdsk/diiid_efit_g145419.02100")}
    program = ascot_program()
    import ascot_peer

    position = {"density": {"of": "psi", "at": [0, 0.8], "value": [1, 0]}}
    drawn = draw(field, "deuteron", "80 keV", position, 3 * MARKERS // 2)
    markers = confined(field, "deuteron", drawn, {"above": {"psi": 0.95}})
    peer = ascot_peer.Peer(program, "deuteron", ascot_peer.equilibrium(field))
    contest(Job("DIII-D", "deuteron", field, markers), peer, (10, 20), TOLERANCE_JUDGED)


@benchmark
def w7x() -> None:
    coils = sample("coils/coils.w7x")
    program = ascot_program()
    import ascot_peer

    field = {
        "name": "coils",
        "file": coils,
        # The standard configuration, which has no current in the planar coils.
        "currents": {str(k): "13 kA" if k <= 5 else 0 for k in range(1, 8)},
        "tabulate": [81, 72, 81],
        "r": [4.3, 6.7],
        "z": [-1.2, 1.2],
        "table_file": str(cache_folder() / "w7x.table"),
    }
    position = {"uniform": {"min": [5.87, 0, -0.3], "max": [6.03, 0, 0.3]}}
    drawn = draw(field, "proton", "10 keV", position, 3 * MARKERS // 2)
    stop = {"outside": {"tube": {"inner": 4.65, "radius": 6.25, "length": 1.9}}}
    markers = confined(field, "proton", drawn, stop)
    peer = ascot_peer.Peer(program, "proton", ascot_peer.coil_table(field, periods=5))
    contest(Job("W7-X", "proton", field, markers), peer, (12, 30), ())
