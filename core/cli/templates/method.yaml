# Run it with -L and the folder that holds @NAME@.so.
field: radial
method: {name: "@NAME@"}
particles: {position: [0, 1, 0.1], velocity: [0.09, 0.05, 0.2]}
time: {end: 100, step: 0.01}
compare:
  methods: ["@NAME@", {name: triple-jump, base: "@NAME@"}]
  steps: [0.2, 0.1, 0.05]
