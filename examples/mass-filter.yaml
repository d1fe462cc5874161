# A quadrupole mass filter, from a map of its potential with 1 V on the rods. Mathieu's diagram has
# it pass from 39.14 to 44.81 u. For a real filter, name the map that COMSOL, Ansys or Opera exports.
#   larmor plot filter.csv --kind fraction:mass -s examples/mass-filter.yaml -o mass-filter.png
units: si
field:
  name: modulated
  base: {name: grid, file: data/quadrupole.csv, planar: true}
  factor: U + V * cos(2*pi*f*t)
  constants: {U: 28 V, V: 185 V, f: 2 MHz}
method: {name: composition, base: boris, order: 4}
particles:
  species: {charge: 1 e, mass: {from: 37 u, to: 47 u, count: 51}}
  count: 60
  position: {disc: {radius: 0.3 mm}}
  velocity: {energy: 5 eV, direction: z, cone: 2 deg}
  start_time: {uniform: {min: 0, max: 500 ns}}
time: {end: 100 us, step: 10 ns}
stop:
  - {name: detector, inside: {plane: {point: [0, 0, 200 mm], normal: z}}, loss: false}
  - {name: rods, outside: {cylinder: {radius: 4 mm}}}
output: {final: filter.csv, columns: [stop, mass]}
