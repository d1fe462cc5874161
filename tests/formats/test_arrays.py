"""NumPy, plain HDF5, SIMION, COMSOL's grid, gzip, and kinds that are not read."""

import gzip
import struct
from pathlib import Path

import h5py
import numpy as np
import pytest
from command import (AXES, POINTS, SI, assert_cubic, close, cubic, grid, larmor, mesh, probe,
                     refused, run, table)

B = cubic(*mesh(*AXES))
NODES = dict(zip("xyz", AXES))
BOX = {"min": [-1, 0, 1], "max": [1, 2, 2]}


@pytest.mark.parametrize("array, axes", [
    (B, "xyz"), (np.asfortranarray(B), "xyz"), (B.T, "zyx"), (np.moveaxis(B, -1, 0), "xyz"),
    (B.astype(">f8"), "xyz"), (B.astype("f4"), "xyz"), (B.transpose(1, 2, 0, 3), "yzx")])
def test_npy_in_any_order(array, axes):
    np.save("m.npy", array)
    box = {end: [values["xyz".index(axis)] for axis in axes] for end, values in BOX.items()}
    assert_cubic(grid(file="m.npy", quantity="B", axes=list(axes), **box, **SI),
                 1e-6 if array.itemsize == 4 else 1e-12)


@pytest.mark.parametrize("write", [np.savez, np.savez_compressed])
def test_npz_by_its_names(write):
    write("m.npz", b_x=B[..., 0].T, b_y=B[..., 1].T, b_z=B[..., 2].T, title="text", **NODES)
    assert_cubic(grid(file="m.npz", **SI))
    write("m.npz", field=B[::-1], across=AXES[0][::-1], y=AXES[1], z=AXES[2])
    refused(grid(file="m.npz", **SI), "It has field, across")
    assert_cubic(
        grid(
            file="m.npz", B="field", axes=list("xyz"),
            coordinates=["across", "y", "z"],
            **SI))


def test_a_cube_does_not_tell_its_order():
    np.savez("m.npz", B=np.ones((4, 4, 4, 3)), **{axis: np.arange(4) for axis in "xyz"})
    refused(grid(file="m.npz", **SI), "in which order")
    np.savez("m.npz", B=np.ones((3, 3, 3, 3)), **{axis: np.arange(3) for axis in "xyz"})
    refused(grid(file="m.npz", axes=list("xyz"), **SI), "first or last")


def test_the_flow_u_v_w_is_no_potential():
    np.savez("m.npz", B=B, U=B[..., 0], V=B[..., 1], W=B[..., 2], **NODES)
    found = probe(grid(file="m.npz", **SI), POINTS)
    assert "passed over: U, V, W" in found.err and not found["E"].any()


def test_a_map_about_an_axis():
    r, z = np.linspace(0, 1, 5), np.linspace(-1, 1, 6)
    R, Z = mesh(r, z)
    np.savez("m.npz", r=r, z=z, B=np.stack([-R * Z, 1 + Z**2], -1))
    close(probe(grid(file="m.npz", **SI), [0, 0.3, 0.5])["B"], [[0, -0.15, 1.25]], 1e-13)


def test_named_datasets_and_no_link_to_another_file():
    with h5py.File("other.h5", "w") as file:
        file["B"] = B
    with h5py.File("m.h5", "w") as file:
        for k, axis in enumerate("xyz"):
            file.create_dataset(f"a/deep/er/place/f{k}", data=B[..., k], compression="gzip")
            file[f"mesh/{axis}"] = AXES[k]
        file["linked"] = h5py.ExternalLink("other.h5", "/B")
    rest = {"axes": list("xyz"), "coordinates": [f"/mesh/{axis}" for axis in "xyz"], **SI}
    assert_cubic(grid(file="m.h5", B=[f"a/deep/er/place/f{k}" for k in range(3)], **rest))
    refused(grid(file="m.h5", B="linked", **rest), "follows no link")
    refused(grid(file="m.h5", B="nothing", **rest), "mesh/x")


@pytest.mark.parametrize("path", ["m.npy", "m.npz"])
def test_a_file_that_is_cut_short_or_damaged(path):
    np.save("m.npy", B)
    np.savez("m.npz", B=B)
    whole = Path(path).read_bytes()
    field = grid(file=path, quantity="B", axes=list("xyz"), **BOX, **SI)
    Path(path).write_bytes(whole[:-900])
    refused(field, "cut short")
    Path(path).write_bytes(whole.replace(b"(5, 6, 7, 3), }      ", b"(5000, 600, 70, 3), }"))
    refused(field, "cut short")


def write_array(path, potential, metal, cylindrical, flags=0, cell=None):
    header = struct.pack("<iidiiii", -2 if cell else -1, not cylindrical, 1e5, *potential.shape,
                         flags | 100 << 4)
    scale = struct.pack("<3d", *cell) if cell else b""
    Path(path).write_bytes(header + scale + (potential + 2e5 * metal).T.astype("<f8").tobytes())


@pytest.mark.parametrize("unit, size", [("mm", 1e-3), ("MM", 1e-3), ("Mm", 1e6), ("2 Mm", 2e6)])
def test_megametres_are_not_millimetres(unit, size):
    nodes = np.arange(5.0)
    np.savez("m.npz", x=nodes, y=nodes, z=nodes, U=mesh(nodes, nodes, nodes)[0])
    field = grid(file="m.npz", axes=["x", "y", "z"], length_unit=unit, field_unit="V")
    close(probe(field, [[1.5 * size, size, size]])["U"], 1.5, 1e-9)


def test_simions_cylinder_lies_along_x_and_its_electrodes_are_metal():
    x, y, _ = mesh(np.arange(21.0), np.arange(11.0), [0])
    metal = (x >= 15) & (x <= 17) & (y >= 4)
    write_array("m.pa0", (2 * x**2 - y**2) / 100 * ~((x == 16) & (y > 4)), metal, True, flags=3)
    refused(grid(file="m.pa0"), "grid unit")
    field = grid(file="m.pa0", length_unit="0.5 mm")
    found = probe(field, [[-2e-3, 0.6e-3, 0.8e-3], [8e-3, 0, 3e-3]])
    close(found["U"][0], 0.28, 1e-9)
    close(found["E"][0], [320, 48, 64], 1e-8)
    assert np.isnan(found["U"][1])
    ions = {"species": "proton", "position": [0, 0, {"values": [1e-3, 3e-3]}],
            "velocity": {"energy": "1 keV", "direction": "x"}}
    ended = run(field={**field, "outside": "zero"}, particles=ions, warns=None,
                time={"end": 1e-7, "tolerance": 1e-8})
    assert ended["status"] == ["done", "outside"]
    close(ended["x"][1], 7.5e-3, 1e-9)


def test_simions_planar_arrays_in_both_forms():
    x, y, z = mesh(np.arange(5.0), np.arange(4.0), np.arange(6.0))
    U = x * y + z**2
    write_array("m.pa", U, x == 4, False, flags=4, cell=(2, 1, 0.5))
    table("m.patxt", "# a comment\nbegin_potential_array\nbegin_header\n mode -2\n"
          " symmetry planar\n nx 5\n ny 4\n nz 6\n mirror_z 1\n dx_mm 2\n dy_mm 1\n dz_mm 0.5\n"
          " field_type electrostatic\n"
          " data_format x y z is_electrode potential\nend_header\nbegin_points",
          x.T, y.T, z.T, x.T == 4, U.T)
    with open("m.patxt", "a") as file:
        file.write("end_points\nend_potential_array\n")
    for path in ("m.pa", "m.patxt"):
        close(probe(grid(file=path), [3e-3, 2.5e-3, -1.25e-3])["U"], [1.5 * 2.5 + 2.5**2], 1e-10)
    write_array("m.pa", U, x == 4, False, flags=8, cell=(1, 1, 1))
    refused(grid(file="m.pa"), "magnetic potential")
    write_array("m.pa", 1.0 * (x == 4), x == 4, False, cell=(1, 1, 1))
    refused(grid(file="m.pa"), "not been refined")
    Path("m.pa").write_bytes(Path("m.pa").read_bytes()[:-8])
    refused(grid(file="m.pa"), "119 of its 120 points")


def test_comsols_layout_grid():
    lines = ["% Model,m.mph", "% Nodes,210", "% Length unit,m", "% Grid"]
    lines += [",".join(map(str, axis)) for axis in AXES]
    for k, axis in enumerate("xyz"):
        lines += ["% Data", f"% mf.B{axis} (mT) @ I=1"]
        lines += [",".join(map(str, 1000 * row)) for row in B[..., k].T.reshape(-1, 5)]
    Path("m.csv").write_text("\n".join(lines))
    assert_cubic(grid(file="m.csv"))
    Path("m.csv").write_text("\n".join(lines[:-1]))
    refused(grid(file="m.csv"), "205 of the 210")


def test_gzip():
    table("m", "x y z Bx By Bz", *mesh(*AXES), *np.moveaxis(B, -1, 0))
    np.savez("m.npz", B=B, **NODES)
    for path in ("m", "m.npz"):
        packed = gzip.compress(Path(path).read_bytes())
        Path("m.gz").write_bytes(packed)
        assert_cubic(grid(file="m.gz", **SI))
    Path("m.gz").write_bytes(packed[:-20])
    refused(grid(file="m.gz", **SI), "cut short")


def test_the_limit_on_size_is_on_what_comes_out():
    Path("s.gz").write_bytes(gzip.compress(b"#" * 2**24) * 8)
    assert "limit of" in larmor("run", "s.gz", status=2).err


@pytest.mark.parametrize("start, name", [
    (struct.pack("<i", 94325877) + bytes(40), "gdf2a"), (b"SDDS1\n&column name=x &end\n", "SDDS"),
    (b"$MeshFormat\n4.1 0 8\n", "Gmsh"), (b"CDF\x01" + bytes(20), "netCDF"),
    (b"% Nodes: 4\n% Elements: 1\n% Coordinates\n0 0 0\n", "Sectionwise"),
    (b"1DProfile1 6 7 3.0\n-6 -2 2 1000\n", "no field on a grid")])
def test_a_known_kind_is_refused_by_its_name(start, name):
    Path("m").write_bytes(start)
    refused(grid(file="m"), name)


def test_a_parameter_of_another_format_is_refused():
    np.savez("m.npz", B=B, **NODES)
    refused(grid(file="m.npz", columns="x y z U", **SI), "is for a table in text")


def test_naming_B_does_not_drop_the_flow():
    np.savez("m.npz", field=B, velx=0 * B[..., 0] + 2, vely=0 * B[..., 0], velz=0 * B[..., 0],
             density=B[..., 0], **NODES)
    found = probe(grid(file="m.npz", B="field", **SI), POINTS)
    close(found["E"], np.cross(cubic(*POINTS.T), [2, 0, 0]), 1e-12)
    assert "passed over: density" in found.err


def test_the_attributes_of_netcdf_and_the_vectors_of_matlab():
    stored = (1000 * B - 5) / 0.5
    stored[-1, -1, 0] = -999
    with h5py.File("m.h5", "w") as file:
        file["B"] = stored
        file["B"].attrs.update(units="mT", scale_factor=0.5, add_offset=5, _FillValue=-999)
        for axis, nodes in NODES.items():
            file[axis] = 100 * nodes[:, None]
            file[axis].attrs["units"] = "cm"
    assert_cubic(grid(file="m.h5"))
    assert np.isnan(probe(grid(file="m.h5"), [1, 2, 1])["Bx"])
    refused(grid(file="m.h5", E="B"), "is in mT")


def test_an_ideal_grid_is_told():
    x, _, _ = mesh(np.arange(21.0), np.arange(4.0), [0])
    write_array("m.pa", np.minimum(-x, 40 - 5 * x), x == 10, False, cell=(1, 1, 1))
    assert "map-ideal-grid" in probe(grid(file="m.pa"), [0, 0, 0], warns=None).warnings


@pytest.mark.parametrize("group", ["", "step1/"])
def test_cartesian_components_on_cylindrical_axes_are_not_misread(group):
    nodes = {"r": np.linspace(1, 2, 3), "phi": np.arange(8) * np.pi / 4, "z": [0.0, 1.0]}
    ones = np.ones((3, 8, 2))
    names = [f"{group}B{axis}" for axis in "xyz"]
    with h5py.File("m.h5", "w") as file:
        file.update({**nodes, **dict(zip(names, (0 * ones, ones, 0 * ones)))})
    refused(grid(file="m.h5", **SI), "along r, phi and z")
    found = probe(grid(file="m.h5", B=names, **SI), [0, 1.5, 0.5], warns=["map-header"])
    close(found["B"], [[-1, 0, 0]], 1e-12)


def test_a_second_file_does_not_share_the_metal_of_the_first():
    x, y, z = mesh(np.arange(5.0), np.arange(4.0), np.arange(6.0))
    write_array("m.pa", x * y, x == 4, False, flags=0, cell=(1, 1, 1))
    table("b", "x[mm] y[mm] z[mm] Bx[T] By[T] Bz[T]", *mesh(*[np.arange(9)] * 3), 0, 0, 1)
    refused(grid(file="m.pa", magnetic_file="b"), "list them as two fields")


def test_the_mirror_of_a_second_file_is_not_dropped():
    x, y, z = mesh(*[[0, 10, 20]] * 3)
    head = "grid nX=3 nY=3 nZ=3 dX=10 dY=10 dZ=10\n{}data"
    table("e", "x[mm] y[mm] z[mm] Ex[V/m] Ey[V/m] Ez[V/m]", x, y, 2 * z - 20, 1, 0, 0)
    table("b", head.format(""), x, y, z, z / 10, 0, x / 10)
    field = grid(file="e", magnetic_file="b")
    close(probe(field, [0.01, 0.01, 0.015])["B"], [[1.5, 0, 1]], 1e-12)
    table("b", head.format("extendZ flip=Bx,By\n"), x, y, z, z / 10, 0, x / 10)
    refused(field, "list them as two fields")
