"""OTSO's scan for a vertical cutoff, in IGRF alone. It needs no network."""

import csv
import time
from pathlib import Path

import OTSO


def write_coefficients(path: str) -> None:
    """Its own table for 2020 and 2025, as an .shc file."""
    table = Path(OTSO.__file__).parent / "_core" / "utils" / "igrf_coefficients.csv"
    with open(table, newline="", encoding="ascii") as source:
        rows = list(csv.DictReader(source))
    with open(path, "w", encoding="ascii") as file:
        print("1 13 2 2 1\n2020.0 2025.0", file=file)
        for row in rows:
            n, m = int(row["SH_degree"]), int(row["SH_order"])
            if n and (m or row["coeff"] == "g"):
                print(n, m if row["coeff"] == "g" else -m, row["2020"], row["2025"], file=file)


def cutoff(place: tuple[float, float], scan: tuple[float, float, float], flight: float,
           percent: float) -> tuple[float, float]:
    """The effective cutoff in GV, and the seconds. A step is this percentage of a gyration."""
    began = time.perf_counter()
    tables = OTSO.cutoff(
        [], customlocations=[["station", *place]],
        datetime_params={"year": 2020, "month": 1, "day": 1, "hour": 0},
        magfield_params={"externalmag": "NONE", "magnetopause": "Sphere", "spheresize": 25},
        rigidity_params={"endrigidity": scan[0], "startrigidity": scan[1],
                         "rigiditystep": scan[2], "rigidityscan": "OFF"},
        integration_params={"gyropercent": percent, "maxdistance": 0, "maxtime": flight},
        computation_params={"corenum": 1, "threadnum": 1, "Verbose": False})
    return float(tables[0]["station"]["Rc"]), time.perf_counter() - began
