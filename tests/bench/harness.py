"""Builds peers, times whole processes side by side, and prints ratios."""

import csv
import importlib.util
import os
import shlex
import shutil
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
BUILD = Path.cwd()
ROUNDS = int(os.environ.get("BENCH_ROUNDS", "5"))

PAPER_PARTICLE = "{position: [0, 1, 0.1], velocity: [0.09, 0.05, 0.2]}"

Command = Sequence[str]
BENCHMARKS: dict[str, Callable[[], None]] = {}


class Unavailable(Exception):
    """A peer is not installed."""


@dataclass(order=True)
class Timing:
    seconds: float
    output: str


def benchmark(function: Callable[[], None]) -> Callable[[], None]:
    BENCHMARKS[function.__name__] = function
    return function


def build_peer(source: str, *flags: str, needs: str = "a compiler") -> str:
    """Compiles a peer for this processor, as someone who wants speed would."""
    compiler = os.environ.get("CXX", "c++") if source.endswith(".cpp") else os.environ["CC"]
    program = Path(source).stem
    command = [*shlex.split(compiler), "-O3", "-march=native", str(HERE / source), "-o", program]
    try:
        subprocess.run([*command, *flags, "-lm"], check=True, capture_output=True)
    except (OSError, subprocess.CalledProcessError) as error:
        raise Unavailable(f"{source} needs {needs}") from error
    return f"./{program}"


def need_package(package: str) -> None:
    if importlib.util.find_spec(package) is None:
        raise Unavailable(f"it needs {package}, from PyPI, in the Python that PYTHON names")


def python_peer(package: str, script: str) -> list[str]:
    need_package(package)
    return [sys.executable, str(HERE / script)]


def printed_state(output: str) -> list[float]:
    return [float(word) for word in output.split()[:6]]


def larmor(*settings: str, threads: int = 1, options: Command = ()) -> list[str]:
    """16,384 particles around the paper's, for 10,000 steps of esav, unless the settings differ."""
    command = [str(BUILD / "larmor"), "run", str(HERE / "ensemble.yaml"), "--json"]
    command += ["--threads", str(threads), "--set", "estimate=false", *options]
    for setting in settings:
        command += ["--set", setting]
    return command


def run_once(command: Command) -> Timing:
    began = time.perf_counter()
    done = subprocess.run(command, check=False, capture_output=True, text=True)
    seconds = time.perf_counter() - began
    if done.returncode:
        raise SystemExit(f"{shlex.join(command)} failed:\n{done.stderr}")
    return Timing(seconds, done.stdout)


def race(*commands: Command, rounds: int = ROUNDS) -> list[Timing]:
    """The best time of each command. They take turns, so that a slow spell hits all alike."""
    laps = [[run_once(command) for command in commands] for _ in range(rounds)]
    return [min(lap[k] for lap in laps) for k in range(len(commands))]


def peak_memory(command: Command) -> int:
    """In bytes. A direct child of this process would report this one's peak, if that is larger."""
    if not shutil.which("time"):
        raise Unavailable("it needs GNU time")
    run_once(["time", "-f", "%M", "-o", "peak.txt", *command])
    return 1024 * int(Path("peak.txt").read_text(encoding="ascii"))


def final_states(command: Command) -> list[Sequence[float]]:
    """The position and velocity with which each of a run's particles ends."""
    run_once([*command, "--set", "output.final=final.csv"])
    with open("final.csv", newline="", encoding="utf-8") as file:
        names = ("x", "y", "z", "vx", "vy", "vz")
        return [[float(row[name]) for name in names] for row in csv.DictReader(file)]


def require(condition: bool, claim: str) -> None:
    """A ratio means nothing unless both sides did the same work."""
    if not condition:
        raise SystemExit(f"the benchmark is void, because this is false: {claim}")


def report(
    what: str,
    ratio: float,
    detail: str,
    at_least: float | None = None,
    at_most: float | None = None,
) -> None:
    verdict = ""
    if at_least is not None:
        verdict = f">= {at_least:g} {'met' if ratio >= at_least else 'MISSED'}"
    if at_most is not None:
        verdict = f"<= {at_most:g} {'met' if ratio <= at_most else 'MISSED'}"
    print(f"{what:<56}{ratio:7.2f}  {verdict:<15}{detail}", flush=True)


def report_growth(what: str, commands: Sequence[Command]) -> None:
    """The time and the memory of the second command, over those of the first."""
    usual, large = race(*commands, rounds=3)
    memory = [peak_memory(command) / 1e6 for command in commands]
    report(f"{what}: time", large.seconds / usual.seconds,
           f"{large.seconds:.2f} s against {usual.seconds:.2f}")
    report("the same: memory", memory[1] / memory[0], f"{memory[1]:.0f} MB against {memory[0]:.0f}")
