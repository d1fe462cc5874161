"""Electrons of three energies cross the gap between two permanent magnets.

It needs magpylib and matplotlib, and draws magnet.png.
"""

import magpylib
import matplotlib.pyplot as plt
import numpy as np

import larmor

magnets = magpylib.Collection([
    magpylib.magnet.Cuboid(polarization=(0, 0, 1.2), dimension=(0.04, 0.04, 0.01),
                           position=(0, 0, z))
    for z in (-0.025, 0.025)
])
field = larmor.tabulate(B=magnets.getB, min=[-0.1, -0.05, -0.004], max=[0.1, 0.1, 0.004],
                        nodes=[81, 61, 7])
print(field)

energies = ["1 MeV", "2 MeV", "5 MeV"]
result = larmor.run({
    "units": "si",
    "relativistic": True,
    "field": field,
    "method": "esav",
    "particles": [
        {"species": "electron", "position": [-0.099, 0, 0],
         "velocity": {"energy": energy, "direction": "x"}}
        for energy in energies
    ],
    "time": {"end": "2 ns", "step": "0.5 ps"},
}, trajectory=True)
print(result)

x, y = np.meshgrid(np.linspace(-0.1, 0.1, 201), np.linspace(-0.05, 0.1, 151))
midplane = larmor.probe({"units": "si", "field": field}, np.stack([x, y, 0 * x], axis=-1))
plt.pcolormesh(x, y, midplane["Bz"], cmap="RdBu_r", vmin=-0.15, vmax=0.15)
plt.colorbar(label="Bz (T)", shrink=0.7)
assert result.trajectory is not None
for particle, energy in enumerate(energies):
    orbit = result.trajectory[result.trajectory["id"] == particle]
    plt.plot(orbit["x"], orbit["y"], label=energy)
plt.gca().set(xlabel="x (m)", ylabel="y (m)", aspect="equal")
plt.locator_params(nbins=5)
plt.legend()
plt.savefig("magnet.png", dpi=90, bbox_inches="tight")
