"""What it costs to give each particle its own clock."""

import json

from harness import Timing, benchmark, larmor, race, report

METHOD = "method={name: composition, base: boris, stages: 21}"
# B grows with the distance from the axis, and so does the cost of an orbit.
ALIKE = "particles.position={uniform: {min: [0, 50, 0], max: [0, 51, 0]}}"
UNLIKE = "particles.position={uniform: {min: [0, 1, 0], max: [0, 100, 0]}}"
TOLERANCE = "time={end: 10, tolerance: 1e-8, max_step: 10}"


def nanoseconds(timing: Timing) -> float:
    """For one evaluation of the field."""
    return 1e9 * timing.seconds / float(json.loads(timing.output)["evaluations"])


@benchmark
def tolerance() -> None:
    common = (METHOD, "particles.count=2048")
    timings = race(
        larmor(*common, ALIKE, "time={end: 10, step: 0.005}"),
        larmor(*common, ALIKE, TOLERANCE),
        larmor(*common, UNLIKE, TOLERANCE),
    )
    fixed, alike, unlike = map(nanoseconds, timings)
    detail = f"{alike:.1f} ns against {fixed:.1f}"
    report("evaluations a second: a tolerance over a fixed step", fixed / alike, detail)
    detail = f"{unlike:.1f} ns against {fixed:.1f}"
    report("the same, where costs differ 100-fold", fixed / unlike, detail, at_least=0.8)
    common = ("method=extrapolation", "particles.count=2048")
    timings = race(
        larmor(*common, ALIKE, "time={end: 10, step: 0.005}"), larmor(*common, UNLIKE, TOLERANCE)
    )
    fixed, unlike = map(nanoseconds, timings)
    detail = f"{unlike:.1f} ns against {fixed:.1f}"
    report("the same, for extrapolation", fixed / unlike, detail)
