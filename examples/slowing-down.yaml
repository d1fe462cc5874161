# Beam ions slow down in a tokamak's plasma, until they are thermal or leave it. For a real machine,
# name its G-EQDSK file and its profiles. With `stretch`, one orbit stands for dozens.
#   larmor plot ions.csv --kind t:kinetic_energy -s examples/slowing-down.yaml -o slowing-down.png
units: si
field: {name: geqdsk, file: data/tokamak.geqdsk, degree: 5}
method: {name: guiding-center, order: 8, keep_energy: true}
interactions:
  {name: coulomb, ions: {deuteron: 0.5, triton: 0.5}, of: psi, file: data/profiles.csv, stretch: true}
particles:
  species: deuteron
  count: 16
  at: center
  position:
    density: {of: psi, at: [0, 0.2], value: [1, 0]}
  velocity: {energy: 150 keV, pitch: {uniform: {min: -1, max: 1}}}
time: {end: 0.4 s, tolerance: 1e-5}
define: {cool: kinetic_energy / Te}
stop:
  - {name: thermal, below: {cool: 2}, loss: false}
  - {name: edge, above: {psi: 1}}
output: {trajectory: ions.csv, interval: 1 ms, columns: [kinetic_energy, pitch, psi]}
