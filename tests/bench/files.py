"""The cost of fields from files."""

import json
import math
import os
import runpy
from collections.abc import Callable, Iterator

from harness import BUILD, HERE, benchmark, build_peer, larmor, race, report, report_growth, require


def write_map(name: str, size: int) -> str:
    """A smooth B on [-2, 2]^3, in the columns and digits of a usual export."""
    axis = [4 * i / (size - 1) - 2 for i in range(size)]
    with open(name, "w", encoding="ascii") as file:
        print("x y z Bx By Bz", file=file)
        for x in axis:
            for y in axis:
                for z in axis:
                    field = (-0.1 * x * z, -0.1 * y * z, 1 + 0.1 * z * z + 0.1 * math.sin(x + y))
                    print(*(f"{value:.15e}" for value in (x, y, z, *field)), file=file)
    return os.path.abspath(name)


def against_radial(what: str, target: float, *settings: str, method: str = "esav") -> None:
    chosen = f"method={method}"
    ours, radial = race(larmor(*settings, chosen, options=["--quiet"]), larmor(chosen), rounds=3)
    summary = json.loads(ours.output)
    require(summary["steps"] == 10000 and summary["lost_fraction"] == 0, "all take every step")
    detail = f"{ours.seconds:.2f} s against {radial.seconds:.2f}"
    report(f"{what}: time over radial's", ours.seconds / radial.seconds, detail, at_most=target)


@benchmark
def geqdsk() -> None:
    examples = runpy.run_path(str(HERE.parents[1] / "examples" / "data" / "generate.py"))
    examples["write"]("129.geqdsk", examples["tokamak"](129))
    against_radial(
        "boris in a 129 x 129 equilibrium",
        4,
        "units=si",
        f"field={{name: geqdsk, file: {os.path.abspath('129.geqdsk')}}}",
        "particles.species=deuteron",
        "particles.position={uniform: {min: [2.5, 0, -0.5], max: [3.5, 0, 0.5]}}",
        "particles.velocity={energy: 10 keV, direction: isotropic}",
        "time={end: 20 us, step: 2 ns}",
        method="boris",
    )


@benchmark
def igrf() -> None:
    """A model of degree 13, as IGRF is."""
    rows = [
        f"{n} {m} {-3e4 if (n, m) == (1, 0) else 3e3 / 3**n} {-3e4 if (n, m) == (1, 0) else 0}\n"
        for n in range(1, 14)
        for m in range(-n, n + 1)
    ]
    with open("13.shc", "w", encoding="ascii") as file:
        file.writelines(["1 13 2 2 1 2000.0 2010.0\n2000.0 2010.0\n", *rows])
    belt = [
        "units=si",
        f"field={{name: igrf, file: {os.path.abspath('13.shc')}, date: 2000}}",
        "particles={species: proton, count: 1024, position: [20000 km, 0, 0]}",
        "particles.velocity={energy: 100 keV, direction: isotropic}",
    ]
    centres, orbits = race(
        larmor(*belt, "method=guiding-center", "time={end: 1 s, step: 1 ms}"),
        larmor(*belt, "method=boris", "time={end: 1 s, step: 0.1 ms}"),
    )
    detail = f"{1e3 * centres.seconds / 1.024:.0f} ns against {1e2 * orbits.seconds / 1.024:.0f}"
    ratio = 10 * centres.seconds / orbits.seconds
    report("a centre's step in igrf, over that of boris", ratio, detail, at_most=15)


@benchmark
def grid() -> None:
    against_radial(
        "64^3 map",
        15,
        f"field={{name: grid, file: {write_map('64.txt', 64)}}}",
        "particles.position={uniform: {min: [-1.5, -1.5, -1], max: [1.5, 1.5, 1]}}",
        "particles.velocity={normal: {sigma: [0.03, 0.03, 0.001]}}",
    )


def probe(path: str, parameters: str = "") -> list[str]:
    command = [str(BUILD / "larmor"), "probe", str(HERE / "ensemble.yaml"), "--at", "0,0,0"]
    return [*command, "--set", f"field={{name: grid, file: {path}, {parameters}}}"]


@benchmark
def loading() -> None:
    large = write_map("100.txt", 100)
    peer = [build_peer("strtod.c"), large]
    million, eighth, bare = race(probe(large), probe(write_map("50.txt", 50)), peer, rounds=3)
    detail = f"{million.seconds:.2f} s against {bare.seconds:.2f}"
    report("loading a million rows: time over strtod's", million.seconds / bare.seconds, detail)
    detail = f"{million.seconds:.2f} s against 8 x {eighth.seconds:.3f}"
    report("the same, for a row, over 125,000 rows", million.seconds / eighth.seconds / 8, detail)


def octant_for_g4beamline(layers: int) -> Iterator[str]:
    yield f"grid nX=20 nY=20 nZ={layers} dX=1 dY=1 dZ=1\nextendX flip=Bx\nextendY flip=By"
    yield "extendZ flip=Bx,By\ndata"
    for n in range(400 * layers):
        x, y, z = n % 20, n // 20 % 20, n // 400
        yield f"{x},{y},{z},{-x * z / 1e6},{-y * z / 1e6},{1 + z * z / 1e6}"


def cylinder(layers: int) -> Iterator[str]:
    yield "r phi[deg] z Br Bphi Bz"
    for n in range(1800 * layers):
        yield f"{n % 25} {n // 25 % 72 * 5} {n // 1800} 0 {n % 25 / 100} 1"


def profile(layers: int) -> Iterator[str]:
    yield "z Bz"
    for n in range(200 * layers):
        z = n / (25 * layers) - 4
        yield f"{z} {(1 + z * z) ** -1.5:.6g}"


@benchmark
def growth() -> None:
    """Each kind of map at a usual size, and at ten times that."""
    kinds: list[Callable[[int], Iterator[str]]] = [octant_for_g4beamline, cylinder, profile]
    for kind in kinds:
        commands = []
        for layers in (50, 500):
            with open(f"{layers}.map", "w", encoding="ascii") as file:
                file.writelines(f"{line}\n" for line in kind(layers))
            commands.append(probe(os.path.abspath(f"{layers}.map")))
        report_growth(f"{kind.__name__.replace('_', ' ')}, ten times the rows", commands)
