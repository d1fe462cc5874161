#!/usr/bin/env bash
# Output files: what is refused, what fails, and what it costs.
source "$(dirname "$0")/harness.sh"

test_an_output_that_is_an_input_is_refused() {
    printf 'x,y,z,vx,vy,vz\n0,1,0,0.1,0,0\n' >start.csv
    cksum start.csv case.yaml >before
    ln -s start.csv link.csv
    ln start.csv hard.csv
    for name in start.csv ./start.csv link.csv hard.csv case.yaml; do
        exits 2 larmor run case.yaml --set 'particles={file: start.csv}' --set "output.final=$name"
        has err 'is also an input'
    done
    cksum start.csv case.yaml | cmp - before
}

test_a_bad_second_output_leaves_the_first_alone() {
    echo precious >old.csv
    exits 2 larmor run case.yaml --set 'output={trajectory: old.csv, final: nowhere/final.csv}'
    has err 'create its folder first'
    exits 2 larmor run case.yaml --set 'output={trajectory: old.csv, final: ./old.csv}'
    has err 'same file'
    equal "$(cat old.csv)" precious
    exits 2 larmor run case.yaml --set 'output={trajectory: new.csv, final: new.csv}'
    [ ! -e new.csv ]
}

test_a_longer_old_file_is_replaced_whole() {
    seq 100000 | tee a.csv >b.csv
    exits 0 larmor run case.yaml --set 'output={trajectory: a.csv, final: b.csv, every: 5000}'
    equal "$(wc -l <a.csv) $(wc -l <b.csv)" "4 2"
}

test_a_dash_is_the_standard_output_and_holds_only_rows() {
    set -- larmor run case.yaml --set output.every=1000
    for key in trajectory final section.file; do
        [ $key != section.file ] || set -- "$@" --set output.section.normal=x
        exits 0 "$@" --set output.$key=a.csv
        exits 0 "$@" --set output.$key=-
        cmp out a.csv
        has err 'physical energy'
        "$@" --set output.$key=- --json 2>out | cmp - a.csv
        json '.particles == 1'
    done
    echo precious >log
    "$@" --set output.section.file=- -q >>log
    { echo precious && cat a.csv; } | cmp - log
    [ ! -e ./- ]
}

test_what_the_standard_output_cannot_serve_is_refused() {
    for other in - /dev/stdout; do
        exits 2 bash -o pipefail -c "larmor run case.yaml --set output.trajectory=- --set output.final=$other | cat"
        has err 'two outputs are the same file'
        [ ! -s out ]
    done
    larmor run case.yaml -q --set output.trajectory=- --set output.final=/dev/null >/dev/null
    exits 2 larmor run case.yaml --set output.trajectory=- --set output.checkpoint=run.ckpt
    has err 'could not read back'
    exits 2 larmor run case.yaml --set output.checkpoint=- --resume
    has err 'could not read back'
    exits 2 sh -c 'larmor run case.yaml --set output.final=- >>case.yaml'
    has err 'is also an input'
    exits 2 sh -c 'larmor run - --set output.final=case.yaml <case.yaml'
    has err 'is also an input'
    exits 0 larmor run case.yaml --set output.final=a.csv
    set -- larmor run case.yaml --set output.final=- --set output.checkpoint=run.ckpt --resume
    exits 0 "$@" --set time.end=50
    exits 0 "$@"
    has err resuming
    cmp out a.csv
}

test_a_name_that_promises_another_format_gets_a_warning() {
    set -- larmor run case.yaml --set time.end=1 --set output.section.normal=x -q
    exits 0 "$@" --set output.trajectory=a.csv --set output.section.file=npy --set output.final=a.gz.dat
    [ ! -s err ]
    for suffix in npy npz parquet JSON mat xlsx nc vtk csv.gz h5.gz; do
        exits 0 "$@" --set output.trajectory=a.$suffix --set output.section.file=b.$suffix --set output.final=c.$suffix
        equal "$(grep -c "^warning: .*\.$suffix\" will be plain CSV" err)" 3
        cmp a.$suffix a.csv
    done
}

test_a_failed_write_exits_1() {
    for key in trajectory final; do
        exits 1 larmor run case.yaml --set "output.$key=/dev/full"
        has err '/dev/full": No space left'
    done
    # The first limit is met while running, and the second by the last few rows.
    for every in 1 100; do
        exits 1 bash -c "ulimit -f 4; larmor run case.yaml --set 'output={trajectory: a.csv, every: $every}'"
        has err 'cannot write "a.csv"'
    done
    exits 1 sh -c 'larmor run case.yaml --json >/dev/full'
    has err 'standard output'
}

test_an_interrupted_run_leaves_whole_rows_and_the_old_final_file() {
    echo precious >final.csv
    signal_when 2 'grep -qs ^0, a.csv' larmor run case.yaml --set time.end=1e8 \
        --set 'output={trajectory: a.csv, every: 1000, final: final.csv}'
    has err interrupted
    equal "$(awk -F, '{ print NF }' a.csv | sort -u)" 10
    equal "$(cat final.csv)" precious
}

test_memory_is_the_same_for_1e4_and_1e7_rows() {
    [ -z "${LARMOR_SANITIZED:-}" ] || skip "sanitizers change memory use"
    local few many
    set -- larmor run case.yaml --set particles.count=10 --set output.trajectory=/dev/null
    few=$(peak_memory "$@" --set time.end=10)
    many=$(peak_memory "$@" --set time.end=10000)
    [ "$many" -le $((few + 512)) ] || fail "$few kB grew to $many kB"
}

test_the_summary_gives_the_orbit_error_and_the_warnings() {
    exits 0 larmor run case.yaml
    has out "of the orbit's size"
    exits 0 larmor run case.yaml --json --set time.step=5
    json '.orbit_error > 0.01 and .orbit_error_length > 0.2 and .changed_fates == 0'
    equal "warning: $(jq -r '.warnings[]' out)" "$(cat err)"
    exits 0 larmor run case.yaml --json --set estimate=false
    json '.orbit_error == null and .traced_twice == 0 and .evaluations == 10000'
}

test_a_map_is_in_memory_once() {
    [ -z "${LARMOR_SANITIZED:-}" ] || skip "sanitizers change memory use"
    awk 'BEGIN { print "x y z Bx By Bz"
        for (n = 0; n < 64000; n++) print n % 40 - 20, int(n / 40) % 40 - 20, int(n / 1600) - 9, 0, 0, 1 }' >map.txt
    local one many
    set -- larmor run case.yaml --set 'field={name: grid, file: map.txt}' --set time.end=1 --threads 8
    one=$(peak_memory "$@")
    many=$(peak_memory "$@" --set particles.count=1000)
    [ "$many" -le $((one + one / 10)) ] || fail "$one kB grew to $many kB"
    exits 2 "$@" --set output.final=map.txt
}

test_the_summary_counts_each_stop() {
    set -- larmor run case.yaml --set field=uniform --set 'particles.velocity=[{values: [1, 1, 1, -1]}, 0, 0]' \
        --set 'stop=[{name: detector, inside: {plane: {point: [1, 0, 0], normal: x}}}, {outside: {sphere: {radius: 5}}}]'
    exits 0 "$@"
    has out 'detector: 3, or 0.75 +/- 0.22'
    lacks out 'fraction lost'
    exits 0 "$@" --set stop.0.loss=false --json
    json '.stops == {"detector": 3, "1": 1} and .lost_fraction == 0.25'
}

run_tests
