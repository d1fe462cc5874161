"""Weights, statistics, histograms and sweeps, as arrays."""

import numpy as np
import pytest

import larmor

FLIGHT = {"field": {"name": "uniform", "E": [1, 0, 0]}, "method": "boris",
          "time": {"end": 2, "step": 0.5}}


def test_results_are_those_of_numpy():
    random = np.random.default_rng(1)
    weight = random.exponential(size=500)
    edges = [np.linspace(0, 5, 6), np.geomspace(0.01, 3, 4)]
    result = larmor.run({
        **FLIGHT,
        "particles": {"position": random.normal(size=(500, 3)), "velocity": [0, 0, 0],
                      "weight": weight},
        "sweep": {"field.E.0": {"values": np.array([1.0, 2.0]), "name": "push"}},
        "output": {"statistics": {"of": "x"}, "histograms": {"over": "ends", "axes": {
            "x": {"from": 0, "to": 5, "bins": 5},
            "y": {"from": 0.01, "to": 3, "bins": 3, "log": True}}}}}, trajectory=True)
    (histogram,) = result.histograms
    assert list(result.final["id"]) == list(range(1000))
    assert set(result.trajectory["id"][result.trajectory["push"] == 2]) == set(range(500, 1000))
    assert list(histogram.axes) == ["push", "x", "y"]
    assert histogram.edges["y"] == pytest.approx(edges[1])
    assert list(result.statistics["push"]) == [1, 2]
    for k, row in enumerate(result.statistics):
        ends = result.final[result.final["push"] == row["push"]]
        expected = np.histogram2d(ends["x"], ends["y"], edges, weights=weight)[0]
        assert histogram.value[k] == pytest.approx(expected, rel=1e-12)
        assert row["mean_x"] == pytest.approx(np.average(ends["x"], weights=weight), rel=1e-13)
        assert (row["stop"], row["count"]) == ("done", 500)
    assert histogram.value.sum() + sum(histogram.outside.values()) == pytest.approx(2 * sum(weight))


def test_a_bad_weight_is_refused_at_its_row():
    with pytest.raises(larmor.InputError, match="row 2"):
        larmor.run({**FLIGHT, "particles": {"position": np.zeros((3, 3)), "velocity": [0, 0, 0],
                                            "weight": [1, -1, 1]}})


def test_an_hdf5_histogram_has_named_axes_and_units(tmp_path):
    h5py = pytest.importorskip("h5py")
    path = tmp_path / "h.h5"
    result = larmor.run({
        **FLIGHT, "units": "si", "time": {"end": "1 us", "step": "0.1 us"},
        "stop": {"above": {"x": "10 um"}},
        "particles": {"species": "proton", "total": "5 1/s", "position": [0, 0, 0],
                      "velocity": [0, 0, 0]},
        "output": {"histograms": {"file": path, "over": "time", "sum": "mass", "axes": {
            "x": {"from": 0, "to": "10 um", "bins": 2},
            "kinetic_energy": {"from": 0, "to": "1 eV", "bins": 3}}}}})
    with h5py.File(path) as file:
        value = file["value"]
        assert [dimension[0].name for dimension in value.dims] == ["/x", "/kinetic_energy"]
        assert list(file["x"]) == pytest.approx([2.5e-6, 7.5e-6])
        assert [file[name].attrs["units"] for name in ("x", "kinetic_energy", "value")] == [
            b"m", b"J", b"kg"]
        assert np.array_equal(value, result.histograms[0].value)
