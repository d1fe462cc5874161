"""The scan of examples/cutoff.yaml in IGRF-14, at two stations, beside OTSO.

Both trace the same 401 rigidities, on one thread, for the time in which the effective cutoff's
protons go 100 Earth radii. Larmor's time is that of its whole process, and OTSO's that of its call.
"""

import json
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from harness import BUILD, HERE, ROUNDS, benchmark, need_package, report, require, run_once

COUNT = 401

Scan = Callable[[float], tuple[float, float]]


@dataclass
class Station:
    name: str
    place: tuple[float, float]
    low: float  # GV
    high: float
    flight: float  # seconds
    cutoff: float
    within: float

    @property
    def step(self) -> float:
        return (self.high - self.low) / (COUNT - 1)


STATIONS = (Station("Rome", (41.86, 12.47), 4, 8, 2.15, 6.3, 0.06),
            Station("Oulu", (65.05, 25.47), 0.4, 1.2, 3.4, 0.76, 0.03))


def by_larmor(station: Station, tolerance: float) -> tuple[float, float]:
    settings = {
        "field.file": "igrf.shc",
        "particles.position.latitude": f"{station.place[0]} deg",
        "particles.position.longitude": f"{station.place[1]} deg",
        "particles.velocity.rigidity.from": f"{station.low} GV",
        "particles.velocity.rigidity.to": f"{station.high} GV",
        "time.end": -station.flight,
        "time.tolerance": tolerance,
        "estimate": "false",
    }
    done = run_once([str(BUILD / "larmor"), "run", "cutoff.yaml", "--json", "--threads", "1",
                     *(f"--set={key}={value}" for key, value in settings.items())])
    allowed = json.loads(done.output)["stops"]["escaped"]
    return station.high - (allowed - 1) * station.step, done.seconds


def loosest(scan: Scan, settings: tuple[float, ...], station: Station) -> float:
    """The last of the settings up to which every one gives the cutoff."""
    good = 0
    while good < len(settings) and abs(scan(settings[good])[0] - station.cutoff) <= station.within:
        good += 1
    require(good > 0, f"both find the cutoff at {station.name}")
    return settings[good - 1]


@benchmark
def cutoffs() -> None:
    need_package("OTSO")
    import otso_peer as peer

    peer.write_coefficients("igrf.shc")
    with open("cutoff.yaml", "w", encoding="utf-8") as file:
        file.write((HERE.parents[1] / "examples" / "cutoff.yaml").read_text(encoding="utf-8"))
    tolerances, percents = (1e-6, 1e-4, 1e-3, 1e-2, 1e-1), (1, 2, 5, 10, 15, 25)
    for station in STATIONS:
        ours = partial(by_larmor, station)
        theirs = partial(peer.cutoff, station.place, (station.low, station.high, station.step),
                         station.flight)
        for what, tolerance, percent, target in (
                ("as each comes", tolerances[0], percents[0], 5),
                ("each at its loosest", loosest(ours, tolerances, station),
                 loosest(theirs, percents, station), None)):
            laps = [(ours(tolerance), theirs(percent)) for _ in range(ROUNDS)]
            seconds = [min(lap[side][1] for lap in laps) for side in (0, 1)]
            report(f"cutoff at {station.name} over OTSO's, {what}", seconds[1] / seconds[0],
                   f"{laps[0][0][0]:.3f} GV in {seconds[0]:.2f} s at a tolerance of {tolerance:g}; "
                   f"against {laps[0][1][0]:.3f} GV in {seconds[1]:.2f} s at {percent}% of a turn",
                   at_least=target)
