# How many of a stellarator's alphas are lost, and how soon? They are born on the surface s = 0.6, and
# end at s = 1. For a real design, name its wout file, such as simsopt's
# wout_LandremanPaul2021_QH_reactorScale_lowres_reference.nc.
#   larmor plot alphas.csv --kind lost -s examples/stellarator-alphas.yaml -o stellarator-alphas.png
units: si
field: {name: vmec, file: data/wout_model.nc}
method: {name: guiding-center, order: 8}
particles:
  species: alpha
  count: 500
  at: center
  position: {surface: {s: 0.6}}
  velocity: {energy: 3.5 MeV, pitch: {uniform: {min: -1, max: 1}}}
time: {end: 0.3 ms, tolerance: 1e-6}
output: {final: alphas.csv, columns: start_pitch}
