"""openPMD's meshes. tests/validate has the same from openPMD-api."""

import h5py
import numpy as np
import pytest
from command import AXES, assert_cubic, close, cubic, grid, mesh, probe, refused


def begin(path):
    file = h5py.File(path, "w")
    file.attrs.update(openPMD="1.1.0", basePath="/data/%T/", meshesPath="fields/")
    return file


def add_record(file, step, name, time=0.0, **attributes):
    file.require_group(f"data/{step}").attrs.update(time=time, timeUnitSI=1e-3)
    record = file.create_group(f"data/{step}/fields/{name}")
    record.attrs.update({"geometry": "cartesian", "dataOrder": "C", **attributes})
    return record


@pytest.mark.parametrize("order", ["C", "F"])
@pytest.mark.parametrize("staggered", [False, True])
def test_a_box(order, staggered):
    listed = slice(None, None, 1 if order == "F" else -1)
    with begin("m.h5") as file:
        record = add_record(file, 7, "B", dataOrder=order, axisLabels=list("xyz")[listed],
                            gridSpacing=[500, 400, 1000 / 6][listed], gridUnitSI=1e-3,
                            gridGlobalOffset=[-1000, 0, 1000][listed])
        for k, axis in enumerate("xyz"):
            position = 0.5 * staggered * (np.arange(3) != k)
            nodes = [a + p * (a[1] - a[0]) for a, p in zip(AXES, position)]
            record[axis] = cubic(*mesh(*nodes))[..., k].T / 2
            record[axis].attrs.update(unitSI=2, position=position[listed])
    assert_cubic(grid(file="m.h5"))


@pytest.mark.parametrize("sign", ["+", "-"])
def test_modes_round_the_axis(sign):
    """The field is (3 + x z + y, 2 - y z, x y), which has the modes 0 to 2."""
    def field(x, y, z):
        return np.stack([3 + x * z + y, 2 - y * z, x * y], -1)

    with begin("m.h5") as file:
        record = add_record(
            file, 0, "B", geometry="thetaMode", geometryParameters=f"m=3;imag={sign}",
            axisLabels=["r", "z"],
            gridSpacing=[0.25, 0.5],
            gridGlobalOffset=[0, 0])
        for name, position in (("r", [0, 0.5]), ("t", [0.5, 0.5]), ("z", [0.5, 0])):
            phi, r, z = mesh(np.arange(8) * np.pi / 4, (np.arange(6) + position[0]) / 4,
                             (np.arange(5) + position[1]) / 2)
            x, y, along = np.moveaxis(field(r * np.cos(phi), r * np.sin(phi), z), -1, 0)
            values = {
                "r": x * np.cos(phi) + y * np.sin(phi),
                "t": y * np.cos(phi) - x * np.sin(phi),
                "z": along}[name]
            modes = np.fft.fft(values, axis=0) / 4
            sine = -1 if sign == "+" else 1
            record[name] = [modes[0].real / 2, modes[1].real, sine * modes[1].imag, modes[2].real,
                            sine * modes[2].imag]
            record[name].attrs["position"] = position
    points = np.array([[0.3, -0.8, 0.1], [0, 0, 1], [-0.05, 0.02, 2]])
    close(probe(grid(file="m.h5"), points)["B"], field(*points.T), 1e-7)
    placed = probe({"name": "placed", "base": grid(file="m.h5")}, points[:1])
    close(placed["B"], field(*points[:1].T), 1e-12)


def add_line(file, step, name, time, value, start=0, **attributes):
    record = add_record(file, step, name, time, axisLabels=["z"], gridSpacing=[1],
                        gridGlobalOffset=[start], **attributes)
    record["x"] = value * (start + np.arange(9.0))
    for axis in "yz":
        record.create_group(axis).attrs.update(value=2.0 * (axis == "y"), shape=[9])


def test_a_series_in_a_moving_window_with_B_half_a_step_late():
    for step in range(6):
        with begin(f"s{10 * step}.h5") as file:
            add_line(file, 10 * step, "E", step, step**2, step / 2)
            add_line(file, 10 * step, "B", step, (step + 0.5)**2, step / 2, timeOffset=0.5)
            file.create_group(f"data/{10 * step + 5}/particles")
    found = probe(grid(files="s*.h5"), [[5, 5, 4], [0, 0, 0.5]], 2.25e-3)
    close(found["E"][0], [4 * 2.25**2, 2, 0], 1e-13)
    close(found["B"][0], found["E"][0], 1e-13)
    assert np.isnan(found["Ex"][1])
    assert probe(grid(files="s*.h5", outside="zero"), [0, 0, 1.2], 2.25e-3)["Ey"] == 0


def test_faulty_files():
    with begin("m.h5") as file:
        add_line(file, 0, "B", 0, 1, unitDimension=[-1, 0, 0, 1, 0, 0, 0])
    refused(grid(file="m.h5"), "is not in T")
    with begin("m.h5") as file:
        add_line(file, 0, "B", 0, 1)
        del file["data/0/fields/B/y"]
    probe(grid(file="m.h5"), [0, 0, 1], warns=["map-part-missing"])
    with h5py.File("m.h5", "a") as file:
        file.create_dataset("data/0/fields/B/y", (40_000_000,), "f8", chunks=(100,))
    refused(grid(file="m.h5"), "holds none of them")
    with begin("m.h5") as file:
        add_line(file, 0, "J", 0, 1)
    refused(grid(file="m.h5"), "no step with a field")
    close(probe(grid(file="m.h5", E="J"), [0, 0, 3])["E"], [[3, 2, 0]], 1e-14)
