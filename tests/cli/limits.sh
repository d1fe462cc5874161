#!/usr/bin/env bash
# Input past a limit is refused with little memory and work, and input below it is taken.
source "$(dirname "$0")/harness.sh"

# The caps turn a runaway into a failure. The sanitizers need more room than they leave.
capped() (
    [ -n "${LARMOR_SANITIZED:-}" ] || ulimit -v 1000000 -t 20
    larmor "$@" --threads 1
)

refused() {
    exits 2 capped run "${@:2}"
    has err "$1"
}

repeat() {
    awk -v text="$1" -v count="$2" 'BEGIN { while (count--) printf "%s", text }'
}

test_a_large_or_endless_file() {
    truncate -s 33M big.yaml
    refused "limit" big.yaml
    refused "not a text file" /dev/zero
    refused "limit" <(yes "# and so on")
    truncate -s 2001M big.csv
    refused "limit" case.yaml --set 'particles={file: big.csv}'
    refused "limit" case.yaml --set 'field={name: grid, file: big.csv}'
}

# lacks_memory MESSAGE OPTION...: the run has 60 MB.
lacks_memory() {
    [ -z "${LARMOR_SANITIZED:-}" ] || skip "sanitizers change memory use"
    exits 1 bash -c 'ulimit -v 60000; exec larmor run case.yaml --threads 1 "$@"' - "${@:2}"
    has err "$1"
    has err 'or give the run more memory'
}

test_input_too_large_for_memory_is_named() {
    { echo x,y,z,vx,vy,vz; repeat '0,1,0,0,0,1\n' 1200000; } >start.csv
    lacks_memory 'start.csv: there is not enough memory for the numbers of this table' --set 'particles={file: start.csv}'
    truncate -s 100M start.csv
    lacks_memory 'start.csv: there is not enough memory for this file (a request for 0.105 GB failed)' \
        --set 'field={name: grid, file: start.csv}'
    repeat '0,1,1,0,0,0,0,0,1\n' 700000 >start.ion
    lacks_memory 'start.ion: there is not enough memory for this beam' --set units=si --set field=uniform \
        --set 'particles={file: start.ion}'
    echo "stop: [$(repeat '1,' 1500000) 1]" >>case.yaml
    lacks_memory 'case.yaml: there is not enough memory for this scenario'
}

test_a_plugins_table_too_large_for_memory_is_named() {
    printf 'periods 1\nbegin filament\nmirror NIL\n1 0 0 1\n0 1 0 1\n-1 0 0 1\n1 0 0 0 1 a\nend\n' >coils.txt
    sed -i '/^field/d' case.yaml
    sed -i '1i field: {name: coils, file: coils.txt, tabulate: [150, 150, 150], min: [2, 2, 2], max: [3, 3, 3]}' case.yaml
    lacks_memory "case.yaml:1:15: there is not enough memory for this plugin's tables" --set units=si \
        --set particles.species=proton
    has err 'give its table or map fewer nodes'
}

test_deep_nesting() {
    { echo -n "stop: "; repeat '[' 1000000; } >>case.yaml
    refused "limit of 64" case.yaml
}

test_aliases_that_multiply() {
    echo "a0: &a0 [1, 1, 1, 1, 1, 1, 1, 1, 1, 1]" >>case.yaml
    for i in {1..12}; do
        echo "a$i: &a$i [$(repeat "*a$((i - 1)), " 9) 1]" >>case.yaml
    done
    refused "aliases" case.yaml
}

test_aliases_of_a_long_text() {
    { echo -n "a: &a "; repeat 0000000000 100000; echo; echo "b: [$(repeat '*a, ' 1000) 1]"; } >>case.yaml
    refused "aliases" case.yaml
}

test_deep_and_long_compositions() {
    refused "limit" case.yaml --method "$(repeat '{name: triple-jump, base: ' 9) sav $(repeat '}' 9)"
    refused "stages" case.yaml --method "$(repeat '{name: composition, order: 8, base: ' 5) sav $(repeat '}' 5)"
}

test_a_deep_or_long_formula() {
    refused "limit" case.yaml --set "field={name: formula, U: $(repeat '(' 50000)x}"
    refused "limit" case.yaml --set "field={name: formula, U: '$(repeat '-' 50000)x'}"
}

test_too_many_particles_or_steps() {
    refused "from 1 to" case.yaml --set particles.count=1e12
    refused "memory" case.yaml --set particles.count=1e11
    refused "limit" case.yaml --set time.end=1e12
}

test_a_hundred_thousand_listed_particles() {
    grep -v '^particles' case.yaml >list.yaml
    awk 'BEGIN { print "particles:"; while (n++ < 100000) print "- {position: [0, 1, " n "], velocity: [0.1, 0, 0]}" }' >>list.yaml
    exits 0 capped run list.yaml --set time.end=0.1 --set output.final=final.csv --json
    json '.particles == 100000'
    equal "$(tail -n 1 final.csv | cut -d, -f1,5)" 99999,100000
}

run_tests
