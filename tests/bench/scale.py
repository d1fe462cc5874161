"""Starting, threads, ranks, many particles and much output."""

import json
import os
import shutil

from harness import (
    BUILD,
    Unavailable,
    benchmark,
    build_peer,
    larmor,
    peak_memory,
    race,
    report,
    require,
    run_once,
)


def need_mpirun() -> None:
    if not shutil.which("mpirun"):
        raise Unavailable("it needs mpirun")
    os.environ.update(OMPI_ALLOW_RUN_AS_ROOT="1", OMPI_ALLOW_RUN_AS_ROOT_CONFIRM="1")


def ten_seconds() -> str:
    """The setting at which one thread takes that long on this machine."""
    (usual,) = race(larmor(), rounds=2)
    return f"particles.count={round(10 / usual.seconds * 16384)}"


@benchmark
def start() -> None:
    ours, empty = race([str(BUILD / "larmor"), "--version"], [build_peer("empty.c")], rounds=200)
    detail = f"{1e3 * ours.seconds:.2f} ms against {1e3 * empty.seconds:.2f}"
    report("--version: time over an empty program's", ours.seconds / empty.seconds, detail, None, 3)


@benchmark
def threads() -> None:
    count = ten_seconds()
    two, one = race(larmor(count, threads=2), larmor(count))
    detail = f"{two.seconds:.2f} s against {one.seconds:.2f}"
    report("2 threads: speed over 1", one.seconds / two.seconds, detail, at_least=1.9)


@benchmark
def ranks() -> None:
    need_mpirun()
    run = larmor(ten_seconds())
    two, one = race(["mpirun", "-n", "2", *run], ["mpirun", "-n", "1", *run])
    detail = f"{two.seconds:.2f} s against {one.seconds:.2f}"
    report("2 ranks: speed over 1", one.seconds / two.seconds, detail, at_least=1.9)


@benchmark
def uneven() -> None:
    """Under a tolerance, the later half of the particles take a hundred times the steps."""
    need_mpirun()
    groups = ", ".join(
        f"{{count: 1024, species: {{charge: {charge}, mass: 1}}, seed: {charge}, "
        "position: [0, 1, 0], velocity: {energy: 1e-4, direction: isotropic}}"
        for charge in (1, 100)
    )
    work = [f"particles=[{groups}]", "field={name: uniform, B: [0, 0, 1]}", "method=extrapolation"]
    (usual,) = race(larmor(*work, "time={end: 100, tolerance: 1e-9, max_step: 100}"), rounds=2)
    work.append(f"time={{end: {round(1000 / usual.seconds)}, tolerance: 1e-9, max_step: 100}}")
    one, *twos = race(
        larmor(*work), larmor(*work, threads=2), ["mpirun", "-n", "2", *larmor(*work)], rounds=3
    )
    for what, two, target in zip(("threads", "ranks"), twos, (1.9, 1.8)):
        detail = f"{two.seconds:.2f} s against {one.seconds:.2f}"
        report(f"2 {what}, uneven costs: speed over 1", one.seconds / two.seconds, detail, target)


@benchmark
def many() -> None:
    large, small = (larmor(f"particles.count={count}", "time.end=1") for count in (10**7, 10**5))
    peak = peak_memory(large)
    most, few = race(large, small, rounds=2)
    report("10^7 particles: bytes for each", peak / 1e7, f"{peak / 1e9:.2f} GB", at_most=200)
    detail = f"{most.seconds:.1f} s against 100 x {few.seconds:.3f}, for 100 steps"
    report(
        "a particle's time, over that among 10^5",
        most.seconds / few.seconds / 100,
        detail,
        None,
        1.3,
    )


@benchmark
def csv() -> None:
    """Larmor's whole run, with its stepping, against the peer's loop of printf alone."""
    run = larmor("particles.count=512", "time.end=10", "output={trajectory: all.csv, every: 1}")
    summary = json.loads(run_once(run).output)
    with open("all.csv", encoding="ascii") as file:
        columns = len(file.readline().split(","))
    ours, theirs = race(
        run, [build_peer("printf.c"), "all.csv", "peer.csv", str(columns)], rounds=3
    )
    seconds, count = map(float, theirs.output.split())
    require(count == columns * 512 * (summary["steps"] + 1), "both write every number")
    detail = f"{1e9 * ours.seconds / count:.0f} ns a number against {1e9 * seconds / count:.0f}"
    report("CSV: speed over printf", seconds / ours.seconds, detail, at_least=3)
