"""What the estimate of the error adds to a run."""

from harness import benchmark, larmor, race, report

TOLERANCE = ("method=extrapolation", "time={end: 300, tolerance: 1e-8}")
CASES = {
    "2,000 particles": ("particles.count=2000", "time.end=300"),
    "2,000 under a tolerance": ("particles.count=2000", *TOLERANCE),
    "one particle": ("particles.count=1", "time.end=30000"),
}


@benchmark
def estimate() -> None:
    for name, settings in CASES.items():
        for threads in (1, 2):
            without, with_it = race(
                larmor(*settings, threads=threads),
                larmor(*settings, "estimate=true", threads=threads),
            )
            report(
                f"the estimate, {name}, {threads} thread(s)",
                with_it.seconds / without.seconds,
                f"{with_it.seconds:.2f} s against {without.seconds:.2f}",
                at_most=None if name == "one particle" else 1.05,
            )
