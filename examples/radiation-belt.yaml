# A 10 MeV proton at four Earth radii gyrates, bounces between its mirror points and drifts west.
#   larmor plot belt.csv --kind orbit3d -s examples/radiation-belt.yaml -o radiation-belt.png
units: si
relativistic: true
field: {name: dipole, equatorial_field: 3.07e-5 T, radius: 6371.2 km}
method: {name: composition, base: boris, order: 4}
particles:
  species: proton
  position: [25484.8 km, 0, 0]
  velocity: {energy: 10 MeV, pitch_angle: 30 deg}
time: {end: 70 s, steps_per_gyration: 50}
stop:
  - {name: Earth, inside: {sphere: {radius: 6371.2 km}}}
output:
  trajectory: belt.csv
  columns: [pitch_angle, magnetic_moment]
  section: {file: equator.csv, normal: [0, 0, 1]}
