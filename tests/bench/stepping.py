"""The cost of a step on the field `radial`."""

import json
import math
import os
import platform
import subprocess

from harness import (
    BUILD,
    HERE,
    PAPER_PARTICLE,
    benchmark,
    build_peer,
    final_states,
    larmor,
    printed_state,
    python_peer,
    race,
    report,
    require,
    run_once,
)

PARTICLES = 16384
STEPS = 10000
WORK = PARTICLES * STEPS
WIDEST_VECTORS = ["-mprefer-vector-width=512"] if platform.machine() == "x86_64" else []


def require_same_orbit(peer_output: str, *settings: str) -> None:
    ours = final_states(larmor(f"particles={PAPER_PARTICLE}", *settings))[0]
    distance = math.dist(ours, printed_state(peer_output))
    require(distance < 1e-9, "the peer and Larmor trace the same orbit")


@benchmark
def esav() -> None:
    scalar = build_peer("scalar-esav.c")
    require_same_orbit(run_once([scalar, "1", str(STEPS)]).output)
    share = 16  # the scalar loop's cost for a particle does not depend on their number
    ours, theirs = race(larmor(), [scalar, str(PARTICLES // share), str(STEPS)])
    ours_ns = 1e9 * ours.seconds / WORK
    theirs_ns = 1e9 * theirs.seconds * share / WORK
    detail = f"{ours_ns:.2f} ns a step against {theirs_ns:.1f}"
    report("esav: speed over the scalar C loop", theirs_ns / ours_ns, detail, at_least=12)


@benchmark
def avx2() -> None:
    peer = [build_peer("scalar-esav.c"), str(PARTICLES // 16), str(STEPS)]
    ours, theirs = race(["env", "LARMOR_ISA=avx2", *larmor()], peer)
    detail = f"{1e9 * ours.seconds / WORK:.2f} ns a step"
    report(
        "esav with AVX2: speed over the scalar C loop", 16 * theirs.seconds / ours.seconds, detail
    )


@benchmark
def one() -> None:
    steps = 5000000
    run = larmor(f"particles={PAPER_PARTICLE}", f"time.end={steps // 100}")
    ours, theirs = race(run, [build_peer("scalar-esav.c"), "1", str(steps)])
    detail = (
        f"{1e9 * ours.seconds / steps:.0f} ns a step against {1e9 * theirs.seconds / steps:.0f}"
    )
    report(
        "one particle: time over the scalar C loop's",
        ours.seconds / theirs.seconds,
        detail,
        None,
        1.5,
    )


@benchmark
def angles() -> None:
    span = "time={end: 1000, step: 0.1}"
    large, small = race(larmor(span, "field={name: radial, epsilon: 0.015625}"), larmor(span))
    detail = f"{large.seconds:.2f} s against {small.seconds:.2f}"
    report(
        "epsilon 1/64, step 0.1: time over epsilon 1",
        large.seconds / small.seconds,
        detail,
        None,
        1.5,
    )


@benchmark
def boris() -> None:
    loop = build_peer("vector-boris.c", "-fno-math-errno", *WIDEST_VECTORS)
    ours, theirs = race(larmor("method=boris"), [loop, str(PARTICLES), str(STEPS)])
    require_same_orbit(theirs.output, "method=boris")
    detail = f"{1e9 * ours.seconds / WORK:.2f} ns a step against {1e9 * theirs.seconds / WORK:.2f}"
    report(
        "boris: time over the specialised loop's", ours.seconds / theirs.seconds, detail, None, 2.5
    )


@benchmark
def plasmapy() -> None:
    share = 20
    peer = python_peer("plasmapy", "python_peers.py")
    peer += ["plasmapy", str(PARTICLES), str(STEPS // share)]
    ours, theirs = race(larmor("method=boris"), peer, rounds=3)
    require_same_orbit(theirs.output, "method=boris", f"time.end={100 / share}")
    seconds = share * float(theirs.output.split()[6])
    detail = f"{1e9 * ours.seconds / WORK:.2f} ns a step against {1e9 * seconds / WORK:.0f}"
    report("boris: speed over PlasmaPy", seconds / ours.seconds, detail, at_least=20)


@benchmark
def methods() -> None:
    names = ["esav", "{name: esav, order: 1}", "{name: esav, symmetric: true}", "sav"]
    names += ["{name: sav, order: 1}", "mesav", "boris", "rk4", "discrete-gradient"]
    names += ["{name: boris, rotation: exact}"]
    timings = race(*(larmor(f"method={name}", "time.end=25") for name in names), rounds=3)
    for name, timing in zip(names[1:], timings[1:]):
        detail = f"{4e9 * timing.seconds / WORK:.1f} ns a step"
        report(f"{name}: time over esav's", timing.seconds / timings[0].seconds, detail)


@benchmark
def relativistic() -> None:
    names = ["esav", "boris", "vay", "higuera-cary"]
    runs = [larmor(f"method={name}", "relativistic=true", "time.end=25") for name in names]
    plain, *timings = race(larmor("time.end=25"), *runs)
    for name, timing in zip(names, timings):
        report(
            f"relativistic {name}: time over plain esav's",
            timing.seconds / plain.seconds,
            f"{4e9 * timing.seconds / WORK:.1f} ns a step against {4e9 * plain.seconds / WORK:.1f}",
            at_most=2 if name == "esav" else None,
        )


@benchmark
def compensated() -> None:
    for base in ("boris", "{name: esav, symmetric: true}"):
        method = f"method={{name: composition, base: {base}, stages: 21}}"
        ours, plain = race(
            larmor(method, "time.end=2"), larmor(method, "time.end=2", "method.compensated=false")
        )
        detail = f"{ours.seconds:.2f} s against {plain.seconds:.2f}"
        report(f"compensated {base}: time over plain", ours.seconds / plain.seconds, detail)


@benchmark
def kit() -> None:
    """The source of `radial`, built by the Makefile that `larmor new field` writes."""
    subprocess.run([BUILD / "larmor", "new", "field", "mine"], check=True, capture_output=True)
    source = (HERE.parents[1] / "fields" / "radial.c").read_text(encoding="utf-8")
    with open("mine/mine.c", "w", encoding="utf-8") as file:
        file.write(source.replace('"radial"', '"mine"'))
    subprocess.run(["make", "-C", "mine"], check=True, capture_output=True)
    ours, shipped = race(larmor("field=mine", options=["-L", "mine"]), larmor())
    detail = f"{ours.seconds:.2f} s against {shipped.seconds:.2f}"
    report("a user's plugin: time over the shipped one's", ours.seconds / shipped.seconds, detail)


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
