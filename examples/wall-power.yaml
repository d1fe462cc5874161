# Where on a tokamak's wall does the power of its fast ions land? The ripple of 16 coils, and
# collisions, drive them out. For a real machine, name its G-EQDSK file, such as SPARC's from
# cfs-energy/SPARCPublic, and one sector of its wall from CAD. ParaView opens wall.vtp.
#   larmor plot wall.csv -s examples/wall-power.yaml -o wall-power.png
units: si
field:
  - {name: geqdsk, file: data/diverted.geqdsk, limiter: false, degree: 5}
  - name: formula # a vacuum field, of 1.5% at R = 4 m
    B:
      - b * (hypot(x, y) / R)^15 * sin(15 * atan2(y, x))
      - b * (hypot(x, y) / R)^15 * cos(15 * atan2(y, x))
      - 0
    constants: {b: 28 mT, R: 4 m}
interactions: {name: coulomb, ions: {deuteron: 1}, ne: 5e19, Te: 1 keV, Ti: 1 keV}
method: {name: guiding-center, order: 8}
particles:
  species: deuteron
  count: 4000
  total: 6e19 1/s # 1 MW
  at: center
  position:
    density: {of: psi, at: [0, 0.6, 0.9, 1], value: [0, 0, 1, 1]}
  velocity: {energy: 100 keV, pitch: {uniform: {min: -1, max: 1}}}
time: {end: 0.1 ms, tolerance: 1e-6, max_step: 1 us}
stop: {name: wall, mesh: {file: data/sector.obj, unit: mm, repeat: 16}}
output:
  loads: {file: [wall.vtp, wall.csv], fold: true}
