#!/usr/bin/env bash
# Flags, summaries and exit statuses.
source "$(dirname "$0")/harness.sh"

test_help_and_version() {
    exits 0 larmor --version
    grep -Eq '^larmor [0-9]+\.[0-9]+\.[0-9]+$' out
    exits 0 larmor --help
    local commands
    commands=$(awk '/^  [a-z]/ { print $1 }' out)
    has out "  run SCENARIO"
    for command in $commands; do
        exits 0 larmor "$command" --help
        has out "Usage: larmor $command"
    done
}

test_bad_usage() {
    exits 2 larmor
    has err Usage
    exits 2 larmor rnu case.yaml
    has err 'did you mean "run"?'
    exits 2 larmor run
    has err 'larmor run SCENARIO'
    exits 2 larmor run case.yaml --jsno
    has err 'did you mean "--json"?'
    exits 2 larmor run case.yaml --set
    has err 'needs a value'
    exits 2 larmor run case.yaml --threads 0
    exits 2 larmor run case.yaml case.yaml
    exits 2 larmor run .
    has err 'Is a directory'
    exits 2 larmor run /dev/zero
    has err 'not a text file'
    LARMOR_ISA=quantum exits 2 larmor run case.yaml
    has err baseline
    equal "$(cat out)" ""
}

test_summary_shows_both_energies() {
    exits 0 larmor run case.yaml
    has out 'physical energy'
    has out 'modified energy'
    equal "$(cat err)" ""
    exits 0 larmor run case.yaml --quiet
    equal "$(cat out err)" ""
}

test_json_follows_method_and_set() {
    exits 0 larmor run --set method.levels=2 case.yaml --json --threads=2 \
        --method '{name: triple-jump, base: sav}' --set time.step=0.1 --set particles.count=20
    json '.method == "triple-jump" and .order == 6 and .particles == 20 and .steps == 1000'
    json '.status == {done: 20, stopped: 0, outside: 0, diverged: 0} and .seconds > 0'
    json '.energy_error < 1e-8 and .modified_energy_error < 1e-12'
}

test_a_run_in_which_all_diverge_has_no_energy_error() {
    set -- larmor run case.yaml --set 'particles.position=[0, 0, 0]'
    exits 3 "$@"
    equal "$(grep -c 'energy  not measured' out)" 2
    exits 3 "$@" --json
    json '.energy_error == null and .modified_energy_error == null'
}

test_divergence_exits_3_with_whole_outputs() {
    exits 3 larmor run case.yaml --json --set output.final=final.csv --set \
        'particles=[{position: [0, 0, 0], velocity: [1, 0, 0]}, {position: [0, 1, 0], velocity: [0.1, 0, 0]}]'
    json '.status.diverged == 1 and .status.done == 1'
    equal "$(grep -c diverged err)" 1
    equal "$(cut -d, -f11 final.csv | xargs)" "status diverged done"
}

# The two silent runs have begun before the one that shows its progress, and outlast it.
test_progress_appears_only_on_a_terminal() {
    local name
    local -A job
    cat >endless <<'END'
name=$1 && shift
echo $$ >"$name.pid"
exec larmor run case.yaml --set time.end=1e9 --set "output={trajectory: $name.csv, every: 1e10}" "$@"
END
    trap 'cat ./*.pid 2>/dev/null | xargs -r kill || true' EXIT
    for name in quiet piped shown; do
        case $name in
        quiet) script -qefc 'exec sh endless quiet --quiet' /dev/null </dev/null >quiet.out & ;;
        piped) sh endless piped >piped.out 2>&1 & ;;
        shown) script -qefc 'exec sh endless shown' /dev/null </dev/null >shown.out & ;;
        esac
        job[$name]=$!
        wait_until $! test -s $name.csv
    done
    wait_until $! grep -Eq '\] +[0-9]+% .* left' shown.out
    for name in shown piped quiet; do
        kill "$(cat $name.pid)"
        rm $name.pid
        exits 143 wait "${job[$name]}"
    done
    lacks quiet.out left
    lacks piped.out left
}

test_inputs_are_beside_the_scenario_and_outputs_here() {
    mkdir far
    printf 'x,y,z,vx,vy,vz\n0,1,0,0.1,0,0\n' >far/start.csv
    cp case.yaml far/
    exits 0 larmor run far/case.yaml --set 'particles={file: start.csv}' --set output.final=end.csv
    equal "$(wc -l <end.csv)" 2
}

test_the_summary_marks_a_method_that_it_cuts_short() {
    local weights
    weights=$(printf '0.015625, %.0s' $(seq 63))
    exits 0 larmor run case.yaml --set time.end=1 \
        --method "{name: composition, base: boris, weights: [$weights 0.015625]}"
    grep '^method' out >line
    has line '..., of order'
}

run_tests
