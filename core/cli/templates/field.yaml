# Run it with -L and the folder that holds @NAME@.so.
field: {name: "@NAME@"}
method: esav
particles: {position: [0.3, 0.1, 0.2], velocity: [0.1, 0.05, 0.2]}
time: {end: 100, step: 0.01}
output: {trajectory: orbit.csv, every: 10}
