"""The manual's Python and the examples, as they are written."""

import re
import runpy

import numpy as np
import pytest


def test_the_code_of_the_manual_runs(source):
    names = {}
    blocks = re.findall(r"```python\n(.*?)```", (source / "docs/python.md").read_text(), re.DOTALL)
    exec(blocks[0], names)
    radius = 1.67262192595e-27 * 1e5 / (1.602176634e-19 * 0.01)
    assert names["result"].final["z"][0] == pytest.approx(0.1)
    assert names["result"].trajectory["x"].max() == pytest.approx(radius, rel=1e-3)
    exec("\n".join(blocks[1:]), names)
    assert names["field"]["Bz"].tolist() == [0.01, 0.01]
    assert len(names["second"].final) == 1000


def test_the_sweep_finds_the_edge_of_mathieu_stability(source, capsys, monkeypatch):
    monkeypatch.setenv("MPLBACKEND", "agg")
    runpy.run_path(source / "examples/python/sweep.py")
    assert 0.908 - 0.02 < float(capsys.readouterr().out.split()[-1]) < 0.908 + 0.003


def test_the_magnet_bends_electrons_by_its_field_integral(source, monkeypatch):
    pytest.importorskip("magpylib")
    monkeypatch.setenv("MPLBACKEND", "agg")
    names = runpy.run_path(source / "examples/python/magnet.py")
    orbit = names["orbit"]
    field = names["magnets"].getB(np.stack([orbit["x"], orbit["y"], orbit["z"]], axis=1))[:, 2]
    kick = np.sum((field[1:] + field[:-1]) / 2 * np.diff(orbit["x"]))
    rigidity = np.sqrt(5.51099895**2 - 0.51099895**2) / 299.792458
    sine = orbit["vy"][-1] / np.hypot(orbit["vx"][-1], orbit["vy"][-1])
    assert sine == pytest.approx(kick / rigidity, rel=1e-4)
