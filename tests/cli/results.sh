#!/usr/bin/env bash
# Statistics, histograms and sweeps: their files, and their bits after a kill.
source "$(dirname "$0")/harness.sh"

# same_after_signals SIGNAL: the outputs and the summary are those of an unbroken run.
same_after_signals() {
    exits 3 larmor run busy.yaml --json --threads 1
    jq 'del(.seconds, .threads, .warnings, .warning_ids) + {ids: .warning_ids | unique}' out >summary
    keep_outputs unbroken
    interrupt_often "$1" 8
    exits 3 larmor run busy.yaml --resume --json --threads 2
    has err resuming
    jq 'del(.seconds, .threads, .warnings, .warning_ids) + {ids: .warning_ids | unique}' out | cmp - summary
    same_outputs unbroken
}

test_a_killed_sweep_resumes_to_the_same_bits() {
    write_busy_scenario
    add_results
    add_sweep
    add_quantities
    same_after_signals KILL
}

test_an_interrupted_sweep_resumes_to_the_same_bits_under_a_tolerance() {
    write_adaptive_scenario
    add_latecomers
    add_results
    add_sweep
    add_interactions
    same_after_signals TERM
}

test_a_resumed_sweep_tells_what_its_finished_runs_did_not_estimate() {
    set -- case.yaml --set 'sweep={field.epsilon: [1, 2]}' --set 'output={checkpoint: {file: run.ckpt}}'
    exits 0 larmor run "$@" --set 'estimate=[vx]'
    exits 0 larmor run "$@" --set 'estimate=[vx]' --resume
    lacks err warning
    exits 0 larmor run "$@" --set 'estimate=[vx, vy]' --resume
    warns err estimate-interrupted
    has err "error of their vy"
}

test_a_list_without_spaces_takes_a_setting_of_one_item() {
    printf 'field: {name: formula, E: [1,0,0]}\n' >tight.yaml
    exits 0 larmor probe tight.yaml --at 0,0,0 --set field.E.0=20
    near out Ex 20 0
}

test_a_sweep_resumes_its_openpmd_file() {
    needs_hdf5
    write_busy_scenario
    add_results
    add_sweep
    sed -i s/orbit.csv/orbit.h5/ busy.yaml
    same_after_signals KILL
    h5dump -d /data/1002/particles/species_0/field_epsilon -c 1 orbit.h5 >out
    has out '(0): 0.75'
    h5dump -d /data/1002/particles/species_0/id -c 1 orbit.h5 >out
    has out '(0): 201'
    h5dump -d /data/1002/particles/species_0/weighting -c 1 orbit.h5 >out
    has out '(0): 0.37'
}

test_a_resume_refuses_other_sums() {
    write_busy_scenario
    add_results
    exits 3 larmor run busy.yaml
    exits 2 larmor run busy.yaml --resume --set output.histograms.0.axes.r.to=3
    has err "output.histograms.axes.r.to was 2, and is now 3"
    exits 2 larmor run busy.yaml --resume --set particles.0.weight=1
    exits 3 larmor run busy.yaml --resume --set output.histograms.1.axes.z.to=3
    add_sweep
    exits 3 larmor run busy.yaml
    exits 2 larmor run busy.yaml --resume --set time.end=200
    has err time.end
}

test_a_histogram_changes_no_orbit() {
    write_adaptive_scenario
    exits 3 larmor run busy.yaml
    keep_outputs plain
    add_results
    exits 3 larmor run busy.yaml --set particles.0.weight=null
    rm sum-*
    same_outputs plain
}

test_what_falls_outside_is_told() {
    set -- larmor run case.yaml --set 'particles={position: [1, 0, {from: 0, to: 9, count: 10}], velocity: [0, 0, 0]}' \
        --set 'output.histograms={file: h.csv, over: ends, axes: {z: {from: -1, to: 6.5, bins: 2}}}' --set time.end=1
    exits 0 "$@"
    has out "h.csv; 30% falls outside its range of z"
    exits 0 "$@" --json
    json '.histograms == [{file: "h.csv", outside_share: 0.3, outside: {z: 3}}]'
    exits 2 "$@" --set output.histograms.file=null
    has err 'lacks "file"'
    exits 2 "$@" --set output.statistics=h.csv
    has err "the same file"
}

test_an_unfinished_run_leaves_no_earlier_results_in_place() {
    write_busy_scenario
    add_results
    exits 3 larmor run busy.yaml
    cp sum-t.csv before
    larmor run busy.yaml --set time.end=1e9 >out 2>err &
    for kind in e s t; do wait_until $! test -e sum-$kind.csv.superseded; done
    kill $!
    wait $! || true
    if [ -e sum-t.csv ] || [ -e sum-s.csv ]; then fail "earlier results pass for this run's"; fi
    cmp before sum-t.csv.superseded
}

test_check_prints_a_sweep_that_runs_the_same() {
    write_busy_scenario
    add_results
    add_sweep
    exits 3 larmor run busy.yaml
    keep_outputs written
    exits 1 larmor check busy.yaml # one particle starts where the field is singular
    mv out printed.yaml
    exits 3 larmor run printed.yaml
    same_outputs written
}

run_tests
