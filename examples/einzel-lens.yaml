# An einzel lens of three tubes in a can, and its focal length against the middle tube's voltage.
# One solve serves the whole sweep. The ray starts parallel to the axis, and very near it.
#   larmor plot focus.csv --kind voltage:f --log f -s examples/einzel-lens.yaml -o einzel-lens.png
units: si
field:
  name: electrodes
  parts:
    - {name: can, outside: {cylinder: {radius: 10 mm, length: 60 mm}}, voltage: 0}
    - {name: middle, inside: {tube: {inner: 5 mm, radius: 6 mm, length: 10 mm}}, voltage: 500 V}
    - {name: entry, inside: {tube: {inner: 5 mm, radius: 6 mm, length: 18 mm, center: [0, 0, -16 mm]}}, voltage: 0}
    - {name: exit, inside: {tube: {inner: 5 mm, radius: 6 mm, length: 18 mm, center: [0, 0, 16 mm]}}, voltage: 0}
method: extrapolation
particles: {species: proton, position: [1 um, 0, -28 mm], velocity: {energy: 1 keV, direction: z}}
time: {end: 1 us, tolerance: 1e-8}
stop: {name: screen, inside: {plane: {point: [0, 0, 28 mm], normal: z}}}
define: {f: -start_x * vz / vx}
estimate: [f]
sweep: {field.parts.1.voltage: {from: -2950 V, to: 750 V, count: 38, name: voltage}}
output: {final: focus.csv, columns: [f]}
