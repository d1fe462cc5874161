"""The fields vmec and mgrid."""

import os
from pathlib import Path

import numpy as np
import pytest
from command import (MU0, SAMPLES, close, larmor, mesh, needs_samples, probe, refused, run, save,
                     table)
from torus import Model, scattered, write_netcdf

MODEL = Model()
PROTON = {"species": "proton", "at": "center"}


def real(name):
    return {"name": "vmec", "file": os.path.join(SAMPLES, "wout", f"wout_{name}.nc")}


def test_B_and_the_labels_are_those_of_the_series():
    s, theta, phi = scattered(3000)
    s[:1000] = 1 - 10 ** np.linspace(-5, -1, 1000)
    s[1000:1100] = 10 ** np.linspace(-7, -2, 100)
    found = probe(
        MODEL.write(), MODEL.place(s, theta, phi), columns="s,rho,theta,theta_star,flux,psi"
    )
    close(found["B"], MODEL.field(s, theta, phi), 1e-5)
    close(found["s"], s, 1e-6)
    close(found["rho"] ** 2, s, 1e-6)
    close(found["flux"], 2 * s, 1e-6)
    close(found["psi"], (0.4 * s + 0.15 * s**2 - s**3 / 30) / (0.55 - 1 / 30), 1e-6)
    for name, angle in ("theta", theta), ("theta_star", theta + MODEL.series(2, s, theta, phi)):
        close(np.sqrt(s) * np.sin((found[name] - angle) / 2), 0, 1e-6)


def test_a_thin_bean_has_no_holes():
    bean = Model()
    bean.modes = np.array(
        [
            [0, 0, 3, 0, 0, 0, 0, 0],
            [1, 0, 0.42, 0, 0, 0.42, 0, 0],
            [1, 3, -0.38, 0, 0, 0.38, 0, 0],
            [2, 3, -0.02, 0, 0, 0, 0, 0],
        ]
    )
    s, theta, phi = scattered(30000, 0.7, 0.999)
    close(probe(bean.write(), bean.place(s, theta, phi), columns="s")["s"], s, 1e-5)


def test_the_axis_has_a_field_and_the_outside_has_none():
    s, theta, phi = scattered(500)
    field = MODEL.write()
    close(
        probe(field, MODEL.place(0 * s, theta, phi))["B"], MODEL.field(s * 1e-14, theta, phi), 1e-4
    )
    assert np.isnan(probe(field, MODEL.place(1.0001 + s**4, theta, phi))["Bx"]).all()


def test_the_gradient_and_the_vector_potential_pass_the_checks():
    table("U.csv", "s U", np.linspace(0, 1, 5), 100 * np.linspace(0, 1, 5) ** 2)
    scenario = {
        "field": {**MODEL.write(), "potential": "U.csv"},
        "method": "guiding-center",
        "particles": {
            **PROTON,
            "position": [3.2, 0, 0.1],
            "velocity": {"energy": "1 keV", "pitch": 0.3},
        },
        "time": {"end": 1e-4, "tolerance": 1e-11},
    }
    assert not larmor("check", save(scenario)).warnings
    ended = run(**scenario, output={"columns": ["first_energy"]})
    close(ended["energy"], ended["first_energy"], 1e-9)


def test_B_has_no_divergence():
    points = MODEL.place(*scattered(50, 0.01, 0.9))
    field = MODEL.write()
    B = [probe(field, points + step)["B"] for step in 1e-4 * np.vstack([np.eye(3), -np.eye(3)])]
    close(sum(B[k][:, k] - B[k + 3][:, k] for k in range(3)) / 2e-4, 0, 3e-6)


@pytest.mark.parametrize("label, of", [("s", "s"), ("rho_tor", "rho"), ("psi", "psi")])
def test_a_potential_follows_its_label(label, of):
    nodes = np.linspace(0, 1, 7)
    table("U.csv", f"{label} U[kV]", nodes, nodes**2)
    field = {**MODEL.write(), "potential": "U.csv"}
    points = MODEL.place(*scattered(20, 0.01, 0.9))
    found = probe(field, points, columns=of)
    close(found["U"], 1e3 * found[of] ** 2, 1e-9)
    up, down = (probe(field, points + [0, 0, dz])["U"] for dz in (1e-5, -1e-5))
    close(found["Ez"], (down - up) / 2e-5, 1e-5)


def transform_after_100_turns(field, start):
    """The line must keep its s."""
    rows = run(
        field=field,
        method="field-line",
        particles={"position": list(start)},
        time={"end": 1e4, "tolerance": 1e-11},
        estimate=False,
        define={"laps": "abs(toroidal_turns)"},
        stop={"above": {"laps": 100}},
        output={
            "final": "f.csv",
            "trajectory": "-",
            "interval": 1,
            "last_rows": True,
            "columns": ["s", "laps", "rotational_transform"],
        },
    )
    assert np.ptp(rows["s"]) < 1e-6 and rows["laps"][-1] > 99.999
    return rows["rotational_transform"][-1]


def test_field_lines_keep_s_and_give_iota():
    s, theta, phi = scattered(1, 0.1, 0.9)
    close(
        transform_after_100_turns(MODEL.write(), MODEL.place(s, theta, phi)[0]), MODEL.iota(s), 1e-6
    )


@pytest.mark.parametrize("method", ["guiding-center", "extrapolation"])
def test_a_tokamak_keeps_the_canonical_momentum(method):
    ended = run(
        field=Model(round=True).write(),
        method=method,
        time={"end": 2e-5, "tolerance": 1e-11},
        particles={
            **PROTON,
            "position": [3.3, 0, 0],
            "velocity": {"energy": "5 keV", "pitch": 0.4, "gyrophase": 0},
        },
        output={"columns": ["canonical_angular_momentum", "first_canonical_angular_momentum"]},
    )
    close(ended["canonical_angular_momentum"], ended["first_canonical_angular_momentum"], 1e-7)


@pytest.mark.parametrize("time", [{"tolerance": 1e-8}, {"step": 2e-9}])
@pytest.mark.parametrize("wrapped", [False, True])
def test_a_particle_ends_at_the_boundary_by_its_name(time, wrapped):
    field = MODEL.write()
    if wrapped:
        field = [
            {"name": "uniform", "B": [0, 0, 1e-3]},
            {"name": "placed", "base": field, "offset": [0, 0, 0.1], "angle": "30 deg"},
        ]
    ended = run(
        field=field,
        method="rk4",
        time={"end": 1e-5, **time},
        estimate=False,
        particles={
            "species": "alpha",
            "count": 20,
            "position": {"surface": {"s": 0.9}},
            "velocity": {"energy": "3.5 MeV", "direction": "isotropic"},
        },
        output={
            "columns": ["s", "stop"],
            "statistics": {"file": "t.csv", "only": "s = 1", "by": "stop"},
        },
        warns=None,
    )
    lost = np.array(ended["status"]) != "done"
    assert set(np.array(ended["stop"])[lost]) == {"s = 1"} and lost.sum() > 10
    close(ended["s"][lost], 1, 1e-9)
    assert f"s = 1,{lost.sum()}," in Path("t.csv").read_text()


def test_a_first_step_across_the_whole_plasma_loses_nothing():
    ended = run(
        field=MODEL.write(),
        method="guiding-center",
        time={"end": 10, "tolerance": 1e-6, "max_step": 10},
        particles={
            **PROTON,
            "count": 20,
            "position": {"surface": {"s": 0.3}},
            "velocity": {"energy": "1 keV", "pitch": 0.9},
        },
        stop={"name": "late", "above": {"t": 1e-4}},
        output={"columns": "stop"},
        estimate=False,
    )
    assert set(ended["stop"]) == {"late"}


def test_faulty_files():
    point = [3.1, 0, 0]
    probe(MODEL.write(ier_flag=2), point, warns=["vmec-unconverged"])
    probe(MODEL.write(fsqr=1e-9, ftolv=1e-12), point, warns=["vmec-unconverged"])
    probe(MODEL.write(fsqr=1e-13, ftolv=1e-12), point)
    refused(MODEL.write(signgs=1), "signgs")
    refused(MODEL.write(mnmax=7), "does not fit")
    refused(MODEL.write(iotas=np.full(21, np.nan)), "is nan")
    refused(MODEL.write(lrfp__logical__=1), "reversed-field")
    refused({**MODEL.write(), "name": "mgrid"}, "a wout file of VMEC, and not")
    whole = Path("wout.nc").read_bytes()
    for length in (20, 700, len(whole) // 2):
        Path("wout.nc").write_bytes(whole[:length])
        refused({"name": "vmec", "file": "wout.nc"}, "cut short")
    write_netcdf("wout.nc", temperature=np.ones(5000))
    refused({"name": "vmec", "file": "wout.nc"}, 'no variable "rmnc"')
    Path("wout.nc").write_text("VMEC VERSION = 8.52\n")
    refused({"name": "vmec", "file": "wout.nc"}, "no netCDF file")
    table("U.csv", "s U", [0, 0.8, 0.9, 1], [2, 2, 1, 0])
    probe({**MODEL.write(), "potential": "U.csv"}, point, warns=["potential-overshoot"])
    table("U.csv", "s U", [0, 0.1, 0.2], [1, 2, 3])
    refused({**MODEL.write(), "potential": "U.csv"}, "do not reach")


def write_mgrid(mode, own, **changes):
    """Group 1 is a wire on the z axis, and group 2 has the potential R^3 sin(3 phi)/3 + z^2/2."""
    phi, z, r = mesh(np.arange(40) * 2 * np.pi / 120, np.linspace(-1, 1, 9), np.linspace(2, 4, 41))
    groups = [
        (0 * r, MU0 / (2 * np.pi * r), 0 * r),
        (1e-9 * r**2 * np.sin(3 * phi), 1e-9 * r**2 * np.cos(3 * phi), 1e-9 * z),
    ]
    arrays = {
        f"b{c}_00{g + 1}": values * (1 if mode == "S" else own[g])
        for g, group in enumerate(groups)
        for c, values in zip("rpz", group)
    }
    write_netcdf(
        "mgrid.nc",
        **{
            **arrays,
            "ir": 41,
            "jz": 9,
            "kp": 40,
            "nfp": 3,
            "nextcur": [2],
            "rmin": 2,
            "rmax": 4,
            "zmin": -1,
            "zmax": 1,
            "raw_coil_cur": own,
            "mgrid_mode": np.array([mode], "S1"),
            "coil_group": np.array([list("__TF___"), list("trim   ")], "S1"),
            **changes,
        },
    )
    return {"name": "mgrid", "file": "mgrid.nc"}


@pytest.mark.parametrize(
    "mode, currents, amperes",
    [
        ("S", {"TF": "13 kA", "2": -40}, (13e3, -40)),
        ("S", {"1": 5}, (5, -7)),
        ("R", {"1": "13 kA", "trim": 0}, (96 * 13e3, 0)),
        ("N", {}, (96, -7)),
    ],
)
def test_each_group_has_its_current(mode, currents, amperes):
    r, z, phi = scattered(200, 2, 4) / [[1], [np.pi], [1]]
    x, y = r * np.cos(phi), r * np.sin(phi)
    expected = amperes[0] * MU0 / (2 * np.pi * r**2) * np.stack([-y, x, 0 * z]) + amperes[
        1
    ] * 1e-9 * np.stack([2 * x * y, x * x - y * y, z])
    field = {**write_mgrid(mode, [96, -7]), "currents": currents}
    close(probe(field, np.stack([x, y, z], -1))["B"], expected.T, 1e-6)
    assert np.isnan(probe(field, [[4.01, 0, 0], [3, 0, 1.01]])["Bx"]).all()


@pytest.mark.parametrize("ripple, warns", [(2e-3, []), (8e-3, ["coarse-mgrid"])])
def test_an_mgrid_is_coarse_if_its_spline_may_be_off_by_a_thousandth(ripple, warns):
    """Signs that alternate have the fourth difference 16, so the bound is 16 * 5/384 * ripple."""
    for k in range(3):
        Bphi = 1 + ripple * (-1.0) ** np.indices((40, 9, 41))[k]
        field = {**write_mgrid("R", [1, 1], bp_001=Bphi), "currents": {"1": 1, "2": 0}}
        probe(field, [3, 0, 0], warns=warns)


def test_faulty_mgrids():
    probe(
        {**write_mgrid("R", [1e4, 1]), "currents": {"1": "13 kA"}},
        [3, 0, 0],
        warns=["current-twice"],
    )
    refused({**write_mgrid("R", [1, 1]), "currents": {"3": 1}}, "no such group")
    refused({**write_mgrid("R", [1, 1]), "currents": {"1": 1, "tf": 2}}, "already")
    refused(write_mgrid("R", [1, 1], ir=40), "does not fit")
    refused({**write_mgrid("R", [1, 1]), "name": "vmec"}, "use the field mgrid")


@needs_samples
@pytest.mark.parametrize(
    "name, rows",
    [
        (
            "ITERModel",
            [
                [6.61, 0, 0.42, 0.10053, -0.28080, 4.82510, 0.33346],
                [3.15, 3.97, 0.77, 0.40216, -5.15584, 3.47607, -0.65767],
                [-3.23, -4.44, -1.72, 0.80179, 4.23452, -3.86432, -0.20460],
            ],
        ),
        (
            "li383",
            [
                [1.59, 0, 0.16, 0.09515, -0.14393, 1.48823, 0.15903],
                [0.73, 0.92, 0.17, 0.39746, -1.21064, 1.03831, -0.51742],
                [-0.68, -0.94, -0.53, 0.80368, 0.92571, -1.42170, -0.34279],
            ],
        ),
        (
            "nonsymmetric",
            [
                [1.07, 0, 0.01, 0.12687, 0.03106, 0.96683, -0.09401],
                [0.55, 0.69, 0.02, 0.44880, -0.89006, 0.51920, 0.25333],
                [-0.59, -0.81, -0.12, 0.76184, 0.86514, -0.53221, -0.20820],
            ],
        ),
    ],
)
def test_real_equilibria(name, rows):
    from scipy.interpolate import CubicSpline
    from scipy.io import netcdf_file

    rows = np.array(rows)
    found = probe(real(name), rows[:, :3], columns="s")
    close(np.c_[found["s"], found["B"]] - rows[:, 3:], 0, 1e-5)
    with netcdf_file(real(name)["file"], mmap=False) as file:
        own = {key: value.data for key, value in file.variables.items()}
    iota = CubicSpline(np.linspace(0, 1, own["ns"]), own["iotaf"])
    close(transform_after_100_turns(real(name), rows[1, :3]) - iota(rows[1, 3]), 0, 1e-4)
    # Every point of every surface but the last is found again.
    s, theta, phi = scattered(20000)
    j = (s**0.3 * (own["ns"] - 1)).astype(int)
    angle = np.outer(theta, own["xm"]) - np.outer(phi, own["xn"])
    r, z = (
        np.sum(
            sum(
                own[c + "mn" + part][j] * wave(angle)
                for part, wave in (("c", np.cos), ("s", np.sin))
                if c + "mn" + part in own
            ),
            1,
        )
        for c in "rz"
    )
    found = probe(real(name), np.c_[r * np.cos(phi), r * np.sin(phi), z], columns="s")
    close(found["s"], j / (own["ns"] - 1), 3e-5)


@needs_samples
def test_a_centre_in_ncsx():
    ended = run(
        field=real("li383"),
        method="guiding-center",
        time={"end": 2e-5, "tolerance": 1e-9},
        particles={
            **PROTON,
            "position": [0.73, 0.92, 0.17],
            "velocity": {"energy": "1 keV", "pitch": 0.8},
        },
        output={"columns": "s"},
    )
    close(np.c_[ended["position"], ended["s"]] - [1.31205, -0.47327, -0.34868, 0.38417], 0, 2e-5)


@needs_samples
def test_a_real_mgrid_is_its_coils():
    phi = np.radians(12)
    point = [1.4 * np.cos(phi), 1.4 * np.sin(phi), 0.2]
    currents = {"1": "13 kA", "2": "-2 kA"}
    B = [
        probe(
            {"name": name, "file": os.path.join(SAMPLES, "mgrid", file), "currents": currents},
            point,
            warns=warns,
        )["B"]
        for name, file, warns in (
            ("mgrid", "mgrid_cth.nc", ["coarse-mgrid"]),
            ("coils", "coils.cth", None),
        )
    ]
    close(*B, 1e-6)
