"""The cost of a step on the field `radial`."""

import json
import math
import os

from harness import (
    PAPER_PARTICLE,
    benchmark,
    build_peer,
    final_state,
    larmor,
    race,
    report,
    require,
    run_once,
)

PARTICLES = 16384
STEPS = 10000
WORK = PARTICLES * STEPS


def require_same_orbit(peer_output: str, *settings: str) -> None:
    ours = final_state(larmor(f"particles={PAPER_PARTICLE}", *settings))
    theirs = [float(word) for word in peer_output.split()[:6]]
    require(math.dist(ours, theirs) < 1e-9, "the peer and Larmor trace the same orbit")


@benchmark
def esav() -> None:
    scalar = build_peer("scalar-esav.c")
    require_same_orbit(run_once([scalar, "1", str(STEPS)]).output)
    share = 16  # the scalar loop's cost for a particle does not depend on their number
    ours, theirs = race(larmor(), [scalar, str(PARTICLES // share), str(STEPS)])
    ours_ns = 1e9 * ours.seconds / WORK
    theirs_ns = 1e9 * theirs.seconds * share / WORK
    detail = f"{ours_ns:.2f} ns a step against {theirs_ns:.1f}"
    report("esav: speed over the scalar C loop", theirs_ns / ours_ns, detail, at_least=6)


@benchmark
def formula() -> None:
    typed = "field={name: formula, U: 0.01/sqrt(x^2 + y^2), B: [0, 0, sqrt(x^2 + y^2)]}"
    ours, plugin = race(larmor(typed), larmor())
    detail = f"{ours.seconds:.2f} s against {plugin.seconds:.2f}"
    report("formula: time over the plugin's", ours.seconds / plugin.seconds, detail, at_most=2)


@benchmark
def stops() -> None:
    """Nine in ten particles, spread evenly among the others, reach a wall by t = 1 of 100."""
    wall = "stop={outside: {box: {min: [-9, -9, -99], max: [9, 9, 90]}}}"
    with open("start.csv", "w", encoding="utf-8") as file:
        print("x,y,z,vx,vy,vz", file=file)
        for i in range(PARTICLES):
            z = 90 - 0.2 * (i + 1) / PARTICLES if i % 10 else 0
            print(f"0,1,{z},0.09,0.05,0.2", file=file)
    early = larmor(wall, f"particles={{file: {os.path.abspath('start.csv')}}}")
    most, none, open_space = race(early, larmor(wall), larmor())
    require(abs(json.loads(most.output)["lost_fraction"] - 0.9) < 1e-3, "90% stop")
    require(json.loads(none.output)["lost_fraction"] == 0, "none stop")
    for name, other in ("none do", none), ("there is no wall", open_space):
        detail = f"{most.seconds:.2f} s against {other.seconds:.2f}"
        report(f"90% stop early: speed over when {name}", other.seconds / most.seconds, detail, 5)
