"""Stretched orbits, beside closed forms and orbits that are not stretched."""

import json
import subprocess
from pathlib import Path

import numpy as np
import pytest
from command import DATA, LARMOR, close, larmor, run, save

METHOD = {"name": "guiding-center", "order": 8, "keep_energy": True}
PLASMA = {"name": "coulomb", "ions": {"deuteron": 1}, "Te": "1 keV", "Ti": "1 keV", "logarithm": 15}
DRAG = {"pitch": False, "energy": False, "space": False}
# On its axis B = 10 (1 + z^2) tesla, so a centre there goes as z = sin(omega t) v_along / v_across.
BOTTLE = {"name": "formula", "B": ["-10*x*z", "-10*y*z", "10*(1 + z^2)"]}
SPEED = 1e6


def bottle(plasma, count=1, pitch=0.6, **more):
    return {
        "field": BOTTLE,
        "method": METHOD,
        "interactions": PLASMA | {"stretch": True} | plasma,
        "particles": {"species": "proton", "count": count, "at": "center", "position": [0, 0, 0],
                      "velocity": {"speed": SPEED, "pitch": pitch}},
        "time": {"end": 1, "tolerance": 1e-7},
        **more,
    }


def steps_of(scenario):
    return json.loads(larmor("run", save(scenario), "--json").out)["accepted_steps"]


def test_rows_and_the_time_spent_are_those_of_the_true_orbit():
    axes = {"z": {"from": -0.75, "to": 0.75, "bins": 6}}
    scenario = bottle({"ne": 1e8} | DRAG, count=400, estimate=False, output={
        "samples_per_step": 1, "columns": ["v_parallel"],
        "histograms": {"file": "h.csv", "over": "time", "axes": axes}})
    ends = run(**scenario)
    close(ends["vz"], ends["v_parallel"], 1e-9)
    close(ends["vz"] ** 2 + (0.8 * SPEED * ends["z"]) ** 2, (0.6 * SPEED) ** 2, 1e-5)
    shares = np.diff(np.arcsin(np.linspace(-1, 1, 7))) / np.pi
    close(np.genfromtxt("h.csv", delimiter=",", names=True)["value"], 400 * shares, 0.005)
    assert abs(np.mean(ends["z"] ** 2) / 0.75**2 - 0.5) < 3 * np.sqrt(1 / 8 / 400)
    assert steps_of(scenario | {"output": {}}) < 400 * 0.1 * 0.8 * SPEED / (2 * np.pi)


def test_a_plasma_at_the_turning_points_acts_for_its_share_of_the_time():
    """With drag alone the orbit keeps its amplitude, and the mean of z^2 is half of its square."""
    z = np.linspace(-1, 1, 201)
    np.savetxt("p.csv", np.c_[z, 2e18 * z**2 / 0.75**2], delimiter=",", header="z,ne", comments="")
    slow = {"stop": {"name": "slow", "below": {"speed": SPEED / 2}, "loss": False},
            "time": {"end": 10, "tolerance": 1e-7}}
    varied = run(**bottle({"file": "p.csv", "of": "z"} | DRAG, count=32, **slow))
    at_rest = {"field": {"name": "uniform", "B": [0, 0, 10]}}
    even = run(**bottle({"ne": 1e18, "stretch": False} | DRAG, **slow) | at_rest)
    close(np.mean(varied["t"]), even["t"], 0.01)


def tokamak(stretch, density, interval):
    return {
        "field": {"name": "geqdsk", "file": f"{DATA}/tokamak.geqdsk"},
        "method": METHOD,
        "interactions": PLASMA | {"ne": density, "stretch": stretch, "interval": interval},
        "particles": {"species": "alpha", "count": 24, "at": "center", "position": [3.8, 0, 0],
                      "velocity": {"energy": "1 MeV", "pitch": {"uniform": {"min": -1, "max": 1}}}},
        "time": {"end": "3 ms", "tolerance": 1e-7},
    }


def test_first_orbits_are_not_stretched():
    plain, stretched = (run(**tokamak(stretch, 1e17, "2 us")) for stretch in (False, True))
    lost = np.array(plain["status"]) == "outside"
    assert 2 < sum(lost) < 22 and plain["status"] == stretched["status"]
    close(stretched["t"][lost], plain["t"][lost], 1e-7)
    close(stretched["position"][lost], plain["position"][lost], 1e-6)


def test_its_bits_depend_on_no_threads_and_no_resume():
    scenario = tokamak(True, 1e19, "20 us")
    scenario["time"]["max_step"] = "3 us"
    first = run(**scenario).out
    scenario["output"] = {"final": "-", "checkpoint": "run.ckpt"}
    larmor("run", save(scenario), "--set", "time.end=2 ms", "--threads", "1")
    assert Path("run.ckpt").exists()
    assert larmor("run", "s.yaml", "--resume", "--threads", "3").out == first


@pytest.mark.parametrize("more", [{"B": [1e-2, 0, 0]}, {"E": [100, 0, 0]}])
def test_a_field_that_is_not_the_same_all_round_gives_a_warning(more):
    scenario = bottle({"ne": 1e18}, time={"end": "1 ms", "tolerance": 1e-7})
    scenario["particles"]["position"] = [0.1, 0, 0]
    run(**scenario)
    run(["stretch-not-symmetric"], **scenario | {"field": [BOTTLE, {"name": "uniform", **more}]})


@pytest.mark.parametrize("psi, warns", [("x^2 + y^2", []), ("x + 0.5", ["stretch-not-symmetric"])])
def test_a_plasma_that_is_not_the_same_all_round_gives_a_warning(psi, warns):
    Path("ne.csv").write_text("psi,ne\n0,1e18\n1,1e17\n")
    scenario = bottle({"of": "psi", "file": "ne.csv"}, time={"end": "1 ms", "tolerance": 1e-7})
    scenario["particles"]["position"] = [0.1, 0, 0]
    run(warns, **scenario | {"field": BOTTLE | {"psi": psi}})


@pytest.mark.parametrize("change, warns", [
    ({"stop": {"inside": {"box": {"min": [-0.3, -0.01, -1], "max": [-0.2, 0.01, 1]}}}}, True),
    ({"stop": {"outside": {"cylinder": {"radius": 1, "length": 9, "center": [0.1, 0, 0]}}}}, True),
    ({"stop": {"outside": {"cylinder": {"radius": 1, "length": 9, "center": [0, 0, 1]}}}}, False),
    ({"stop": {"outside": {"polygon": {"r": [0, 1, 1, 0], "z": [-2, -2, 2, 2]}}}}, False),
    ({"stop": {"above": {"x": 1}}}, True),
    ({"stop": {"above": {"Bx": 1}}}, True),
    ({"stop": {"below": {"Ey": -1}}}, True),
    ({"stop": {"above": {"Bz": 99}}}, False),
    ({"stop": {"above": {"psi": 1}}, "field": BOTTLE | {"psi": "x^2 + 2*y^2"}}, True),
    ({"stop": {"above": {"psi": 1}}, "field": BOTTLE | {"psi": "x^2 + y^2"}}, False),
    ({"output": {"columns": ["phi"]}}, True),
    ({"output": {"columns": ["r", "pitch"]}}, False),
])
def test_what_depends_on_the_angle_round_the_axis_gives_a_warning(change, warns):
    scenario = bottle({"ne": 1e18}, time={"end": "1 ms", "tolerance": 1e-7}, **change)
    run(["stretched-angle"] * warns, **scenario)


def test_losses_through_a_cone_give_a_warning_and_come_at_about_the_right_time():
    """With scattering alone at the rate nu in a square well, the mean time from a pitch of 0 is
    log(ratio)/nu. The well here is a long solenoid with a short throat at each end."""
    scatter = {"ne": 1e17, "drag": False, "energy": False, "space": False}
    even = run(**bottle(scatter | {"stretch": False}, count=4000, pitch=1)
               | {"field": {"name": "uniform", "B": [0, 0, 10]}, "time": {"end": 1, "step": 1e-3}})
    rate = -np.log(np.mean(even["vz"]) / SPEED)
    well = {"name": "formula", "B": ["-100*x*z^19", "-100*y*z^19", "10*(1 + z^20)"]}
    ends = run(["stretched-losses"], **bottle(scatter, count=100, pitch=0.01, estimate=False) | {
        "field": well, "time": {"end": 100, "tolerance": 1e-4},
        "stop": {"outside": {"cylinder": {"radius": 1, "length": 2}}, "loss": False}})
    close(np.mean(ends["t"]), np.log(2) / rate, 0.3)


@pytest.mark.parametrize("weight, output, warns", [
    (1, {}, False), (100, {}, True), (1, {"loads": "wall.csv"}, True)])
def test_a_few_stretched_losses_count_by_their_weight_and_for_loads(weight, output, warns):
    scenario = bottle({"ne": 1e17, "drag": False, "energy": False, "space": False}, count=100,
                      pitch=0.1, estimate=False, output=output,
                      time={"end": "30 ms", "tolerance": 1e-4},
                      stop={"outside": {"polygon": {"r": [0, 1, 1, 0], "z": [-1, -1, 1, 1]}}})
    deep = scenario["particles"] | {"weight": 1}
    edge = deep | {"count": 8, "weight": weight, "velocity": {"speed": SPEED, "pitch": 0.68}}
    ends = run(["stretched-losses"] * warns, **scenario | {"particles": [deep, edge]})
    assert 0 < ends["status"].count("stopped") <= 10


@pytest.mark.parametrize("loads", [False, True])
def test_a_few_stretched_losses_count_by_their_power(loads):
    """The slow ones have a hundredth of the energy. They start late, and for loads are lost."""
    scenario = bottle({"ne": 1e17, "drag": False, "energy": False, "space": False}, count=8,
                      pitch=0.68, estimate=False, output={"loads": "wall.csv"} if loads else {},
                      time={"end": "30 ms", "tolerance": 1e-4},
                      stop={"outside": {"polygon": {"r": [0, 1, 1, 0], "z": [-1, -1, 1, 1]}}})
    fast = scenario["particles"] | {"weight": 1}
    slow = fast | {"weight": 20, "start_time": "29.9 ms",
                   "velocity": {"speed": SPEED / 10, "pitch": 0.9 if loads else 0.1}}
    ends = run(["stretched-losses"], **scenario | {"particles": [fast, slow]})
    lost = np.array(ends["status"]) == "stopped"
    weight = np.repeat([1, 20], 8)
    power = weight * ends["energy"] * lost
    assert sum(lost[:8]) < 0.05 * sum(weight * lost if loads else weight)
    assert f"with {100 * sum(power[:8]) / sum(power):.0f}% of the lost power" in ends.err


def test_orbits_that_open_give_a_warning():
    """The centres start just within the trapped pitches of a row of mirrors of the ratio 3."""
    row = {"name": "formula", "A": ["-y*(1 - 0.5*cos(2*pi*z))", "x*(1 - 0.5*cos(2*pi*z))", 0]}
    scenario = bottle({"ne": 1e18, "drag": False, "energy": False, "space": False}, count=100,
                      pitch=0.78, field=row, estimate=False, time={"end": 3e-3, "tolerance": 1e-6})
    assert np.max(np.abs(run(["stretched-open"], **scenario)["z"])) > 1
    scenario["particles"]["velocity"]["pitch"] = 0.2
    assert np.max(np.abs(run(**scenario)["z"])) < 0.5


def test_a_plasma_that_is_not_the_same_all_round_is_refused():
    Path("p.csv").write_text("x,ne\n-1,1e18\n1,2e18\n")
    assert "varies in x" in run(status=2, **bottle({"file": "p.csv", "of": "x"})).err


@pytest.mark.parametrize("change, cause", [
    ({"method": "boris"}, "only the orbit of a guiding centre"),
    ({"time": {"end": 1, "step": 1e-7}}, 'give a "tolerance"'),
    ({"field": [BOTTLE, {"name": "formula", "E": ["-y", "x", 0]}], "method": "guiding-center"},
     "E with no potential"),
    ({"interactions": [PLASMA | {"ne": 1e18, "stretch": True}, "radiation"]}, "of a force"),
    ({"output": {"columns": ["bounce_frequency"]}}, "would be too few"),
    ({"output": {"columns": ["turns"]}}, "would be too few"),
    ({"interactions": PLASMA | {"ne": 1e18, "orbit_change": 0.01}}, 'add "stretch: true"'),
])
def test_what_a_stretch_would_get_wrong_is_refused(change, cause):
    assert cause in run(status=2, **bottle({"ne": 1e18}) | change).err


def test_a_long_run_tells_of_the_quicker_settings():
    scenario = bottle({}, count=200, method="guiding-center",
                      interactions=PLASMA | {"ne": 1e18}, time={"end": "2 ms", "tolerance": 1e-7})
    assert "long run" not in larmor("run", save(scenario)).err
    scenario["sweep"] = {"interactions.ne": {"from": 1e18, "to": 2e18, "count": 5000}}
    command = [LARMOR, "run", save(scenario)]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        notes = process.stderr.readline() + process.stderr.readline()
        process.kill()
    assert '"order: 8"' in notes and '"stretch: true"' in notes
