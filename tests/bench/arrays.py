"""The cost of maps from arrays, of series and of beams."""

import os
from collections.abc import Callable
from typing import Any

from files import probe
from harness import (HERE, benchmark, build_peer, larmor, need_package, peak_memory, race, report,
                     report_growth, run_once)

BOX = "quantity: B, axes: [z, y, x], min: [-2, -2, -2], max: [2, 2, 2]"


def smooth(size: int, layers: int) -> Any:
    """A B with no divergence on [-2, 2]^3, as [z][y][x][component]."""
    need_package("numpy")
    import numpy as np
    z, y, x = np.meshgrid(*(np.linspace(-2, 2, n) for n in (layers, size, size)), indexing="ij",
                          sparse=True)
    parts = -0.1 * x * z, -0.1 * y * z, 1 + 0.1 * z * z + 0.1 * np.sin(x + y)
    return np.stack(np.broadcast_arrays(*parts), -1)


def write_hdf5(name: str, values: Any) -> str:
    need_package("h5py")
    import h5py
    with h5py.File(name, "w") as file:
        file["B"] = values
    return BOX


def write_npz(name: str, values: Any) -> str:
    import numpy as np
    with open(name, "wb") as file:
        np.savez_compressed(file, B=values)
    return BOX


def write_vtk(name: str, values: Any) -> str:
    with open(name, "wb") as file:
        file.write(b"# vtk DataFile Version 3.0\nB\nBINARY\nDATASET STRUCTURED_POINTS\n")
        file.write(b"DIMENSIONS %d %d %d\n" % values.shape[2::-1])
        file.write(b"POINT_DATA %d\nVECTORS B double\n" % (values.size // 3))
        file.write(values.astype(">f8").tobytes())
    return ""


@benchmark
def large_map() -> None:
    parameters = write_hdf5("200.h5", smooth(200, 200))
    for degree in (3, 5):
        peak = peak_memory(probe(os.path.abspath("200.h5"), f"{parameters}, degree: {degree}"))
        report(f"200^3 vectors at degree {degree}: GiB at the peak", peak / 2**30, "", at_most=0.5)


@benchmark
def hdf5() -> None:
    parameters = write_hdf5("256.h5", smooth(256, 256))
    top = HERE.parents[1]
    shared = [f"{top}/fields/shared/{name}.c"
              for name in ("fit", "hermite_fit", "bspline", "bspline_fit")]
    peer = [build_peer("fit.c", f"-I{top}/core/include", *shared), "256"]
    laps = [(run_once(probe(os.path.abspath("256.h5"), parameters)).seconds,
             float(run_once(peer).output)) for _ in range(3)]
    ours, fit = min(lap[0] for lap in laps), min(lap[1] for lap in laps)
    report("loading 256^3 vectors from HDF5: time over the fit's", ours / fit,
           f"{ours:.2f} s against {fit:.2f}", at_most=3)


@benchmark
def arrays() -> None:
    """Each kind at a usual size, and at ten times that."""
    kinds: list[Callable[[str, Any], str]] = [write_hdf5, write_npz, write_vtk]
    for write in kinds:
        report_growth(f"{write.__name__[6:]}, ten times the nodes",
                      [probe(os.path.abspath(f"{n}.map"), write(f"{n}.map", smooth(64, n)))
                       for n in (64, 640)])
    commands = []
    for count in (10**5, 10**6):
        with open(f"{count}.ini", "w", encoding="ascii") as file:
            file.writelines(f"{n * 1e-9:e} 1e-3 0 1 2 3e3 0 -1e-6 1 5\n" for n in range(count))
        commands.append(larmor("units=si", "field=uniform", "time={end: 1 ps, step: 1 ps}",
                               f"particles={{file: {os.path.abspath(f'{count}.ini')}}}",
                               options=["--quiet"]))
    report_growth("ASTRA, ten times the rows", commands)


@benchmark
def series() -> None:
    """The time of the steps is that of a run less that of one with a single particle."""
    values = smooth(32, 32)
    found = {}
    for count in (2, 12, 61):
        import numpy as np
        path = os.path.abspath(f"{count}.npy")
        np.save(path, np.broadcast_to(values, (count, *values.shape)))
        field = f"field={{name: grid, file: {path}, interval: {100 / (count - 1)}, " \
                f"time_degree: 1, {BOX.replace('[z', '[t, z')}}}"
        rest = ["method=boris", "time={end: 100, step: 0.05}",
                "particles.position={uniform: {min: [-1.5, -1.5, -1], max: [1.5, 1.5, 1]}}",
                "particles.velocity={normal: {sigma: [0.03, 0.03, 0.001]}}"]
        whole, idle = race(
            larmor(field, *rest),
            larmor(field, *rest, "particles.count=1"),
            rounds=3)
        found[count] = whole.seconds - idle.seconds, peak_memory(larmor(field, *rest)) / 1e6
    report("a step among 61 snapshots, over one between 2", found[61][0] / found[2][0],
           f"{found[61][0]:.2f} s against {found[2][0]:.2f}")
    report("memory with 61 snapshots, over 12", found[61][1] / found[12][1],
           f"{found[61][1]:.0f} MB against {found[12][1]:.0f}")
