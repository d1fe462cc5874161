"""Reads Larmor's openPMD files with openPMD's own tools. Usage: openpmd.py LARMOR"""

import csv
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import openpmd_api
from openpmd_validator.check_h5 import check_file
from openpmd_viewer import OpenPMDTimeSeries

LIGHT = 299792458.0
MASS = {"proton": 1.67262192595e-27, "electron": 9.1093837139e-31}
IDS = {"proton": [*range(40), *range(70, 75)], "electron": list(range(40, 70))}

# Every electron stops before the end, and some of the protons do.
SCENARIO = """
units: si
relativistic: true
field: {name: uniform, B: [0, 0, 1 mT], E: [0, 0, 1 kV/m]}
method: boris
particles:
  - {species: proton, count: 40, seed: 1, position: [0, 0, 0],
     velocity: {energy: 1 MeV, direction: isotropic}}
  - {species: electron, count: 30, seed: 2, position: [0, 0, 0],
     velocity: {energy: 500 keV, pitch_angle: 20 deg, gyrophase: random}}
  - {species: proton, count: 5, position: [0.5, 0, 0], velocity: [1e3, 0, 0]}
time: {end: 101 ns, step: 1 ns}
stop: {outside: {box: {min: [-9, -9, -1], max: [9, 9, 1]}}}
output: {every: 20, columns: [gamma, Bz, rigidity, stop]}
"""


def run(larmor: str, scenario: str, *settings: str) -> None:
    words = [word for setting in settings for word in ("--set", setting)]
    subprocess.run([larmor, "run", scenario, "--quiet", "--resume", *words], check=True)


def expected(rows: list[dict[str, str]], t: float, species: str, column: str) -> list[float]:
    chosen = (row for row in rows if float(row["t"]) == t and int(row["id"]) in IDS[species])
    return [float(row[column]) for row in chosen]


def check_viewer(rows: list[dict[str, str]], backend: str) -> None:
    series = OpenPMDTimeSeries("run.h5", backend=backend)
    assert list(series.iterations) == [0, 20, 40, 60, 80, 100, 101]
    assert sorted(series.avail_species) == ["electron", "proton"]
    for iteration, t in zip(series.iterations, series.t):
        for species in IDS:
            names = ["id", "x", "z", "energy", "Bz", "uy"]
            *values, uy = series.get_particle(names, species=species, iteration=iteration)
            for name, value in zip(names, values):
                assert list(value) == expected(rows, t, species, name), (iteration, name)
            gamma = np.array(expected(rows, t, species, "gamma"))
            np.testing.assert_allclose(uy * LIGHT / gamma, expected(rows, t, species, "vy"), 1e-8)


def check_api(rows: list[dict[str, str]]) -> None:
    series = openpmd_api.Series("run.h5", openpmd_api.Access.read_only)
    assert series.software == "Larmor" and "1e-09" in series.get_attribute("scenario")
    assert len(series.iterations) == 7
    for _, iteration in series.iterations.items():
        for species, particles in iteration.particles.items():
            y = expected(rows, iteration.time, species, "y")
            assert particles["position"]["y"].shape == [len(y)]
            assert particles["momentum"].unit_dimension == [1, 1, -1, 0, 0, 0, 0]
            if y:
                read = particles["position"]["y"].load_chunk()
                mass = particles["mass"][openpmd_api.Record_Component.SCALAR].load_chunk()
                series.flush()
                assert list(read) == y and set(mass) == {MASS[species]}
    series.close()


def main() -> None:
    larmor = os.path.abspath(sys.argv[1])
    source = Path(__file__).resolve().parents[2]
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        Path("case.yaml").write_text(SCENARIO, encoding="utf-8")
        run(larmor, "case.yaml", "output.trajectory=run.csv", "output.checkpoint=a")
        for end in ("55 ns", "101 ns"):
            settings = ("output.trajectory=run.h5", "output.checkpoint=b", f"time.end={end}")
            run(larmor, "case.yaml", *settings)
        radial = str(source / "examples" / "radial.yaml")
        run(larmor, radial, "output={trajectory: normalized.h5, every: 2500, checkpoint: c}")
        for name in ("run.h5", "normalized.h5"):
            assert check_file(name)[0] == 0, f"the validator finds errors in {name}"

        with open("run.csv", newline="", encoding="utf-8") as file:
            rows = list(csv.DictReader(file))
        end_time = float(rows[-1]["t"])
        assert 5 < len(expected(rows, end_time, "proton", "x")) < 45
        assert not expected(rows, end_time, "electron", "x")
        check_viewer(rows, "h5py")
        check_viewer(rows, "openpmd-api")
        check_api(rows)
        page = (source / "docs" / "large-runs.md").read_text(encoding="utf-8")
        examples = re.findall(r"```python\n(.*?)```", page, re.S)
        assert examples, "the page has no Python to try"
        for example in examples:
            subprocess.run([sys.executable, "-c", example], check=True)
    print("The validator, the viewer and openPMD-api all agree with the CSV.")


if __name__ == "__main__":
    main()
