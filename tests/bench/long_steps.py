"""`midpoint-esav` in a strong field, against the best of the other methods."""

import json
import math

from harness import HERE, PAPER_PARTICLE, benchmark, final_states, larmor, race, report, require

EPSILON = 1 / 256
TURN = 2 * math.pi * EPSILON
GYRORADIUS = math.hypot(0.09, 0.05) * EPSILON
FIELD = f"field={{name: radial, epsilon: {EPSILON}}}"
EXACT = "{name: boris, rotation: exact}"
OTHERS = [
    "esav",
    "sav",
    EXACT,
    *(f"{{name: composition, base: {base}, {size}}}"
      for base in ("boris", EXACT, "{name: esav, symmetric: true}")
      for size in ("order: 4", "stages: 13", "stages: 21")),
    *(f"{{name: extrapolation, base: {EXACT}, order: {order}, compensated: false}}"
      for order in (8, 12, 16)),
]


def orbit(method: str, steps: float, count: int = 1) -> list[str]:
    """10,000 turns, with so many steps in each."""
    return larmor(FIELD, f"method={method}", f"particles={PAPER_PARTICLE}",
                  f"particles.count={count}", f"time={{end: {1e4 * TURN}, step: {TURN / steps}}}")


def fewest_steps(method: str, exact: list[float], first: float) -> float | None:
    """In a turn, from which three settings in a row end within 0.01 gyroradii."""
    good = 0
    for steps in (first * 1.1**k for k in range(75)):
        try:
            end = final_states(orbit(method, steps))[0]
        except SystemExit:  # it has diverged
            end = [math.inf] * 3
        good = good + 1 if math.dist(end[:3], exact) < 0.01 * GYRORADIUS else 0
        if good == 3:
            return steps / 1.1**2
    return None


@benchmark
def long_steps() -> None:
    exact = list(final_states(orbit(f"{{name: composition, base: {EXACT}, order: 8}}", 16))[0][:3])
    settings = {name: fewest_steps(name, exact, 0.3) for name in ("midpoint-esav", *OTHERS)}
    require(settings["midpoint-esav"] is not None, "midpoint-esav reaches the error")
    reached = {name: steps for name, steps in settings.items() if steps is not None}
    ours, *others = race(*(orbit(name, steps, 512) for name, steps in reached.items()), rounds=2)
    best, name = min(zip(others, list(reached)[1:]))
    report("midpoint-esav to 0.01 gyroradii: time over the best", ours.seconds / best.seconds,
           f"{ours.seconds:.3f} s at {reached['midpoint-esav']:.2g} steps a turn, against "
           f"{best.seconds:.2f} for {name} at {reached[name]:.2g}", at_most=0.25)
    for count, turns in (512, 2e4), (1, 2e6):
        span = f"time.end={turns * TURN}"
        step, plain = race(*([*orbit(method, 7, count), "--set", span]
                             for method in ("midpoint-esav", "boris")))
        each = 1e9 / (7 * turns * count)
        report(f"its step over that of boris, for {count}", step.seconds / plain.seconds,
               f"{each * step.seconds:.1f} ns against {each * plain.seconds:.1f}", at_most=1.6)
    tokamak = HERE.parents[1] / "examples" / "data" / "tokamak.geqdsk"
    ions = ("units=si", f"field={{name: geqdsk, file: {json.dumps(str(tokamak))}}}",
            "time={end: 100 us, step: 10 ns}",
            "particles={species: deuteron, count: 512, position: {density: {of: psi, at: [0, 0.3], "
            "value: [1, 0]}}, velocity: {energy: 1 keV, direction: isotropic}}")
    step, plain = race(*(larmor(*ions, f"method={name}") for name in ("midpoint-esav", "boris")))
    report("the same in a tokamak, for 512", step.seconds / plain.seconds,
           f"{step.seconds:.2f} s against {plain.seconds:.2f}")
