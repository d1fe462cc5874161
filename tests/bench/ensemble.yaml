field: radial
method: esav
particles:
  count: 16384
  seed: 1
  position: {uniform: {min: [0, 0.9, 0], max: [0.1, 1.1, 0]}}
  velocity: {normal: {mean: [0.09, 0.05, 0.2], sigma: [0.01, 0.01, 0.01]}}
time: {end: 100, step: 0.01}
