"""Maps that oscillate, against a pillbox cavity and waves in a pipe."""

from pathlib import Path

import h5py
import numpy as np
import pytest
from command import C, E_CHARGE, ELECTRON, MU0, close, grid, mesh, probe, refused, run, table

F = 1.3e9
W = 2 * np.pi * F
K = W / C
R = 2.404825557695773 / K
POINTS = np.array([[0.01, 0, 0.05], [-0.03, 0.04, 0.02], [0, 0, 0.1]])
ELECTRON_IN = {"species": "electron", "position": [0.002, 0, 0],
               "velocity": {"energy": "5 MeV", "direction": "z"}}


def bessel(n, x):
    angles = np.linspace(0, 2 * np.pi, 64, endpoint=False)
    return np.mean(np.cos(n * angles - np.multiply.outer(x, np.sin(angles))), -1)


def pillbox(r):
    """Ez goes as cos(wt), and Bphi as -sin(wt)."""
    return 1e7 * bessel(0, K * r), 1e7 / C * bessel(1, K * r)


def assert_pillbox(field, phase=0.0, tolerance=1e-6):
    t = 1e-10
    r = np.hypot(*POINTS.T[:2])
    Ez, Bphi = pillbox(r)
    found = probe(field, POINTS, t)
    close(found["E"], np.outer(Ez, [0, 0, 1]) * np.cos(W * t + phase), tolerance)
    around = np.stack([-POINTS[:, 1], POINTS[:, 0], 0 * r], -1) / np.maximum(r, 1e-9)[:, None]
    close(found["B"], -Bphi[:, None] * around * np.sin(W * t + phase), tolerance)


def nodes():
    return mesh(np.linspace(0, R, 41), np.linspace(0, 0.1, 5))


@pytest.mark.parametrize("sign", [1, -1])
def test_faradays_law_gives_a_real_B_its_phase(sign):
    r, z = nodes()
    Ez, Bphi = pillbox(r)
    table("m", "r[m] z[m] Er[V/m] Ez[V/m] Bphi[T]", r, z, 0, Ez, sign * Bphi)
    assert_pillbox(grid(file="m", frequency="1.3 GHz", phase="30 deg"), np.pi / 6)
    assert_pillbox(grid(file="m", frequency=f"{W!r} rad/s", phase="30 deg"), np.pi / 6)
    assert "1.3e+09" in probe(grid(file="m", frequency=W), POINTS, warns=["map-frequency"]).err


def test_a_cavity_serves_modulated_and_is_not_left_static():
    r, z = nodes()
    table("m", "r[m] z[m] Er[V/m] Ez[V/m] Bphi[T]", r, z, 0, *pillbox(r))
    assert_pillbox({"name": "modulated", "base": grid(file="m"), "factor": f"cos({W}*t)",
                    "magnetic_factor": f"-sin({W}*t)"})
    assert "frequency" in run(field=grid(file="m"), relativistic=True, particles=ELECTRON_IN, time={
                              "end": 1e-10, "tolerance": 1e-8}, warns=["missing-induction"]).err


def test_the_gain_in_a_pillbox_has_its_transit_time_factor():
    r, z = nodes()
    table("m", "r[m] z[m] Er[V/m] Ez[V/m] Bphi[T]", r, z, 0, *pillbox(r))
    fast = {"species": "electron", "position": [0, 0, 0],
            "velocity": {"energy": "5 GeV", "direction": "z"}}
    ended = run(field=grid(file="m", frequency=F, phase=np.pi - K * 0.05), relativistic=True,
                particles=fast, time={"end": 1e-9, "tolerance": 1e-12},
                output={"columns": ["kinetic_energy"]})
    close(ended["kinetic_energy"] / E_CHARGE - 5e9, [1e7 * 2 * np.sin(K * 0.05) / K], 1e-6)


@pytest.mark.parametrize("sign", [1, -1])
def test_complex_columns_have_either_convention(sign):
    r, z = nodes()
    Ez, Bphi = pillbox(r)
    turn = np.exp(sign * 0.7j)
    E, H = Ez * turn, sign * 1j * Bphi / MU0 * turn
    table("m", "r[m] z[m] ErRe[V/m] EzRe[V/m] Ez_Im[V/m] HphiRe[A/m] HphiIm[A/m]", r, z, 0,
          E.real, E.imag, H.real, H.imag)
    assert_pillbox(grid(file="m", frequency=F), 0.7)
    refused(grid(file="m"), "imaginary part")
    refused(grid(file="m", frequency=F, quantity="E"), '"convention"')
    named = "exp(+iwt)" if sign > 0 else "exp(-iwt)"
    alone = probe(grid(file="m", frequency=F, quantity="E", convention=named), [0, 0, 0], 1e-10)
    close(alone["Ez"], [1e7 * np.cos(W * 1e-10 + 0.7)], 1e-12)
    other = "exp(-iwt)" if sign > 0 else "exp(+iwt)"
    probe(grid(file="m", frequency=F, convention=other), POINTS, warns=["map-frequency"])


def test_comsol_wraps_the_parts_in_functions():
    x, y, z = mesh(*[[0, 1]] * 3)
    labels = "  ".join(f"{part}(emw.E{axis}) (V/m)" for axis in "xyz" for part in ("real", "imag"))
    header = f"% Version: COMSOL 6.1\n% Length unit: m\n% x  y  z  {labels}"
    table("m", header, x, y, z, 1, 2, 3, 4, 5, 6)
    close(probe(grid(file="m", frequency=1), [0, 0, 0], 0.25)["E"], [[-2, -4, -6]], 1e-14)


@pytest.mark.parametrize("title", ["", "2DDynamic XZ FALSE\n", "2DDynamic ZX\n"])
def test_superfish_and_opal(title):
    r, z = (a.T if "ZX" in title else a for a in nodes())
    Ez, Bphi = pillbox(r)
    ranges = ["0 10 4", f"0 {100 * R} 40"][::-1 if "ZX" in title else 1]
    columns = [Ez / 1e6, 0][::-1 if "ZX" in title else 1]
    table("m", f"{title}{ranges[0]}\n1300\n{ranges[1]}", *columns, abs(Ez) / 1e6, -Bphi / MU0)
    if "ZX" in title:
        refused(grid(file="m"), "OPAL scales this map")
    assert_pillbox(grid(file="m", **({"peak": "10 MV/m"} if "ZX" in title else {})))


def test_opal_in_three_dimensions():
    x, y, z = mesh(np.linspace(-0.05, 0.05, 31), np.linspace(-0.05, 0.05, 29), [0, 0.05, 0.1])
    r = np.maximum(np.hypot(x, y), 1e-12)
    Ez, Bphi = pillbox(r)
    table("m", "3DDynamic FALSE\n1300\n-5 5 30\n-5 5 28 # y\n0 10 2", 0, 0, Ez / 1e6,
          -y / r * Bphi / MU0, x / r * Bphi / MU0, 0)
    assert_pillbox(grid(file="m"))
    close(probe(grid(file="m", peak="2 V/m"), [0, 0, 0.05])["Ez"], [2], 1e-12)


def write_fieldmesh(**attributes):
    r, z = nodes()
    Ez, Bphi = pillbox(r[:, None, :])
    with h5py.File("m.h5", "w") as file:
        file.attrs.update(openPMD="2.0.0", externalFieldPath="/ExternalFieldPath/%T/")
        group = file.create_group("ExternalFieldPath/1")
        group.attrs.update({"gridGeometry": "cylindrical", "gridSize": Ez.shape, "harmonic": 2,
                            "gridSpacing": [R / 40, 0, 0.025], "gridLowerBound": [0, 1, -2],
                            "gridOriginOffset": [0, 0, 0.05], "fundamentalFrequency": F / 2,
                            "fieldScale": 4, "RFphase": 0.1, **attributes})
        group["electricField/z"] = Ez / 4000 + 0j
        group["electricField/z"].attrs["unitSI"] = 1000
        group["magneticField/theta"] = -1j * Bphi / 4


def test_fieldmesh():
    write_fieldmesh()
    assert_pillbox(grid(file="m.h5", phase=0.2), 0.2 * np.pi + 0.2)
    write_fieldmesh(gridCurvatureRadius=2.0)
    refused(grid(file="m.h5"), "gridCurvatureRadius")
    write_fieldmesh(gridSize=[41, 1, 6])
    refused(grid(file="m.h5"), "is not its gridSize")


@pytest.mark.parametrize("kind", ["E", "B"])
def test_a_profile_is_expanded_as_a_standing_wave_in_a_pipe(kind):
    beta = 0.6 * K
    kappa = 0.8 * K
    z = np.linspace(0, 0.6, 121)
    table("m", f"z[m] {kind}z[{'V/m' if kind == 'E' else 'T'}]", z, np.cos(beta * z))
    r, z, t = 0.008, 0.21, 1e-10
    found = probe(grid(file="m", frequency=F), [r, 0, z], t)
    J0, J1 = bessel(0, kappa * r), bessel(1, kappa * r)
    own = np.array([beta / kappa * J1 * np.sin(beta * z), 0, J0 * np.cos(beta * z)]) * np.cos(W * t)
    other = W / kappa * J1 * np.cos(beta * z) * np.sin(W * t) * (-1 / C**2 if kind == "E" else 1)
    close(found[kind], [own], 1e-6)
    close(found["B" if kind == "E" else "E"], [[0, other, 0]], 1e-5)


def test_a_gap_focuses_only_with_its_B():
    z = np.linspace(-0.3, 0.3, 161)
    table("m", "", z, np.exp(-z**2 / 0.005))
    gap = grid(file="m", quantity="E", length_unit="m", peak="20 MV/m")
    t0 = 0.970328858e-9
    rest = {"relativistic": True, "time": {"end": 1.9e-9, "tolerance": 1e-10},
            "particles": {"species": "electron", "position": [1e-3, 0, -0.29],
                          "velocity": {"energy": "6 MeV", "direction": "z"}}}
    run(field={"name": "modulated", "base": gap, "factor": f"-sin({W}*(t - {t0}))"},
        warns=["missing-displacement-current"], **rest)
    ended = run(field={**gap, "frequency": F, "phase": (np.pi / 2 - W * t0) % (2 * np.pi)}, **rest)

    def rates(t, y):
        v = y[2:] / np.sqrt(1 + y[2:] @ y[2:] / C**2)
        f = 2e7 * np.exp(-y[1]**2 / 0.005)
        Ez, Er = -f * np.sin(W * (t - t0)), -y[0] * y[1] / 0.005 * f * np.sin(W * (t - t0))
        By = -y[0] / (2 * C**2) * f * W * np.cos(W * (t - t0))
        return np.array([*v, *(-E_CHARGE / ELECTRON * np.array([Er - v[1] * By, Ez + v[0] * By]))])

    y = np.array([1e-3, -0.29, 0, C * np.sqrt((1 + 6e6 * E_CHARGE / ELECTRON / C**2)**2 - 1)])
    h = 1.9e-9 / 500
    for t in np.arange(500) * h:
        a = rates(t, y)
        b = rates(t + h / 2, y + h / 2 * a)
        c = rates(t + h / 2, y + h / 2 * b)
        y = y + h / 6 * (a + 2 * b + 2 * c + rates(t + h, y + h * c))
    close(ended["vx"] / ended["vz"], [y[2] / y[3]], 0.01)


def test_a_slow_trap_needs_no_B():
    trap = {"name": "formula", "U": "1e7*(x^2 - y^2)*cos(6e6*t)"}
    run(field=trap, time={"end": 1e-5, "tolerance": 1e-8},
        particles={"species": {"charge": "1 e", "mass": "100 u"}, "position": [1e-4, 1e-4, 0],
                   "velocity": [0, 0, 1e3]})


@pytest.mark.parametrize("text, given, expected", [
    ("AstraMagnetostatic 20\n-0.1 1\n0 2\n0.1 1\n", {"peak": "0.2 T"}, [0, 0.2]),
    ("AstraMagnetostatic 20\n-0.1 1\n-0 2\n0 2\n0.1 1\n", {"peak": "0.2 T"}, [0, 0.2]),
    ("2DDynamic XZ FALSE\n-1 1 1\n0 # MHz\n0 1 1\n" + "2 0 2 0\n" * 4, {}, [2e6, 0]),
    ("1DMagnetoStatic 20 FALSE\n-10 10 2\n0 2 99\n1\n2\n1\n", {}, [0, 2]),
    ("1DDynamic 20\n-10 10 2\n1300\n0 2 99\n1\n2\n1\n", {"field_unit": "kV/m"}, [2000, 0]),
    ("AstraDynamic 20\n1300\n-0.1 1\n0 2\n0.1 1\n", {"peak": "3 V/m"}, [3, 0]),
    ("2DElectroStatic XZ FALSE\n-1 1 1\n0 1 1\n1 0\n3 0\n1 -0.5\n3 -0.5\n", {}, [2e6, 0]),
    ("2DMagnetoStatic ZX FALSE\n0 1 1\n-1 1 1\n0 1\n-0.5 1\n0 3\n-0.5 3\n", {}, [0, 2])])
def test_opals_other_kinds(text, given, expected):
    Path("m").write_text(text)
    is_profile = not text.startswith("2D")  # of three nodes, which are too few for its curve
    found = probe(grid(file="m", **given), [0, 0, 0], warns=["field-error"] * is_profile)
    close([found["Ez"][0], found["Bz"][0]], expected, 1e-14)


def test_opals_count_may_be_of_points():
    Path("m").write_text("1DMagnetoStatic 20 FALSE\n0 20 3\n0 2 99\n1\n2\n3\n")
    close(probe(grid(file="m"), [0, 0, 0.15], warns=["map-header"])["Bz"], [2.5], 1e-14)


def test_a_cavitys_walls_are_no_breach_of_faradays_law():
    r, z = mesh(np.linspace(0, 1.3 * R, 27), np.linspace(-0.04, 0.14, 19))
    inside = (r < R) & (abs(z - 0.05) < 0.051)
    table("m", "r[m] z[m] Er[V/m] Ez[V/m] Bphi[T]", r, z, 0, *(inside * f for f in pillbox(r)))
    rest = {"relativistic": True, "particles": ELECTRON_IN, "ignore": ["map-overshoot"],
            "time": {"end": 2e-10, "tolerance": 1e-8}}
    run(field=grid(file="m", frequency=F), **rest)
    run(field=grid(file="m", frequency=2 * F), warns=["map-frequency", "missing-induction"], **rest)


def test_E_and_H_in_two_files_are_one_field():
    r, z = nodes()
    Ez, Bphi = pillbox(r)
    table("e", "r[m] z[m] Er Ez", r, z, 0, Ez / 2)
    table("h", "r[m] z[m] Hphi", r, z, -Bphi / MU0 / 2)
    both = grid(file="e", magnetic_file="h", field_unit=["V/m", "A/m"], frequency=F)
    assert_pillbox({**both, "phase": 1, "peak": "10 MV/m"}, 1)
    assert not probe({**both, "peak": "0 V/m"}, POINTS, 1e-10)["B"].any()
    probe({**both, "phase": 20}, POINTS, warns=["missing-unit"])
    refused({**both, "magnetic_file": "e"}, "must have only B or H")


def test_a_small_cavity_in_a_large_magnet_is_still_tested():
    r, z = nodes()
    table("e", "r[m] z[m] Er[V/m] Ez[V/m]", r, z, 0, pillbox(r)[0])
    table("b", "r[m] z[m] Br[T] Bz[T]", *mesh([0, 0.5], [-1, 1]), 0, 0.1)
    base = [grid(file="e", frequency=F, outside="zero"), grid(file="b", outside="zero")]
    run(field={"name": "placed", "base": base}, relativistic=True,
        time={"end": 1e-9, "tolerance": 1e-8},
        particles={"species": "electron", "position": [0, 0, 0], "velocity": [0, 0, 0]},
        warns=["missing-displacement-current"])


def test_a_slow_profile_meets_faradays_law():
    z = np.linspace(-0.3, 0.3, 61)
    table("m", "z[m] Ez[V/m]", z, 1e6 * np.exp(-z**2 / 0.005))
    run(field=grid(file="m", frequency=1e7), relativistic=True, particles=ELECTRON_IN,
        time={"end": 1e-7, "tolerance": 1e-8})
