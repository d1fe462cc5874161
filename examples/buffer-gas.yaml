# Hot ions in a linear Paul trap cool in helium. The drive keeps them a little above the gas's 300 K.
#   larmor plot cooling.csv --kind t:kinetic_energy --log kinetic_energy -s examples/buffer-gas.yaml -o buffer-gas.png
units: si
field:
  name: formula
  U: V * cos(2*pi*f*t) * (x^2 - y^2) / (2*r0^2) + Uz * (z^2 - (x^2 + y^2)/2) / z0^2
  constants: {V: 200 V, f: 1 MHz, r0: 4 mm, Uz: 5 V, z0: 20 mm}
method: {name: composition, base: boris, order: 4}
interactions:
  name: gas
  model: hard-sphere
  mass: 4.0026 u
  temperature: 300 K
  pressure: 1 Pa
  cross_section: 0.6 nm^2
particles:
  species: {charge: 1 e, mass: 200 u}
  count: 500
  position: [0, 0, 0]
  velocity: {energy: 2 eV, direction: isotropic}
time: {end: 1.5 ms, step: 40 ns}
stop:
  - {name: rods, outside: {cylinder: {radius: 4 mm, length: 40 mm}}}
output: {trajectory: cooling.csv, interval: 7.3 us, columns: [kinetic_energy, collisions]}
