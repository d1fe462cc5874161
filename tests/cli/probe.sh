#!/usr/bin/env bash
# larmor probe.
source "$(dirname "$0")/harness.sh"

test_needs_only_a_field() {
    echo 'field: [{name: radial, strength: 8}, {name: formula, U: z*t}]' >field.yaml
    exits 0 larmor probe field.yaml --at 0,2,3 --at -4,0,0 --time 5
    diff - out <<'END'
x,y,z,U,Ex,Ey,Ez,Bx,By,Bz
0,2,3,19,0,2,-5,0,0,2
-4,0,0,2,-0.5,0,-5,0,0,4
END
}

test_reads_points_from_a_file_and_gives_nan_outside() {
    { echo z,y,x && seq 300 | awk '{ print $1 ",0," 300 - $1 }'; } >points.csv
    exits 0 larmor probe case.yaml --points points.csv -L "$LARMOR_BUILD/tests/plugins/.libs" \
        --set 'field=[{name: slab, beyond: outside}, {name: uniform, B: [1, 2, 3]}]'
    equal "$(wc -l <out)" 301
    equal "$(tail -n 2 out | xargs)" "1,0,299,nan,nan,nan,nan,nan,nan,nan 0,0,300,0,0,0,0,1,2,3"
}

# The example's psi is the square of the distance from the magnetic axis, over 0.81.
test_gives_named_scalars_and_definitions() {
    set -- larmor probe "$LARMOR_SOURCE/examples/geqdsk.yaml" --at 0,3.3,0.4 --set 'define={rho: sqrt(psi)}'
    exits 0 "$@" --columns psi,rho --columns r
    equal "$(head -n 1 out)" x,y,z,U,Ex,Ey,Ez,Bx,By,Bz,psi,rho,r
    near out psi '0.25 / 0.81' 5e-8
    near out rho '0.5 / 0.9' 5e-8
    near out r 3.3 5e-8
    exits 2 "$@" --columns speed
    has err 'depends on a particle'
    exits 2 "$@" --columns pis
    has err '"psi"'
}

test_bad_points_are_refused() {
    exits 2 larmor probe case.yaml
    has err '--at X,Y,Z'
    exits 2 larmor probe case.yaml --at 1,2
    exits 2 larmor probe case.yaml --at 1,2,nan
    exits 2 larmor probe case.yaml --at 1,2,3 --time soon
    equal "$(cat out)" ""
}

test_points_have_units_and_may_come_from_a_pipe() {
    printf 'x [mm],y [cm],z [km]\n1,2,3\nthat is all\n' >points.csv
    echo '{units: si, field: uniform}' >si.yaml
    exits 0 larmor probe si.yaml --points - <points.csv
    equal "$(tail -n 1 out)" 0.001,0.02,3000,0,0,0,0,0,0,0
    has err '-:3: the table ends above this line'
    exits 2 larmor probe - --points points.csv <<<'field: uniform'
    has err 'is in mm, but this run is normalized'
}

test_a_point_far_inside_the_earth_gets_a_warning() {
    exits 0 larmor probe - --at 25000,0,0 <<<'{units: si, field: dipole}'
    warns err unlikely-start
    exits 2 larmor probe - --at 0,0,0 </dev/null
    has err 'the standard input is empty'
}

test_particles_from_a_pipe_serve_every_run_of_a_comparison() {
    mkdir folder
    echo '{field: {name: uniform, B: [0, 0, 1]}, particles: {file: "-"}, time: {end: 1},
           compare: {methods: [boris], steps: [0.1, 0.05]}}' >folder/piped.yaml
    printf 'x,y,z,vx,vy,vz\n1,0,0,0,-1,0\n' | exits 0 larmor compare folder/piped.yaml --json
    json '(.[1].observed_order - 2 | fabs) < 0.01'
}

run_tests
