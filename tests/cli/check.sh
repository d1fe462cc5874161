#!/usr/bin/env bash
# larmor check, on plugins from `larmor new` with the slips that authors make.
source "$(dirname "$0")/harness.sh"

# slip KIND SED-SCRIPT: checks a new plugin after this edit, which must be found.
slip() {
    rm -rf mine
    exits 0 larmor new "$1" mine
    cp mine/mine.c before.c
    sed -i "$2" mine/mine.c
    if cmp -s mine/mine.c before.c; then fail "the edit '$2' changed nothing"; fi
    exits 0 make -C mine CFLAGS=-O0
    exits 1 larmor check mine/scenario.yaml -L mine
    has err "fault: mine/scenario.yaml:"
}

# wrong_gradient GRADIENT CAUSE, for U = x^2 + x y^2 + z^3.
wrong_gradient() {
    slip field "s|return p->stiffness.*|return r.x * r.x + r.x * r.y * r.y + r.z * r.z * r.z;|
        s|return larmor_vec(0, 0.*|double gx = 2 * r.x + r.y * r.y, gy = 2 * r.x * r.y, gz = 3 * r.z * r.z; return larmor_vec($1);|"
    grep -Eq 'At \(.*\) it gives .* [0-9.e+]+% off' err
    has err "Likely cause: $2"
}

test_finds_an_operation_that_was_replaced_in_one_place_only() {
    slip field 's|^LARMOR_ELECTROMAGNETIC.*|& LARMOR_MAGNETIC(use_other, gradient)|
        s|use_fields(field);|& use_other(field);|'
    has err '.electromagnetic gives B = ('
    exits 0 larmor run mine/scenario.yaml -L mine --set method=boris --set time.end=1
    warns err plugin-fault 'orbits will depend on the method'
}

test_finds_a_wrong_gradient_and_its_cause() {
    wrong_gradient '-gx, -gy, -gz' 'its sign is flipped'
    wrong_gradient 'gx, -gy, gz' 'the sign of its y component is flipped'
    wrong_gradient 'gx / 2, gy / 2, gz / 2' 'it lacks a factor of 2'
    wrong_gradient 'gx, gy / 2, gz' 'its y component lacks a factor of 2'
    wrong_gradient 'gy, gx, gz' 'its x component is dU/dy, so components are swapped'
    wrong_gradient '2 * r.x, gy, gz' 'a term of its x component is wrong or missing'
    wrong_gradient 'gx, gy, 0' 'its z component is zero'
}

test_run_warns_even_from_a_start_where_the_gradient_is_zero() {
    slip field 's|0, p->stiffness|0, -p->stiffness|'
    has err 'its sign is flipped'
    exits 0 larmor run mine/scenario.yaml -L mine --set time.end=0.1 --set 'particles.position=[0, 0, 0]'
    equal "$(grep -c 'warning: .*gradient does not match' err)" 1
}

test_finds_other_faults_of_a_field() {
    slip field 's|-r.x \* r.z, -r.y \* r.z|0, 0|'
    has err 'div B = '
    exits 0 larmor run mine/scenario.yaml -L mine --set time.end=1
    warns err plugin-fault 'div B = '
    slip field 's|1 + r.z \* r.z|& + 1 / (r.x - 0.3)|'
    has err 'at (0.3, 0.1, 0.2), where a particle starts'
    slip field 's|return larmor_scale(p->B0|static int calls; return larmor_scale(p->B0 + 1e-9 * (calls++ % 3)|'
    has err 'position in the batch'
    slip field 's|larmor_scale(p->B0|larmor_scale(p->B0 + t|'
    has err LARMOR_TRAIT_TIME_DEPENDENT
}

test_finds_false_claims_of_a_method() {
    slip method 's|order = 2|order = 3|'
    has err 'declares order 3, but has order 2.0'
    slip method 's|larmor_strang_step|larmor_lie_step|'
    has err 'has order 1.0'
    has err 'claims symmetry'
    slip method 's|CONSERVES_NOTHING|CONSERVES_PHYSICAL_ENERGY|'
    has err 'claims to conserve'
}

# Takes E from bare_fields, and multiplies it by $1.
with_bare_fields() {
    echo "s|batch->electric(.*|batch->bare_fields(batch, t + h / 2, batch->x, \\&E, NULL); (void)U; \\
        for (size_t i = 0; i < batch->count; i++) larmor_set(\\&E, i, larmor_scale($1, larmor_get(\\&E, i)));|"
}

test_finds_a_method_that_applies_the_charge_wrongly() {
    set -- larmor run mine/scenario.yaml -L mine --set 'particles.species={charge: -2, mass: 1}' --set time.end=1
    for factor in 1 'fabs(batch->charge_to_mass[i])' 'batch->charge_to_mass[0]' 'pow(batch->charge_to_mass[i], 2)'; do
        slip method "$(with_bare_fields "$factor")"
        has err 'applies q/m wrongly'
        exits 0 "$@"
        warns err plugin-fault 'applies q/m wrongly'
    done
    sed "$(with_bare_fields 'batch->charge_to_mass[i]')" before.c >mine/mine.c
    exits 0 make -B -C mine CFLAGS=-O0
    exits 0 larmor check mine/scenario.yaml -L mine
    exits 0 "$@"
    lacks err q/m
}

test_warns_of_a_method_that_converges_to_another_orbit() {
    exits 0 larmor new method mine
    sed -i 's|kick(batch->isa, batch, &E, h)|kick(batch->isa, batch, \&E, -h)|' mine/mine.c
    exits 0 make -C mine CFLAGS=-O0
    exits 0 larmor check mine/scenario.yaml -L mine
    warns err wrong-equation
    exits 0 larmor run mine/scenario.yaml -L mine --set time.end=1
    warns err wrong-equation
    sed -i 's|method->order = 2|method->adds_force = true; &|' mine/mine.c
    exits 0 make -B -C mine CFLAGS=-O0
    exits 0 larmor run mine/scenario.yaml -L mine --set time.end=1
    lacks err 'does not solve'
    larmor list | sed '1,/^Methods/d; /^Interactions/,$d' | awk '/^  / && !/composition|jump|center|line/ { print $1 }' >methods
    has methods esav
    while read -r method; do
        exits 0 larmor check case.yaml --method "$method"
        has out "$method: solves x' = v"
    done <methods
}

test_finds_slips_in_a_methods_other_ways_to_step() {
    local plugins=$LARMOR_BUILD/tests/plugins/.libs
    set -- case.yaml -L "$plugins" --set time.end=1 --set 'particles.species={charge: -1, mass: 2}'
    for method in hasty '{name: extrapolation, base: hasty}'; do
        exits 0 larmor check "$@" --method "$method"
        lacks err warning
    done
    while IFS=: read -r message method; do
        exits 1 larmor check "$@" --method "$method"
        has err "$message"
        exits 0 larmor run "$@" --method "$method"
        warns err plugin-fault "$message"
    done <<'END'
step alone differs:{name: extrapolation, base: {name: hasty, slip: subdivide}}
step alone differs:{name: hasty, slip: pace}
from its .step:{name: hasty, slip: attempt}
times its estimate:{name: hasty, slip: square}
END
    exits 0 larmor check "$@" --method '{name: hasty, slip: time}'
    exits 1 larmor check "$@" --method '{name: hasty, slip: time}' --set 'field={name: formula, U: x*t}'
    has err 'but has order 1.0'
}

test_a_wrapper_is_told_what_it_drops() {
    set -- case.yaml -L "$LARMOR_BUILD/tests/plugins/.libs" --set time.end=1 --set time.tolerance=1e-4
    exits 0 larmor run "$@" --set 'field={name: careless, base: {name: formula, B: [0, 0, 1 + x^2]}}'
    lacks err warning
    exits 0 larmor run "$@" --set 'field={name: careless, base: {name: formula, B: [0, 0, step(x)]}}'
    warns err dropped-operation
    exits 2 larmor run "$@" --set 'field={name: careless, base: dipole, copies: true}'
    has err 'has copied an operation of its base'
}

test_finds_an_overstated_order_that_the_scenarios_field_would_hide() {
    slip method 's|order = 2|order = 4|'
    exits 1 larmor check mine/scenario.yaml -L mine --set field=uniform
    has err 'declares order 4'
}

test_prints_a_scenario_that_gives_the_same_run_and_writes_nothing() {
    exits 0 larmor check "$LARMOR_SOURCE/examples/ensemble.yaml" --set particles.count=9 \
        --set 'field=[radial, {name: formula, U: "k*max(x, y)", constants: {k: 1e-3}}]' \
        --method '{name: triple-jump, base: sav}'
    has out 'epsilon: 1, strength: 0.01'
    [ ! -e final.csv ]
    cp out resolved.yaml
    exits 0 larmor run resolved.yaml --set output.final=a.csv
    exits 0 larmor run "$LARMOR_SOURCE/examples/ensemble.yaml" --set particles.count=9 \
        --set 'field=[radial, {name: formula, U: "1e-3*max(x, y)"}]' --method '{name: triple-jump, base: sav}'
    cmp a.csv final.csv
    exits 2 larmor check case.yaml --set output.final=nowhere/final.csv
    exits 2 larmor check case.yaml --set time.step=0
}

test_passes_every_example_and_reads_back_what_it_prints() {
    cp -R "$LARMOR_SOURCE/examples" .
    chmod -R u+w examples
    for example in examples/*.yaml; do
        is_built_for "$example" || continue
        exits 0 larmor check "$example"
        lacks err warning
        cp out examples/resolved
        exits 0 larmor check examples/resolved
        cmp out examples/resolved
    done
}

test_false_claims_about_clocks_are_found() {
    set -- larmor check case.yaml -L "$LARMOR_BUILD/tests/plugins/.libs"
    exits 0 "$@" --method exact-boris --set 'field={name: shaker, way: macros}' --set time.tolerance=1e-3
    has out 'tolerance: 0.001'
    exits 1 "$@" --method '{name: exact-boris, boast: true}'
    has err 'claims to be paced'
    exits 1 "$@" --method boris --set 'field={name: shaker, way: boast}'
    has err 'unset .reads_times'
}

test_a_wrong_gradient_of_B_or_vector_potential_is_found() {
    set -- larmor check case.yaml -L "$LARMOR_BUILD/tests/plugins/.libs" --set
    exits 0 "$@" field=bottle
    has out 'grad B matches B'
    has out 'curl A matches B'
    exits 1 "$@" 'field={name: bottle, of_slope: 1}'
    has err 'it gives dBz/dz'
    exits 1 "$@" 'field={name: bottle, of_A: -0.5}'
    has err 'its vector potential does not match B'
    exits 1 "$@" 'field={name: formula, A: [0, x, sqrt(-1 - z^2)]}'
    has err 'its vector potential is not finite'
}

run_tests
