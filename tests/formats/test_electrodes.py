"""The field `electrodes`, against closed forms and published values."""

import os
import re
import signal
import subprocess
import threading
from pathlib import Path

import numpy as np
import pytest
from command import E_CHARGE, LARMOR, SI, close, grid, larmor, probe, run, save
from scipy.integrate import quad, solve_ivp
from scipy.special import i0e
from test_meshes import read_csv, write_stl

pytestmark = pytest.mark.skipif(os.environ.get("LARMOR_OPENBLAS") == "no", reason="no OpenBLAS")
slow = pytest.mark.skipif("LARMOR_SANITIZED" in os.environ, reason="slow under the sanitizers")

EPSILON = 8.8541878188e-12
UNIT = {"units": "normalized"}
AXES = dict(zip("xyz", np.eye(3)))


def inside(name, voltage, **shape):
    return {"name": name, "voltage": voltage, "inside": shape}


def outside(name, voltage, **shape):
    return {"name": name, "voltage": voltage, "outside": shape}


def electrodes(*parts, **more):
    return {"name": "electrodes", "parts": parts, "charges": True, **more}


def charges(outcome):
    return np.array(re.findall(r"has the charge (\S+)", outcome.err), float)


def own_error(outcome):
    return float(re.search(r"(\S+) of the voltages' range", outcome.err)[1])


def refused(field, *causes):
    message = probe(field, [0, 0, 0], status=2, **UNIT).err
    assert all(cause in message for cause in causes), message


def tube(name, voltage, inner, radius, length, middle=0, axis="z"):
    return inside(
        name,
        voltage,
        tube={
            "inner": inner,
            "radius": radius,
            "length": length,
            "axis": axis,
            "center": list(middle * AXES[axis]),
        },
    )


def lens(voltage, axis="z", can=True, unit=1):
    parts = [
        tube(name, volts, 5 * unit, 6 * unit, length * unit, middle * unit, axis)
        for name, volts, length, middle in (
            ("middle", voltage, 10, 0),
            ("entry", 0, 18, -16),
            ("exit", 0, 18, 16),
        )
    ]
    shell = outside("can", 0, cylinder={"radius": 10 * unit, "length": 60 * unit, "axis": axis})
    return electrodes(*parts, *[shell] * can)


def spheres(x=0, inner=1, outer=0):
    return electrodes(
        inside("ball", inner, sphere={"radius": 1, "center": [x, 0, 0]}),
        outside("shell", outer, sphere={"radius": 2, "center": [x, 0, 0]}),
    )


# Off the axis, the same shapes are solved in three dimensions.
BOTH = pytest.mark.parametrize("x, tolerance", [(0, 1e-6), (3, 1e-3)])


@BOTH
def test_two_spheres(x, tolerance):
    r = np.linspace(1.25, 1.75, 9)
    way = np.c_[np.sin(9 * r) * np.cos(r), np.sin(9 * r) * np.sin(r), np.cos(9 * r)]
    found = probe(spheres(x, 1001, 1000), r[:, None] * way + [x, 0, 0], **UNIT)
    assert np.abs(found["U"] - 999 - 2 / r).max() < own_error(found) < tolerance
    close(found["E"], 2 * way / r[:, None] ** 2, 3 * tolerance)
    close(charges(found), [2, -2], tolerance)
    assert ("three dimensions" if x else "round about z") in found.err


@BOTH
def test_a_disc_near_and_far(x, tolerance):
    disc = inside("disc", 1, tube={"inner": 0, "radius": 1, "length": 0, "center": [x, 0, 0]})
    z = np.array([1, -0.5, 30, 1e7])
    found = probe(electrodes(disc), np.c_[x + 0 * z, 0 * z, z], **UNIT)
    close(found["U"] / np.arctan(1 / abs(z)), 2 / np.pi, tolerance)
    close(found["Ez"] * (1 + z * z) * np.sign(z), 2 / np.pi, 3 * tolerance)
    close(charges(found), 2 / np.pi, tolerance)


def test_a_torus_of_two_arcs():
    """Its capacitance is from the series in Legendre functions."""
    torus = inside("torus", 1, polygon={"r": [1, 3], "z": [0, 0], "arcs": ["-180 deg"] * 2})
    close(charges(probe(electrodes(torus), [0, 0, 0], **UNIT))[0], 2.431670412, 1e-6)
    speck = inside("speck", 0, sphere={"radius": 1e-5, "center": [50, 0, 0]})
    close(charges(probe(electrodes(torus, speck), [0, 0, 0], **UNIT))[0], 2.431670412, 1e-3)


def test_two_wires_in_si():
    wires = [
        inside(name, v, cylinder={"radius": 0.001, "center": [x, 0, 0]})
        for name, v, x in (("a", 1, 0.002), ("b", 0, -0.002))
    ]
    found = probe(electrodes(*wires), [[0, 0.003, 7], [1e6, 0, 0]])
    close(found["U"], 0.5, 1e-6)
    close(charges(found), np.pi * EPSILON / np.arccosh(2) * np.array([1, -1]), 1e-6)
    assert "the same along z" in found.err and "C/m" in found.err


def rods(voltages, **more):
    return electrodes(
        *(
            inside("rod", voltages[k], cylinder={"radius": 1.13, "center": [2.13 * x, 2.13 * y, 0]})
            for k, (x, y) in enumerate([(1, 0), (0, 1), (-1, 0), (0, -1)])
        ),
        outside("case", 0, cylinder={"radius": 3.54}),
        **more,
    )


def test_the_multipoles_of_four_rods():
    """The values are from an expansion in multipoles, with images."""
    angle = np.arange(64) * np.pi / 32
    U = probe(rods([1, -1, 1, -1]), np.c_[np.cos(angle), np.sin(angle), angle], **UNIT)["U"]
    close(np.fft.rfft(U).real[[2, 6, 10]] / 32, [1.00175543, 0.00099984, -0.00243559], 1e-6)


def cube_triangles(low, high):
    corners = np.array(np.meshgrid(*zip(low, high), indexing="ij")).reshape(3, 8).T
    faces = [(0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3)]
    return corners[[(a, *pair) for a, b, c, d in faces for pair in ((b, c), (d, c))]]


def mesh_part(name, voltage, triangles):
    write_stl(triangles, f"{name}.stl")
    return {"name": name, "voltage": voltage, "mesh": {"file": f"{name}.stl", "unit": 1}}


@pytest.mark.parametrize("kind", ["box", "mesh", "slabs", "twice", "bodies"])
def test_a_cube(kind):
    """Its capacitance is the published one."""
    parts = {
        "box": [inside("a", 1, box={"min": [0, 0, 0], "max": [1, 1, 1]})],
        "mesh": [mesh_part("a", 1, cube_triangles([0, 0, 0], [1, 1, 1]))],
        "slabs": [
            inside("a", 1, box={"min": [0, 0, 0], "max": [1, 1, 0.7]}),
            inside("a", 1, box={"min": [0, 0, 0.4], "max": [1, 1, 1]}),
        ],
        "bodies": [
            mesh_part(
                "b",
                1,
                np.r_[
                    cube_triangles([0, 0, 0], [1, 1, 0.7]), cube_triangles([0, 0, 0.4], [1, 1, 1])
                ],
            )
        ],
        "twice": [inside("a", 1, box={"min": [0, 0, 0], "max": [1, 1, 1]})] * 2,
    }[kind]
    close(charges(probe(electrodes(*parts), [3, 0, 0], **UNIT)), 0.6606781, 1e-3)


@pytest.mark.parametrize("axis, tolerance", [("z", 1e-6), pytest.param("x", 1e-3, marks=slow)])
@pytest.mark.parametrize(
    "can, expected",
    [(True, [0.9070444, 0.6184847, 0.1132980]), (False, [0.9077528, 0.6205541, 0.1141527])],
)
def test_the_lens_on_its_axis(axis, tolerance, can, expected):
    """The values are from extrapolated finite differences, and without the can from Traceon."""
    found = probe(lens(1, axis, can), np.outer([0, 5, 10], AXES[axis]), **UNIT)
    assert np.abs(found["U"] - expected).max() < own_error(found) < tolerance


def test_the_lenses_focal_lengths_from_one_solve():
    found = run(
        field=lens(1, unit=1e-3),
        particles={
            "species": "proton",
            "position": [1e-7, 0, -0.028],
            "velocity": {"energy": "1 keV", "direction": "z"},
        },
        time={"end": 1e-6, "tolerance": 1e-9},
        stop={"inside": {"plane": {"point": [0, 0, 0.028], "normal": "z"}}},
        sweep={"field.parts.0.voltage": ["500 V", "-2 kV"]},
    )
    slope = found["vx"] / found["vz"]
    close(-1e-7 / slope / [0.07600571, 0.03202775], 1, 1e-6)
    close((0.028 - found["x"] / slope) / [0.07575212, 0.03088704], 1, 1e-6)


@pytest.mark.parametrize(
    "axis, tolerance, more",
    [("z", 1e-6, {}), pytest.param("x", 1e-3, {"accuracy": 3e-4}, marks=slow)],
)
def test_both_focal_lengths_of_two_thin_tubes(axis, tolerance, more):
    """The values are from the potential's integral of Bessel functions."""
    along, across = AXES[axis], AXES["y"]
    field = electrodes(
        tube("a", 0, 1, 1, 16, -8.0005, axis), tube("b", -9, 1, 1, 16, 8.0005, axis), **more
    )
    # In three dimensions the axis is the difference of two rays.
    height = 1e-5 if axis == "z" else 0.01
    found = run(
        field=field,
        time={"end": 20, "tolerance": 1e-10},
        **UNIT,
        particles=[
            {
                "position": list(side * height * across - 7 * way * along),
                "velocity": list(way * np.sqrt(2 * energy) * along),
            }
            for way, energy in ((1, 1), (-1, 10))
            for side in (1, -1)
        ],
        stop={"outside": {"cylinder": {"radius": 2, "length": 14.2, "axis": axis}}},
    )
    slope = np.diff((found["vy"] / found["v" + axis]).reshape(2, 2))[:, 0] / -2
    ends = np.diff(found["y"].reshape(2, 2))[:, 0] / -2
    close(height / abs(slope) / [5.029435, 1.590447], 1, tolerance)
    close((found[axis][::2] - ends / slope) / [2.347411, -3.213101], 1, 2 * tolerance)


def test_the_potential_in_those_tubes():
    field = electrodes(
        inside("a", 0, sheet={"r": [1, 1], "z": [-12, -5e-5]}),
        inside("b", 1, sheet={"r": [1, 1], "z": [12, 5e-5]}),
    )
    points = [(0, 0.3), (0.5, -0.4), (0.8, 1.1)]
    expected = [
        0.5
        + quad(
            lambda k: np.sin(k * z) / k * i0e(k * r) / i0e(k) * np.exp(k * (r - 1)),
            0,
            200,
            limit=500,
        )[0]
        / np.pi
        for r, z in points
    ]
    close(probe(field, [(0, r, z) for r, z in points], **UNIT)["U"], expected, 1e-6)


def test_planes_and_pipes_that_close_each_other_and_parts_that_overlap():
    can = [
        outside("can", 0, cylinder={"radius": 10}),
        inside("can", 0, plane={"point": [3, 0, 30], "normal": "z"}),
        inside("can", 0, plane={"point": [0, 0, -30], "normal": "-z"}),
    ]
    middle = [
        tube("middle", 1, 5, 6, 7, -1.5),
        tube("middle", "1", 5, 6, 6, 2),
        tube("middle", 1, 5.2, 5.8, 3),
        tube("middle", 1, 5, 5, 4),
    ]
    whole = probe(lens(1), [[0, 0, 5], [7, 1, 2]], **UNIT)
    built = probe(electrodes(*middle, *lens(1)["parts"][1:3], *can), [[0, 0, 5], [7, 1, 2]], **UNIT)
    close(built["U"][0], 0.6184847, 1e-6)
    close(built["U"], whole["U"], 2e-6)
    close(charges(built), charges(whole), 1e-6)


def test_two_spheres_that_touch():
    pair = [inside("pair", 1, sphere={"radius": 1, "center": [0, 0, z]}) for z in (-1, 1)]
    close(charges(probe(electrodes(*pair), [5, 0, 0], **UNIT)), 2 * np.log(2), 1e-6)


def test_a_square_pipe_of_planes_round_a_wire():
    walls = [
        inside("pipe", 0, plane={"point": [x, y, 0], "normal": [x, y, 0]})
        for x, y in ((1, 0), (0, 1), (-1, 0), (0, -1))
    ]
    wire = inside("wire", 1, cylinder={"radius": 0.01})
    square = outside("pipe", 0, polygon={"x": [1, -1, -1, 1], "y": [1, 1, -1, -1]})
    for pipe in (walls, [square]):  # 1.0787052 is the square's conformal radius
        found = probe(electrodes(wire, *pipe), [0.5, 0, 0], **UNIT)
        close(charges(found)[0], 0.5 / np.log(107.87052), 1e-6)


def fall_time():
    """From rest at r = 1 to r = 2, in U = 2/r - 1."""
    return quad(lambda u: np.sqrt(1 + u * u), 0, 1)[0]


STARTS = [[0, 0, 1], [1, 0, 0], [0.6, 0, -0.8], [0, 0.28, 0.96]]
SHELLS = {
    "solid": spheres(),
    "sheets": electrodes(
        *(
            inside(name, v, sheet={"r": [0, 0], "z": [-r, r], "arcs": "180 deg"})
            for name, v, r in (("ball", 1, 1), ("shell", 0, 2))
        )
    ),
}


@pytest.mark.parametrize("shells", SHELLS)
@pytest.mark.parametrize(
    "method, time",
    [
        ("extrapolation", {"tolerance": 1e-8}),
        ("rk4", {"step": 0.01}),
        ({"name": "composition", "base": "boris", "order": 4}, {"step": 0.01}),
        ({"name": "composition", "base": "sav", "order": 4}, {"step": 0.01}),
    ],
)
def test_from_rest_on_a_cathode_to_the_anode(shells, method, time):
    found = run(
        field=SHELLS[shells],
        method=method,
        time={"end": 5, **time},
        **UNIT,
        particles=[{"position": x, "velocity": [0, 0, 0]} for x in STARTS],
        output={"columns": ["stop"]},
    )
    assert found["stop"] == ["shell"] * 4
    close(found["t"], fall_time(), 1e-6)
    close(found["v"], np.sqrt(2) * np.array(STARTS), 2e-6)


def test_a_curved_cathode_in_three_dimensions_is_doubted():
    found = run(
        field=spheres(3),
        time={"end": 5, "tolerance": 1e-5},
        warns=["unlikely-start", "field-error"],
        particles=[
            {"position": list(np.add(x, [3.0, 0, 0])), "velocity": [0, 0, 0]} for x in STARTS
        ],
        **UNIT,
    )
    close(found["t"], fall_time(), 0.03)
    close(np.linalg.norm(found["v"], axis=1), np.sqrt(2), 0.01)


def test_a_sheet_is_left_on_the_side_of_the_heading():
    found = run(
        field=SHELLS["sheets"],
        time={"end": 30, "tolerance": 1e-8},
        **UNIT,
        particles={"position": [0, 0, 1], "velocity": [0, 0, -0.1]},
        output={"columns": ["stop"]},
    )
    assert found["stop"] == ["ball"]
    close([found["t"][0] / 20, -found["z"][0]], 1, 1e-5)


@pytest.mark.parametrize("side", [1, -1])
def test_a_sheet_is_left_on_the_side_that_a_later_pulse_pulls_it_to(side):
    def start(parts, warns):
        return run(
            field=electrodes(tube("source", "step(t - 1)", 0, 5, 0), *parts),
            warns=warns,
            time={"end": 3, "tolerance": 1e-7},
            output={"columns": ["stop"]},
            **UNIT,
            particles={"position": [0, 0, 0], "velocity": [0, 0, 0]},
        )

    found = start([tube("detector", 0, 0, 5, 0, 0.2 * side)], [])
    assert found["stop"] == ["detector"]
    close(found["t"], 1 + 0.2 * np.sqrt(2), 1e-4)
    start([], ["unlikely-start"])


@pytest.mark.parametrize("radius, z", [(5e-9, 0), (1e-3, 1000)])
def test_a_fine_tip_gives_its_whole_voltage(radius, z):
    field = electrodes(
        inside("tip", -1000, sphere={"radius": radius, "center": [0, 0, z]}),
        outside("screen", 0, sphere={"radius": 0.2, "center": [0, 0, z]}),
    )
    found = run(
        field=field,
        time={"end": 1e-7, "tolerance": 1e-9},
        particles={"species": "electron", "position": [0, 0, z + radius], "velocity": [0, 0, 0]},
        output={"columns": ["kinetic_energy"]},
    )
    close(found["kinetic_energy"], 1000 * E_CHARGE, 3e-5)


def test_a_start_on_a_corner_is_doubted():
    knife = inside("knife", 1, polygon={"r": [0, 1, 0], "z": [1, -2, -1]})
    found = run(
        field=electrodes(knife),
        time={"end": 1, "tolerance": 1e-5},
        warns=None,
        **UNIT,
        particles={"position": [1, 0, -2], "velocity": [0, 0, 0]},
    )
    assert "unlikely-start" in found.warnings


@slow
def test_a_focal_length_from_a_ray_too_near_the_axis_is_doubted_in_three_dimensions():
    def focus(axis, height, warns):
        lens = electrodes(tube("middle", 0.1, 4, 6, 4, 0, axis), tube("a", 0, 4, 6, 8, -8, axis),
                          tube("b", 0, 4, 6, 8, 8, axis))
        start = height * AXES["y"] - 35 * AXES[axis]
        found = run(warns, field=lens, time={"end": 50, "tolerance": 1e-8}, **UNIT,
                    particles={"position": list(start), "velocity": list(2**0.5 * AXES[axis])})
        return found, -height * found["v" + axis] / found["vy"]

    exact = focus("z", 0.2, [])[1]
    close(focus("x", 0.2, [])[1], exact, 0.01)
    assert "last direction" in focus("x", 1e-3, ["field-error"])[0].err
    assert "sideways motion" in focus("x", 0, None)[0].err


@slow
def test_a_gun_near_cutoff_is_doubted_in_three_dimensions_but_not_in_two():
    for axis, warns in (("z", []), ("x", ["field-error"])):
        gun = electrodes(
            tube("cathode", -1000, 0, 1, 2, -1, axis),
            tube("grid", -1020, 0.5, 5, 0.2, 0.4, axis),
            tube("anode", 0, 1, 5, 0.5, 4, axis),
        )
        run(
            field={"name": "placed", "base": gun},
            time={"end": 1, "tolerance": 1e-8},
            warns=warns,
            particles={
                "species": {"charge": -1, "mass": 1},
                "position": [0, 0.1, 0],
                "velocity": [0, 0, 0],
            },
            **UNIT,
        )


@slow
def test_a_large_plate_is_fine_beside_a_narrow_strip():
    def plate(name, voltage, low, high):
        return inside(name, voltage, box={"min": [low, 0, -12], "max": [high, 0, 12]})

    field = electrodes(
        plate("strip", 1, -0.49, 0.49), plate("a", 0, 0.51, 12), plate("b", 0, -12, -0.51)
    )
    points = np.array([[0, 0.5, 0], [1, 0.5, 0], [1.5, 0.5, 1]])
    along_z = electrodes(
        *(
            inside(
                part["name"],
                part["voltage"],
                sheet={"x": [box["min"][0], box["max"][0]], "y": [0, 0]},
            )
            for part in field["parts"]
            for box in [part["inside"]["box"]]
        )
    )
    found = probe(field, points, **UNIT)
    exact = probe(along_z, points, **UNIT)["U"]
    close(np.diff(found["U"]), np.diff(exact), 2e-3)


def test_a_short_pulse_counts_in_the_fields_error():
    field = spheres(3, "1e4 * (step(t - 0.4) - step(t - 0.400001))")
    run(
        field=field,
        time={"end": 1, "tolerance": 1e-6},
        warns=["field-error"],
        estimate=False,
        particles={"position": [4.5, 0, 0], "velocity": [0, 0.1, 0]},
        **UNIT,
    )


def test_a_step_that_leaps_over_a_barrier_into_a_stop_is_told():
    field = electrodes(
        tube("a", 0, 1, 1, 99, -51.1), tube("b", 5, 1, 1, 2), tube("c", 0, 1, 1, 99, 51.1)
    )
    run(
        field=field,
        method="boris",
        time={"end": 200, "step": 100},
        warns=["thin-feature"],
        particles={"position": [0, 0, -20], "velocity": [0, 0, 1]},
        estimate=False,
        **UNIT,
        stop={"inside": {"plane": {"point": [0, 0, 20], "normal": "z"}}},
    )


def test_a_lone_endless_wire_is_told_to_give_no_field():
    probe(
        electrodes(inside("a", 5, cylinder={"radius": 1})), [2, 0, 0], warns=["empty-field"], **UNIT
    )


@pytest.mark.parametrize("time", [{"step": 0.37}, {"tolerance": 1e-3}])
@pytest.mark.parametrize("planar", [False, True])
def test_no_ion_passes_through_a_sheet(time, planar):
    u, v = "xy" if planar else "rz"
    cup = {u: [0, 1, 2, 1, 0], v: [-2, -2, 0, 1, 1], "arcs": [0, "-40 deg", "100 deg", 0]}
    if planar:
        cup = {u: cup[u] + [-1, 0], v: cup[v] + [0, -2], "arcs": cup["arcs"] + ["30 deg", 0]}
    core = inside("core", 1, cylinder={"radius": 0.2, **({} if planar else {"length": 0.4})})
    corners = [[x, y, 0] if planar else [x, 0, y] for x, y in zip(cup[u], cup[v])]
    start = np.array([0.5, 0.0, 0.0])
    found = run(
        field=electrodes(inside("cup", 0, sheet=cup), core),
        method="boris",
        estimate=False,
        time={"end": 400, **time},
        warns=None,
        output={"columns": ["stop"]},
        **UNIT,
        particles=[
            {
                "count": 3000,
                "position": list(start),
                "velocity": {"energy": 5, "direction": "isotropic"},
            }
        ]
        + [{"position": list(start), "velocity": list(1e4 * (x - start))} for x in corners],
    )
    assert set(found["stop"]) == {"cup", "core"}


def test_voltages_in_time_are_sums_of_the_unit_solutions():
    points = [[0.3, 0.2, 0], [-0.7, 0.1, 0], [2, 2, 0]]
    units = np.array([probe(rods(np.eye(4)[k].tolist()), points, **UNIT)["U"] for k in range(4)])
    field = rods(
        ["2 + a*cos(3*t)", "5 - a*cos(3*t)", "a*cos(3*t) - 1", "step(t - 1) + t^2"],
        constants={"a": 7},
    )
    for t in (0.4, 1.5):
        wave = 7 * np.cos(3 * t)
        close(
            probe(field, points, t, **UNIT)["U"],
            np.array([2 + wave, 5 - wave, wave - 1, (t > 1) + t * t]) @ units,
            1e-7,
        )


def test_an_ion_between_the_rods_follows_mathieus_equation():
    found = run(
        field=rods(["0.15*cos(2*t)", "-0.15*cos(2*t)"] * 2),
        **UNIT,
        particles={"position": [0.001, 0, 0], "velocity": [0, 0, 1]},
        time={"end": 60, "tolerance": 1e-9},
    )
    exact = solve_ivp(
        lambda t, y: [y[1], -0.3 * 1.00175543 * np.cos(2 * t) * y[0]],
        [0, 60],
        [0.001, 0],
        rtol=1e-11,
        atol=1e-15,
    ).y[:, -1]
    close([found["x"][0], found["vx"][0]], exact, 2e-5)


def test_the_papers_methods_keep_their_energy():
    orbit = {
        "field": spheres(0, -1),
        "particles": {"position": [1.5, 0, 0], "velocity": [0, 0.8, 0.8]},
        "time": {"end": 100, "step": 0.02},
        **UNIT,
    }
    for method, energy in (("discrete-gradient", "energy"), ("esav", "modified_energy")):
        found = run(method=method, warns=None, **orbit)
        assert found["status"] == ["done"]
        close(found[energy], 0.64 - 1 / 3, 1e-8)


def test_placed_moves_the_parts_with_their_field():
    field = {
        "name": "placed",
        "base": spheres(),
        "offset": [5, 6, 7],
        "axis": [0, 1, 0],
        "angle": "50 deg",
    }
    found = run(
        field=field,
        time={"end": 5, "tolerance": 1e-8},
        **UNIT,
        particles={"position": [5, 6, 8], "velocity": [0, 0, 0]},
        sweep={"field.offset.0": [5, 5.5]},
        output={"columns": ["stop"]},
    )
    assert found["stop"] == ["shell"] * 2
    close(found["t"][0], fall_time(), 1e-6)
    close(np.linalg.norm(found["position"][1] - [5.5, 6, 7]), 2, 1e-12)
    rod = {
        "name": "placed",
        "base": electrodes(tube("rod", 1, 0, 1, 2, 4)),
        "axis": [0, 1, 0],
        "angle": "90 deg",
    }
    found = run(
        field=rod,
        time={"end": 9, "tolerance": 1e-8},
        **UNIT,
        particles={"position": [0, 0, 0], "velocity": [2, 0, 0]},
    )
    close(found["position"], [[3, 0, 0]], 1e-9)
    refused({**field, "period": [9, 0, 0]}, "would not feel each other")


def test_a_sweep_of_a_shape_moves_its_stop_and_its_field():
    found = run(
        field=spheres(),
        time={"end": 9, "tolerance": 1e-8},
        **UNIT,
        particles={"position": [0, 0, 1], "velocity": [0, 0, 0]},
        sweep={"field.parts.1.outside.sphere.radius": [2, 3]},
    )
    close(found["z"], [2, 3], 1e-12)
    close(found["vz"], np.sqrt(2), 1e-6)


def test_a_long_step_does_not_leap_over_a_shielded_lens():
    field = electrodes(
        tube("a", 0, 1, 1, 500, -251.1), tube("b", 0.5, 1, 1, 2), tube("c", 0, 1, 1, 500, 251.1)
    )
    slopes = [
        run(
            field=field,
            time={"end": end, "tolerance": 1e-7, "max_step": step},
            **UNIT,
            particles={"position": [0.01, 0, z], "velocity": [0, 0, 1.5]},
        )["vx"][0]
        for z, end, step in ((-12, 20, 0.1), (-400, 290, 290))
    ]
    assert slopes[0] < -1e-4
    close(slopes[1], slopes[0], 1e-4)


def test_a_start_in_metal_names_the_electrode():
    block = mesh_part("block", 1, cube_triangles([-1, -1, -1], [1, 1, 1]))
    room = mesh_part("room", 0, cube_triangles([-3, -3, -3], [3, 3, 3]))
    for field, name in ((spheres(), "ball"), (electrodes(block, room), "block")):
        found = run(
            field=field,
            time={"end": 9, "tolerance": 1e-5},
            warns=["start-beyond-stop"],
            particles=[{"position": [x, 0, 0], "velocity": [0, 0, 0]} for x in (0.5, 1.5)],
            output={"columns": ["stop"]},
            **UNIT,
        )
        assert f'1 of the particles start within the part "{name}"' in found.err
        assert found["stop"][0] == name and found["t"][0] == 0 < found["t"][1]


def test_slow_ions_between_high_voltages_are_doubted():
    def decelerate(voltage, warns):
        run(
            field=spheres(3, f"{voltage} V"),
            time={"end": 1e-3, "tolerance": 1e-5},
            warns=warns,
            estimate=False,
            particles={
                "species": "proton",
                "position": [4.6, 0, 0],
                "velocity": {"energy": "751 eV", "direction": "-x"},
            },
        )

    decelerate(100, [])
    decelerate(950, ["field-error"])


@pytest.mark.parametrize("factor", ["950", "-950*min(1, 1e9*t)",
                                    "950*step(1e-12 - abs(t - 2e-11))"])
def test_the_error_of_a_potential_grows_with_its_factor(factor):
    def stated_error(field):
        found = run(field=field, time={"end": 1e-6, "tolerance": 1e-5}, warns=["field-error"],
                    estimate=False, particles={"species": {"charge": "1 e", "mass": 1},
                                               "position": [4.6, 0, 0], "velocity": [0, 0, 0]})
        return float(re.search(r"may be off by (\S+) V", found.err)[1])

    z = np.linspace(-9, 9, 9)
    np.savez("m.npz", z=z, B=np.outer(z * 0 + 1e-9, [0, 0, 1]))
    spline = grid(file="m.npz", axes=["z"], planar=True, **SI)
    base = {"name": "placed", "base": [spline, spheres(3, "1 V")]}
    scaled = {"name": "modulated", "base": base, "factor": factor, "magnetic_factor": 1}
    assert stated_error({"name": "placed", "base": scaled}) == stated_error(spheres(3, "950 V"))


@pytest.mark.parametrize("place, lands", [
    ({"offset": [0, 0, 3]}, 2), ({"offset": [0, 0, 3], "axis": [1, 0, 0], "angle": "180 deg"}, 1),
    ({"offset": [0.1, 0, 3]}, None)])
def test_a_placed_part_has_loads_if_it_stays_round_the_z_axis(place, lands):
    plate = inside("plate", 0, polygon={"r": [0, 1, 1, 0], "z": [-1, -1, 2, 2]})
    field = {"name": "placed", "base": electrodes(plate), **place}
    found = run([] if lands else ["lost-elsewhere"], field=field, time={"end": 9, "step": 1},
                stop={"name": "can", "outside": {"polygon": {"r": [0, 9, 9, 0],
                                                             "z": [-9, -9, 9, 9]}}},
                particles={"position": [0.5, 0, 0], "velocity": [0, 0, 1]},
                output={"loads": "l.csv"}, **UNIT)
    loads = read_csv("l.csv")
    assert list(loads["z"][loads["count"] > 0]) == ([lands] if lands else [])
    assert lands or "moved off that axis" in found.err


def test_an_electron_gains_its_energy_with_relativity():
    found = run(
        field=spheres(0, "-500 kV"),
        relativistic=True,
        time={"end": 1e-7, "tolerance": 1e-8},
        particles={"species": "electron", "position": [0, 1, 0], "velocity": [0, 0, 0]},
        output={"columns": ["kinetic_energy"]},
    )
    close(found["kinetic_energy"], 5e5 * E_CHARGE, 1e-6)


@pytest.mark.parametrize(
    "other",
    [
        tube("b", 1, 5, 6, 4, 7),  # face to face
        tube("b", 1, 6, 7, 2, 6),  # at a corner
        tube("b", 1, 5.2, 5.8, 2),  # within
        tube("b", 1, 4, 8, 0, 1),  # a sheet through it
        inside("b", 1, sphere={"radius": 5}),  # tangent
        inside("b", 1, sphere={"radius": 1, "center": [4.2, 5.6, 0.3]}),
        inside("b", 1, box={"min": [0, 0, 5], "max": [9, 9, 6]}),
        tube("b", "t", 0, 0.1, 30, 0, "x"),
    ],
)
def test_electrodes_that_touch_are_refused_by_both_names(other):
    refused(electrodes(tube("a", 0, 5, 6, 10), other), '"a" and "b" touch')


@pytest.mark.parametrize(
    "parts, cause",
    [
        ([], "a list of parts"),
        ([{"name": "a", "inside": {"sphere": {"radius": 1}}}], 'the part "a" lacks "voltage"'),
        ([{"voltage": 1, "inside": {"sphere": {"radius": 1}}}], 'lacks "name"'),
        ([{"name": "a", "voltage": 1, "above": {"x": 1}}], 'unknown key "above"'),
        ([inside("a", "x", sphere={"radius": 1})], "one voltage all over"),
        ([inside("a", 1, plane={"normal": "z"})], '"a" has no end'),
        ([inside("a", 1, cylinder={"radius": 1, "axis": "x"})], '"a" has no end'),
        ([outside("a", 1, sheet={"r": [1, 2], "z": [0, 0]})], "a sheet has no volume"),
        ([outside("a", 1, tube={"inner": 1, "radius": 1, "length": 1})], "no free space"),
        ([inside("a", 1, box={"min": [0, 0, 0], "max": [0, 0, 1]})], "no area"),
        (
            [inside("a", 1, sheet={"r": [0, 0], "z": [0, 1], "arcs": "-90 deg"})],
            "signs of the arcs",
        ),
        ([inside("a", 1, sheet={"r": [1, 2], "z": [0, 1], "arcs": [0, 0]})], "there are 1 edges"),
        ([inside("a", 1, polygon={"x": [1, 2, 3], "z": [0, 1, 0]})], "both round and planar"),
    ],
)
def test_bad_parts_are_refused(parts, cause):
    refused(electrodes(*parts), cause)


def test_a_voltage_must_be_in_volts():
    assert "it must be in V" in probe(spheres(0, "5 keV"), [0, 0, 0], status=2).err


def test_too_many_unknowns_are_refused_with_their_memory():
    many = np.random.default_rng(1).uniform(size=(100000, 1, 3)) + 1e-3 * np.eye(3)
    refused(electrodes(mesh_part("a", 1, many)), "50000 unknowns", "20 GB")
    probe({**lens(1), "max_unknowns": 300}, [0, 0, 0], warns=["coarse-electrodes"], **UNIT)


def test_a_saved_solution_serves_other_voltages_and_no_other_shapes():
    def potential(field):
        found = probe({**field, "solution_file": "kept"}, [0, 0, 1.5], **UNIT)
        return found["U"][0], "made again" in found.err

    first = potential(spheres())
    kept = Path("kept").read_bytes()
    os.utime("kept", (0, 0))
    assert potential(spheres(0, 2)) == (2 * first[0], False) and os.path.getmtime("kept") == 0
    for damaged in (kept[:-9], kept[:200] + b"!" + kept[201:], kept[:28] + bytes(8) + kept[36:]):
        Path("kept").write_bytes(damaged)
        assert potential(spheres()) == (first[0], True) and Path("kept").read_bytes() == kept
    assert potential(lens(1))[1]
    Path("kept").write_text("mine")
    refused({**spheres(), "solution_file": "kept"}, "would be overwritten")
    assert Path("kept").read_text() == "mine"


def test_a_saved_solution_is_written_through_a_link_and_keeps_its_permissions():
    def made_again(field, name):
        return "made again" in probe({**field, "solution_file": name}, [0, 0, 1.5], **UNIT).err

    os.mkdir("links")
    os.symlink("../true", "links/kept")
    assert not made_again(spheres(), "links/kept")
    os.chmod("true", 0o640)
    assert made_again(lens(1), "links/kept") and not made_again(lens(1), "true")
    assert os.readlink("links/kept") == "../true" and os.listdir("links") == ["kept"]
    assert os.stat("true").st_mode & 0o777 == 0o640


def test_a_sweep_of_voltages_solves_nothing_again():
    """Its file is a pipe, which gives the solution just once. A second reading would never end."""
    scenario = {
        "field": spheres() | {"solution_file": "kept"},
        "method": "boris",
        **UNIT,
        "time": {"end": 0.1, "step": 0.01},
        "output": {"final": "kept.csv"},
        "particles": {"position": [0, 0, 1.5], "velocity": [0, 0, 0]},
        "sweep": {"field.parts.0.voltage": [1, 2, 3]},
    }
    probe(scenario["field"], [0, 0, 0], **UNIT)
    content = Path("kept").read_bytes()
    os.remove("kept")
    os.mkfifo("kept")
    threading.Thread(target=Path("kept").write_bytes, args=[content], daemon=True).start()
    assert "made again" not in larmor("run", save(scenario)).err


@pytest.mark.parametrize("field", [lens(0.3), spheres(0.1)])
def test_no_bit_depends_on_the_threads_or_a_resume(field):
    scenario = save(
        {
            "field": field,
            "method": "boris",
            "estimate": False,
            **UNIT,
            "particles": {
                "count": 300,
                "position": [0.1, 0, 1.5],
                "velocity": {"energy": 1, "direction": "z", "cone": 0.8},
            },
            "time": {"end": 9, "step": 0.05},
            "output": {"final": "-", "checkpoint": {"file": "c", "every": 7}},
        }
    )
    first = larmor("run", scenario, "--threads", "1").out
    os.remove("c")
    assert larmor("run", scenario, "--threads", "3").out == first
    os.remove("c")
    larmor("run", scenario, "--set", "time.end=0.35")
    assert larmor("run", scenario, "--resume").out == first


# Wall time passes by a second whenever it is read, and the first words on stderr bring a SIGINT.
IMPATIENT = """
#include <signal.h>
#include <time.h>
#include <unistd.h>
int clock_gettime(clockid_t id, struct timespec *now)
{
    static _Atomic int seconds, signals;
    if (lseek(2, 0, SEEK_CUR) > 0 && !signals++)
        raise(SIGINT);
    *now = (struct timespec){seconds++, 0};
    return 0;
}
"""


@slow
def test_a_long_solve_tells_its_progress_and_can_be_interrupted():
    Path("impatient.c").write_text(IMPATIENT)
    subprocess.run("${CC:-cc} -shared -fPIC impatient.c -o impatient.so", shell=True, check=True)
    command = [
        LARMOR,
        "probe",
        "--at",
        "0,0,0",
        save({"field": lens(1, "x") | {"accuracy": 1e-4}, **UNIT}),
    ]
    # A job in a shell's background inherits an ignored SIGINT, unlike one at a terminal.
    with open("err", "w") as err:
        status = subprocess.call(
            command,
            stderr=err,
            env=os.environ | {"LD_PRELOAD": os.path.abspath("impatient.so")},
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )
    assert re.search("note: .*% done", Path("err").read_text())
    assert status in (130, -signal.SIGINT)
