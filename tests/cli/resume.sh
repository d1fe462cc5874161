#!/usr/bin/env bash
# Checkpoints and --resume.
source "$(dirname "$0")/harness.sh"

kill_twenty_times() {
    exits 3 larmor run busy.yaml "$@"
    keep_outputs unbroken
    interrupt_often KILL 20 "$@"
    exits 3 larmor run busy.yaml "$@" --resume
    has err resuming
    same_outputs unbroken
}

test_csv_outlives_kill_9() {
    write_busy_scenario
    kill_twenty_times --set time.end=1500.03 --set 'stop.outside.cylinder.length=150'
}

test_openpmd_outlives_kill_9() {
    needs_hdf5
    write_busy_scenario
    kill_twenty_times --set output.trajectory=orbit.h5 --set time.end=500.03 --set 'stop.outside.cylinder.length=50' \
        --set output.every=130 --set output.checkpoint.every=200
}

test_a_run_with_a_tolerance_outlives_kill_9() {
    write_adaptive_scenario
    kill_twenty_times --set time.end=1000.03 --set 'stop.outside.cylinder.length=100'
}

test_guiding_centres_and_field_lines_resume_with_the_same_bits() {
    for method in guiding-center field-line; do
        for clock in tolerance=1e-6 step=0.125; do
            write_traced_scenario $method
            set -- larmor run busy.yaml --set time.$clock --set output.interval=0.25
            exits 3 "$@" --set time.end=9
            [ "$(wc -l <cut.csv)" -gt 1 ]
            rm -rf unbroken && keep_outputs unbroken
            exits 3 "$@" --set time.end=1
            exits 3 "$@" --set time.end=9 --resume
            same_outputs unbroken
            rm run.ckpt
        done
    done
}

test_particles_that_have_yet_to_start_outlive_kill_9() {
    for write in write_busy_scenario write_adaptive_scenario; do
        rm -rf unbroken run.ckpt
        $write
        add_latecomers
        kill_twenty_times --set time.end=1000.03 --set particles.3.start_time.uniform.max=990 \
            --set stop.0.outside.cylinder.length=100
    done
    exits 2 larmor run busy.yaml --resume --set time.end=1000.03 --set stop.0.outside.cylinder.length=100
    has err 'particles.3.start_time.uniform.max was 990'
}

test_histories_and_last_rows_outlive_kill_9() {
    for write in write_busy_scenario write_adaptive_scenario; do
        rm -rf unbroken run.ckpt
        $write
        add_quantities
        kill_twenty_times --set time.end=300.03 --set stop.0.outside.cylinder.length=30
        for stop in 0 1 2; do grep -q ",stopped,$stop," final.csv; done
    done
    exits 2 larmor run busy.yaml --resume --set time.end=300.03 --set stop.0.outside.cylinder.length=30 \
        --set define.gain=kinetic_energy
    has err 'define.gain was'
}

test_kicks_outlive_kill_9() {
    for write in write_busy_scenario write_adaptive_scenario; do
        rm -rf unbroken run.ckpt brown
        $write
        add_interactions
        kill_twenty_times --set time.end=200.03
    done
    exits 2 larmor run busy.yaml --resume --set time.end=200.03 --set interactions.0.rate=0.03
    has err 'interactions.0.rate was 0.02'
}

test_a_history_cannot_begin_at_a_resume() {
    set -- larmor run case.yaml --set 'output={final: final.csv, checkpoint: run.ckpt}' --resume
    exits 0 "$@" --set time.end=1
    exits 2 "$@" --set 'output.columns=[max_r]'
    has err max_r
    exits 0 "$@" --set 'output.columns=[speed]'
}

test_a_run_with_a_tolerance_can_be_extended() {
    write_adaptive_scenario
    for trajectory in orbit.csv $([ "$LARMOR_HDF5" = no ] || echo orbit.h5); do
        set -- larmor run busy.yaml --set output.trajectory="$trajectory" --resume --json
        exits 3 "$@"
        jq '.status, .evaluations, .accepted_steps, .rejected_steps, .steps, .shortest_step' out >summary
        keep_outputs "all-$trajectory"
        for end in 0.1 7 13.05 26 100.03 100.03; do
            exits 3 "$@" --set time.end=$end
        done
        has err 'resuming from "run.ckpt" at t = 98'
        jq '.status, .evaluations, .accepted_steps, .rejected_steps, .steps, .shortest_step' out | cmp - summary
        same_outputs "all-$trajectory"
        for setting in time.tolerance=1e-6 time.max_step=1 output.interval=2 time.step=1; do
            exits 2 "$@" --set $setting
            has err "was"
        done
        rm orbit.* run.ckpt
    done
}

# A checkpoint holds the estimate's second traces. If it was written without them, the resumed run
# traces them from the start.
test_the_estimate_of_the_error_outlives_an_interruption() {
    local control first
    for control in step=0.05 tolerance=1e-5; do
        set -- larmor run case.yaml --json --resume --method '{name: composition, base: sav}' \
            --set time.end=5e3 --set time.$control --set 'output.checkpoint={file: run.ckpt, every: 300}'
        exits 0 "$@"
        json '.orbit_error > 1e-12 and .orbit_error < 1e-6 and .traced_twice == 1 and .warnings == []'
        jq .orbit_error out >unbroken
        exits 0 "$@"
        jq .orbit_error out | cmp - unbroken
        for first in false true; do
            rm run.ckpt
            "$@" --set estimate=$first >/dev/null 2>&1 &
            wait_until $! test -e run.ckpt
            kill -9 $! 2>/dev/null || true
            wait $! 2>/dev/null || true
            exits 0 "$@"
            jq .orbit_error out | cmp - unbroken
        done
        rm run.ckpt
    done
}

test_a_resume_repeats_the_warning_of_a_map_that_was_passed_over() {
    awk 'BEGIN { print "x y z Bx By Bz"; for (n = 0; n < 8; n++) print n % 2 * 9 - 4, int(n / 2) % 2 * 9 - 4, 1.0051 + int(n / 4) / 1e5, 0, 1, 0 }' >thin.txt
    set -- larmor run case.yaml --set 'field={name: grid, file: thin.txt, outside: zero}' --set output.checkpoint=run.ckpt --resume --json
    exits 0 "$@" --set time.end=8
    exits 0 "$@" --set time.end=12
    json '.warning_ids[0] == "thin-feature"'
}

test_a_resume_keeps_the_default_max_step_and_interval() {
    set -- larmor run case.yaml --resume --json --method extrapolation --set time.tolerance=1e-6 \
        --set 'output={trajectory: orbit.csv, checkpoint: run.ckpt}'
    exits 0 "$@"
    exits 0 "$@" --set time.end=200
    json '.max_step == 0.1'
    mv orbit.csv extended.csv && rm run.ckpt
    exits 0 "$@" --set time.end=200 --set time.max_step=0.1 --set output.interval=0.1
    cmp orbit.csv extended.csv
}

test_a_run_can_be_extended_from_any_end() {
    write_busy_scenario
    for trajectory in orbit.csv $([ "$LARMOR_HDF5" = no ] || echo orbit.h5); do
        set -- larmor run busy.yaml --set output.trajectory="$trajectory" --resume
        exits 3 "$@" --json
        has err 'no checkpoint "run.ckpt" yet, so the run starts from the beginning'
        jq .status out >status
        keep_outputs "all-$trajectory"
        for end in 0 0.1 7 13.05 26 100.03 100.03; do
            exits 3 "$@" --set time.end=$end --json
        done
        has err 'resuming from "run.ckpt" at step 1000 of 1001'
        jq .status out | cmp - status
        same_outputs "all-$trajectory"
        rm orbit.* run.ckpt
    done
}

has_more_rows() {
    [ -s err ] && [ -e orbit.csv ] && [ "$(wc -l <orbit.csv)" -gt "$rows" ]
}

# resumes_after_signals WORDS OPTION...: interrupts an endless run whenever it has written new rows,
# and compares those with an unbroken run's. The words are to say where it was interrupted.
resumes_after_signals() {
    local words=$1 rows=2 signal
    shift
    set -- larmor run case.yaml --set 'output={trajectory: orbit.csv, interval: 4, checkpoint: run.ckpt}' "$@"
    for signal in 2 15 2; do
        signal_when $signal has_more_rows "$@" --resume --set time.end=1e8
        has err "$words"
        has err 'with --resume to go on'
        rows=$(wc -l <orbit.csv)
    done
    has err resuming
    mv orbit.csv resumed.csv
    rm run.ckpt
    exits 0 "$@" --set time.end=$((4 * rows))
    head -n "$rows" orbit.csv | cmp - resumed.csv
}

test_a_signal_saves_the_state() {
    resumes_after_signals 'interrupted at step ' --set time.step=0.125
}

test_a_signal_saves_the_state_under_a_tolerance() {
    resumes_after_signals 'interrupted at t = ' --set time.tolerance=1e-4 --set time.max_step=1 --set estimate=false
}

test_a_change_of_physics_is_refused_by_name() {
    write_busy_scenario
    cp "$LARMOR_SOURCE/examples/data/solenoid.csv" map.csv
    chmod u+w map.csv
    printf 'x,y,z,vx,vy,vz\n0,1,0,0.1,0,0\n' >start.csv
    set -- larmor run busy.yaml --set 'particles.1={file: start.csv}' --resume \
        --set 'field=[radial, {name: grid, file: map.csv, outside: zero}]'
    exits 0 "$@"
    cksum orbit.csv cut.csv final.csv run.ckpt >before
    while read -r setting message; do
        exits 2 "$@" --set "$setting"
        has err "$message"
    done <<'END'
field.0.epsilon=2 field.0.epsilon was absent, or its default, and is now 2
method.base.scale=1 method.base.scale was
method=esav method.name was composition, and is now esav
particles.0.seed=5 particles.0.seed was 1, and is now 5
time.step=0.05 time.step was 0.1
time.start=1 time.start
time.end=50 may only be extended
stop.outside.cylinder.radius=6 stop.outside.cylinder.radius
output.every=7 output.every
output.columns= output.columns
output.section.normal=y output.section.normal
output.trajectory=other.csv "other.csv" is missing
END
    sed -i 's/^0,1,0,0.1/0,1,0,0.2/' start.csv
    exits 2 "$@"
    has err 'the file "start.csv" has changed'
    sed -i '$s/.$/9/' map.csv
    exits 2 "$@"
    has err 'the file "map.csv" has changed'
    cksum orbit.csv cut.csv final.csv run.ckpt | cmp - before
    [ ! -e other.csv ]
    exits 2 larmor run case.yaml --resume
    has err 'checkpoint: {file'
}

test_a_change_of_a_source_is_refused_by_name() {
    cat >sources.yaml <<'END'
field: {name: formula, B: [0, 0, 1], psi: x}
method: boris
time: {end: 1, step: 0.1}
particles:
  - {position: [0, 0, 0], velocity: {maxwellian: {temperature: 1, drift: 1}}, seed: 1}
  - {position: [0, 0, 0], velocity: {kappa: {kappa: 4, temperature: 1}}, seed: 2}
  - {position: [0, 0, 0], velocity: {speed: 1, direction: z}}
  - {position: [0, 0, 0], velocity: {energy: {power_law: {index: -2, min: 1, max: 2}}, direction: z}, seed: 3}
  - {position: [0, 0, 0], velocity: {energy: 1, direction: z}, beam: {emittance: 1e-4, beta: 1}, seed: 4}
  - {position: {surface: {psi: 0}, volume: {sphere: {radius: 1}}}, velocity: [1, 0, 0], seed: 5}
output: {final: final.csv, checkpoint: run.ckpt}
END
    exits 0 larmor run sources.yaml
    for key in 0.velocity.maxwellian.drift 1.velocity.kappa.kappa 2.velocity.speed \
        3.velocity.energy.power_law.max 4.beam.beta; do
        exits 2 larmor run sources.yaml --resume --set "particles.$key=5"
        has err "particles.$key was"
    done
    exits 2 larmor run sources.yaml --resume --set particles.5.position.surface.psi=0.5
    has err "surface.psi was"
    mv final.csv first.csv
    larmor check sources.yaml >resolved.yaml
    exits 0 larmor run resolved.yaml
    cmp first.csv final.csv
}

test_a_map_from_the_standard_input_is_known_by_its_content() {
    local map=$LARMOR_SOURCE/examples/data/solenoid.csv
    set -- larmor run case.yaml --set 'field=[radial, {name: grid, file: "-", outside: zero}]' \
        --set output.checkpoint=run.ckpt --resume
    exits 0 "$@" <"$map"
    exits 0 "$@" <"$map"
    has err resuming
    sed '$s/.$/9/' "$map" | exits 2 "$@"
    has err 'the file "-" has changed'
}

test_the_same_physics_may_be_spelled_otherwise_and_moved() {
    write_busy_scenario
    exits 3 larmor run busy.yaml
    keep_outputs moved
    cd moved
    exits 3 larmor run ../busy.yaml --resume --set 'field={name: RADIAL, epsilon: 1.0}' --set output.checkpoint.every=9
    has err resuming
}

test_damage_is_detected_and_harms_nothing() {
    write_busy_scenario
    exits 3 larmor run busy.yaml
    cp run.ckpt sound
    cksum orbit.csv cut.csv final.csv >before
    local size
    size=$(wc -c <sound)
    for offset in 0 9 17 45 130 $((size / 2)) $((size - 1)); do
        cp sound run.ckpt
        dd if=sound bs=1 skip=$offset count=1 status=none | tr '\000-\377' '\001-\377\000' |
            dd of=run.ckpt bs=1 seek=$offset conv=notrunc status=none
        exits 2 larmor run busy.yaml --resume
        has err '"run.ckpt" is damaged'
        head -c $((offset / 8 * 8)) sound >run.ckpt
        exits 2 larmor run busy.yaml --resume
        has err '"run.ckpt" is damaged'
    done
    cksum orbit.csv cut.csv final.csv | cmp - before
    cp sound run.ckpt
    truncate -s 1000 cut.csv
    exits 2 larmor run busy.yaml --resume
    has err '"cut.csv" does not hold'
    cksum orbit.csv | cmp - <(head -n 1 before)
}

test_a_full_disk_leaves_the_last_checkpoint_good() {
    write_busy_scenario
    for trajectory in orbit.csv $([ "$LARMOR_HDF5" = no ] || echo orbit.h5); do
        local run="larmor run busy.yaml --set output.trajectory=$trajectory --resume"
        exits 3 sh -c "$run"
        keep_outputs "all-$trajectory"
        exits 1 bash -c "ulimit -f 300; $run"
        has err "cannot write \"$trajectory\""
        exits 3 sh -c "$run"
        has err resuming
        same_outputs "all-$trajectory"
        rm orbit.* run.ckpt
    done
    set -- "larmor run busy.yaml --set 'output={checkpoint: run.ckpt}' --resume"
    exits 3 sh -c "$1"
    cp run.ckpt sound
    exits 1 bash -c "ulimit -f 8; $1 --set time.end=200"
    has err 'cannot write "run.ckpt"'
    cmp run.ckpt sound
    [ ! -e run.ckpt.partial ]
}

# A fixture is never written again. Its run has the closed form x = sin t, y = cos t - 1.
resume_fixture() {
    cp "$LARMOR_SOURCE/tests/fixtures/$1"/* .
    chmod u+w ./*
    exits 0 larmor run scenario.yaml --resume --set time.end=10 --json
    awk -F, 'NR > 1 && $1 == 0 { rows++; good += ($3 - sin($2))^2 + ($4 - cos($2) + 1)^2 < 1e-20 }
        END { exit rows != 11 || good != 11 }' orbit.csv
    equal "$(cut -d, -f1 cut.csv | xargs)" "id 1 0 0"
}

test_a_checkpoint_of_format_1_resumes() {
    resume_fixture checkpoint-1
    has err 'at step 39 of 100'
    json '.status.done == 1 and .status.stopped == 1 and .modified_energy_error < 1e-13'
}

# The same run, under a tolerance.
test_a_checkpoint_of_format_2_resumes() {
    resume_fixture checkpoint-2
    has err 'at t = 3.992'
    json '.status.done == 1 and .status.stopped == 1 and .max_step == 0.004'
}

# The same again, with the column max_x.
test_a_checkpoint_of_format_3_resumes() {
    resume_fixture checkpoint-3
    has err 'at t = 3.99'
    awk -F, '$1 == 0 && $2 > 2 { rows++; good += ($NF - 1)^2 < 1e-20 } END { exit !rows || good != rows }' orbit.csv
}

# The note of --resume on stderr shows that the run has locked its outputs.
test_an_early_kill_leaves_no_empty_checkpoint() {
    mkdir scratch
    ln -s scratch/linked.ckpt link.ckpt
    set -- larmor run case.yaml --set 'output.checkpoint={file: link.ckpt}'
    "$@" --resume --set time.end=1e9 >out 2>err &
    wait_until $! test -s err
    kill -9 $!
    wait $! 2>/dev/null || true
    [ ! -e scratch/linked.ckpt ]
    exits 0 "$@" --resume
    exits 0 "$@" --set output.trajectory=orbit.csv
    [ -L link.ckpt ]
    [ -s scratch/linked.ckpt ]
    exits 2 "$@" --set output.checkpoint.file=absent/run.ckpt
    has err 'create its folder first'
}

test_what_cannot_fit_is_refused() {
    exits 2 larmor run case.yaml --set particles.count=5e10
    has err 'lower "count"'
    exits 2 larmor run case.yaml --set particles.count=1e5 --set time.end=1e8 --set output.trajectory=a.csv
    has err 'raise "every"'
    [ ! -e a.csv ]
    exits 2 larmor run case.yaml --set output.checkpoint=/dev/full
    has err 'no ordinary file'
}

run_tests
