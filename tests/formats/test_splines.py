"""Splines of degree 5 and compact ones, beside SciPy's; and what a run says of their error."""

import os
import re
import runpy

import numpy as np
import pytest
from command import DATA, SI, close, grid, mesh, probe, refused, run, table
from scipy.interpolate import make_interp_spline

GENERATE = runpy.run_path(os.path.join(DATA, "generate.py"))
ANY = None  # of the warnings, for data that obey no law


def spline_at(axes, values, degree, point, periodic=(), slope=None):
    for k, (nodes, x) in enumerate(zip(axes, point)):
        own = degree if k in periodic else min(degree, len(nodes) - 1)
        knots = None
        if len(nodes) <= degree + 1 and k not in periodic:
            knots = np.repeat([nodes[0], nodes[-1]], own + 1)
        ends = "periodic" if k in periodic else None
        values = make_interp_spline(nodes, values, own, knots, ends)(x, int(k == slope))
    return values


def points_in(axes, count=40):
    shares = np.vstack([np.random.default_rng(1).random((count, 3)), np.zeros(3), np.ones(3)])
    return np.stack([a[0] + s * (a[-1] - a[0]) for a, s in zip(axes, shares.T)], -1)


def saved(axes, **arrays):
    np.savez("m.npz", **arrays, **dict(zip("xyz", axes)))
    return grid(file="m.npz", axes=list("xyz"), **SI)


@pytest.mark.parametrize("uneven", [0, 0.6])
@pytest.mark.parametrize("counts", [(13, 9, 8), (2, 4, 7), (5, 6, 20), (7, 3, 2)])
def test_a_quintic_is_scipys(counts, uneven):
    random = np.random.default_rng(2)
    axes = [np.arange(n) + uneven * random.random(n) for n in counts]
    B, U = random.normal(size=(*counts, 3)), random.normal(size=counts)
    points = points_in(axes)
    names = {"B": "B", "U": "U", "degree": 5}
    found = probe(saved(axes, B=B, U=U) | names, points, warns=ANY)
    close(found["B"], [spline_at(axes, B, 5, p) for p in points], 1e-11)
    close(found["U"], [spline_at(axes, U, 5, p) for p in points], 1e-11)
    slopes = [[spline_at(axes, U, 5, p, slope=k) for k in range(3)] for p in points]
    close(-found["E"], slopes, 1e-11)


@pytest.mark.parametrize("uneven", [0, 0.6])
def test_a_periodic_quintic_is_scipys(uneven):
    random = np.random.default_rng(3)
    axes = [np.arange(n) + uneven * random.random(n) for n in (9, 7, 12)]
    U = random.normal(size=(9, 7, 12))
    U[-1], U[:, :, -1] = U[0], U[:, :, 0]
    U[-1] = U[0]
    field = saved(axes, U=U) | {"degree": 5, "periodic": ["x", "z"], "repeated_node": True}
    points = points_in(axes)
    found = probe(field, points + [axes[0][-1] - axes[0][0], 0, 0], warns=ANY)
    close(found["U"], [spline_at(axes, U, 5, p, (0, 2)) for p in points], 1e-11)


def test_a_large_map_has_the_same_cubic_in_its_compact_form():
    axes = [np.linspace(0, 1, n) for n in (72, 71, 70)]
    B = np.random.default_rng(4).normal(size=(72, 71, 70, 3))
    points = points_in(axes, 10)
    close(probe(saved(axes, B=B), points, warns=ANY)["B"],
          [spline_at(axes, B, 3, p) for p in points], 1e-12)


def quintic(x, y, z):
    return x**5 - 2 * x**2 * y**3 + y**5 * z + z**4


def test_a_quintic_is_exact_up_to_a_ragged_edge_and_refuses_a_narrow_hole():
    axes = [np.linspace(-1, 1, 21), np.linspace(-1, 1, 23), np.linspace(0, 1, 7)]
    x, y, z = mesh(*axes)
    U = np.where(abs(x) + abs(y) < 1.5, quintic(x, y, z), np.nan)
    points = np.array([[0.68, 0.62, 0.1], [-0.97, 0.3, 0.9], [0.1, 0.2, 0.3]])
    close(probe(saved(axes, U=U) | {"degree": 5}, points)["U"], quintic(*points.T), 1e-11)
    U[10, 11, :] = np.nan
    refused(saved(axes, U=U) | {"degree": 5}, "only a cubic can break off")


def psi_of(r, z):
    return (1 - np.cos(r - 3) * np.cos(z)) + 0.02 * np.sin(2 * (r - 3)) * z * z


def equilibrium(size):
    """The example's tokamak, with that psi and an F that changes."""
    lines = list(GENERATE["tokamak"](size))
    nodes = np.linspace(-1.2, 1.2, size)
    psi = psi_of(3 + nodes[:, None], nodes[None, :])
    F = 6 + 0.3 * np.cos(3 * np.linspace(0, 1, size))
    rows = -(-size // 5)
    lines[5:5 + rows] = GENERATE["fortran"](F)
    lines[5 + 4 * rows:5 + 4 * rows - (-size * size // 5)] = GENERATE["fortran"](psi.T.ravel())
    GENERATE["write"](os.path.abspath("g"), iter(lines))
    return {"name": "geqdsk", "file": "g", "cocos": 1}, [3 + nodes, nodes], psi


@pytest.mark.parametrize("degree", [3, 5])
def test_an_equilibrium_has_scipys_spline(degree):
    field, axes, psi = equilibrium(13)
    r, z = np.array([[3.41, 0.23], [2.13, -0.05], [3.02, 0.91]]).T
    B = probe(field | {"degree": degree}, np.c_[0 * r, r, z], warns=ANY)["B"]
    by_r, by_z = ([spline_at(axes, psi, degree, p, slope=k) for p in zip(r, z)] for k in (0, 1))
    close(B[:, 1], by_z / r, 1e-7)  # the file has nine digits
    close(-B[:, 2], by_r / r, 1e-7)


CENTER = {
    "method": {"name": "guiding-center", "order": 8},
    "particles": {"species": "deuteron", "at": "center", "position": [3.4, 0, 0],
                  "velocity": {"energy": "50 keV", "pitch": 0.9}},
    "time": {"end": "100 us", "step": "20 ns"},
}


@pytest.mark.parametrize("degree, size", [(3, 13), (5, 9)])
def test_a_run_tells_how_far_its_spline_has_moved_the_orbit(degree, size):
    output = {"output": {"trajectory": "-", "final": "f.csv", "interval": "1 us"}}
    fine = run(ANY, field=equilibrium(129)[0] | {"degree": 5}, **CENTER, **output)
    coarse = run(ANY, field=equilibrium(size)[0] | {"degree": degree}, **CENTER, **output)
    error = np.max(np.linalg.norm(coarse["position"] - fine["position"], axis=1))
    told = re.search(r"spline of geqdsk, the orbit of particle 0 is off by (\S+) m", coarse.err)
    assert 0.5 < float(told[1]) / error < 2
    assert "spline" not in fine.err


def test_a_spline_that_spoils_the_orbit_gives_a_warning():
    field = equilibrium(7)[0]
    outcome = run(ANY, field=field, **CENTER | {"time": {"end": "1 ms", "step": "50 ns"}})
    assert "field-error" in outcome.warnings and '"degree: 5"' in outcome.err


def test_a_map_with_a_hole_tells_the_error_of_its_field():
    axes = [np.linspace(0, 30, n) for n in (111, 9, 8)]
    U = np.sin(3 * mesh(*axes)[0])
    U[-1, -1, -1] = np.nan
    field = saved(axes, U=U)
    points = 5 + points_in(axes, 400) / 2
    error = np.std(probe(field, points)["U"] - np.sin(3 * points[:, 0])) / 2
    outcome = run(field=field, particles={"species": "proton", "position": [1, 1, 1],
                                          "velocity": [0, 1, 0]},
                  time={"end": "1 us", "tolerance": 1e-8})
    told = re.search(r"the field grid is off by about (\S+) of its size", outcome.err)
    assert 0.5 < float(told[1]) / error < 2


def test_a_large_map_that_is_coarse_is_read_again_all_the_same():
    axes = [np.linspace(-1, 1, 500), np.linspace(-1, 1, 500), np.linspace(-3, 3, 13)]
    field = saved(axes, U=-1 / (1 + 4 * mesh(*axes)[2] ** 2))
    outcome = run(ANY, field=field, time={"end": "1 ms", "tolerance": 1e-8},
                  particles={"species": "proton", "position": [0, 0, 0.3], "velocity": [0, 0, 0]})
    assert "field-error" in outcome.warnings


def test_a_large_map_with_one_small_coarse_feature_is_read_again():
    axes = [np.linspace(-1, 1, 161)] * 3
    field = saved(axes, U=700 * np.exp(-sum(x**2 for x in mesh(*axes)) / (2 * 0.009**2)))
    outcome = run(ANY, field=field, time={"end": "2 us", "tolerance": 1e-8}, particles={
        "species": "proton", "position": [0.002, 0.001, -0.45], "velocity": [0, 0, 4.4e5]})
    assert "field-error" in outcome.warnings


@pytest.mark.parametrize("nodes", [5, 6, 7])
def test_a_quintic_through_few_nodes_tells_its_error(nodes):
    axes = [np.linspace(-1, 1, 9), np.linspace(-1, 1, 9), np.linspace(-1, 1, nodes)]
    field = saved(axes, U=-1 / (1 + 4 * mesh(*axes)[2] ** 2)) | {"degree": 5}
    outcome = run(ANY, field=field, time={"end": "1 ms", "tolerance": 1e-8},
                  particles={"species": "proton", "position": [0, 0, 0.3], "velocity": [0, 0, 0]})
    assert "field-error" in outcome.warnings


def test_a_table_of_coils_is_nearer_at_degree_five_also_among_its_wires():
    coils = {"name": "coils", "file": os.path.join(DATA, "coils.mirror")}
    table = {"tabulate": [61, 61, 61], "min": [-1.5] * 3, "max": [1.5] * 3}
    points = np.random.default_rng(5).uniform(-1.5, 1.5, (400, 3))
    exact = probe(coils, points)["B"]
    errors = [np.linalg.norm(probe(coils | table | {"degree": degree}, points)["B"] - exact, axis=1)
              / np.linalg.norm(exact, axis=1) for degree in (3, 5)]
    assert np.median(errors[1]) < np.median(errors[0]) / 5
    assert np.max(errors[1]) < 3 * np.max(errors[0])


@pytest.mark.parametrize("count, wavenumber, told", [
    (3, 1, "warning"), (4, 1.5, "warning"), (3, 0.4, "note"), (3, 0.1, None), (4, 0.3, None),
    (9, 1, None)])
def test_a_curved_axis_of_few_nodes_is_told(count, wavenumber, told):
    """The figure is beside the true error of NumPy's polynomial through the same nodes."""
    x, y = mesh(np.linspace(-1, 1, count), np.arange(6.0))
    table("m", "x y Bx By Bz", x, y, 0, 0, np.cos(wavenumber * x + 0.7))
    found = probe(grid(file="m", planar=True, **SI), [0, 1, 0],
                  warns=["field-error"] * (told == "warning"))
    assert (f"curved along x, which has only {count} nodes" in found.err) == bool(told)
    if told:
        values, fine = np.cos(wavenumber * x[:, 0] + 0.7), np.linspace(-1, 1, 201)
        fit = np.polyval(np.polyfit(x[:, 0], values, count - 1), fine)
        error = max(abs(fit - np.cos(wavenumber * fine + 0.7))) / max(abs(values))
        assert 0.5 < float(found.err.split("by about ")[1].split()[0]) / error < 2


@pytest.mark.parametrize("count, degree, shape, told", [
    (5, 3, lambda x: np.sin(2.5 * x), "warning"), (5, 5, lambda x: np.sin(2.5 * x), "warning"),
    (5, 3, lambda x: np.sin(2.5 * x + 0.01), "warning"),
    (5, 3, lambda x: np.sinh(2.5 * x), "warning"), (7, 5, lambda x: np.sin(4 * x), "warning"),
    (5, 3, lambda x: np.sin(1.5 * x), "note"), (5, 3, lambda x: np.sin(0.5 * x), None),
    (5, 3, lambda x: x**3, None), (5, 3, lambda x: x**3 + x**2 / 3 - x, None),
    (5, 3, lambda x: x**2, None), (7, 5, lambda x: x**3 - x, None), (7, 5, lambda x: x**5, None),
    (3, 3, lambda x: x, None)])
def test_data_that_are_odd_about_the_middle_hide_no_error(count, degree, shape, told):
    """The figure is beside the true error of NumPy's polynomial through the same nodes."""
    x, y = mesh(np.linspace(-1, 1, count), np.arange(6.0))
    table("m", "x y U", x, y, shape(x))
    found = probe(grid(file="m", planar=True, degree=degree, **SI), [0, 1, 0], warns=None)
    assert ("field-error" in found.warnings) == (told == "warning")
    assert ("curved along x" in found.err) == bool(told)
    if told:
        values, fine = shape(x[:, 0]), np.linspace(-1, 1, 201)
        fit = np.polyval(np.polyfit(x[:, 0], values, count - 1), fine)
        error = max(abs(fit - shape(fine))) / np.ptp(values)
        assert 0.5 < float(found.err.split("by about ")[1].split()[0]) / error < 2


def test_a_centre_that_has_hardly_moved_is_not_deflected_by_the_spline():
    run(field=equilibrium(17)[0], method="guiding-center", time={"end": "1 ps", "step": "1 ps"},
        particles={**CENTER["particles"], "position": [3.5, 0, 0.22]})
