# A 100 MeV proton in Earth's tilted dipole. For the whole field, name IGRF's own file.
#   larmor plot earth.csv --kind orbit3d -s examples/igrf.yaml -o igrf.png
units: si
relativistic: true
field: {name: igrf, file: data/dipole.shc, date: 2025-01-01}
method: extrapolation
particles:
  species: proton
  position: [12742.4 km, 0, 0]
  velocity: {energy: 100 MeV, pitch_angle: 45 deg}
time: {end: 16 s, tolerance: 1e-8}
stop:
  - {name: atmosphere, inside: {sphere: {radius: 6471.2 km}}}
output: {trajectory: earth.csv, interval: 0.5 ms}
