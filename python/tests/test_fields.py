"""Probing a field, and fields from Python functions."""

import io
import pickle

import numpy as np
import pandas as pd
import pytest

import larmor

BOX = {"min": [-2, -3, -1], "max": [2, 3, 1.5]}


def cubic(points):
    x, y, z = points.T
    return np.stack([x * y * z, x**3 - z, 1 + x**2 - y * z**2 / 2], axis=1)


def vectors(rows, name):
    return np.stack([rows[name + axis] for axis in "xyz"], axis=-1)


def test_probe_keeps_the_shape_of_its_points_and_takes_a_time():
    scenario = {"field": {"name": "formula", "U": "t * x * y", "B": [0, 0, "z"]},
                "time": {"start": 3}}
    points = np.arange(24.0).reshape(2, 4, 3)
    x, y, z = np.moveaxis(points, -1, 0)
    rows = larmor.probe(scenario, np.asfortranarray(points))
    np.testing.assert_array_equal([rows["U"], rows["Ex"], rows["Bz"]], [3 * x * y, -3 * y, z])
    assert larmor.probe(scenario, [1, 2, 3], t=5)["U"] == 10
    assert larmor.probe(scenario, np.empty((0, 3))).shape == (0,)
    with pytest.raises(larmor.InputError, match="points: row 1"):
        larmor.probe(scenario, [[0, 0, 0], [0, np.nan, 0]])


def test_compare_gives_the_table_of_the_command(command, source):
    path = source / "examples" / "compare.yaml"
    expected = pd.read_csv(io.StringIO(command("compare", str(path))), comment="#",
                           float_precision="round_trip")
    pd.testing.assert_frame_equal(pd.DataFrame(larmor.compare(path)).drop(columns="seconds"),
                                  expected.drop(columns="seconds"), check_dtype=False,
                                  check_exact=True)


@pytest.mark.parametrize("units", ["si", "normalized"])
def test_a_map_holds_a_cubic_exactly(units):
    field = larmor.tabulate(B=cubic, U=lambda p: p[:, 0] * p[:, 1], nodes=[6, 7, 8], **BOX)
    assert field.error < 1e-10
    assert repr(field).startswith("<larmor.FieldMap of B and U on 6 x 7 x 8 nodes; error ")
    points = np.random.default_rng(1).uniform(BOX["min"], BOX["max"], (50, 3))
    both = [pickle.loads(pickle.dumps(field)), {"name": "uniform", "B": [0, 0, 1]}]
    rows = larmor.probe({"units": units, "field": both}, points)
    np.testing.assert_allclose(vectors(rows, "B"), cubic(points) + [0, 0, 1], atol=1e-11)
    np.testing.assert_allclose(rows["Ex"], -points[:, 1], atol=1e-11)


def test_a_particle_circles_in_a_map(circle):
    field = larmor.tabulate(B=lambda p: 0 * p + [0, 0, 1], nodes=4, **BOX)
    assert larmor.run(circle, set={"field": field}).final["x"][0] == pytest.approx(np.cos(20), 1e-8)


@pytest.mark.filterwarnings("ignore:.*map-divergence")
def test_the_reported_error_is_near_the_worst_one():
    def bump(points):
        return [0, 0, 1] * (1 + np.exp(-((points - 0.3)**2).sum(axis=1) / 0.2))[:, None]

    with pytest.warns(larmor.LarmorWarning, match=r"^B: .*\[coarse-function\]$"):
        field = larmor.tabulate(B=bump, nodes=25, **BOX)
    points = np.random.default_rng(1).uniform(-0.2, 0.8, (100_000, 3))
    worst = np.abs(larmor.probe({"field": field}, points)["Bz"] / bump(points)[:, 2] - 1).max()
    assert 0.5 * worst < field.error < 1.1 * worst
    assert np.linalg.norm(np.subtract(field.error_at, 0.3)) < 0.5


def test_outside_the_box_and_where_the_function_is_nan():
    def half(points):
        return np.where(points[:, :1] > 1, np.nan, [1.0, 2, 3])

    points = [[-1, 0, 0], [1.9, 0, 0], [-3, 0, 0]]
    field = larmor.tabulate(E=half, nodes=9, **BOX)
    np.testing.assert_allclose(larmor.probe({"field": field}, points)["Ey"], [2, np.nan, np.nan])
    field = larmor.tabulate(E=half, nodes=9, outside="zero", holes="zero", **BOX)
    assert larmor.probe({"field": field}, points)["Ey"][2] == 0


def test_a_map_of_two_quantities_is_one_field_of_a_list():
    both = larmor.tabulate(B=cubic, U=lambda p: -p[:, 0], nodes=5, **BOX)
    scenario = {"field": [both, {"name": "uniform", "B": [0, 1, 0]}]}
    for settings, expected in [({"field.1.B": [0, 5, 0]}, [1, 5, 1]),
                               ({"field.0.scale": 2}, [2, 1, 2]), ({"field.1": both}, [2, 0, 2])]:
        row = larmor.probe(scenario, [0, 0, 0], set=settings)
        np.testing.assert_allclose([row["Ex"], row["By"], row["Bz"]], expected, atol=1e-13)


def test_a_hole_between_the_nodes_gets_a_warning():
    def slab(points):
        return np.where(abs(points[:, :1] - 0.5) < 0.15, np.nan, [0, 0, 1.0])

    with pytest.warns(larmor.LarmorWarning, match=r"\[function-hole\]$"):
        larmor.tabulate(B=slab, nodes=7, min=[-1, -1, -1], max=[1, 1, 1])


@pytest.mark.parametrize("change, message", [
    ({"tolerance": None}, "tolerance"),
    ({"B": lambda p: cubic(p).T}, r"gave the shape \(3, 64\)"),
    ({"B": lambda p: p + np.inf}, r"infinite at \(-2, -3, -1\)"),
    ({"B": lambda p: p + np.nan}, "NaN"),
    ({"B": None}, "needs functions"),
    ({"E": cubic, "U": np.sum}, "twice"),
    ({"nodes": [4, 4]}, "nodes"),
    ({"nodes": 10**4}, "at most"),
    ({"max": [2, -3, 1]}, "empty"),
])
def test_tabulate_refuses_by_cause(change, message):
    with pytest.raises(larmor.InputError, match=message):
        larmor.tabulate(**{"B": cubic, "nodes": 4, **BOX, **change})


def test_arrays_with_their_axes_are_a_map():
    axes = {
        "t": [0, 1, 3],
        "z": np.linspace(-1, 1, 5),
        "x": np.linspace(0, 2, 5),
        "y": [0, 1, 2, 4]}
    t, z, x, y = np.meshgrid(*axes.values(), indexing="ij")
    B = cubic(np.stack([x, y, z], -1).reshape(-1, 3)).reshape(*x.shape, 3) * (1 + t[..., None])
    point = np.array([[0.3, 2.5, -0.7]])
    for given in (B, tuple(np.moveaxis(B, -1, 0))):
        field = larmor.grid(axes, B=given, flow=(0 * x, 0 * x, 0 * x + 2), scale=2)
        row = larmor.probe({"units": "si", "field": [field]}, point, t=2)
        np.testing.assert_allclose(vectors(row, "B"), 6 * cubic(point), atol=1e-12)
        np.testing.assert_allclose(vectors(row, "E"), np.cross(
            6 * cubic(point), [0, 0, 2]), atol=1e-12)
    with pytest.raises(larmor.InputError, match="does not fit a vector"):
        larmor.probe({"field": larmor.grid(axes, B=B[:, :3])}, point)
    with pytest.raises(larmor.InputError, match="U: this is no array of numbers"):
        larmor.grid(axes, U="high")
