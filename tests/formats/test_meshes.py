"""Stops that are meshes, and the loads on walls."""

import base64
import gzip
import os
import struct
import subprocess
import xml.etree.ElementTree as xml
from pathlib import Path

import numpy as np
import pytest
from command import DATA, E_CHARGE, SAMPLES, Outcome, close, larmor, needs_samples, run, save, table
from torus import CIRCULAR

FREE = {"field": "uniform", "method": "boris", "estimate": False}
PLATE = np.array(
    [[[-1, -1, 1], [1, -1, 1], [1, 1, 1]], [[-1, -1, 1], [1, 1, 1], [-1, 1, 1]]], float
)


def write_stl(triangles, path="m.stl"):
    records = np.zeros(
        len(triangles), [("normal", "<f4", 3), ("corner", "<f4", (3, 3)), ("spare", "<u2")]
    )
    records["corner"] = triangles
    Path(path).write_bytes(
        b"solid".ljust(80) + struct.pack("<I", len(triangles)) + records.tobytes()
    )
    return {"name": "wall", "mesh": {"file": path, "unit": "m"}}


def stl_text(triangles):
    facets = (
        "facet normal 0 0 0\n outer loop\n"
        + "".join("  vertex %e %e %e\n" % tuple(x) for x in one)
        + " endloop\nendfacet\n"
        for one in triangles
    )
    return "solid vertex\n" + "".join(facets) + "endsolid vertex\n"


def quilt(points):
    """Triangles between a grid of points."""
    a, b, c, d = points[:-1, :-1], points[1:, :-1], points[1:, 1:], points[:-1, 1:]
    return np.stack([a, b, c, a, c, d], 2).reshape(-1, 3, 3)


def globe(count=24, sector=1, bumps=0.0):
    """Its poles have triangles of no area."""
    theta, phi = np.meshgrid(
        np.linspace(0, np.pi, count + 1), np.linspace(0, 2 * np.pi / sector, count + 1)
    )
    r = 1 + bumps * np.sin(3 * theta) * np.sin(5 * phi)
    points = np.stack([np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), np.cos(theta)], -1)
    return quilt(r[..., None] * points).astype("f4").astype(float)


def shoot(stop, positions, velocities, end=5, step=0.7, **more):
    table(
        "p.csv",
        "x y z vx vy vz",
        *np.transpose(np.broadcast_to(positions, np.shape(velocities))),
        *np.transpose(velocities),
    )
    return run(
        **{**FREE, **more},
        stop=stop,
        time={"end": end, "step": step},
        particles={"species": "proton", "file": "p.csv"},
    )


def read_csv(path):
    return Outcome(subprocess.CompletedProcess([], 0, Path(path).read_text(), ""))


@pytest.mark.parametrize("form", ["binary", "text", "capitals", "obj", "gzip"])
def test_each_format_gives_the_triangle_and_the_angle(form):
    stop = write_stl(PLATE)
    if form == "gzip":
        Path("m.stl").write_bytes(gzip.compress(Path("m.stl").read_bytes()))
    elif form != "binary":
        Path("m.stl").write_text(
            {
                "text": stl_text(PLATE[:1]) + stl_text(PLATE[1:]),
                "capitals": stl_text(PLATE).upper(),
                "obj": "# a plate\r\no p\r\nv -1 -1 1\nv 1 -1 1\nvn 0 0 1\n"
                "v 1 1 1 1\nv -1 1 1\nf 1/1/1 2//1 \\\n -2/1 -1 # it\n",
            }[form]
        )
    ended = shoot(
        stop, [[0, 0, 0], [0, 0, 2], [0, 0, 0]], [[0.5, 0, 1], [-0.3, 0.4, -1], [2, 0, 1]]
    )
    close(ended["position"][:2], [[0.5, 0, 1], [-0.3, 0.4, 1]], 1e-14)
    close(ended["incidence_angle"][:2], [np.arctan(0.5)] * 2, 1e-14)
    assert list(ended["triangle"][:2]) == [0, 1] and np.isnan(ended["triangle"][2])
    assert ended["status"] == ["stopped", "stopped", "done"]


def test_a_concave_face_leaves_its_notch_open_and_an_edge_is_sharp():
    Path("m.obj").write_text("v 0 0 1\nv 2 0 1\nv 2 2 1\nv 1 0.5 1\nv 0 2 1\nf 1 2 3 4 5\n")
    starts = [[1, 1, 0], [1.5, 1.4, 0], [1, 0.4, 0], [2 + 1e-10, 1, 0], [2 - 1e-10, 1, 0]]
    ended = shoot({"mesh": {"file": "m.obj", "unit": "m"}}, starts, [[0, 0, 1]] * 5)
    assert ended["status"] == ["done", "done", "stopped", "done", "stopped"]


def test_a_mesh_is_scaled_turned_moved_and_repeated():
    stop = write_stl(PLATE * 100)
    stop["mesh"].update(unit="cm", axis="y", angle="90 deg", offset=["2 m", 0, 0], repeat=4)
    ended = shoot(stop, [0, 0, 0], [[1, 0.1, 0.2], [0.1, 1, 0.2], [-1, -0.1, 0.2]])
    close(ended["t"], [3, 3, 3], 1e-14)
    assert list(ended["triangle"] // 2) == [0, 1, 2]


@pytest.mark.parametrize("time", [{"tolerance": 1e-12}, {"step": 0.1}])
def test_a_curved_step_is_followed_and_not_its_chord(time):
    """Circles of the radius 1 dip through the plate by 1e-4, or miss it by that, within a step."""
    starts = [{"position": [0, -1, z], "velocity": [0, 0, 1]} for z in (1e-4, -1e-4)]
    ended = run(
        units="normalized",
        field={"name": "uniform", "B": [1, 0, 0]},
        particles=starts,
        stop={"mesh": write_stl(PLATE)["mesh"]["file"]},
        time={"end": 3, **time},
        estimate=False,
    )
    assert ended["status"] == ["stopped", "done"]
    close(ended["t"][:1], [np.arcsin(1 - 1e-4)], 2e-5 if "step" in time else 1e-9)


def test_none_of_a_million_leaks():
    triangles = globe(bumps=0.2)
    count = 20000 if os.environ.get("LARMOR_SANITIZED") else 1000000
    random = np.random.default_rng(1)
    shares = random.dirichlet([1, 1, 1], count)
    shares[::2, 0] = shares[::4, 1] = 0
    aims = np.einsum(
        "nk,nkx->nx",
        shares / shares.sum(1)[:, None],
        triangles[random.integers(len(triangles), size=count)],
    )
    starts = random.uniform(-0.3, 0.3, (count, 3)) * (np.arange(count) % 3 > 0)[:, None]
    table("p.csv", "x y z vx vy vz", *starts.T, *(aims - starts).T)
    larmor(
        "run",
        save(
            {
                **FREE,
                "stop": write_stl(triangles),
                "time": {"end": 2, "step": 0.25},
                "particles": {"species": "proton", "file": "p.csv"},
                "output": {"statistics": {"file": "t.csv", "by": "stop", "of": "t"}},
            }
        ),
    )
    assert read_csv("t.csv")["count"][0] == count and read_csv("t.csv")["stop"][0] == "wall"


def test_the_seams_of_a_repeated_sector_are_closed():
    triangles = globe(sector=7)
    Path("m.stl").write_text(stl_text(triangles))
    theta, phi = np.meshgrid(np.linspace(0.1, 3, 50), 2 * np.pi * np.arange(7) / 7)
    theta, phi = theta.ravel(), phi.ravel() - 2e-9
    aims = np.c_[np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), np.cos(theta)]
    ended = shoot({"mesh": {"file": "m.stl", "unit": "m", "repeat": 7}}, [0, 0, 0], aims)
    assert set(ended["status"]) == {"stopped"}


def test_a_start_on_a_mesh_is_no_hit():
    ended = shoot(write_stl(globe()), globe()[100].mean(0), [-globe()[100].mean(0)], step=3)
    close(ended["t"], [2], 1e-6)


def test_a_run_tells_of_particles_that_leave_an_open_mesh():
    triangles = globe()
    stop = write_stl(triangles[triangles[:, :, 2].min(1) < 0.9])
    ended = shoot(stop, [0, 0, 0], [[0, 0.1, 1], [0, 0, -1], [0.01, 0, 0]], warns=["left-mesh"])
    assert "1 of the particles" in ended.err
    shoot(stop, [0, 0, 0], [[0, 1, 0], [0.01, 0, 0]])


@pytest.mark.parametrize("z", [1, 1 - 1e-7, 1 + 1e-7])
def test_a_particle_from_a_mesh_falls_back_onto_it_within_a_step(z):
    ended = run(
        units="normalized",
        field={"name": "uniform", "E": [0, 0, -1]},
        method="boris",
        estimate=False,
        particles={"position": [0.3, 0.1, z], "velocity": [0, 0, 0.01]},
        time={"end": 10, "step": 1},
        stop={"mesh": write_stl(PLATE)["mesh"]["file"]},
        output={"final": "f.csv", "trajectory": "-", "last_rows": True},
    )
    close(ended["t"][-1], 0.01 + np.sqrt(1e-4 + 2 * (z - 1)), 1e-9)
    assert ended["triangle"][-1] == 0


def test_leaks_between_solids_and_between_files_are_told():
    upper = globe()[globe()[:, :, 2].mean(1) > 0]
    halves = [
        write_stl(upper[upper[:, :, 2].min(1) < 0.9], "a.stl"),
        write_stl(upper * [1, 1, -1], "b.stl"),
    ]
    shoot(halves, [0, 0, 0], [[0, 0.1, 1]], warns=["left-mesh"])
    solids = {
        "mesh": {**write_stl(globe() * [1, 1, 30])["mesh"], "offset": [2.1, 0, 0], "repeat": 6}
    }
    shoot(solids, [0, 0, 0], [[np.sqrt(3), 1, 0]], warns=["left-mesh"])
    shoot(write_stl(globe()), [[0, 0, 0], [0, 0, 2]], [[0, 1, 0]] * 2, warns=["start-beyond-stop"])


def test_centres_diffuse_onto_a_mesh_as_onto_a_shape():
    walls = np.concatenate([PLATE - [0, 0, 0.9995], PLATE - [0, 0, 1.0005]]) * [100, 100, 1]
    slab = {"outside": {"box": {"min": [-100, -100, -5e-4], "max": [100, 100, 5e-4]}}}
    ends = [
        run(
            field={"name": "uniform", "B": [1, 0, 0]},
            method="guiding-center",
            estimate=False,
            interactions={
                "name": "coulomb",
                "ions": {"proton": 1},
                "ne": 1e21,
                "Te": "10 eV",
                "Ti": "10 eV",
            },
            particles={
                "species": "proton",
                "count": 200,
                "position": [0, 0, 0],
                "at": "center",
                "velocity": {"energy": "10 eV", "pitch": 0},
            },
            stop=stop,
            time={"end": 1e-7, "step": 1e-9},
            warns=None,
        )
        for stop in (write_stl(walls), slab)
    ]
    # Of several moves between two steps, only the last counts for a solid.
    assert ends[1]["status"].count("stopped") > 10 and np.all(ends[0]["t"] <= ends[1]["t"])
    assert np.mean(ends[0]["t"] == ends[1]["t"]) > 0.8


def test_faulty_meshes():
    def refusal(content=None, **keys):
        stop = write_stl(PLATE)
        if content is not None:
            Path("m.stl").write_bytes(content(Path("m.stl").read_bytes()))
        return shoot({"mesh": {**stop["mesh"], **keys}}, [0, 0, 0], [[0, 0, 1]], status=2).err

    assert "unit: mm" in refusal(unit=None)
    assert "it must be in m" in refusal(unit="kg")
    assert "cut short" in refusal(lambda whole: whole[:-7])
    assert "cut short" in refusal(lambda _: stl_text(PLATE)[:-16].encode())
    assert "damaged" in refusal(lambda whole: whole[:100] + b"\xff" * 4 + whole[104:])
    assert "m.stl:2:5" in refusal(lambda _: b"v 0 0 0\nf 1 2 1\n")
    assert "decimal point" in refusal(lambda _: b"v 0,5 0 0\n")
    assert "no triangles" in refusal(lambda _: b"ply\nformat ascii 1.0\n")
    assert "has an area" in refusal(lambda _: b"v 0 0 1\nv 0 0 2\nv 0 0 3\nf 1 2 3\n")


@pytest.mark.parametrize(
    "keys, warning",
    [
        ({"unit": "m"}, "mesh-misfit"),
        ({"unit": "um"}, "mesh-misfit"),
        ({"unit": "cm"}, "mesh-misfit"),
        ({"unit": "mm", "repeat": 17}, "mesh-overlap"),
        ({"unit": "mm"}, None),
    ],
)
def test_a_mesh_that_cannot_fit_is_told(keys, warning):
    run(
        field={**CIRCULAR, "limiter": False},
        stop={"mesh": {"file": os.path.join(DATA, "sector.obj"), "repeat": 16, **keys}},
        particles={"species": "proton", "position": [3.2, 0, 0], "velocity": [1e5, 0, 1e5]},
        time={"end": 1e-8, "tolerance": 1e-6},
        warns=[warning] if warning else [],
    )


SOURCE = {
    "species": "proton",
    "count": 40000,
    "total": "1e18 1/s",
    "position": [0, 0, 0],
    "velocity": {"energy": "1 keV", "direction": "isotropic"},
}
POWER = 1e18 * 1e3 * E_CHARGE


def assert_within_errors(loads, solid_angles):
    for name, total in (("power_flux", POWER), ("particle_flux", 1e18)):
        expected = total * solid_angles / (4 * np.pi) / loads["area"]
        misses = (loads[name] - expected) / loads[name + "_error"]
        assert np.abs(misses).max() < 4.5 and 0.7 < misses.std() < 1.3


def read_vtp(path):
    return {
        array.get("Name"): np.frombuffer(
            base64.b64decode(array.text)[8:], "<" + array.get("type")[0].lower() + "8"
        )
        for array in xml.parse(path).iter("DataArray")
    }


def test_the_loads_of_a_point_source_on_a_plate():
    x, y = np.meshgrid(np.linspace(-1, 1, 7), np.linspace(-1, 1, 7))
    triangles = quilt(np.stack([x, y, 0 * x + 0.5], -1)).astype("f4").astype(float)
    ended = run(
        **FREE,
        particles=SOURCE,
        stop=write_stl(triangles),
        time={"end": 1e-5, "step": 1e-6},
        output={"loads": {"file": ["l.vtp", "l.csv"]}},
    )
    loads = read_csv("l.csv")
    a, b, c = (triangles / np.linalg.norm(triangles, axis=2)[..., None]).transpose(1, 0, 2)
    assert_within_errors(
        loads,
        2 * np.arctan2(np.abs(np.sum(a * np.cross(b, c), 1)), 1 + np.sum(a * b + b * c + c * a, 1)),
    )
    close(loads["power"].sum(), POWER * ended["status"].count("stopped") / 40000, 1e-12)
    close(loads["position"], triangles.mean(1), 1e-15)
    arrays = read_vtp("l.vtp")
    close(arrays["points"].reshape(-1, 3)[arrays["connectivity"]], triangles.reshape(-1, 3), 0)
    close(arrays["power_flux"], loads["power_flux"], 0)
    larmor("plot", "l.csv", "--kind", "x:y", "-o", "l.gp")
    assert repr(float(loads["power_flux"].max())) in Path("l.gp").read_text()


def test_the_loads_on_the_segments_of_a_can_in_a_sweep():
    can = {"outside": {"polygon": {"r": [0, 1, 1, 0], "z": [-1, -1, 1, 1]}}}
    run(
        **{**FREE, "field": {"name": "uniform", "B": [0, 0, 0]}},
        particles=SOURCE,
        stop=can,
        time={"end": 1e-5, "step": 1e-6},
        sweep={"field.B.2": [0, 1e-3]},
        output={"loads": {"file": ["l.csv", "l.vtp"], "segment": "10 cm"}},
    )
    loads = read_csv("l.csv")
    free = {
        name: loads[name][(loads["field.B.2"] == 0) & (loads["area"] > 0)]
        for name in "x z area power_flux power_flux_error particle_flux particle_flux_error".split()
    }
    side = free["x"] == 1
    ends = [(free["x"] + half * ~side, free["z"] + half * side) for half in (-0.05, 0.05)]
    assert_within_errors(
        free, 2 * np.pi * np.abs(np.subtract(*(z / np.hypot(r, z) for r, z in ends)))
    )
    close(read_vtp("l.vtp")["power_1"], loads["power"][loads["field.B.2"] > 0], 0)
    assert "--where" in larmor("plot", "l.csv", "-o", "l.gp", status=2).err
    larmor("plot", "l.csv", "--where", "field.B.2=0", "-o", "l.gp")


@pytest.mark.parametrize("method", ["guiding-center", "extrapolation"])
def test_the_loads_on_a_limiter_sum_to_the_power_lost(method):
    scenario = dict(
        field=CIRCULAR,
        method=method,
        estimate=False,
        time={"end": 1e-5, "tolerance": 1e-6},
        particles={
            **SOURCE,
            "count": 200,
            "position": [3.92, 0, 0],
            "velocity": {"energy": "100 keV", "direction": "isotropic"},
        },
    )
    ended = run(**scenario, output={"loads": "l.csv", "columns": "kinetic_energy"})
    lost = np.array(ended["status"]) == "outside"
    assert lost.sum() > 20
    close(
        read_csv("l.csv")["power"].sum(),
        np.sum((ended["weight"] * ended["kinetic_energy"])[lost]),
        1e-12,
    )
    run(**scenario, stop={"above": {"z": 0.3}}, output={"loads": "l.csv"}, warns=["lost-elsewhere"])
    scenario["field"] = {"name": "placed", "base": CIRCULAR, "offset": [0, 0, 0]}
    moved = run(**scenario, sweep={"field.offset.2": [0, 0.05]}, output={"loads": "l.csv"},
                warns=["lost-elsewhere"])
    assert "the sweep has moved the field's wall" in moved.err


def test_the_loads_on_an_arc_are_even_round_a_point_source():
    ball = {"outside": {"polygon": {"r": [0, 1, 0], "z": [-1, 0, 1],
                                    "arcs": ["90 deg", "90 deg", 0]}}}
    run(**FREE, particles=SOURCE, stop=ball, time={"end": 1e-5, "step": 1e-6},
        output={"loads": "l.csv"})
    loads = read_csv("l.csv")
    assert loads["count"].sum() == SOURCE["count"]
    close(loads["area"].sum(), 4 * np.pi, 1e-3)
    curved = {name: loads[name][loads["area"] > 0] for name in
              "area power_flux power_flux_error particle_flux particle_flux_error".split()}
    assert_within_errors(curved, curved["area"])


def test_folded_loads_are_the_mean_of_the_copies():
    stop = write_stl(globe(4, sector=5))
    stop["mesh"]["repeat"] = 5
    for fold in (False, True):
        run(
            **FREE,
            particles={**SOURCE, "count": 2000},
            stop=stop,
            time={"end": 1e-5, "step": 1e-6},
            output={"loads": {"file": f"{fold}.csv", "fold": fold}},
        )
    close(
        read_csv("True.csv")["power_flux"],
        read_csv("False.csv")["power_flux"].reshape(5, -1).mean(0),
        1e-6,
    )


def test_loads_need_a_wall():
    assert "no wall" in shoot([], [0, 0, 0], [[1, 0, 0]], output={"loads": "l.csv"}, status=2).err


def test_any_shape_has_an_angle_of_incidence():
    ended = shoot(
        {"outside": {"sphere": {"radius": 2}}},
        [1, 0, 0],
        [[0, 1, 0]],
        output={"columns": "incidence_angle"},
    )
    close(ended["incidence_angle"], [np.pi / 6], 1e-6)


def test_a_checkpoint_knows_its_mesh():
    scenario = save(
        {
            **FREE,
            "stop": write_stl(PLATE),
            "time": {"end": 2, "step": 1},
            "output": {"checkpoint": "c.ckpt"},
            "particles": {"species": "proton", "position": [0, 0, 0], "velocity": [0, 0, 0.1]},
        }
    )
    larmor("run", scenario)
    larmor("run", scenario, "--resume", "--set", "time.end=3")
    write_stl(2 * PLATE)
    assert "m.stl" in larmor("run", scenario, "--resume", "--set", "time.end=4", status=2).err


@needs_samples
@pytest.mark.parametrize(
    "name, count, area", [("proton_detector.STL", 856, 0.5041558), ("cube_ascii.stl", 12, 6)]
)
def test_real_meshes(name, count, area):
    shoot(
        {"mesh": {"file": os.path.join(SAMPLES, "stl", name), "unit": "m"}},
        [9, 9, 9],
        [[1, 0, 0]],
        output={"loads": "l.csv"},
    )
    assert len(read_csv("l.csv")["area"]) == count
    close(read_csv("l.csv")["area"].sum(), area, 2e-7)
