#!/usr/bin/env bash
# larmor compare.
source "$(dirname "$0")/harness.sh"

test_finds_the_known_errors_and_orders() {
    exits 0 larmor compare "$LARMOR_SOURCE/examples/paper/error.yaml" --json
    json 'length == 63 and all(.status == "ok" and .seconds > 0 and .reference_error < 1e-12)'
    json 'map(select(.step == 0.015625 and ."field.epsilon" == 1) | .error) |
        (.[0] - 1.14e-3 | fabs) < 5e-6 and (.[1] - 1.14e-3 | fabs) < 5e-6 and (.[2] - 1.9e-6 | fabs) < 5e-8'
    json 'map(select(.step < 0.0005)) | all((.observed_order - .order | fabs) < 0.05)'
    json '.[0].observed_order == null and all(.modified_energy_error < 1e-13)'
}

test_csv_has_every_combination() {
    exits 0 larmor compare case.yaml --set method= --set time.step= --set time.end=1 --set \
        'compare={methods: [{name: sav, order: 1}, boris], steps: [0.1, 0.05],
                  vary: {field.epsilon: [1, 2, 4], particles.velocity: [[1, 0, 0], [0, 1, 0]]}}'
    equal "$(head -n 1 out)" \
        method,step,field.epsilon,particles.velocity,error,observed_order,energy_error,modified_energy_error,seconds,order,reference_error,status,tolerance,evaluations,x_error,v_parallel_error,v_perpendicular_error,center_error,gyrophase_error,magnetic_moment_error,volume_defect,symplectic_defect,label
    equal "$(wc -l <out)" 25
    has out '"{name: sav, order: 1}",0.05,4,"[0, 1, 0]",'
}

test_a_varied_constant_that_changes_nothing_is_told() {
    set -- case.yaml --set time.end=1 --set 'constants={k: 1}' \
        --set 'field={name: formula, B: [0, 0, k]}'
    echo 'compare: {vary: {constants.k: [1, 2]}}' >>case.yaml
    exits 0 larmor compare "$@"
    lacks err idle-constant
    sed -i 's/constants.k:/constants.kk:/' case.yaml
    exits 0 larmor compare "$@"
    has err 'no expression uses the constant "kk"'
}

test_a_step_beyond_the_run_is_told() {
    exits 0 larmor compare case.yaml --set time.end=1 --set 'compare={steps: [4, 1]}'
    equal "$(grep -c step-beyond-run err)" 1
}

test_without_a_compare_key_it_halves_the_scenarios_step() {
    exits 0 larmor compare case.yaml --json --set time.end=1
    json 'map(.step) == [0.01, 0.005, 0.0025, 0.00125] and (.[3].observed_order - 2 | fabs) < 0.01'
}

test_a_methods_parameter_can_be_varied() {
    exits 0 larmor compare case.yaml --json --set time.end=1 --set 'compare.vary={method.order: [1, 2]}'
    json 'map(.order) == [1, 1, 1, 1, 2, 2, 2, 2]'
}

test_an_error_at_the_floor_is_marked_and_gives_no_order() {
    exits 0 larmor compare case.yaml --json --set time.end=1 --set \
        'compare={methods: {name: composition, base: sav, order: 8}, steps: [1, 0.5, 0.02, 0.01]}'
    json 'map(.status) == ["ok", "ok", "floor", "floor"] and .[2].observed_order == null'
    has err floor
}

# In 100 steps of 1 rad, boris lags by 100 (1 - 2 atan(1/2)) = 7.27048 rad, and is right in all else.
# rk4 multiplies the velocity across B by 13/24 - 5i/6 in each step, whose square is 569/576.
# shellcheck disable=SC2016 # jq's own variables
test_the_error_is_given_in_its_parts() {
    exits 0 larmor compare case.yaml --json --set 'field={name: uniform, B: [0, 0, 1]}' --set time.end=100 \
        --set 'particles={position: [0, 1, 0], velocity: [1, 0, 0.75]}' --set 'define={across: vx^2 + vy^2}' \
        --set 'compare={methods: [{name: boris, label: "B, 1970"}, rk4], steps: 1, quantities: [across, z]}'
    json 'map(.method) == ["boris", "rk4"] and map(.label) == ["B, 1970", "rk4"]'
    json '(100 * (1 - 2 * (0.5 | atan)) - 8 * (1 | atan)) as $lag | (2 * ($lag / 2 | sin)) as $chord | .[0]
        | [.gyrophase_error - $lag, .x_error - $chord / (5626 | sqrt), .v_perpendicular_error - $chord / 1.25,
           .v_parallel_error, .center_error, .magnetic_moment_error, .delta_across, .delta_z] | all(fabs < 1e-11)'
    json '(1 - pow(569 / 576; 100)) as $lost | .[1] | [.magnetic_moment_error - $lost, .delta_across - $lost,
        .volume_defect - 7 / 576] | all(fabs < 1e-11)'
    exits 2 larmor compare case.yaml --set compare.quantities=kinetic_enrgy
    has err 'did you mean "kinetic_energy"'
}

# The quadrature in `variational` is exact for this B, so that method is exactly symplectic.
test_the_defects_tell_the_methods_apart() {
    exits 0 larmor compare case.yaml --json --set time.end=1 --set 'field={name: formula, B: [-x, 0, 1 + z], U: x^4 + y^3}' \
        --set 'particles.velocity=[0.09, 0.55, 0.3]' --set 'compare={methods: [boris, variational, esav], steps: 0.125}'
    json '.[0].volume_defect < 1e-11 and .[0].symplectic_defect > 1e-6'
    json '.[1].volume_defect < 1e-11 and .[1].symplectic_defect < 1e-11 and .[2].volume_defect > 1e-6'
}

# The first starts at the particle's centre, and the second a gyroradius from it, at the particle.
test_centres_and_particles_go_in_one_table() {
    exits 0 larmor compare case.yaml --json --set 'field={name: uniform, B: [0, 0, 100]}' --set time.end=1 \
        --set 'particles={position: [0, 1, 0], velocity: [1, 0, 0]}' \
        --set 'compare={methods: [guiding-center, modified-boris, boris], steps: 0.1}'
    json '.[0].error < 1e-12 and .[0].x_error == null and .[0].magnetic_moment_error < 1e-12'
    json '(.[1].center_error - 0.01 | fabs) < 2e-4 and .[1].error == .[1].center_error'
    json '.[2].center_error < 1e-12 and .[2].error > 0.1'
}

test_a_divergence_is_a_row() {
    exits 3 larmor compare case.yaml --json --set field=quartic --set time.end=20 --set \
        'compare={methods: [rk4, boris], steps: [4, 0.01, 0.005]}'
    json 'length == 6 and .[0].status == "diverged" and .[0].error == null and .[0].energy_error > 1e10'
    json '.[1].observed_order == null and .[2].error < 1e-5 and (.[5].observed_order - 2 | fabs) < 0.1'
}

test_an_orbit_that_ends_at_the_origin_has_a_finite_error() {
    exits 0 larmor compare case.yaml --json --set 'field={name: uniform, B: [0, 0, 1]}' --set method=boris \
        --set 'particles={position: [0, 0, 0], velocity: [1, 0, 0]}' --set time.end=6.283185307179586
    json 'all(.error < 1e-3) and (.[3].observed_order - 2 | fabs) < 0.05'
}

test_a_fault_in_the_last_combination_comes_before_any_row() {
    exits 2 larmor compare case.yaml --set 'compare.methods=[esav, borris]'
    has err 'did you mean "boris"?'
    equal "$(cat out)" ""
    exits 2 larmor compare case.yaml --set 'compare.vary={field.epsilon: [1, 0]}'
    equal "$(cat out)" ""
    exits 2 larmor compare case.yaml --set 'compare.vary={field.epsilno: [1]}'
    has err 'did you mean "epsilon"?'
    exits 2 larmor compare case.yaml --set 'compare.steps=[0.1, 0]'
    has err positive
}

test_nothing_to_measure_is_refused() {
    exits 2 larmor compare "$LARMOR_SOURCE/examples/grid.yaml" --set particles.count=1 --set 'compare.steps=[50 ps]'
    has err "no error can be measured"
}

test_tolerances_stand_beside_steps() {
    exits 0 larmor compare case.yaml --json --set time.max_step=10 \
        --set 'compare={methods: [{name: composition, base: boris}, extrapolation], steps: [2, 1], tolerances: [1e-4, 1e-7]}'
    json 'map(.step) == [2, 1, null, null, 2, 1, null, null]'
    json 'map(.tolerance) == [null, null, 1e-4, 1e-7, null, null, 1e-4, 1e-7]'
    json 'map(.order) == [4, 4, 8, 8, 12, 12, 12, 12]'
    json '.[0].evaluations == 250 and .[5].evaluations == 2100'
    json 'map(select(.tolerance) | .error < 10 * .tolerance and .status == "ok") | all'
    json '.[3].observed_order > 7 and .[3].observed_order < 9'
    exits 0 larmor compare case.yaml --set method=extrapolation --set time.tolerance=1e-4
    equal "$(awk -F, 'NR > 1 { printf "%g ", $11 }' out)" "0.0001 1e-05 1e-06 1e-07 "
    exits 2 larmor compare case.yaml --set 'compare.tolerances=[1e-20]'
    has err 'round-off'
}

test_field_lines_are_compared_only_with_their_kind() {
    set -- larmor compare case.yaml --set field.epsilon=0.01 --set 'time={end: 8, step: 1}'
    exits 0 "$@" --set method=guiding-center
    has err 'reference: {name: guiding-center}'
    exits 2 "$@" --set 'compare.methods=[boris, field-line]'
    has err 'compare each kind by itself'
    exits 2 "$@" --set method=guiding-center --set compare.reference=boris
    has err 'name one that traces the same'
}

run_tests
