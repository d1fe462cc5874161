"""The labels and potentials of geqdsk, and what is read off an orbit."""

import os

import numpy as np
import pytest
from command import E_CHARGE, PROTON, SAMPLES, close, larmor, needs_samples, probe, run, save, table
from scipy.integrate import quad
from torus import CIRCULAR, DIVERTED

BOUNCES = ["bounces", "trapped", "bounce_frequency", "precession_frequency"]


def test_the_labels_of_circular_surfaces():
    """psi = r^2/2 and F = 6, so the toroidal flux goes as 3 - sqrt(9 - r^2)."""
    r, theta = np.linspace(0.1, 0.89, 9), np.linspace(-3, 3, 9)
    points = np.c_[0 * r, 3 + r * np.cos(theta), r * np.sin(theta)]
    s = (3 - np.sqrt(9 - r * r)) / (3 - np.sqrt(9 - 0.81))
    table("U.csv", "s U", [0, 0.5, 1], [40, 20, 0])
    found = probe({**CIRCULAR, "potential": "U.csv"}, points, columns="flux,theta,s,rho")
    for name, expected in (
        ("flux", r * r / 2),
        ("theta", theta),
        ("s", s),
        ("rho", np.sqrt(s)),
        ("U", 40 - 40 * s),
    ):
        close(found[name], expected, 1e-7)
    close(found["Ez"], 40 * points[:, 2] / np.sqrt(9 - r * r) / (3 - np.sqrt(9 - 0.81)), 1e-6)
    close(probe({**CIRCULAR, "potential": "U.csv"}, [3.95, 0, 0])["U"], 0, 1e-12)


def test_the_private_region_has_the_potential_of_the_boundary():
    table("U.csv", "psi U", [0, 1, 2], [100, 50, 0])
    found = probe({**DIVERTED, "potential": "U.csv"}, [2.63, 0, -2.0], columns="psi")
    assert found["psi"] < 0.999 and found["U"] == 50 and not found["E"].any()


@pytest.mark.parametrize("method", ["guiding-center", "extrapolation"])
def test_a_tokamak_with_a_potential_keeps_the_canonical_momentum(method):
    table("U.csv", "psi U[kV]", [0, 0.5, 1], [2, 1.2, 0])
    ended = run(
        field={**DIVERTED, "potential": "U.csv"},
        method=method,
        time={"end": 1e-5, "tolerance": 1e-11},
        particles={"species": "proton", "position": [3.7, 0, 0], "velocity": [3e5, 4e5, 9e5]},
        output={
            "columns": [
                "canonical_angular_momentum",
                "first_canonical_angular_momentum",
                "first_energy",
            ]
        },
    )
    close(ended["canonical_angular_momentum"], ended["first_canonical_angular_momentum"], 1e-7)
    close(ended["energy"], ended["first_energy"], 1e-7)


@needs_samples
def test_real_files_have_a_vector_potential():
    folder = os.path.join(SAMPLES, "geqdsk")
    name = next(name for name in sorted(os.listdir(folder)) if "sparc" in name.lower())
    assert not larmor(
        "check",
        save(
            {
                "field": {"name": "geqdsk", "file": os.path.join(folder, name)},
                "method": "variational",
                "particles": {
                    "species": "proton",
                    "position": [2.1, 0, 0],
                    "velocity": [1e5, 1e5, 0],
                },
                "time": {"end": 1e-8, "step": 1e-11},
            }
        ),
    ).warnings


@pytest.mark.parametrize("time", [{"step": 0.5}, {"tolerance": 1e-4, "max_step": 2}])
def test_no_line_cuts_a_corner_of_the_limiter(time):
    """A spike of the wall reaches from r = 1 to 0.8, and is 2 cm wide at its foot."""
    with open(CIRCULAR["file"]) as file:
        lines = file.read().splitlines()
    start = lines.index("   32   32")
    wall = [2, -1, 4, -1, 4, -0.01, 3.8, 0, 4, 0.01, 4, 1, 2, 1]
    with open("g", "w") as file:
        print(*lines[:start], "0 7", *(f"{x:.9E}" for x in wall), sep="\n", file=file)
    ended = run(
        field={"name": "geqdsk", "file": "g"},
        method="field-line",
        estimate=False,
        warns=None,
        particles={"position": {"r": 3, "phi": 0, "z": {"from": 0.802, "to": 0.9, "count": 40}}},
        time={"end": 45, **time},
    )
    assert set(ended["status"]) == {"outside"}
    close(np.abs(ended["z"]) - (np.hypot(ended["x"], ended["y"]) - 3.8) / 20, 0, 1e-9)


def test_the_transform_of_a_tokamak_is_one_over_q():
    ended = run(
        field=CIRCULAR,
        method="field-line",
        particles={"position": [3.5, 0, 0]},
        time={"end": 500, "tolerance": 1e-10},
        define={"laps": "abs(poloidal_turns)"},
        stop={"above": {"laps": 3}},
        output={"columns": ["rotational_transform", "toroidal_turns"]},
    )
    close(ended["toroidal_turns"], [3 * 6 / np.sqrt(9 - 0.25)], 1e-7)
    close(ended["rotational_transform"], [-np.sqrt(9 - 0.25) / 6], 1e-7)


def in_a_dipole(pitch_angle, speed, L):
    """The bounce and drift frequencies, for B = 1 T at 1 m, by Hamlin's integrals."""
    from scipy.optimize import brentq

    def share(lat):
        return np.sin(pitch_angle) ** 2 * np.sqrt(1 + 3 * np.sin(lat) ** 2) / np.cos(lat) ** 6

    mirror = brentq(lambda lat: share(lat) - 1, 0, 1.5)

    def integral(weight):
        def term(u):
            lat = mirror * np.sin(u)
            length = np.cos(lat) * np.sqrt(1 + 3 * np.sin(lat) ** 2) * mirror * np.cos(u)
            return weight(lat) * length / np.sqrt(1 - share(lat))

        return quad(term, 0, np.pi / 2)[0]

    time = integral(lambda lat: 1)
    drift = integral(
        lambda lat: np.cos(lat) ** 2
        * (1 + np.sin(lat) ** 2)
        / (1 + 3 * np.sin(lat) ** 2) ** 2
        * (1 - share(lat) / 2)
    )
    rate = -3 * PROTON / E_CHARGE * speed**2 * L * drift / time
    return speed / (4 * L * time), rate / (2 * np.pi)


@pytest.mark.parametrize(
    "method, time, error",
    [
        ("guiding-center", {"tolerance": 1e-10}, 2e-4),
        ("guiding-center", {"step": 2e-7}, 2e-4),
        ("extrapolation", {"tolerance": 1e-9}, 3e-3),
        ("boris", {"steps_per_gyration": 40}, 1e-2),
    ],
)
@pytest.mark.parametrize("degrees", [40, 80])
def test_bounces_in_a_dipole(method, time, error, degrees):
    bounce, drift = in_a_dipole(np.radians(degrees), 1e5, 1.5)
    ended = run(
        field={"name": "dipole", "equatorial_field": 1, "radius": 1},
        method=method,
        particles={
            "species": "proton",
            "position": [1.5, 0, 0],
            "at": "center",
            "velocity": {"speed": 1e5, "pitch_angle": f"{degrees} deg", "gyrophase": 0},
        },
        time={"end": 6 / bounce, **time},
        output={"columns": BOUNCES},
        estimate=False,
    )
    assert ended["bounces"] == 12 and ended["trapped"] == 1
    close(ended["bounce_frequency"], [bounce], error)
    close(ended["precession_frequency"], [drift], 2 * error)


@pytest.mark.parametrize("method, error", [("guiding-center", 1e-6), ("extrapolation", 0.02)])
def test_a_banana_is_trapped_and_counts_each_bounce_once(method, error):
    """The swing of a particle's pitch is here larger than its change in a gyration. The banana's
    two legs take unlike times, and a section gives their sum."""
    scenario = dict(
        field=CIRCULAR,
        time={"end": 1e-3, "tolerance": 1e-9},
        estimate=False,
        particles=[
            {
                "species": "deuteron",
                "position": [3.5, 0, 0],
                "at": "center",
                "velocity": {"energy": "80 keV", "pitch": pitch, "gyrophase": 0},
            }
            for pitch in (0.15, 0.9)
        ],
        stop=[{"above": {"bounces": 4.5}}, {"above": {"toroidal_turns": 10}}],
    )
    rises = run(
        **scenario,
        method="guiding-center",
        output={"final": "f.csv", "section": {"file": "-", "of": "v_parallel"}, "columns": "turns"},
    )
    ended = run(**scenario, method=method, output={"columns": BOUNCES})
    assert list(ended["trapped"]) == [1, 0] and list(ended["bounces"]) == [5, 0]
    assert np.isnan(ended["bounce_frequency"][1])
    close(ended["bounce_frequency"][:1], 1 / np.diff(rises["t"]), error)
    close(ended["precession_frequency"][:1], np.diff(rises["turns"]) / np.diff(rises["t"]), error)


def test_a_shear_that_is_finer_than_the_gyration_adds_no_bounces():
    """In the bottle B = 1 + z^2/2500, a particle of the speed 1 swings at about omega = 0.02."""
    field = {
        "name": "formula",
        "A": ["-y * (1 + z^2 / 2500) / 2", "x * (1 + z^2 / 2500) / 2", "0.003 * sin(6 * x)"],
    }
    ended = run(
        units="normalized",
        field=field,
        particles={"position": [0, 1, 0], "velocity": [0.98, 0, 0.2]},
        time={"end": 1600, "tolerance": 1e-9},
        output={"columns": BOUNCES},
        estimate=False,
    )
    assert ended["bounces"] == 10
    close(ended["bounce_frequency"], [0.98 / 50 / (2 * np.pi)], 0.02)


@pytest.mark.parametrize("time", [{"step": 0.1}, {"tolerance": 1e-10}])
@pytest.mark.parametrize("end", [30, -30])
def test_a_connection_length_goes_both_ways(time, end):
    """Helices between z = -1 and 2. The outermost is too long ahead."""
    r = np.array([0.5, 1, 2, 20])
    ended = run(
        field={"name": "formula", "B": ["-y", "x", 1]},
        method="field-line",
        estimate=False,
        particles=[{"position": [x, 0, 0]} for x in r],
        time={"end": end, **time},
        stop={"outside": {"box": {"min": [-50, -50, -1], "max": [50, 50, 2]}}},
        output={"columns": ["connection_length", "length_behind"]},
    )
    close(ended["connection_length"][:3], 3 * np.hypot(1, r[:3]), 1e-6)
    close(ended["length_behind"][:3], (1 if end > 0 else 2) * np.hypot(1, r[:3]), 1e-6)
    assert np.isnan(ended["connection_length"][3])


def test_what_a_run_cannot_have_is_refused():
    for column, cause in (
        ("poloidal_turns", 'an angle "theta"'),
        ("connection_length", "follows field lines"),
    ):
        assert (
            cause
            in run(
                field="uniform",
                particles={"species": "proton", "position": [1, 0, 0], "velocity": [1, 0, 0]},
                time={"end": 1, "step": 1},
                output={"columns": column},
                status=2,
            ).err
        )
