"""Real files, where LARMOR_SAMPLES names their folder. The values were read with h5py and NumPy."""

import os

import numpy as np
from command import SAMPLES, SI, close, grid, needs_samples, probe

pytestmark = needs_samples


def sample(name, **parameters):
    return grid(file=os.path.join(SAMPLES, name), **parameters)


def test_a_mirror_from_femm():
    found = probe(sample("openpmd/femm_mirror_thetaMode.h5"), [0, 0.25, 0.875], warns=None)
    close(found["B"], [[0, 3.118972e-4, 3.696483e-3]], 2e-7)
    assert "map-divergence" not in found.warnings


def test_a_staggered_wake_from_warp():
    found = probe(sample("openpmd/warp_2d_data00000255.h5"), [-2.7e-6, 1, 20.2e-6], warns=None)
    close(found["Ex"], [-1.172611e10], 1e-6)


def test_a_laser_has_one_value_on_the_axis():
    z = np.arange(110, 290) * 1e-7
    fields = [probe(sample("openpmd/warp_thetaMode_data00000200.h5"),
                    np.stack([1e-8 * np.cos(phi) + 0 * z, 1e-8 * np.sin(phi) + 0 * z, z], -1),
                    warns=None)["E"] for phi in (0, 1, 4)]
    close(np.nanmax(abs(fields[0][:, 1])), 3.572e12, 2e-3)
    for other in fields[1:]:
        assert np.nanmax(abs(other - fields[0])) < 0.01 * 3.572e12


def test_an_rf_gun():
    field = sample("fieldmesh/rfgun.h5")
    found = probe(field, [2e-3, 0, 2.5e-3], 0, warns=None)
    close(found["Ez"], [-0.994032], 1e-6)
    assert "map-frequency" not in found.warnings
    later = probe(field, [2e-3, 0, 2.5e-3], 0.25 / 2.856e9, warns=None)
    close(later["By"], [1.987232e-10], 1e-6)


def test_simions_arrays():
    lens = probe(sample("simion/lens_cylindrical.pa", length_unit="mm"),
                 [[0.075, 0, 0], [0.05, 0.006, 0.008]], warns=None)
    close(lens["U"], [113.644661, 181.785493], 1e-8)
    path = os.path.join(SAMPLES, "simion/planar_scaled.pa")
    stored = np.fromfile(path, "<f8", offset=56).reshape(50, 80)
    j, i = np.nonzero(stored < 1e4)
    found = probe(grid(file=path), np.stack([2e-3 * i, 5e-4 * j, 0 * i], -1), warns=None)
    close(found["U"], stored[j, i], 1e-12)


def test_an_uneven_grid_of_vtk():
    found = probe(sample("vtk/office_flow.vtk", E="vectors", **SI), [2.5, 2.55, 1.25], warns=None)
    close(found["E"], [[0.02893052, -0.03488975, 0.09176991]], 1e-5)
