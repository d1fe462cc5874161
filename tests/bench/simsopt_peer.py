"""simsopt's guiding-centre tracer, for 1 keV electrons in the coils of NCSX that it ships with."""

import time
from typing import Any

import numpy as np
from simsopt.configs import get_data
from simsopt.field import InterpolatedField, trace_particles

CHARGE = -1.602176634e-19
MASS = 9.1093837139e-31
ENERGY = -1000 * CHARGE
R_RANGE, Z_RANGE = (1.15, 1.8), (-0.45, 0.45)
VERTICES = 400

_, _, _, PERIODS, EXACT_FIELD = get_data("ncsx")


def write_coils(path: str) -> None:
    """Each vertex moves out so that a side lies on its curve in the mean, which leaves an error of
    order 4 in the side's length."""
    with open(path, "w", encoding="ascii") as file:
        print(f"periods {PERIODS}\nbegin filament\nmirror NIL", file=file)
        for coil in EXACT_FIELD.coils:
            smooth = coil.curve.gamma()
            points = np.fft.irfft(np.fft.rfft(smooth, axis=0), VERTICES, axis=0)
            points *= VERTICES / len(smooth)
            points -= (np.roll(points, 1, 0) - 2 * points + np.roll(points, -1, 0)) / 12
            for point in points:
                print(*point, coil.current.get_value(), file=file)
            print(*points[0], "0 1 coil", file=file)
        print("end", file=file)


def tabulate(degree: int, cells: int) -> tuple[Any, float]:
    """The table, and the seconds that it took."""
    began = time.perf_counter()
    field = InterpolatedField(
        EXACT_FIELD, degree, (*R_RANGE, cells), (0, 2 * np.pi / PERIODS, 3 * cells),
        (0, Z_RANGE[1], 2 * cells // 3), True, nfp=PERIODS, stellsym=True)
    field.set_points(np.array([[1.6, 0, 0]]))
    field.B()
    field.GradAbsB()
    return field, time.perf_counter() - began


def trace(field: Any, starts: list[list[float]], end: float,
          tolerance: float) -> tuple[list[list[float]], float]:
    """From rows of x, y, z and the pitch angle: the final centres, and the seconds for each."""
    rows = np.array(starts)
    along = np.sqrt(2 * ENERGY / MASS) * np.cos(rows[:, 3])
    began = time.perf_counter()
    orbits, _ = trace_particles(field, rows[:, :3].copy(), along, end, MASS, CHARGE, ENERGY,
                                tolerance, mode="gc_vac", forget_exact_path=True)
    seconds = time.perf_counter() - began
    return [orbit[-1][1:4].tolist() for orbit in orbits], seconds / len(starts)
