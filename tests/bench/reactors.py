"""Larmor's runs in the fields of real machines, and a cache of what takes long to compute."""

import csv
import hashlib
import io
import json
import os
import subprocess
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any, TypeVar, cast

from harness import BUILD, Unavailable, need_package, require, run_once

ELECTRON_VOLT = 1.602176634e-19
MARKER = ("r", "phi", "z", "kinetic_energy", "pitch")

Keys = dict[str, Any]  # a scenario, or a part of one
Rows = list[dict[str, float]]  # in SI
T = TypeVar("T")


class Refused(Exception):
    """Larmor does not accept a scenario."""


def sample(name: str) -> str:
    folder = os.environ.get("LARMOR_SAMPLES")
    if not folder or not (BUILD / folder / name).is_file():
        raise Unavailable(f"it needs {name}, in the folder that LARMOR_SAMPLES names")
    return str(BUILD / folder / name)


def ascot_program() -> Path:
    program = BUILD / os.environ.get("BENCH_ASCOT", "")
    if not program.is_file():
        raise Unavailable("it needs the full path of ASCOT5's ascot5_main in BENCH_ASCOT")
    need_package("h5py")
    return program


def cache_folder() -> Path:
    named = os.environ.get("BENCH_CACHE")
    folder = BUILD / named if named else Path("cache").resolve()
    folder.mkdir(parents=True, exist_ok=True)
    return folder


def cached(name: str, inputs: Any, compute: Callable[[], T]) -> T:
    """Computes once for the same inputs. They and the result must suit JSON."""
    digest = hashlib.sha256(json.dumps(inputs).encode()).hexdigest()
    path = cache_folder() / f"{name}-{digest[:16]}.json"
    if not path.exists():
        partial = path.with_suffix(".part")
        partial.write_text(json.dumps(compute()), encoding="ascii")
        partial.replace(path)
    return cast(T, json.loads(path.read_text(encoding="ascii")))


def read_rows(text: str) -> Rows:
    """The columns that hold numbers."""
    return [
        {name: float(value) for name, value in row.items() if name != "status"}
        for row in csv.DictReader(io.StringIO(text))
    ]


def write_table(path: str, names: Sequence[str], rows: Iterable[Sequence[float]]) -> str:
    with open(path, "w", newline="", encoding="ascii") as file:
        writer = csv.writer(file)
        writer.writerow(names)
        writer.writerows(rows)
    return path


def command(verb: str, scenario: Keys) -> list[str]:
    Path("machine.yaml").write_text(json.dumps({"units": "si", **scenario}), encoding="ascii")
    return [str(BUILD / "larmor"), verb, "machine.yaml", "--quiet"]


def probe(field: Keys, points: Iterable[Sequence[float]], *options: str) -> str:
    """The field at points in x, y and z, as CSV."""
    table = write_table("points.csv", "xyz", points)
    return run_once([*command("probe", {"field": field}), "--points", table, *options]).output


def group(species: str, markers: Rows, names: Sequence[str] = MARKER) -> Keys:
    rows = ([marker[name] for name in names] for marker in markers)
    return {"species": species, "file": write_table("markers.csv", names, rows)}


def run(scenario: Keys, *columns: str) -> tuple[Rows, float]:
    """The final rows of centres, and the seconds for each without the start-up.

    They are relativistic, as ASCOT5's always are.
    """
    output = {"final": "final.csv", "columns": columns, **scenario.get("output", {})}
    defaults = {"relativistic": True, "method": "guiding-center", "estimate": False}
    words = [*command("run", {**defaults, **scenario, "output": output}), "--json", "--threads=1"]
    done = subprocess.run(words, check=False, capture_output=True, text=True)
    if done.returncode == 2:
        raise Refused(done.stderr.strip().splitlines()[-1])
    # With status 3 some centres diverged, as they may at a setting that is too loose.
    require(done.returncode in (0, 3), f"Larmor runs; it said: {done.stderr}")
    rows = read_rows(Path("final.csv").read_text(encoding="ascii"))
    return rows, json.loads(done.stdout)["seconds"] / len(rows)


def draw(field: Keys, species: str, energy: str, position: Keys, count: int) -> Rows:
    """Isotropic markers, rounded so that a change in Larmor's last bits leaves them alone."""
    velocity = {"energy": energy, "pitch": {"uniform": {"min": -1, "max": 1}}}
    births: Keys = {"species": species, "count": count, "position": position, "velocity": velocity}
    time = {"end": 0, "step": 1e-9}
    scenario = {"field": field, "particles": {**births, "at": "center"}, "time": time}
    rows, _ = run(scenario, "r", "phi", "kinetic_energy", "pitch")
    return [{name: float(f"{row[name]:.8g}") for name in MARKER} for row in rows]
