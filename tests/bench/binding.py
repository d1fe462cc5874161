"""What the Python package costs beyond the stepping."""

import importlib
import os
import statistics
import sys
import time
from typing import Any

from harness import BUILD, HERE, ROUNDS, Unavailable, benchmark, report, require

SCENARIO: dict[str, Any] = {
    "field": "radial",
    "method": "esav",
    "particles": {"position": [0, 1, 0.1], "velocity": [0.09, 0.05, 0.2]},
    "time": {"end": 0.01, "step": 0.01},
}


@benchmark
def python() -> None:
    os.environ["LARMOR_LIBRARY"] = str(BUILD / ".libs" / "liblarmor.so")
    sys.path.insert(0, str(HERE.parents[1] / "python"))
    try:
        larmor, numpy = importlib.import_module("larmor"), importlib.import_module("numpy")
    except ImportError as error:
        raise Unavailable("it needs NumPy in the Python that PYTHON names") from error

    def seconds(scenario: dict[str, Any]) -> float:
        """Of the whole call, its single step included."""
        began = time.perf_counter()
        result = larmor.run(scenario)
        ended = time.perf_counter()
        require(bool((result.final["t"] == 0.01).all()), "every particle took its step")
        return ended - began

    small = statistics.median(seconds(SCENARIO) for _ in range(1000))
    report("Python: a run of one step, in ms", 1e3 * small, "the median of 1,000", at_most=2)
    x = numpy.random.default_rng(0).uniform(1, 2, (10**6, 3))
    million = {**SCENARIO, "particles": {"position": x, "velocity": x / 10}}
    large = min(seconds(million) for _ in range(ROUNDS))
    report("Python: a million particles in and out, in s", large, "with one step", at_most=1)
