"""Fixtures that the tests share."""

import os
import subprocess
from pathlib import Path

import pytest


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def source():
    return Path(__file__).resolve().parents[2]


@pytest.fixture
def command():
    """Runs the larmor command that goes with the library, and returns what it prints."""
    program = os.path.join(os.environ.get("LARMOR_BUILD", ""), "larmor")
    return lambda *words: subprocess.run(
        [program, *words], check=True, stdout=subprocess.PIPE, text=True).stdout


@pytest.fixture
def free():
    """No force, so that a particle ends at x + 2v."""
    return {
        "field": {"name": "uniform", "B": [0, 0, 0]},
        "method": "boris",
        "particles": {"position": [1, 0, 0], "velocity": [0, 1, 0]},
        "time": {"end": 2, "step": 0.5},
    }


@pytest.fixture
def circle(free):
    """x = cos t and y = -sin t."""
    return {
        **free,
        "field": {"name": "uniform", "B": [0, 0, 1]},
        "method": {"name": "composition", "base": "boris", "order": 6},
        "particles": {"position": [1, 0, 0], "velocity": [0, -1, 0]},
        "time": {"end": 20, "step": 0.03125},
    }
