# Which method is the cheapest way to an accurate orbit? Try:
#   larmor compare examples/compare.yaml > table.csv
#   larmor plot table.csv --kind cost -o cost.png
field: radial
method: esav
particles: {position: [0, 1, 0.1], velocity: [0.09, 0.05, 0.2]}
time: {end: 100, step: 0.1}
compare:
  methods:
    - esav
    - boris
    - discrete-gradient
    - rk4
    - {name: triple-jump, base: sav}
    - {name: composition, order: 8, base: sav}
  steps: [0.8, 0.4, 0.2, 0.1, 0.05, 0.025]
