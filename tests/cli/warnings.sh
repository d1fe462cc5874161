#!/usr/bin/env bash
# The identifiers of warnings, and `ignore`.
source "$(dirname "$0")/harness.sh"

test_a_warning_has_its_identifier_and_can_be_ignored() {
    set -- larmor run case.yaml --json --set time.step=2.5 --set estimate=false --set 'stop={above: {y: 0}}' \
        --set 'particles=[{position: [0, -1, 0], velocity: [0.01, 0, 0]}, {position: [0, 1, 0], velocity: [0, 0, 0]}]'
    exits 0 "$@"
    json '.warning_ids | index("coarse-gyration") and index("start-beyond-stop")'
    # shellcheck disable=SC2016 # jq's variables
    json '[.warnings, .warning_ids] | transpose | all(. as [$text, $id] | $text | endswith(" [\($id)]"))'
    has err '[coarse-gyration]'
    exits 0 "$@" --set 'ignore=[coarse-gyration]'
    json '.warning_ids | (index("coarse-gyration") | not) and index("start-beyond-stop")'
    lacks err '[coarse-gyration]'
    has err '[start-beyond-stop]'
    exits 2 "$@" --set 'ignore=[coarse-giration]'
    has err 'did you mean "coarse-gyration"'
}

test_a_plugins_warning_can_be_ignored() {
    set -- larmor run case.yaml --set time.end=1 --method '{name: triple-jump, base: esav}'
    exits 0 "$@"
    has err '[unsymmetric-base]'
    exits 0 "$@" --set ignore=unsymmetric-base
    lacks err warning
}

test_an_ignored_divergence_keeps_its_exit_status() {
    exits 3 larmor run case.yaml --set 'particles.position=[0, 0, 0]' --set ignore=diverged
    lacks err warning
}

test_the_list_and_the_schema_have_every_identifier() {
    local plugin
    sed -nE 's/^ *X\([A-Z_]+, "([a-z-]+)",.*/\1/p' "$LARMOR_SOURCE/core/base/notices.h" >known
    has known orbit-error
    for plugin in $(larmor list | awk '/^  / { print $1 }'); do
        larmor describe "$plugin" | sed -n '/^[Ww]arnings/,$ s/^  \([a-z-]*\): .*/\1/p' >>known
    done
    has known map-units
    larmor list warnings | sed -n 's/^  \([a-z-]*\): ..*/\1/p' | sort | diff - <(sort known)
    larmor schema >schema.json
    while read -r identifier; do has schema.json "\"$identifier\""; done <known
}

run_tests
