"""Runs the command, and writes the plainest maps."""

import csv
import io
import json
import os
import re
import subprocess
from pathlib import Path

import numpy as np
import pytest

LARMOR = os.path.join(os.environ["LARMOR_BUILD"], "larmor")
DATA = os.path.join(os.environ["LARMOR_SOURCE"], "examples", "data")
SAMPLES = os.environ.get("LARMOR_SAMPLES")
needs_samples = pytest.mark.skipif(not SAMPLES, reason="LARMOR_SAMPLES names no folder")

C = 299792458.0
E_CHARGE = 1.602176634e-19
ELECTRON = 9.1093837139e-31
PROTON = 1.67262192595e-27
MU0 = 1.25663706127e-6


class Outcome:
    def __init__(self, done):
        self.status, self.out, self.err = done.returncode, done.stdout, done.stderr
        self.warnings = re.findall(r"^warning: .* \[([\w-]+)\]$", self.err, re.MULTILINE)

    def __getitem__(self, name):
        rows = list(csv.DictReader(io.StringIO(self.out)))
        if name in ("B", "E", "v", "p"):
            return np.stack([self[name + axis] for axis in "xyz"], -1)
        if name == "position":
            return np.stack([self[axis] for axis in "xyz"], -1)
        cells = [row[name] for row in rows]
        return cells if name in ("status", "stop", "wall") else np.array(cells, float)


def larmor(*words, status=0):
    command = [LARMOR, *words]
    outcome = Outcome(subprocess.run(command, capture_output=True, text=True, timeout=300))
    assert outcome.status == status, outcome.err
    return outcome


def save(scenario):
    Path("s.yaml").write_text(json.dumps({"units": "si", **scenario}))
    return "s.yaml"


def grid(**parameters):
    return {"name": "grid", **parameters}


def probe(field, points, t=None, warns=(), status=0, columns=None, **more):
    """It must give just these warnings."""
    points = np.atleast_2d(points)
    np.savetxt("points.csv", points, delimiter=",", header="x,y,z", comments="")
    time = [] if t is None else ["--time", repr(float(t))]
    further = ["--columns", columns] if columns else []
    outcome = larmor("probe", save({"field": field, **more}), "--points", "points.csv", *time,
                     *further, status=status)
    assert status or warns is None or sorted(outcome.warnings) == sorted(warns), outcome.err
    return outcome


def refused(field, cause, t=None):
    message = probe(field, [0, 0, 0], t, status=2).err
    assert cause in message, message


def run(warns=(), status=0, **scenario):
    scenario = {"method": "extrapolation", **scenario}
    scenario["output"] = {"final": "-", **scenario.get("output", {})}
    outcome = larmor("run", save(scenario), status=status)
    assert status or warns is None or sorted(outcome.warnings) == sorted(warns), outcome.err
    return outcome


def close(found, expected, tolerance):
    """Relative to the largest expected value."""
    expected = np.asarray(expected, float)
    error = np.max(np.abs(np.asarray(found) - expected))
    assert error <= tolerance * (np.max(np.abs(expected)) or 1), f"{found} is not {expected}"


def mesh(*axes):
    return np.meshgrid(*axes, indexing="ij")


def table(path, header, *columns, digits=17):
    columns = np.broadcast_arrays(*columns)
    np.savetxt(path, np.stack([c.ravel() for c in columns], -1), fmt=f"%.{digits}g", header=header,
               comments="")


def cubic(x, y, z):
    """A B with no divergence and no symmetry, which a spline has exactly."""
    return np.stack(np.broadcast_arrays(1 + y * z**2 + 2 * x, x**3 - z - 3 * y, 2 + x * y + z), -1)


AXES = np.linspace(-1, 1, 5), np.linspace(0, 2, 6), np.linspace(1, 2, 7)
POINTS = np.array([[0.3, 0.7, 1.2], [-0.9, 1.9, 1.95], [1, 0, 2]])
SI = {"length_unit": "m", "field_unit": "SI"}


def assert_cubic(field, tolerance=1e-12, warns=()):
    close(probe(field, POINTS, warns=warns)["B"], cubic(*POINTS.T), tolerance)
