"""What a histogram over time adds to a run."""

from collisions import PLAIN, example
from harness import benchmark, peak_memory, race, report

CENTERS = ("particles.count=2048", "stop=[]", "define={}", "interactions=[]", *PLAIN)
HISTOGRAM = ("output.histograms={file: f.csv, over: time, axes: {psi: {from: 0, to: 1, bins: 50}, "
             "pitch: {from: -1, to: 1, bins: 40}, kinetic_energy: {from: 0, to: 4 MeV, bins: 20}}}")


@benchmark
def histograms() -> None:
    for name, time in (("under a tolerance", "time.end=300 us"),
                       ("at a fixed step", "time={end: 300 us, step: 30 ns}")):
        without, with_it = race(example("slowing-down.yaml", *CENTERS, time),
                                example("slowing-down.yaml", *CENTERS, time, HISTOGRAM))
        report(f"three axes over time, for centres {name}", with_it.seconds / without.seconds,
               f"{with_it.seconds:.2f} s against {without.seconds:.2f}", at_most=1.15)
    short, long = (peak_memory(example("slowing-down.yaml", *CENTERS, f"time.end={end}", HISTOGRAM))
                   for end in ("100 us", "1 ms"))
    report("its memory, for ten times the steps", long / short,
           f"{long / 2**20:.1f} MiB against {short / 2**20:.1f}", at_most=1.02)
