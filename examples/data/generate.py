"""Writes the examples' small field files to the current folder."""

import math
from collections.abc import Iterable, Iterator

MU0 = 4e-7 * math.pi


def solenoid() -> Iterator[str]:
    """A lens with Glaser's bell-shaped field on its axis, to first order in r."""
    yield "r [mm],z [mm],Br [mT],Bz [mT]"
    for z in range(-100, 101, 5):
        bell = 1 / (1 + (z / 20) ** 2)
        for r in range(0, 9, 2):
            yield f"{r},{z},{10 * r * z / 400 * bell**2 + 0:.6f},{10 * bell:.6f}"


def quadrupole() -> Iterator[str]:
    """Rods 4 mm from the axis, at 1 V and -1 V, with the small twelve-pole term of round ones."""
    yield "x [mm],y [mm],U [V]"
    for y in range(-9, 10):
        for x in range(-9, 10):
            w = complex(x, y) / 8
            yield f"{x / 2},{y / 2},{round((w**2 + 0.001 * w**6).real, 8) + 0:.8f}"


def fortran(values: Iterable[float]) -> Iterator[str]:
    row = list(values)
    for first in range(0, len(row), 5):
        yield "".join(f"{round(value, 9) + 0:16.9E}" for value in row[first:first + 5])


def tokamak(size: int = 17) -> Iterator[str]:
    """Circular surfaces with psi = r^2 / 2, so that q = F / sqrt(R0^2 - r^2), about 2."""
    major, minor, toroidal = 3.0, 0.9, 6.0
    edge = minor**2 / 2
    current = round(2 * math.pi * minor**2 / math.sqrt(major**2 - minor**2) / MU0)
    across = [2.4 * i / (size - 1) - 1.2 for i in range(size)]
    yield f"{'  Circular example':48}{0:4}{size:4}{size:4}"
    yield from fortran([2.4, 2.4, major, major - 1.2, 0, major, 0, 0, edge, toroidal / major])
    yield from fortran([current, 0, 0, major, 0, 0, 0, edge, 0, 0])
    for value in (toroidal, 0, 0, 0):
        yield from fortran([value] * size)
    yield from fortran((r * r + z * z) / 2 for z in across for r in across)
    yield from fortran(
        toroidal / math.sqrt(major**2 - minor**2 * i / (size - 1)) for i in range(size)
    )
    yield f"{32:5}{32:5}"
    for radius in (minor, 1.0):
        angles = [k * math.pi / 16 for k in range(32)]
        yield from fortran(
            x for a in angles for x in (major + radius * math.cos(a), radius * math.sin(a))
        )


def mirror_coils() -> Iterator[str]:
    """Two square coils of 100 turns, and a circular one of 20 turns between them."""
    yield from ("periods 4", "begin filament", "mirror NIL")
    for z in (-0.5, 0.5):
        for x, y in ((1, 1), (-1, 1), (-1, -1), (1, -1)):
            yield f"{0.25 * x} {0.25 * y} {z} 100"
        yield f"0.25 0.25 {z} 0 1 throats"
    yield from ("0.5 0 0 20 2 middle", "end")


def dipole() -> Iterator[str]:
    """A tilted dipole in round numbers, about as strong as Earth's."""
    yield from ("# A made-up model of degree 1", "1 1 2 2 1", "2020.0 2030.0")
    yield from ("1 0 -29400 -29300", "1 1 -1450 -1350", "1 -1 4650 4450")


def write(name: str, lines: Iterable[str]) -> None:
    with open(name, "w", encoding="ascii") as file:
        file.writelines(line + "\n" for line in lines)


if __name__ == "__main__":
    write("solenoid.csv", solenoid())
    write("quadrupole.csv", quadrupole())
    write("tokamak.geqdsk", tokamak())
    write("coils.mirror", mirror_coils())
    write("dipole.shc", dipole())
