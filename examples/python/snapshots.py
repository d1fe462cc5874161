"""Writes openPMD snapshots to diags/, as a PIC code would: two magnetized bubbles that expand."""

from pathlib import Path

import h5py
import numpy as np

SPACING = np.array([0.125e-3, 0.125e-3, 0.375e-3])
CORNER = np.array([-3e-3, -2e-3, -3e-3])
x, y, z = np.meshgrid(*(np.arange(low, step / 2 - low, step) for low, step in zip(CORNER, SPACING)),
                      indexing="ij")

Path("diags").mkdir(exist_ok=True)
for iteration, time in enumerate(np.linspace(0, 1.2e-9, 7)):
    # B = curl A and E = -dA/dt, for the A of radiography.yaml with a radius that grows.
    speed = 1e5
    radius = 0.48e-3 + speed * time
    B, E = np.zeros((2, 3, *x.shape))
    for center in (-0.9e-3, 0.9e-3):
        square = ((x - center) ** 2 + y**2) / radius**2
        A = -0.0115 * np.exp(-square - (z / 1e-3) ** 2)
        B[0] -= 2 * A * y / radius**2
        B[1] += 2 * A * (x - center) / radius**2
        E[2] -= 2 * A * square * speed / radius

    with h5py.File(f"diags/data{iteration}.h5", "w") as file:
        file.attrs.update(openPMD="1.1.0", basePath="/data/%T/", meshesPath="fields/")
        file.create_group(f"data/{iteration}").attrs.update(time=time, timeUnitSI=1.0)
        for name, values in (("B", B), ("E", E)):
            mesh = file.create_group(f"data/{iteration}/fields/{name}")
            mesh.attrs.update(geometry="cartesian", dataOrder="C", axisLabels=[b"x", b"y", b"z"],
                              gridSpacing=SPACING, gridGlobalOffset=CORNER, gridUnitSI=1.0)
            for axis, component in zip("xyz", values):
                dataset = mesh.create_dataset(axis, data=component)
                dataset.attrs.update(unitSI=1.0, position=[0.0, 0.0, 0.0])
