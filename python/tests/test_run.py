"""larmor.run and larmor.compare."""

import ctypes
import json
import os
import pickle
import subprocess

import numpy as np
import pandas as pd
import pytest

import larmor

PLUGIN = """#include <larmor/field.h>
static larmor_vec3 B(const void *self, larmor_vec3 r, double t) { return larmor_vec(0, 0, BZ); }
LARMOR_MAGNETIC(use, B)
static bool create(const larmor_setup *setup, larmor_field *field) { use(field); return true; }
const larmor_plugin larmor_descriptor = {LARMOR_PLUGIN_HEADER, LARMOR_KIND_FIELD, "gain", "",
                                         .create_field = create};
"""

BUSY = """
units: si
field: {name: formula, B: [0, 0, 0.01 * (1 + x)], U: 3 * z^2}
method: esav
particles:
  species: proton
  count: 5000
  position: {normal: {sigma: 0.01}}
  velocity: {energy: 10 eV, direction: isotropic}
time: {end: 8 us, step: 10 ns}
stop: [{outside: {sphere: {radius: 0.2}}}]
output:
  trajectory: trajectory.csv
  every: 200
  final: final.csv
  section: {file: section.csv, normal: [0, 1, 0]}
  columns: [pitch_angle, momentum, B]
"""


def test_every_output_has_the_bits_of_the_command(command, tmp_path):
    (tmp_path / "busy.yaml").write_text(BUSY)
    summary = json.loads(command("run", "busy.yaml", "--json"))
    files = {name: pd.read_csv(f"{name}.csv", comment="#", float_precision="round_trip")
             for name in ("trajectory", "section", "final")}
    result = larmor.run(tmp_path / "busy.yaml", threads=2, trajectory=True, set={
        "output.trajectory": None, "output.final": None, "output.section.file": None})
    for name, expected in files.items():
        assert len(expected) > 100
        pd.testing.assert_frame_equal(pd.DataFrame(getattr(result, name)), expected,
                                      check_exact=True, check_dtype=False)
    assert set(result.final["status"]) == {"done", "stopped"}
    for members in (summary, result.summary):
        del members["seconds"], members["threads"]
    assert result.summary == summary


def test_a_trajectory_and_a_section_need_no_file(circle):
    plane = {"section": {"normal": [1, 0, 0]}, "every": 8}
    result = larmor.run({**circle, "output": plane}, trajectory=True)
    np.testing.assert_array_equal(result.trajectory["t"], np.arange(81) / 4)
    np.testing.assert_allclose(result.trajectory["x"], np.cos(result.trajectory["t"]), atol=1e-9)
    np.testing.assert_allclose(result.section["t"], np.pi * np.array([1.5, 3.5, 5.5]), atol=1e-7)
    assert os.listdir() == []


def test_a_trajectory_is_kept_only_if_wanted(free):
    assert larmor.run(free).trajectory is None
    assert larmor.run(free).section is None
    assert len(larmor.run(free, set={"output.trajectory": "a.csv"}).trajectory) == 5
    assert larmor.run(free, set={"output.trajectory": "b.csv"}, trajectory=False).trajectory is None
    assert len(pd.read_csv("b.csv", comment="#")) == 5


def test_rows_that_would_fill_the_memory_are_an_error(circle, monkeypatch):
    monkeypatch.setattr(os, "sysconf", lambda name: 100)
    with pytest.raises(MemoryError, match="trajectory=False"):
        larmor.run(circle, trajectory=True)


def test_a_result_pickles_and_reads_well(free):
    result = pickle.loads(pickle.dumps(larmor.run(free, trajectory=True)))
    assert result.trajectory["y"].tolist() == [0, 0.5, 1, 1.5, 2]
    assert result.final["id"].dtype == result.trajectory["id"].dtype == np.int64
    assert repr(result).startswith("<larmor.Result of boris: 1 done; energy error 0; ")


@pytest.mark.parametrize("name", [
    "null", "~", "a: b #c.csv", "*x", "{a}", "[1]", 'q"\\n.csv', "é\U0001f9f2.csv", "tab\t.csv",
    " edge ", "$(touch x)", "1e3"])
def test_text_stays_text(free, name):
    larmor.run({**free, "output": {"final": name}})
    assert os.listdir() == [name]
    os.remove(name)
    larmor.run(free, set={"output.final": name})
    assert os.listdir() == [name]


def test_numpy_values_keep_their_bits(free):
    end = np.nextafter(2, 3)
    result = larmor.run({**free, "estimate": np.False_}, set={
        "time.end": end, "particles.position": np.float32([0.1, 0, 0]),
        "particles.count": np.int8(2)})
    assert result.final["t"].tolist() == [end, end]
    assert result.final["x"][0] == float(np.float32(0.1))
    assert result.summary["traced_twice"] == 0


@pytest.mark.parametrize("change, message", [
    ({"time": {"end": 1, "stpe": 1}}, r'^time\.stpe: unknown key.*did you mean "step"'),
    ({"time": {"end": 1, "step": np.nan}}, r"^time\.step: .*finite"),
    ({"time": {"end": 1j, "step": 1}}, r"^time\.end: .*complex"),
    ({"field": {"name": "formula", "B": np.sin}}, r"^field\.B: .*tabulate"),
    ({"field": [{"name": "uniform"}, "unifrom"]}, r"^field\.1: "),
    ({"<<": {"estimate": False}}, "unknown key"),
    ({"output": {"final": "a\0b"}}, r"^output\.final: .*zero byte"),
])
def test_bad_input_names_its_key(free, change, message):
    with pytest.raises(larmor.InputError, match=message):
        larmor.run({**free, **change})


def test_bad_arguments_are_value_errors(free):
    free["stop"] = [free]
    for scenario, options in [("absent.yaml", {}), (3, {}), (free, {}), ("a\0", {}),
                              ({}, {"threads": 0}), ({}, {"set": ["a=1"]})]:
        with pytest.raises(ValueError, match=": .*; "):
            larmor.run(scenario, **options)


def test_a_failed_write_is_a_run_error(free):
    with pytest.raises(larmor.RunError, match="/dev/full"):
        larmor.run(free, set={"output.trajectory": "/dev/full"})


def test_warnings_point_at_the_caller_and_stay_in_the_summary(free):
    with pytest.warns(larmor.LarmorWarning) as caught:
        result = larmor.run(free, set={"field": {"name": "formula", "U": "-x^8"}, "time.end": 9})
    assert result.final["status"].tolist() == ["diverged"]
    assert [str(warning.message) for warning in caught] == result.summary["warnings"]
    assert {warning.filename for warning in caught} == {__file__}


def test_a_plugin_is_found_by_its_folder(command, free):
    command("new", "field", "mine")
    subprocess.run(["make", "-s", "-C", "mine"], check=True)
    with pytest.raises(larmor.InputError, match="mine.so with plugin_dirs"):
        larmor.run(free, set={"field": "mine"})
    result = larmor.run(free, set={"field": "mine", "time.step": 0.001}, plugin_dirs="mine")
    assert result.summary["field_resolved"].startswith("{name: mine")


def test_a_rebuilt_plugin_never_runs_its_old_code(source):
    def build(Bz):
        with open("gain.c", "w") as file:
            file.write(PLUGIN.replace("BZ", str(Bz)))
        subprocess.run(["cc", "-shared", "-fPIC", "-I", source / "core/include", "gain.c", "-o",
                        "gain.so"], check=True)

    def seen():
        return larmor.probe({"field": "gain"}, [0, 0, 0], plugin_dirs=".")["Bz"]

    for Bz in (1, 2):
        build(Bz)
        assert seen() == Bz
    ctypes.CDLL(os.path.realpath("gain.so"))
    assert seen() == 2
    build(3)
    with pytest.raises(larmor.InputError, match="rebuilt, but its old code is still loaded"):
        seen()
