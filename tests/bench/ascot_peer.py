"""ASCOT5's guiding centres, in the fields that Larmor has read. All values here are in SI."""

import hashlib
import io
import os
import re
import shutil
import warnings
from pathlib import Path
from typing import Any

import h5py
import numpy as np
from harness import Unavailable, require, run_once
from reactors import ELECTRON_VOLT, MARKER, Keys, Rows, probe

try:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of the plotting packages, which are not needed
        from a5py import Ascot
        from a5py.ascot5io.options import Opt
except ImportError as error:
    raise Unavailable(
        "it needs a5py with its libascot, from ASCOT5's source and not from PyPI, "
        "in the Python that PYTHON names"
    ) from error

LIGHT = 299792458.0
# ASCOT5 has the e and u of CODATA 2010. Its masses and energies are scaled here as its charges are,
# so that both programs have the same q/m and speed.
ITS_E, ITS_U = 1.602176565e-19, 1.660538921e-27
SCALE = ITS_E / ELECTRON_VOLT
SPECIES = {  # the mass, the mass number and the charge number
    "proton": (1.67262192595e-27, 1, 1),
    "deuteron": (3.3435837768e-27, 2, 1),
    "alpha": (6.6446573450e-27, 4, 2),
}
# ASCOT5 aborts a marker whose normalized flux is negative, so its zero is this far beyond the axis.
AXIS_MARGIN = 1e-3
AT_TIME, THERMAL, AT_EDGE = 0x1, 0x4, 0x20  # bits of its `endcond`
ORBITS = {
    "SIM_MODE": 2,
    "ENABLE_ORBIT_FOLLOWING": 1,
    "ENDCOND_SIMTIMELIM": 1,
    "ENDCOND_MAX_MILEAGE": 1e3,
    "ADAPTIVE_MAX_DRHO": 1e3,
    "ADAPTIVE_MAX_DPHI": 1e3,
}

Input = tuple[str, Keys]  # the name of a kind of input, and its data


def on_grid(field: Keys, r: Any, phi: Any, z: Any, *options: str) -> dict[str, Any]:
    """Larmor's columns at the nodes, with B in cylindrical components."""
    r, phi, z = np.meshgrid(r, phi, z, indexing="ij")
    cos, sin = np.cos(phi), np.sin(phi)
    points = np.stack([r * cos, r * sin, z], axis=-1).reshape(-1, 3)
    header, rows = probe(field, points.tolist(), *options).split("\n", 1)
    table = np.loadtxt(io.StringIO(rows), delimiter=",").T.reshape(-1, *r.shape)
    require(bool(np.isfinite(table).all()), "Larmor has a field at every node")
    found = dict(zip(header.split(","), table))
    x, y = found["Bx"], found["By"]
    return {**found, "br": x * cos + y * sin, "bphi": y * cos - x * sin, "bz": found["Bz"]}


def equilibrium(field: Keys) -> Input:
    """The flux and the toroidal field of a `geqdsk`, on the file's own nodes."""
    title, text = Path(field["file"]).read_text(encoding="ascii").split("\n", 1)
    nr, nz = map(int, title.split()[-2:])
    numbers = map(float, re.findall(r"-?\d\.\d+E[-+]\d\d", text[:200]))
    width, height, _, left, middle, axis_r, axis_z, *_ = numbers
    # The outer nodes are moved in by a hair, to be within Larmor's domain.
    r = left + width * np.linspace(1e-13, 1 - 1e-13, nr)
    z = middle + height * np.linspace(1e-13 - 0.5, 0.5 - 1e-13, nz)
    found = on_grid({**field, "limiter": False}, r, [0.0], z, "--columns=flux,psi")
    flux, label, bphi, bz = (found[name][:, 0] for name in ("flux", "psi", "bphi", "bz"))

    # ASCOT5's flux is that for which R B_z is its slope in R.
    ratio = np.median(r[:, None] * bz / np.gradient(flux, r, axis=0))
    factors = np.array([1, -1, 0.5 / np.pi, -0.5 / np.pi])
    flux = flux * factors[np.argmin(abs(factors - ratio))]
    slope, on_axis = np.polyfit(label[label < 0.5], flux[label < 0.5], 1)
    grid = dict(rmin=r[0], rmax=r[-1], nr=nr, zmin=z[0], zmax=z[-1], nz=nz)
    labels = dict(axisr=axis_r, axisz=axis_z, psi0=on_axis - AXIS_MARGIN * slope)
    return "B_2DS", dict(
        **grid, **labels, psi1=on_axis + slope, psi=flux, br=0 * flux, bphi=bphi, bz=0 * flux
    )


def coil_table(field: Keys, periods: int) -> Input:
    """The nodes of a table of `coils`. The flux is a constant on a small grid, to cost little."""
    nr, nphi, nz = field["tabulate"]
    phi = np.linspace(0, 2 * np.pi / periods, nphi, endpoint=False)
    (inner, outer), (bottom, top) = field["r"], field["z"]
    found = on_grid(field, np.linspace(inner, outer, nr), phi, np.linspace(bottom, top, nz))
    data = {name: found[name] for name in ("br", "bphi", "bz")}
    spans = {"r": field["r"], "phi": (0, 360 / periods), "z": field["z"]}
    for (axis, (low, high)), nodes in zip(spans.items(), field["tabulate"]):
        for prefix, count in (("b", nodes), ("psi", 4)):
            data |= {f"{prefix}_{axis}min": low, f"{prefix}_{axis}max": high}
            data[f"{prefix}_n{axis}"] = count
    data |= dict(psi=np.full((4, 4, 4), 0.5), psi0=0, psi1=1)
    data |= dict(axisr=np.full(4, np.mean(field["r"])), axisz=np.zeros(4))
    return "B_STS", dict(**data, axis_phimin=0, axis_phimax=360, axis_nphi=4)


def deuterium(density: float, temperature: float) -> Input:
    """A uniform plasma at rest."""
    ones = np.ones((3, 1))
    mass = SPECIES["deuteron"][0] * SCALE / ITS_U
    ions = dict(nion=1, anum=[2], znum=[1], mass=[mass], charge=[1])
    data: Keys = dict(nrho=3, rho=np.array([0.0, 1, 10]), vtor=0 * ones, **ions)
    for kind in "ei":
        data[f"{kind}density"] = density * ones
        data[f"{kind}temperature"] = temperature / ELECTRON_VOLT * ones
    return "plasma_1D", data


def marker_input(species: str, markers: Rows) -> Keys:
    mass, nucleons, charge = SPECIES[species]
    r, phi, z, energy, pitch = (np.array([row[name] for row in markers]) for name in MARKER)
    data = dict(r=r, phi=np.degrees(phi), z=z, energy=energy / ELECTRON_VOLT, pitch=pitch)
    shared = dict(mass=mass * SCALE / ITS_U, anum=nucleons, znum=charge, charge=charge)
    for name, value in dict(shared, zeta=0, weight=1, time=0).items():
        data[name] = np.full(len(markers), value)
    return dict(data, n=len(markers), ids=np.arange(1, len(markers) + 1))


def states(group: Any, species: str) -> Rows:
    """The rows of an end state or of orbits, by id and then by time."""
    mass = SPECIES[species][0]
    raw = {name: data[:].ravel() for name, data in group.items()}
    strength = np.sqrt(raw["br"] ** 2 + raw["bphi"] ** 2 + raw["bz"] ** 2)
    along = raw["ppar"] / SCALE
    squared = along**2 + 2 * mass * raw["mu"] * ELECTRON_VOLT * strength
    phi = np.radians(raw["phi"])
    columns = {
        "id": raw["ids"] - 1,
        "t": raw["mileage"],
        "x": raw["r"] * np.cos(phi),
        "y": raw["r"] * np.sin(phi),
        "z": raw["z"],
        "r": raw["r"],
        "phi": phi,
        "kinetic_energy": squared / (mass + np.sqrt(mass**2 + squared / LIGHT**2)),
        "pitch": along / np.sqrt(squared),
        "psi": raw["rho"] ** 2 * (1 + AXIS_MARGIN) - AXIS_MARGIN,
        "end": raw.get("endcond", 0 * phi),
    }
    order = np.lexsort((columns["t"], columns["id"]))
    return [{name: float(values[k]) for name, values in columns.items()} for k in order]


class Peer:
    def __init__(self, program: Path, species: str, field: Input, plasma: Input | None = None):
        self.program, self.species = program, species
        os.environ["OMP_NUM_THREADS"] = "1"
        Path("inputs.h5").unlink(missing_ok=True)
        inputs = Ascot("inputs.h5", create=True).data
        for kind, data in (field, plasma or ("plasma_1D", {}), ("E_TC", {"exyz": np.zeros(3)})):
            inputs.create_input(kind, **data)
        for unused in ("wall_2D", "N0_1D", "Boozer", "MHD_STAT", "asigma_loc"):
            inputs.create_input(unused)
        # For the keys of the cache. Rounding hides a change in Larmor's last bits.
        digest = hashlib.sha256(program.read_bytes() + species.encode())
        for _, data in (field, plasma or ("", {})):
            for value in data.values():
                digest.update((np.round(np.asarray(value, float), 6) + 0).tobytes())
        self.identity = digest.hexdigest()

    def trace(self, markers: Rows, options: Keys) -> tuple[Rows, float]:
        """The final rows, and the seconds for each without the start-up."""
        shutil.copy("inputs.h5", "ascot.h5")
        inputs = Ascot("ascot.h5").data
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # that bare numbers are taken in its own units
            inputs.create_input("gc", **marker_input(self.species, markers))
        inputs.create_input("opt", **{**Opt.get_default(), **ORBITS, **options})
        printed = run_once([str(self.program), "--in=ascot"]).output
        seconds = re.findall(r"Simulation finished in (\S+) s", printed)
        require(bool(seconds), "ASCOT5 prints its time, as it does if built with VERBOSE=1")
        return self.results("endstate"), float(seconds[0]) / len(markers)

    def results(self, name: str) -> Rows:
        """Of the last run."""
        with h5py.File("ascot.h5") as file:
            (run,) = file["results"].values()
            return states(run[name], self.species)


def fixed_steps(end: float, step: float) -> Keys:
    """ASCOT5 ends a marker after the step that passes the limit, so these end at `end`."""
    step = end / round(end / step)
    return {
        "ENABLE_ADAPTIVE": 0,
        "FIXEDSTEP_USE_USERDEFINED": 1,
        "FIXEDSTEP_USERDEFINED": step,
        "ENDCOND_LIM_SIMTIME": end - step / 2,
    }


def adaptive_steps(end: float, tolerance: float) -> Keys:
    """Each marker ends up to a step after `end`."""
    return {"ENABLE_ADAPTIVE": 1, "ADAPTIVE_TOL_ORBIT": tolerance, "ENDCOND_LIM_SIMTIME": end}


def slowing_down(end: float, tolerance: float, stretch: int) -> Keys:
    """Until 2 T or the boundary. An orbit stands for `stretch` thousandths of a scattering time."""
    return {
        **adaptive_steps(end, tolerance),
        "ENABLE_ADAPTIVE": stretch,
        "ENABLE_COULOMB_COLLISIONS": 1,
        "ADAPTIVE_TOL_CCOL": 0.1,
        "ENDCOND_ENERGYLIM": 1,
        "ENDCOND_MIN_ENERGY": 0,
        "ENDCOND_MIN_THERMAL": 2,
        "ENDCOND_RHOLIM": 1,
        "ENDCOND_MAX_RHO": 1,
    }


def sampled(end: float, interval: float) -> Keys:
    """Makes the result `orbit`, with a row after each such interval or longer."""
    return {
        "ENABLE_ORBITWRITE": 1,
        "ORBITWRITE_MODE": 1,
        "ORBITWRITE_INTERVAL": interval,
        "ORBITWRITE_NPOINT": round(end / interval) + 2,
    }
