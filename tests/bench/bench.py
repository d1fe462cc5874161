"""Runs the benchmarks that the arguments name, or all of them. Start it with `make bench`.

These variables of the environment count. Paths must be full ones.

BENCH_ROUNDS    how many rounds are timed, of which the best counts
BENCH_ASCOT     ASCOT5's ascot5_main, for `tokamak`, `w7x` and `slowing`. Those also need its own
                package a5py in PYTHON, and the machines' files in LARMOR_SAMPLES
BENCH_CACHE     a folder that keeps their converged runs
BENCH_WOUT      a stellarator's wout file, for `vmec` and `losses`
BENCH_PICTURE   the file that `picture` draws
BENCH_RELEASE   an earlier release's command. `release` counts the instructions of many kinds of run
                in both, with valgrind, against a limit of 3% more
"""

import os
import sys
import tempfile

import arrays  # noqa: F401
import binding  # noqa: F401 (each of these registers its benchmarks)
import collisions  # noqa: F401
import cutoffs  # noqa: F401
import electrodes  # noqa: F401
import estimate  # noqa: F401
import files  # noqa: F401
import fusion  # noqa: F401
import histograms  # noqa: F401
import instructions  # noqa: F401
import long_steps  # noqa: F401
import orbits  # noqa: F401
import scale  # noqa: F401
import slowing  # noqa: F401
import stellarator  # noqa: F401
import stepping  # noqa: F401
import tolerance  # noqa: F401
import walls  # noqa: F401
from harness import BENCHMARKS, Unavailable


def main() -> None:
    names = sys.argv[1:] or list(BENCHMARKS)
    for name in names:
        if name not in BENCHMARKS:
            raise SystemExit(f"no benchmark {name!r}; use some of: {' '.join(BENCHMARKS)}")
    print(f"{'':<56}{'ratio':>7}  {'target':<15}measured")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for name in names:
            try:
                BENCHMARKS[name]()
            except Unavailable as reason:
                print(f"{name}: skipped; {reason}")


if __name__ == "__main__":
    main()
