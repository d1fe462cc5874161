"""The cost of fields from files."""

import json
import math
import os
import runpy

from harness import BUILD, HERE, benchmark, build_peer, larmor, race, report, require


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


def against_radial(what: str, target: float, *settings: str) -> None:
    ours, radial = race(larmor(*settings, options=["--quiet"]), larmor(), rounds=3)
    summary = json.loads(ours.output)
    require(summary["steps"] == 10000 and summary["lost_fraction"] == 0, "all take every step")
    detail = f"{ours.seconds:.2f} s against {radial.seconds:.2f}"
    report(f"{what}: time over radial's", ours.seconds / radial.seconds, detail, at_most=target)


@benchmark
def geqdsk() -> None:
    examples = runpy.run_path(str(HERE.parents[1] / "examples" / "data" / "generate.py"))
    examples["write"]("129.geqdsk", examples["tokamak"](129))
    against_radial(
        "129 x 129 equilibrium",
        5,
        "units=si",
        f"field={{name: geqdsk, file: {os.path.abspath('129.geqdsk')}}}",
        "particles.species=deuteron",
        "particles.position={uniform: {min: [2.5, 0, -0.5], max: [3.5, 0, 0.5]}}",
        "particles.velocity={energy: 10 keV, direction: isotropic}",
        "time={end: 20 us, step: 2 ns}",
    )


@benchmark
def grid() -> None:
    against_radial(
        "64^3 map",
        15,
        f"field={{name: grid, file: {write_map('64.txt', 64)}}}",
        "particles.position={uniform: {min: [-1.5, -1.5, -1], max: [1.5, 1.5, 1]}}",
        "particles.velocity={normal: {sigma: [0.03, 0.03, 0.001]}}",
    )


@benchmark
def loading() -> None:
    def probe(path: str) -> list[str]:
        command = [str(BUILD / "larmor"), "probe", str(HERE / "ensemble.yaml"), "--at", "0,0,0"]
        return [*command, "--set", f"field={{name: grid, file: {path}}}"]

    large = write_map("100.txt", 100)
    peer = [build_peer("strtod.c"), large]
    million, eighth, bare = race(probe(large), probe(write_map("50.txt", 50)), peer, rounds=3)
    detail = f"{million.seconds:.2f} s against {bare.seconds:.2f}"
    report("loading a million rows: time over strtod's", million.seconds / bare.seconds, detail)
    detail = f"{million.seconds:.2f} s against 8 x {eighth.seconds:.3f}"
    report("the same, for a row, over 125,000 rows", million.seconds / eighth.seconds / 8, detail)
