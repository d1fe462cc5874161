"""What collisions add to a run."""

import csv
import json
from collections.abc import Callable
from itertools import product
from pathlib import Path

from harness import BUILD, HERE, benchmark, race, report, require, run_once

EXAMPLES = HERE.parents[1] / "examples"
PLAIN = ("method=guiding-center", "field.degree=3", "particles.species=alpha",
         "particles.velocity.energy=3.5 MeV")
ALPHAS = ("particles.count=256", "time.end=300 us", "stop=[]", "define={}",
          "ignore=beyond-profile", "interactions.stretch=false", *PLAIN)
IONS = ("particles.count=2048", "method=boris", "time={end: 1 ms, step: 20 ns}",
        "particles.velocity.energy=0.04 eV")
NITROGEN = ("particles.species.mass=100 u", "interactions.mass=28 u", "field.constants.V=100",
            "interactions.pressure=6 Pa")
LANGEVIN = ("interactions={name: gas, model: langevin, mass: 4 u, temperature: 300 K, "
            "pressure: 4 Pa, polarizability: 0.205 angstrom^3}",)


def example(name: str, *settings: str) -> list[str]:
    command = [str(BUILD / "larmor"), "run", str(EXAMPLES / name), "--json", "--threads", "1"]
    for setting in ("estimate=false", "output={}", *settings):
        command += ["--set", setting]
    return command


def added(what: str, command: list[str], target: float | None) -> None:
    without, with_them = race([*command, "--set", "interactions=[]"], command)
    report(what, with_them.seconds / without.seconds,
           f"{with_them.seconds:.2f} s against {without.seconds:.2f}", at_most=target)


def steps_for_a_collision(command: list[str]) -> float:
    written = ["--set", "output={final: final.csv, columns: collisions}"]
    summary = json.loads(run_once([*command, *written]).output)
    require(summary["status"]["stopped"] < summary["particles"] / 50, "the ions stay in the trap")
    with open("final.csv", newline="", encoding="utf-8") as file:
        collisions = sum(float(row["collisions"]) for row in csv.DictReader(file))
    return float(summary["evaluations"]) / collisions


def mapped_trap() -> str:
    """The example's trap, from maps of 33 x 33 x 33 points."""
    shapes: dict[str, Callable[[float, float, float], float]] = {
        "rods": lambda x, y, z: (x * x - y * y) / (2 * 4e-3**2),
        "caps": lambda x, y, z: 5 * (z * z - (x * x + y * y) / 2) / 20e-3**2}
    axis = [k / 16 - 1 for k in range(33)]
    for name, shape in shapes.items():
        points = ((4e-3 * x, 4e-3 * y, 20e-3 * z) for x, y, z in product(axis, repeat=3))
        rows = (f"{x},{y},{z},{shape(x, y, z)}\n" for x, y, z in points)
        header = "x [m],y [m],z [m],U [V]\n"
        Path(f"{name}.csv").write_text(header + "".join(rows), encoding="utf-8")
    rods, caps = (json.dumps(str(Path(f"{name}.csv").resolve())) for name in shapes)
    return (f"field=[{{name: modulated, base: {{name: grid, file: {rods}}}, "
            f"factor: 100*cos(2e6*pi*t)}}, {{name: grid, file: {caps}}}]")


@benchmark
def collisions() -> None:
    added("coulomb, for guiding centres in a tokamak", example("slowing-down.yaml", *ALPHAS), 1.25)
    added("the same at a fixed step",
          example("slowing-down.yaml", *ALPHAS, "time={end: 300 us, step: 30 ns}"), 1.25)
    gases = {
        "Langevin's capture": LANGEVIN,
        "spheres of helium": ("interactions.pressure=2.8 Pa",),
        "spheres of nitrogen": NITROGEN,
        "the same in a map": (*NITROGEN, mapped_trap(), "time.end=100 us"),
    }
    for name, settings in gases.items():
        command = example("buffer-gas.yaml", *IONS, *settings)
        steps = steps_for_a_collision(command)
        require(80 < steps < 105, f"a collision takes 100 steps, not {steps:.0f}")
        added(f"{name}, {steps:.0f} steps each", command, 1.3)
