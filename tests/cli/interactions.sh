#!/usr/bin/env bash
# Interactions in the commands other than run, and with plugins that were built before them.
source "$(dirname "$0")/harness.sh"

# Without the drag in the reference, the error would be 0.6 at any step.
test_compare_has_forces_in_its_reference_and_leaves_kicks_out() {
    cat >drag.yaml <<'END'
units: si
field: {name: uniform, B: [0, 0, 1]}
interactions:
  - {name: force, acceleration: [-1e6*vx, -1e6*vy, -1e6*vz]}
  - {name: gas, model: langevin, mass: 28 u, temperature: 300 K, pressure: 100 Pa, polarizability: 1.74e-30}
particles: {species: {charge: 1 e, mass: 100 u}, position: [0, 0, 0], velocity: [100, 0, 100]}
time: {end: 1 us}
compare: {methods: [boris, {name: composition, base: esav}], steps: [100 ns, 50 ns]}
END
    exits 0 larmor compare drag.yaml --json
    has err 'kicks of the interactions are left out'
    json 'all(.error < 0.01) and (.[1].observed_order - 2 | fabs) < 0.05 and (.[3].observed_order - 4 | fabs) < 0.1'
}

# slip SED-SCRIPT WORDS: check must find this edit of a new plugin.
slip() {
    rm -rf mine
    exits 0 larmor new interaction mine
    sed -i "$1" mine/mine.c
    exits 0 make -C mine CFLAGS=-O0
    exits 1 larmor check mine/scenario.yaml -L mine
    has err "$2"
}

test_check_finds_the_slips_of_a_kick() {
    slip 's|spread = sqrt((1 - decay \* decay) \*|spread = h * sqrt(|' 'the root of the duration'
    slip 's|larmor_scale(spread, larmor_normal_vector(random))|larmor_vec(spread * rand() / RAND_MAX, 0, 0)|
        1i #include <stdlib.h>' 'not the particle'
    slip 's|own->temperature / p.mass|-own->temperature|' 'not finite'
}

test_a_stretch_must_be_positive() {
    exits 0 larmor new interaction mine
    sed -i -e '/^#include <larmor/a #include <larmor/stretch.h>' \
        -e '/^    use_kick(interaction);/a static const larmor_stretch stretch = {CHANGE};\
static const larmor_extension own_list[] = {{LARMOR_STRETCH, \&stretch}, {0}};\
interaction->extensions = own_list;' mine/mine.c
    for change in 0 -1 NAN 0.1; do
        exits 0 make -B -C mine CFLAGS="-O0 -DCHANGE=$change"
        exits 2 larmor run mine/scenario.yaml -L mine
        [ "$change" = 0.1 ] || has err 'plugin mine has a faulty stretch; make its .change positive'
    done
    has err 'only the orbit of a guiding centre can be stretched'
}

# A drag k leaves the speed exp(-k t), and Brownian motion ends at 1.5 kT.
test_a_method_of_abi_1_takes_forces_and_kicks() {
    $CC -std=c11 -O1 -shared -fPIC -I "$LARMOR_SOURCE/tests/frozen" "$LARMOR_SOURCE/tests/frozen/method.c" -o frozen-method.so
    exits 0 larmor new interaction brown
    exits 0 make -C brown
    set -- larmor run brown/scenario.yaml -L . -L brown --method frozen-method --set output.final=final.csv
    exits 0 "$@" --set particles.count=4000 --set output.columns=kinetic_energy
    awk -F, 'NR > 1 { sum += $NF } END { exit !((sum / 4000 - 1.5)^2 < 9 * 1.5 / 4000) }' final.csv
    exits 0 "$@" --set 'interactions={name: force, acceleration: [-vx/25, -vy/25, -vz/25]}' --set output.columns=speed --set field=uniform
    near final.csv speed '0.1 * exp(-2)' '1e-6 * exp(-2)'
}

test_a_start_in_the_expression_of_a_force_on_centres_is_warned_of() {
    sed -e 's/.name = "force"/.name = "push"/' -e 's/interaction->force =/interaction->force_on_centers =/' \
        "$LARMOR_SOURCE/plugins/interactions/force.c" >push.c
    $CC -std=c11 -shared -fPIC -I "$LARMOR_SOURCE/core/include" push.c -o push.so
    cat >push.yaml <<'END'
field: {name: uniform, B: [0, 0, 1]}
method: guiding-center
interactions: {name: push, acceleration: [0, 0, y - start_y]}
particles: {position: [0, 0, 0], velocity: [1, 0, 1]}
time: {end: 0.1, step: 0.01}
END
    exits 0 larmor run push.yaml -L .
    warns err start-of-particle push.yaml:3:
}

test_a_carried_column_in_a_new_unit_gets_a_note() {
    printf 'x,y,z,vx,vy,vz,p [mbar]\n0,0,0,1,0,0,3\n' >start.csv
    exits 0 larmor run case.yaml --set units=si --set field=uniform --set time.end=0 \
        --set 'particles={species: proton, file: start.csv}' --set 'output={final: final.csv, columns: file_p}'
    has err '"file_p" is converted from mbar to SI, by a factor of 100'
    equal "$(tail -n 1 final.csv | sed 's/.*,//')" 300
}

run_tests
