"""Snapshots in time."""

import os
import subprocess
from pathlib import Path

import h5py
import numpy as np
import pytest
from command import C, LARMOR, SI, close, grid, mesh, probe, refused, run, save, table

Z = np.arange(64) / 64
WAVE = {"axes": ["t", "z"], "planar": True, "periodic": "z", "time_unit": "s", **SI}


def write_wave(count, path="m.npz", end=1 / C):
    t, z = mesh(np.linspace(0, end, count), Z)
    phase = np.cos(2 * np.pi * (z - C * t))
    arrays = {"t": t[:, 0], "z": Z, "E": np.stack([phase, 0 * z, 0 * z], -1),
              "B": np.stack([0 * z, phase / C, 0 * z], -1)}
    if path.endswith(".h5"):
        with h5py.File(path, "w") as file:
            file.update(arrays)
    else:
        np.savez(path, **arrays)


@pytest.mark.parametrize("degree, path", [(1, "m.npz"), (3, "m.npz"), (3, "m.h5")])
def test_a_plane_wave_converges_at_its_order(degree, path):
    errors = []
    points = np.outer(Z, [0, 0, 1])
    for intervals in (32, 64):
        write_wave(intervals + 1, path)
        t = (0.5 + 0.5 / intervals) / C
        found = probe(grid(file=path, time_degree=degree, **WAVE), points, t)
        errors.append(max(abs(found["Ex"] - np.cos(2 * np.pi * (Z - C * t)))))
        close(found["By"] * C, found["Ex"], 1e-12)
    close(np.log2(errors[0] / errors[1]), degree + 1, 0.01)


@pytest.mark.parametrize("time", [{"step": 2e-12}, {"tolerance": 1e-9}])
def test_electrons_in_that_wave_keep_their_invariant(time):
    write_wave(101, end=2 / C)
    electrons = {"species": "electron", "count": 20, "velocity": [0, 0, 0],
                 "position": {"uniform": {"min": [0, 0, 0], "max": [0, 0, 1]}}}
    scenario = {"field": grid(file="m.npz", scale=3e6, **WAVE), "relativistic": True,
                "time": {"end": 6e-9, **time}, "output": {"columns": ["gamma"]},
                "method": "vay" if "step" in time else "extrapolation"}
    ended = run(particles=electrons, **scenario)
    assert ended["gamma"].max() > 1.5
    close(ended["gamma"] * (1 - ended["vz"] / C), np.ones(20), 1e-4)
    alone = run(particles={**electrons, "count": 1}, **scenario)
    assert alone.out.splitlines()[1] == ended.out.splitlines()[1]


def test_a_run_stays_within_its_snapshots():
    write_wave(33)
    rest = {"particles": {"species": "proton", "position": [0, 0, 0], "velocity": [0, 0, 0]},
            "time": {"end": 4e-9, "tolerance": 1e-6}}
    assert "go only from 0 to" in run(field=grid(file="m.npz", **WAVE), status=2, **rest).err
    refused(grid(file="m.npz", first_time=1, **WAVE), "go only from 1", 0)
    frozen = probe(grid(file="m.npz", frozen_at=0.26 / C, **WAVE), [0, 0, 0.25], 7)
    close(frozen["Ex"], [1], 1e-12)
    assert "does work without end" in frozen.err


def test_snapshots_that_miss_the_wave_are_told():
    write_wave(9, end=2.3 / C)
    probe(grid(file="m.npz", **WAVE), [0, 0, 0], 1e-9, warns=["map-sparse-in-time"])


@pytest.mark.parametrize("middle", [57, 100, 133])
def test_one_short_burst_in_a_long_series_is_told(middle):
    t, z = mesh(np.arange(200.0), [0, 1])
    line = {"axes": ["t", "z"], "planar": True, "time_unit": "s", **SI}
    for width, warns in ((0.5, ["map-sparse-in-time"]), (9, [])):
        np.savez("m.npz", t=t[:, 0], z=z[0], U=z * np.exp(-((t - middle - 0.3) / width)**2))
        run(warns, field=grid(file="m.npz", **line), method="boris", estimate=False,
            particles={"species": {"charge": "1e-9 C", "mass": "1 kg"}, "position": [0, 0, 0.5],
                       "velocity": [0, 0, 0]}, time={"end": 199, "step": 0.1})


def whole_run(warns, end, **field):
    line = grid(file="m.npz", axes=["t", "z"], planar=True, time_unit="s", **SI, **field)
    return run(warns, field=line, method="boris", estimate=False,
               time={"end": end, "step": end / 100},
               particles={"species": {"charge": "1e-12 C", "mass": "1 kg"}, "position": [0, 0, 0.5],
                          "velocity": [0, 0, 0]})


@pytest.mark.parametrize("degree", [1, 3])
@pytest.mark.parametrize("apart", ["in space", "in time", "in direction"])
def test_a_far_larger_smooth_change_hides_no_sparse_part(apart, degree):
    """The cubic is off by (3/128) (2 sin(w/2))^4 of a sine, which is 19% for w = 2."""
    t, z = mesh(np.arange(200.0), np.linspace(0, 1, 41))
    large = 300 * np.sin(t / 30)
    large *= {"in space": np.exp(-(z / 0.2)**2), "in time": np.exp(-(t / 40)**2)}.get(apart, 1)
    for w, warns in (2, ["map-sparse-in-time"]), (0.1, []):
        E = np.stack([large, 0 * z, 0 * z], -1)
        E[..., int(apart == "in direction")] += np.sin(w * t) * (1 + z) / 2
        np.savez("m.npz", t=t[:, 0], z=z[0], E=E)
        whole_run(warns, 199, time_degree=degree)


@pytest.mark.parametrize("shape, warns", [
    (lambda t, z: 3 * t + np.sin(2 * t), ["map-sparse-in-time"]),
    (lambda t, z: np.maximum(t, 30), []),
    (lambda t, z: np.exp(-((t - 100 * z) / 4)**2), []),
    (lambda t, z: np.round(np.sin(t / 9) * np.exp(-20 * z), 5), [])])
def test_a_ripple_on_a_ramp_is_told_but_no_kink_tail_or_rounding(shape, warns):
    t, z = mesh(np.arange(100.0), np.linspace(0, 1, 201))
    np.savez("m.npz", t=t[:, 0], z=z[0], E=np.stack([shape(t, z), 0 * z, 0 * z], -1))
    whole_run(warns, 99)


@pytest.mark.parametrize("degree, fastest", [(1, 0.25), (3, 0.7)])
def test_the_flat_spots_of_resolved_waves_are_not_told(degree, fastest):
    """Each wave is off by under 1%: by w^2/8 when linear, and by 3 w^4/128 when cubic."""
    random = np.random.default_rng(1)
    t, z = mesh(np.arange(200.0), np.linspace(0, 1, 201))
    phases = [random.uniform(-40, 40) * z + random.uniform(0, fastest) * t + n for n in range(20)]
    E = sum(random.normal(size=3) * np.cos(phase)[..., None] for phase in phases)
    np.savez("m.npz", t=t[:, 0], z=z[0], E=E)
    whole_run([], 199, time_degree=degree)


@pytest.mark.parametrize("source", ["E", "flow"])
@pytest.mark.parametrize("curl, end, warns", [
    (1, 0.05, []), (1, 0.5, ["map-frozen"]), (0, 0.5, [])])
def test_a_run_that_outlasts_a_frozen_snapshot_is_told(source, curl, end, warns):
    """B = 1 + t induces E = (y, -x, 0)/2. With B held at 1, a gyration's energy goes as exp(t)."""
    t, x, y = mesh([0.0, 1], *[np.linspace(-1, 1, 5)] * 2)
    E = np.stack([y, (1 - 2 * curl) * x, 0 * x], -1) / 2
    B = np.stack([0 * t, 0 * t, 1 + curl * t], -1)
    drift = np.cross(E, B) / B[..., 2:]**2
    np.savez("m.npz", t=[0, 1], x=x[0, :, 0], y=y[0, 0], B=B,
             **{source: E if source == "E" else drift})
    field = grid(file="m.npz", axes=["t", "x", "y"], frozen_at=0, time_unit="s",
                 **{source: source}, **SI)
    ended = run(warns, field=field, time={"end": end, "tolerance": 1e-9},
                particles={"species": {"charge": "1e-9 C", "mass": "1e-12 kg"},
                           "position": [0, 1e-3, 0], "velocity": [1, 0, 0]})
    close(np.sum(ended["v"]**2), np.exp(curl * end), 2e-3)


@pytest.mark.parametrize("along, warns", [(0, ["map-frozen"]), (2, [])])
def test_a_frozen_E_alone_is_told_if_it_has_a_curl(along, warns):
    t, z = mesh([0.0, 1], Z)
    np.savez("m.npz", t=[0, 1], z=Z, E=np.cos(2 * np.pi * z + t)[..., None] * np.eye(3)[along])
    whole_run(warns, 1e-8, frozen_at=0)


@pytest.mark.parametrize("values, warns", [
    ([0, 1, 0, -1, 0], 1), ([-1, 1, 1, -1], 1), (np.sin(0.5 * np.arange(-2, 3)), 0),
    (np.cos(0.3 * np.arange(-1.5, 2)), 0), (np.arange(5)**3, 0), (np.arange(-2, 3)**3, 0),
    (np.arange(4)**2, 0), (np.arange(5), 0)])
def test_a_short_series_that_is_symmetric_hides_no_error(values, warns):
    """The first two are sines with four snapshots in a period."""
    t, z = mesh(np.arange(float(len(values))), np.linspace(0, 1, 5))
    np.savez("m.npz", t=t[:, 0], z=z[0], E=np.stack([(values + 0 * z.T).T, 0 * z, 0 * z], -1))
    whole_run(["map-sparse-in-time"] * warns, len(values) - 1)


def test_files_are_in_the_order_of_their_numbers_and_a_flow_gives_E():
    x, y, z = mesh(*[[0, 1]] * 3)
    for k in range(8, 13):
        table(f"b{k}.txt", "x y z Bx By Bz ux uy uz", x, y, z, 0, 0, k, 2 * k, 0, 0)
    field = grid(files="b*.txt", length_unit="Re", field_unit=["nT", "km/s"], scale=3)
    found = probe({**field, "interval": "2 s", "first_time": 16}, [0, 0, 0], 19)
    close(found["B"], [[0, 0, 3 * 9.5e-9]], 1e-13)
    close(found["E"], [[0, 3 * 9.5e-9 * 19e3, 0]], 1e-13)
    close(probe({**field, "times": [4, 3, 2, 1, 0]}, [0, 0, 0], 1)["Bz"], [33e-9], 1e-13)
    refused(field, "does not say when it is")
    refused({**field, "times": [0, 1]}, "2 times for 5 snapshots")
    refused({**field, "times": [0, 1, 2, 2, 3]}, "both have a snapshot")
    refused({**field, "file": "b8.txt"}, "give one of them")


@pytest.mark.parametrize("name, unit", [("t{:g}.txt", 1), ("t{:g}_E.txt", 1), ("t{:03g}.txt", 4),
                                        ("t{:g}.txt", 1e-6)])
def test_files_may_be_named_by_their_times_and_none_may_be_missing(name, unit):
    x, y, z = mesh(*[[0, 1]] * 3)
    for t in np.arange(0, 10.6, 0.25):
        table(name.format(t * unit), "x y z Ex Ey Ez", x, y, z, t, 0, 0)
    field = grid(files="t*.txt", interval=0.25, **SI)
    for t in (0.1, 0.9, 2.3, 10.2):
        close(probe(field, [0, 0, 0], t)["Ex"], [t], 1e-12)
    Path(name.format(2 * unit)).unlink()
    close(probe({**field, "time_degree": 1}, [0, 0, 0], 1, warns=["map-uneven-files"])["Ex"], [1],
          1e-12)


def ramp(names, own=None, warns=0, **given):
    """Ex is k in the k-th of these files. Returns the probe a quarter of the way to the second."""
    for k, name in enumerate(names):
        time = {} if own is None else {"t": float(own[k])}
        np.savez(name + ".npz", z=[0., 1.], E=np.full((2, 3), 1.0) * [k, 0, 0], **time)
    field = grid(files="*.npz", axes=["z"], planar=True, **SI, **given)
    start, then = given.get("times", [given.get("first_time", 0) + n for n in (0, 1)])[:2]
    return probe(field, [0, 0, 0.5], start + (then - start) / 4, warns=["map-uneven-files"] * warns)


@pytest.mark.parametrize("own, given, warns", [
    ([0, 1, 3, 4], {"interval": 1}, 1), ([3, 2, 1, 0], {"interval": 1}, 1),
    ([0, 1, 2.1, 3.3], {"times": [0, 1, 2, 3]}, 1),
    ([0, 2, 4, 6], {"interval": 1, "time_unit": "s"}, 1), ([0, 2, 4, 6], {"interval": 1}, 0),
    ([7, 9, 11, 13], {"interval": 1, "time_unit": "0.5 s"}, 0), ([5] * 4, {"interval": 1}, 0),
    ([0, 0.333, 0.667, 1], {"times": [2, 3, 4, 5]}, 0)])
def test_given_times_are_held_against_the_files_own(own, given, warns):
    close(ramp(["s0", "s1", "s2", "s3"], own, warns, **given)["Ex"], 0.25, 1e-12)


@pytest.mark.parametrize("names", [
    "t_-3 t_-2 t_-1", "t=-1.5 t=-1 t=-0.5", "-3 -2 -1", "t-2 t-1 t0 t1", "t-2 t-1 t+0 t+1",
    "t_-2e-05 t_-1e-05 t_0 t_1e-05", "s-001 s-002 s-003", "s-9 s-10 s-11"])
def test_a_dash_is_a_sign_where_that_is_plain(names):
    close(ramp(names.split(), interval=1)["Ex"], 0.25, 1e-12)


def test_a_dash_after_a_digit_is_no_sign():
    close(ramp(["s1-1", "s1-2", "s10-1"], times=[0, 1, 2])["Ex"], 0.25, 1e-12)


@pytest.mark.parametrize("given, warns", [
    ({"times": [-3, -2, -1]}, 1), ({"interval": 1, "first_time": -3}, 1), ({"interval": 1}, 0)])
def test_a_dash_that_may_be_a_sign_is_told(given, warns):
    assert "from t-1.npz to t-3.npz" in ramp(["t-3", "t-2", "t-1"], None, warns, **given).err


@pytest.mark.parametrize("form, stamps", [
    ("3d__var_1_e20150317-{}-000", "045800 045900 050000 050100"), ("b_{}", "0950 0955 1000 1005"),
    ("b_{}", "20150330 20150331 20150401 20150402"),
    ("b_{}", "20160227 20160228 20160229 20160301"),
    ("b_2015-03-{}", "17T22 17T23 18T00 18T01"), ("b_{}", "201511 201512 201601 201602"),
    ("run_2_{}", "09-20 09-40 10-00 10-20"), ("3d_t{}", "00005900 00005930 00010000 00010030"),
    ("b_{}", "20151231_2330 20160101_0000 20160101_0030 20160101_0100")])
@pytest.mark.parametrize("missing", [None, 1, 2])
def test_clocks_and_dates_carry_but_may_lack_no_file(form, stamps, missing):
    names = [form.format(stamp) for k, stamp in enumerate(stamps.split()) if k != missing]
    close(ramp(names, None, missing is not None, interval=1)["Ex"], 0.25, 1e-12)


def peak_memory(count):
    nodes = np.linspace(0, 1, 20)
    for k in range(count):
        np.save(f"s{count}-{k}.npy", np.full((20, 20, 20, 3), 1.0) * [0, 0, 1 + k / count])
    field = grid(files=f"s{count}-*.npy", quantity="B", axes=["x", "y", "z"], min=[0, 0, 0],
                 max=[nodes[-1]] * 3, interval=1 / (count - 1), periodic=["x", "y", "z"])
    scenario = save({"units": "normalized", "field": field, "method": "boris",
                     "time": {"end": 1, "step": 1e-3}, "output": {"final": "end.csv"},
                     "particles": {"count": 500, "velocity": [1, 0, 5],
                                   "position": {"uniform": {"min": [0, 0, 0], "max": [1, 1, 1]}}}})
    subprocess.run(
        ["/usr/bin/time", "-o", "peak", "-f", "%M", LARMOR, "run", scenario],
        check=True, capture_output=True, env={**os.environ, "TMPDIR": "."})
    vx, vy = np.loadtxt("end.csv", delimiter=",", skiprows=1, usecols=(5, 6))[0]
    close(np.arctan2(-vy, vx), 1 + (count - 1) / count / 2, 1e-6)
    with open("peak") as file:
        return int(file.read())


def test_memory_does_not_grow_with_the_snapshots():
    few, many = peak_memory(12), peak_memory(60)
    assert many < 1.2 * few or os.environ.get("LARMOR_SANITIZED")
    assert not [name for name in os.listdir() if name.startswith("larmor-")]


def test_sparse_snapshots_are_told_beside_a_background_and_when_they_are_few():
    t, z = mesh(np.arange(8) * 3.0, np.linspace(-10, 40, 101))
    np.savez("m.npz", t=t[:, 0], z=z[0], U=0.01 * np.exp(-(z - t)**2 / 4.5) + 0.002 * z)
    line = {"axes": ["t", "z"], "planar": True, "time_unit": "s", **SI}
    probe(grid(file="m.npz", **line), [0, 0, 0], 10, warns=["map-sparse-in-time"])
    for count in (3, 4):
        write_wave(count, end=0.2 * (count - 1) / C)
        probe(grid(file="m.npz", **WAVE), [0, 0, 0], 1e-10, warns=["map-sparse-in-time"])
        write_wave(count, end=0.01 * (count - 1) / C)
        probe(grid(file="m.npz", **WAVE), [0, 0, 0], 1e-11)


def test_a_last_snapshot_just_after_another_does_no_harm():
    t, z = mesh([0, 1, 2, 3, 4, 4.000001], [0, 1])
    np.savez("m.npz", t=t[:, 0], z=z[0], U=np.round(1 + t / 7, 6) * z)
    field = grid(file="m.npz", axes=["t", "z"], planar=True, time_unit="s", **SI)
    found = probe(field, [0, 0, 1], 3.5)
    close(found["U"], [1.5], 1e-6)


def test_only_a_B_that_changes_needs_an_induced_E():
    t, z = mesh(np.arange(7) * 0.3, np.linspace(-5, 5, 11))
    scenario = {"particles": {"species": "proton", "position": [0, 0, 0], "velocity": [0, 1, 0]},
                "time": {"end": 1.7, "step": 0.001}, "method": "boris"}
    field = grid(file="m.npz", axes=["t", "z"], planar=True, time_unit="s", **SI)
    for Bx, warns in ((1 + 0.03 * z, []), (1 + 0.03 * z + 0.1 * t, ["missing-induction"])):
        B = 1e-8 * np.stack([Bx, 0 * z, 0 * z], -1)
        np.savez("m.npz", t=t[:, 0], z=z[0], B=B)
        run(field=field, warns=warns, **scenario)
        np.savez("m.npz", t=t[:, 0], z=z[0], B=B, U=1e-9 * t * z)
        run(field=field, warns=warns, **scenario)
    for k in range(7):
        table(f"window{k}", "z Bx By Bz", z[0] + k / 4, 1e-8, 0, 0)
    run(field=grid(files="window*", interval=0.3, planar=True, **SI), **scenario)


@pytest.mark.parametrize("order", [np.ascontiguousarray, np.asfortranarray])
@pytest.mark.parametrize("way", [1, -1])
def test_compressed_series_in_two_files(order, way):
    for k in range(2):
        t, z = mesh(np.arange(20.0 * k, 20 * k + 20)[::way], Z)
        np.savez_compressed(f"m{k}.npz", t=t[:, 0], z=Z, U=order(t**2 * z))
    field = grid(files="m?.npz", axes=["t", "z"], planar=True, time_unit="s", **SI)
    for time in (0.5, 19.5, 38.5):
        close(probe(field, [0, 0, 0.5], time)["U"], [time**2 / 2], 1e-12)


def test_a_peak_would_make_all_snapshots_equally_strong():
    t, r, z = mesh(np.arange(4.0), np.arange(5), [0, 1])
    np.savez("m.npz", t=t[:, 0, 0], r=r[0, :, 0], z=[0, 1], B=np.stack([0 * z, 1 + t], -1))
    field = grid(file="m.npz", axes=["t", "r", "z"], time_unit="s", peak="5 T", **SI)
    refused(field, "every snapshot", 1)
    close(probe({**field, "frozen_at": 1}, [0, 0, 0.5])["Bz"], [5], 1e-12)


@pytest.mark.parametrize("odd, cause", [(1, "has no E, which later ones have"),
                                        (3, "has E, which a later one lacks")])
def test_a_snapshot_may_have_a_quantity_as_zero_but_not_lack_it(odd, cause):
    z = np.arange(4.0)
    along = np.outer(z * 0 + 1, [1, 0, 0])
    for k in range(4):
        np.savez(f"m{k}.npz", z=z, B=along, E=along * (k != odd))
    field = grid(files="m*.npz", axes=["z"], interval=1, planar=True, **SI)
    close(probe(field, [0, 0, 1], odd, warns=None)["Ex"], [0], 1e-15)
    np.savez(f"m{odd}.npz", z=z, B=along)
    refused(field, cause, odd)
    close(probe(field | {"quantity": "B"}, [0, 0, 1], odd)["Bx"], [1], 1e-15)
