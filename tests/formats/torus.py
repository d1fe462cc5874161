"""Writes netCDF files, and sums VMEC's series in a way of its own."""

import os

import numpy as np
from command import DATA
from scipy.io import netcdf_file

CIRCULAR = {"name": "geqdsk", "file": os.path.join(DATA, "tokamak.geqdsk")}
DIVERTED = {"name": "geqdsk", "file": os.path.join(DATA, "diverted.geqdsk")}


def write_netcdf(path, **variables):
    with netcdf_file(path, "w") as file:
        for name, value in variables.items():
            value = np.asarray(value)
            value = value if value.dtype.kind == "S" else value.astype(float)
            for length in set(value.shape) - {int(key[1:]) for key in file.dimensions}:
                file.createDimension(f"d{length}", length)
            own = file.createVariable(name, "c" if value.dtype.kind == "S" else "d",
                                      [f"d{length}" for length in value.shape])
            own.data[...] = value


class Model:
    """Each mode is its amplitude times rho^m, which a spline in s has exactly. It has no
    symmetry, unless it is `round`."""

    def __init__(self, round=False):
        self.modes = np.array([  # m, n, rmnc, rmns, zmnc, zmns, lmnc, lmns
            [0, 0, 3, 0, 0.02, 0, 0, 0], [1, 0, 0.5, 0.03, 0.02, 0.6, 0.01, -0.1],
            [2, 0, 0.04, 0, 0, -0.02, 0, 0.02], [0, 3, 0.1, 0.02, 0.01, -0.1, 0.01, 0.05],
            [1, 3, -0.1, 0.01, 0, 0.1, 0.02, 0.04], [3, -6, 0.004, 0, 0.002, 0.003, 0, 0.01],
        ])[:3 if round else None]
        self.flux = 2.0

    @staticmethod
    def iota(s):
        return 0.4 + 0.3 * s - 0.1 * s * s

    def write(self, path="wout.nc", ns=21, **changes):
        m, n = self.modes[:, :2].T
        full = np.linspace(0, 1, ns)
        half = np.maximum(0, full - 0.5 / (ns - 1))
        series = {name: column * (half if name[0] == "l" else full)[:, None]**(m / 2)
                  for name, column in zip("rmnc rmns zmnc zmns lmnc lmns".split(),
                                          self.modes[:, 2:].T)}
        write_netcdf(path, **{**series, "ns": ns, "nfp": 3, "mnmax": len(m), "xm": m, "xn": n,
                              "signgs": -1, "lasym__logical__": 1, "phi": self.flux * full,
                              "iotas": self.iota(half), **changes})
        return {"name": "vmec", "file": path}

    def series(self, k, s, theta, phi):
        m, n, cosine, sine = self.modes[:, [0, 1, 2 + 2 * k, 3 + 2 * k]].T[..., None]
        angle = m * theta - n * phi
        return np.sum(s**(m / 2) * (cosine * np.cos(angle) + sine * np.sin(angle)), 0)

    def place(self, s, theta, phi):
        r, z = (self.series(k, s, theta, phi) for k in (0, 1))
        return np.stack([r * np.cos(phi), r * np.sin(phi), z], -1)

    def field(self, *at):
        """From the Cartesian tangents, by complex steps."""
        def by(function, k):
            return function(*(x + 1e-30j * (n == k) for n, x in enumerate(at))).imag * 1e30

        e = [by(self.place, k) for k in range(3)]
        lam = [by(lambda *x: self.series(2, *x), k) for k in range(3)]
        scale = -self.flux / (2 * np.pi) / np.sum(e[0] * np.cross(e[1], e[2]), -1)
        return ((scale * (self.iota(at[0]) - lam[2]))[:, None] * e[1]
                + (scale * (1 + lam[1]))[:, None] * e[2])


def scattered(count, low=0, high=1):
    return np.random.default_rng(5).uniform([low, -np.pi, -np.pi], [high, np.pi, np.pi],
                                            (count, 3)).T
