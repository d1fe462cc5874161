"""Beams of other programs, and the final file in openPMD."""

import gzip
from pathlib import Path

import h5py
import numpy as np
import pytest
from command import C, E_CHARGE, ELECTRON, PROTON, close, larmor, run, save

EV = E_CHARGE / C
MUON = 1.883531627e-28
DALTON = 1.66053906892e-27


def starts(text, path="beam.txt", warns=(), status=0, end=0, **group):
    if text:
        Path(path).write_text(text)
    return run(field="uniform", method="boris", relativistic=True,
               particles={"file": path, **group},
               time={"end": end or 1e-30, "step": end or 1e-30},
               warns=warns, status=status,
               output={"columns": ["mass", "charge", "momentum", "weight", "flight_time"]})


ASTRA = """ 0 0 0.5 0 0 5e6 2 0 1 5
 1e-3 0 2e-4 10 0 300 0.1 -1e-4 1 5
 0 0 0 0 0 0 0.25 -3e-4 2 -1
 0 0 0 0 0 0 0 -1e-4 1 -15
"""


def test_astra_counts_from_its_first_row():
    found = starts(ASTRA, start_time="file", weight="file", end=3e-9)
    assert "has lost 1 of the 4" in found.err
    close(found["p"] / EV, [[0, 0, 5e6], [10, 0, 5000300], [0, 0, 5e6]], 1e-12)
    close(found["flight_time"], [1e-9, 1e-9, 0.75e-9], 1e-12)
    close(found["z"] - found["vz"] * found["flight_time"], [0.5, 0.5002, 0.5], 1e-12)
    close(found["weight"] * found["charge"], [0, -1e-13, 3e-13], 1e-12)
    starts(ASTRA, warns=["file-times", "dropped-weights"])


def test_astra_with_a_header_is_doubted_and_its_ions_need_a_species():
    header = "x y z px[eV/c] py[eV/c] pz[eV/c] clock macro index flag\n"
    starts(header + ASTRA, species="electron", warns=["file-mismatch"])
    assert "species that is not known" in starts("0 0 0 0 0 1e6 0 1 5 5\n", status=2).err
    close(starts(None, species="alpha")["pz"] / EV, [1e6], 1e-12)


@pytest.mark.parametrize("names, cells", [("GBx GBy GBz", "0 0 2"),
                                          ("G Bx By Bz", f"{5**0.5} 0 0 {2 / 5**0.5}")])
def test_gpt(names, cells):
    text = f"x y z {names} t q m nmacro\n0.001 0 0 {cells} 0 -1.602e-19 9.109e-31 7\n"
    close(starts(text, species="electron")["pz"], [2 * ELECTRON * C], 1e-12)
    found = starts(text, weight="file")
    close([found["pz"][0] / 9.109e-31 / C, found["weight"][0]], [2, 7], 1e-12)
    starts(text, species="proton", warns=["file-species"])


@pytest.mark.parametrize("units", ["#mm mm mm MeV/c MeV/c MeV/c ns - - - - -\n", ""])
def test_g4beamline_has_a_species_in_each_row(units):
    text = "#BLTrackFile\n#x y z Px Py Pz t PDGid EventID TrackID ParentID Weight\n" + units
    text += "".join(f"{k} 0 0 0 0 200 0 {code} {k} 1 0 1\n" for k, code in enumerate((13, 11, -13)))
    found = starts(text)
    close(found["mass"] / [MUON, ELECTRON, MUON], [1, 1, 1], 1e-12)
    close(found["charge"] / E_CHARGE, [-1, -1, 1], 1e-12)
    close(found["pz"] / EV, [2e8] * 3, 1e-9)
    close(found["x"], [0, 1e-3, 2e-3], 1e-12)
    assert starts(text, species="file").out == found.out
    starts(text, species="muon", warns=["file-species"])
    assert starts(text + "0 0 0 0 0 1 0 -14 1 1 0 1\n").out == found.out
    assert "row 4" in starts(text + "0 0 0 0 0 1 0 3122 1 1 0 1\n", status=2).err


def test_each_row_turns_with_its_own_charge_and_mass():
    Path("b.csv").write_text(
        "x,y,z,vx,vy,vz,mass [u],charge [e]\n0,0,0,1e3,0,0,2,1\n0,0,0,1e3,0,0,5,-3\n")
    ended = run(field={"name": "uniform", "B": [0, 0, 1]}, particles={"file": "b.csv"},
                time={"end": 1e-8, "tolerance": 1e-12})
    close(np.arctan2(-ended["vy"], ended["vx"]),
          np.array([1 / 2, -3 / 5]) * E_CHARGE / DALTON * 1e-8, 1e-9)


def test_simions_angles():
    text = ";0\n0,100,1,1,2,3,0,0,10,1,0\n0.5, 50, -2, 0,0,0, 90, 30, 20, 3, 1 ; late\n"
    Path("b.ion.gz").write_bytes(gzip.compress(text.encode()))
    found = starts(None, "b.ion.gz", start_time="file", weight="file", end=1e-6)
    speeds = np.sqrt(2 * E_CHARGE * np.array([10 / 100, 20 / 50]) / DALTON)
    close(found["v"], speeds[:, None] * [[1, 0, 0], [0, 0.5, -0.75**0.5]], 1e-8)
    close(found["position"][0] - 1e-6 * found["v"][0], [1e-3, 2e-3, 3e-3], 1e-12)
    close(found["flight_time"], [1e-6, 0.5e-6], 1e-12)
    close(found["weight"] * found["charge"] / E_CHARGE, [1, -6], 1e-12)
    assert "b.ion:1:9" in starts("0,100,1,x,2,3,0,0,10\n", "b.ion", status=2).err


def add_species(group, count=3):
    for axis in "xyz":
        group[f"position/{axis}"] = np.arange(count) * (axis == "x")
        group[f"position/{axis}"].attrs["unitSI"] = 1e-3
        group[f"momentum/{axis}"] = np.full(count, 2e6 * (axis == "z"))
        group[f"momentum/{axis}"].attrs["unitSI"] = EV


def test_beamphysics():
    with h5py.File("b.h5", "w") as file:
        file.attrs.update(openPMD="2.0.0", basePath="/", particlesPath="particles")
        group = file.create_group("particles/electron")
        group.attrs["speciesType"] = "electron"
        add_species(group)
        group.update(time=[1e-9, 2e-9, 0], weight=[1e-12, 2e-12, 1], particleStatus=[1, 1, 4])
        group.create_group("timeOffset").attrs.update(value=1e-9, shape=[3])
    found = starts(None, "b.h5", start_time="file", weight="file", end=4e-9)
    close(found["flight_time"], [2e-9, 1e-9], 1e-12)
    close(found["weight"] * found["charge"], [-1e-12, -2e-12], 1e-12)
    close(found["p"] / EV, [[0, 0, 2e6]] * 2, 1e-12)


def test_a_pic_code_has_iterations_species_and_weighted_momenta():
    with h5py.File("b.h5", "w") as file:
        file.attrs.update(openPMD="1.1.0", basePath="/data/%T/", particlesPath="particles/")
        for step, name, mass in ((9, "e", ELECTRON), (10, "e", ELECTRON), (10, "p", PROTON)):
            group = file.create_group(f"data/{step}/particles/{name}")
            add_species(group, 2)
            group["weighting"] = [1, 4]
            group["momentum"].attrs.update(macroWeighted=1, weightingPower=1)
            for record, value in (("mass", mass), ("charge", E_CHARGE), ("positionOffset/x", step)):
                group.create_group(record).attrs.update(value=value, shape=[2])
    found = starts(None, "b.h5", weight="file")
    close(found["x"], [10, 10.001] * 2, 1e-14)
    close(found["pz"] / EV, [2e6, 5e5] * 2, 1e-12)
    close(found["mass"], [ELECTRON] * 2 + [PROTON] * 2, 1e-14)
    close(starts(None, "b.h5", weight="file", iteration=9)["x"], [9, 9.001], 1e-14)
    close(starts(None, "b.h5", weight="file", only="p")["mass"], [PROTON] * 2, 1e-14)
    assert "from 9 to 10" in starts(None, "b.h5", iteration=3, status=2).err
    assert '"q"' in starts(None, "b.h5", only="q", status=2).err


FIRST = {"field": {"name": "uniform", "B": [0.01, 0, 0]}, "relativistic": True, "method": "boris",
         "particles": [{"species": name, "position": [0, 0, 0], "total": "1 pC",
                        "velocity": {"energy": {"values": ["1 keV", "1 GeV"]}, "direction": "z"}}
                       for name in ("electron", "proton")],
         "time": {"end": 1e-8, "step": 1e-12},
         "stop": {"name": "screen", "inside": {"plane": {"point": [0, 0, 1], "normal": "z"}}}}


def test_a_final_file_in_openpmd_has_what_the_csv_has_and_starts_a_run():
    columns = ["stop", "momentum", "weight"]
    text = run(output={"columns": columns}, **FIRST)
    run(output={"final": "end.h5", "trajectory": "orbit.h5",
        "every": 5000, "columns": columns}, **FIRST)
    with h5py.File("end.h5") as file:
        species = [file[f"data/0/particles/{name}"] for name in ("electron", "proton")]
        for record, column in (
            ("time", "t"),
            ("position/z", "z"),
            ("momentum/y", "py"),
                ("id", "id")):
            close(np.concatenate([one[record] for one in species]), text[column], 1e-15)
        assert [list(one["particleStatus"]) for one in species] == [[1, 2], [1, 2]]
        close(species[0].attrs["totalCharge"], 1e-12, 1e-14)
    on = starts(None, "end.h5", only="screen", start_time="file", weight="file", end=1e-8)
    close(on["p"], text["p"][[1, 3]], 1e-12)
    close(on["flight_time"], 1e-8 - text["t"][[1, 3]], 1e-12)
    close(on["weight"], text["weight"][[1, 3]], 1e-12)
    close(starts(None, "end.h5", weight="file")["position"], text["position"][[0, 2]], 1e-12)
    close(starts(None, "orbit.h5", weight="file")["position"], text["position"][[0, 2]], 1e-12)


@pytest.mark.parametrize("name", ["time", "timeOffset", "momentumOffset", "particleStatus",
                                  "position", "positionOffset", "weighting", "particlePatches"])
def test_a_quantity_is_not_taken_for_a_record_of_the_standard(name):
    run(field="uniform", method="boris", time={"end": 2, "step": 1}, define={name: "7.25 + 0*x"},
        particles={"species": "proton", "position": [0, 0, 0], "velocity": [1, 0, 0]},
        output={"final": "end.h5", "trajectory": "orbit.h5", "columns": [name]})
    for path in "end.h5", "orbit.h5":
        on = starts(None, path, start_time="file", weight="file", end=3)
        close([on[column][0] for column in ("x", "flight_time", "weight")], [3, 1, 1], 1e-14)
        larmor("plot", path, "--kind", f"x:{name}", "-o", "p.gp")
        assert "7.25" in Path("p.gp").read_text()


@pytest.mark.parametrize("names, path", [
    (["weight"], "final"), (["time", "column_time"], "final"),
    (["time", "column_time"], "trajectory")])
def test_two_quantities_cannot_share_a_record(names, path):
    found = run(status=2, field="uniform", time={"end": 1, "step": 1},
                define=dict.fromkeys(names, "x"), output={path: "o.h5", "columns": names},
                particles={"species": "proton", "position": [0, 0, 0], "velocity": [1, 0, 0]})
    assert "another name" in found.err


def test_a_sweeps_final_file_is_plotted_from_either_form():
    sweep = {"field.B.0": {"values": [0.01, 0.02]}}
    for name in ("end.csv", "end.h5"):
        larmor("run", save({**FIRST, "particles": FIRST["particles"][0], "sweep": sweep,
                            "output": {"final": name, "columns": ["stop"]}}))
        larmor("plot", name, "--kind", "histogram:t", "-o", name + ".gp")
    scripts = [Path(name + ".gp").read_text().replace(name, "") for name in ("end.csv", "end.h5")]
    assert scripts[0] == scripts[1]


def test_a_final_file_tells_of_a_sweep_and_of_mixed_endings():
    first = {**FIRST, "stop": {**FIRST["stop"], "loss": False}}
    run(output={"final": "end.h5"}, sweep={"field.B.0": {"values": [0.01, 0.02]}}, **first)
    starts(None, "end.h5", weight="file", start_time="file", end=2e-8,
           warns=["pooled-sweep", "mixed-endings"])


def test_times_that_are_not_in_their_usual_place():
    screen = "0 0 0.5 0 0 5e6 1 0 1 5\n0 0 0 0 0 0 0.25 0 1 5\n"
    close(starts(screen, start_time="file", end=2e-9)["flight_time"], [1e-9, 0.75e-9], 1e-12)
    gpt = "time 1e-09\nx y z GBx GBy GBz\n0 0 0 0 0 2\n"
    late = starts(gpt, species="electron", start_time="file", end=3e-9)
    close(late["flight_time"], [2e-9], 1e-12)
