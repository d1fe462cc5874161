"""The stability diagram of a Paul trap, from a sweep over its DC and RF voltages.

An ion in the potential below obeys Mathieu's equation, x'' + (a - 2 q cos 2t) x = 0, and the same
with the other sign in y. It is confined where both motions are stable. This draws sweep.png.
"""

import matplotlib.pyplot as plt
import numpy as np

import larmor

SCENARIO = {
    "field": {"name": "formula", "U": "(a - 2*q*cos(2*t)) * (x^2 - y^2) / 2"},
    "method": {"name": "composition", "base": "boris", "order": 4},
    "particles": {"position": [0.01, 0.01, 0], "velocity": [0.003, 0.003, 0]},
    "time": {"end": 200, "step": 0.1},
    "stop": [{"outside": {"sphere": {"radius": 1}}}],
    "estimate": False,
}


def time_of_loss(a: float, q: float) -> float:
    result = larmor.run(SCENARIO, set={"field.constants": {"a": a, "q": q}})
    return float(result.final["t"][0])


q_values = np.linspace(0.01, 0.99, 50)
a_values = np.linspace(0, 0.28, 29)
times = np.array([[time_of_loss(a, q) for q in q_values] for a in a_values])
print(f"With no DC voltage, the ion is confined up to q = {q_values[times[0] == 200].max():.2f}")

plt.pcolormesh(q_values, a_values, times)
plt.colorbar(label="time of loss, or 200 if confined")
plt.xlabel("q, the RF amplitude")
plt.ylabel("a, the DC voltage")
plt.savefig("sweep.png", dpi=90, bbox_inches="tight")
