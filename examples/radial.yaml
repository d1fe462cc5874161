# The particle of Li and Wang's numerical experiment, traced with S2-ESAV.
field: {name: radial, epsilon: 1}
method: {name: esav, order: 2}
particles: {position: [0, 1, 0.1], velocity: [0.09, 0.05, 0.2]}
time: {end: 100, step: 0.01}
output: {trajectory: orbit.csv, every: 10}
