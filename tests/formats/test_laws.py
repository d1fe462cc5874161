"""Maps that break Maxwell's equations, or that would lose a part in silence."""

import numpy as np
import pytest
from command import (AXES, DATA, E_CHARGE, MU0, SI, close, cubic, grid, larmor, mesh, probe,
                     refused, run, save, table)

ION = {"species": "proton", "position": [0.05, 0, 0.1], "velocity": [0, 1e4, 0]}


def write_mirror(sign, digits=17):
    r, z = mesh(np.linspace(0, 0.2, 11), np.linspace(-1, 1, 21))
    table("m", "r[m] z[m] Br[T] Bz[T]", r, z, -sign * r * z, 1 + z**2, digits=digits)


@pytest.mark.parametrize("factor, advice", [(-1, "other sign of Br"), (0.8, "signs and units"),
                                            (0, "signs and units")])
def test_a_divergence_is_a_warning_and_a_fault(factor, advice):
    write_mirror(factor)
    assert advice in probe(grid(file="m"), [0, 0, 0], warns=["map-divergence"]).err
    placed = {"name": "placed", "base": grid(file="m")}
    scenario = save({"field": placed, "method": "boris", "particles": ION,
                     "time": {"end": 1e-8, "step": 1e-10}})
    checked = larmor("check", scenario, status=1)
    assert "1 fault found" in checked.out and "div B is up to" not in checked.out


@pytest.mark.parametrize("digits", [17, 4, 3])
def test_rounding_is_no_divergence(digits):
    write_mirror(1, digits)
    assert "map-divergence" not in probe(grid(file="m"), [0, 0, 0], warns=None).warnings


def test_a_coarse_map_of_a_dipole_has_none_but_swapped_axes_have():
    x, y, z = mesh(*[np.linspace(-1, 1, 8)] * 3)
    r = np.sqrt(x**2 + y**2 + z**2)
    B = 3 * x * z / r**5, 3 * y * z / r**5, (3 * z**2 - r**2) / r**5
    table("m", "x y z Bx By Bz", x, y, z, *B)
    assert "map-divergence" not in probe(grid(file="m", **SI), [0, 0, 0], warns=None).warnings
    x, y, z = mesh(*AXES)
    table("m", "x y z By Bx Bz", x, y, z, *np.moveaxis(cubic(x, y, z), -1, 0))
    probe(grid(file="m", **SI), [0, 1, 1], warns=["map-divergence"])


def test_an_E_beside_a_potential_is_used_if_it_says_more():
    x, y, z = mesh(*[np.linspace(-4, 4, 9)] * 3)
    table("m", "x y z Ex Ey Ez U", x, y, z, -1 - y, x, 0, x)
    found = probe(grid(file="m", **SI), [2, 2, 0], warns=["map-potential"])
    close(found["E"], [[-3, 2, 0]], 1e-13)
    close(found["U"], [2], 1e-13)
    table("m", "x y z Ex Ey Ez U", x, y, z, -2.001 * x, 2 * y, 0, x**2 - y**2)
    close(probe(grid(file="m", **SI), [1.5, 2, 0])["E"], [[-3, 4, 0]], 1e-13)


@pytest.mark.parametrize("name", ["Hfi(A/m)", "Hphi(A/m)", "H(A/m)", "Ht(A/m)", "Hf(A/m)", "Bt(T)"])
def test_a_cavity_keeps_its_magnetic_column(name):
    r, z = mesh([0, 1, 2], [0, 1])
    table("m", f"R(cm) Z(cm) Er(MV/m) Ez(MV/m) {name}", r, z, 0, 2, -700 * r)
    if name[:2] in ("Ht", "Bt") or name[:3] == "Hf(":
        refused(grid(file="m"), f'"{name[:2]}" may be a field')
    else:
        close(probe(grid(file="m"), [0.01, 0, 0.005])["B"], [[0, -700 * MU0, 0]], 1e-12)


def test_a_column_that_may_be_a_field_is_named():
    x, y, z = mesh(*AXES)
    table("m", "x y z U B1 B2 B3", x, y, z, x, 0, 0, 1)
    assert '"B1"' in probe(grid(file="m", **SI), [0, 1, 1], warns=None).err


@pytest.mark.parametrize("given, warned, B, E", [
    ({"scale": 200}, 1, 1, 1e6), ({"current": 100, "gradient": 3}, 0, 0.5, 3e6),
    ({"current": 200, "scale": 2}, 0, 2, 2e6), ({}, 1, 0.005, 1e6)])
def test_g4beamline_has_a_drive_for_each_field(given, warned, B, E):
    x, y, z = mesh(*[[0, 1]] * 3)
    table("m", "param current=200 gradient=1\ngrid X0=0 nX=2 nY=2 nZ=2 dX=1 dY=1 dZ=1\ndata",
          x, y, z, 0, 0, 1, 0, 0, 1)
    found = probe(grid(file="m", **given), [0, 0, 0], warns=["map-scaled"] * warned)
    close([found["Bz"][0] / B, found["Ez"][0] / E], [1, 1], 1e-14)


def fly_through_plate(**parameters):
    ions = {"species": "proton", "position": [{"values": ["0.5 mm", "6 mm"]}, 0, "-20 mm"],
            "velocity": {"energy": "1 keV", "direction": "z"}}
    field = grid(file="m", outside="zero", **parameters)
    return field, {"particles": ions, "time": {"end": 1e-7, "tolerance": 1e-8}}


@pytest.mark.parametrize("wrap", [False, True])
def test_a_hole_within_a_map_is_metal(wrap):
    r, z = mesh(np.arange(11), np.arange(-10, 11))
    table("m", "r[mm] z[mm] U[V]", r, z, np.where((r > 3) & (abs(z) < 2), np.nan, 0))
    field, rest = fly_through_plate()
    if wrap:
        field = {"name": "placed", "base": field, "period": [0, 0, 0.1], "count": 2}
    ended = run(field=field, **rest)
    assert ended["status"] == ["done", "outside"]
    close(ended["z"][1], -0.002, 1e-6)
    field, rest = fly_through_plate(holes="zero")
    assert run(field=field, **rest)["status"] == ["done", "done"]


def test_a_hole_at_the_edge_is_asked_about():
    r, z = mesh(np.arange(11), np.arange(-10, 11))
    table("m", "r[mm] z[mm] U[V]", r, z, np.where((r > 3) & (z > 8), np.nan, 0))
    field, rest = fly_through_plate()
    assert run(field=field, warns=["map-holes"], **rest)["status"] == ["done", "done"]
    field, rest = fly_through_plate(holes="stop")
    assert run(field=field, **rest)["status"] == ["done", "outside"]


def test_a_repeated_cell_continues_its_potential():
    r, z = mesh([0, 0.01], [0, 0.01])
    table("m", "r[m] z[m] U[V]", r, z, 100 - 1e4 * z)
    field = {"name": "placed", "base": grid(file="m"), "period": [0, 0, 0.01], "count": 20}
    ended = run(field=field, method="boris", time={"end": 5e-7, "step": 1e-9},
                particles={"species": "proton", "position": [0, 0, 1e-3], "velocity": [0, 0, 0]})
    close(ended["energy"] / E_CHARGE, [90], 1e-10)


def test_a_box_that_is_repeated_with_a_gap_is_told_to_be_periodic():
    x, y, z = mesh(*[np.arange(8)] * 3)
    table("m", "x y z Bx By Bz", x, y, z, 0, 0, 1)
    rest = {"units": "normalized", "particles": {"position": [6.8, 1, 4], "velocity": [0.5, 0, 0]},
            "time": {"end": 4 * np.pi, "tolerance": 1e-10}}
    placed = {"name": "placed", "period": [8, 0, 0]}
    assert '"periodic"' in run(field={**placed, "base": grid(file="m")}, status=2, **rest).err
    run(field={**placed, "base": grid(file="m", outside="zero")},
        warns=["jump-between-copies"], **rest)
    ended = run(field=grid(file="m", periodic=["x", "y"]), **rest)
    close(ended["position"], [[6.8, 1, 4]], 1e-9)


def test_a_station_does_not_turn_with_the_earth():
    dipole = f"{DATA}/dipole.shc"
    earth = {"name": "igrf", "file": dipole, "date": "2020-01-01"}
    station = {"latitude": "54 deg", "longitude": "10 deg", "altitude": "20 km"}
    for angle, position, warned in ((0.4, station, True), (0, station, False),
                                    (0.4, ["2 Re", 0, 0], False)):
        base = {"name": "modulated", "base": earth, "factor": "1"}
        ended = run(field={"name": "placed", "base": base, "axis": [0, 1, 0], "angle": angle},
                    particles={"species": "proton", "position": position, "velocity": [0, 0, 0]},
                    time={"end": 1e-3, "tolerance": 1e-6}, warns=None)
        assert ("earth-moved" in ended.warnings) == warned
    close(ended["x"], [2 * 6371200], 1e-15)


@pytest.mark.parametrize("axes", ["xyz", "zyx"])
def test_turbulence_shows_a_wrong_order_of_axes(axes):
    k = np.array(mesh(*[np.fft.fftfreq(32, 1 / 32)] * 3))
    size = np.maximum(1, np.linalg.norm(k, axis=0))
    noise = np.fft.fftn(np.random.default_rng(1).normal(size=k.shape), axes=(1, 2, 3))
    A = noise * size**(-17 / 6) * np.exp(-(size / 12)**2)
    np.save("m.npy", np.fft.ifftn(1j * np.cross(k, A, axis=0), axes=(1, 2, 3)).real)
    field = grid(file="m.npy", quantity="B", axes=list(axes), min=[0] * 3, max=[1] * 3, **SI)
    assert ("map-divergence" in probe(field, [0, 0, 0], warns=None).warnings) == (axes == "zyx")
