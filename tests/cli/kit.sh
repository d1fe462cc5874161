#!/usr/bin/env bash
# What a plugin's author gets: the tutorial, the headers, the man page and completion.
source "$(dirname "$0")/harness.sh"

test_the_tutorial_works_as_written() {
    needs gnuplot
    blocks sh docs/tutorial.md >tutorial
    exits 0 bash -e tutorial
    has out 'check found it'
    has out ', of order 6'
    equal "$(grep -c '^fault' err)" 1
    lacks err warning
}

test_no_scenario_in_the_manual_warns() {
    local file count=0
    save_yaml_blocks "$LARMOR_SOURCE"/{README,docs/scenarios,docs/results}.md
    for file in *.yml; do
        [ "$(grep -cE '^(particles|time):' "$file")" -eq 2 ] || continue # a part of a scenario
        exits 0 larmor run "$file"
        lacks err warning
        count=$((count + 1))
    done
    equal $count 3
}

# Two metres from 5 kA, B is 0.5 mT.
test_the_plugin_in_the_reference_works() {
    blocks c docs/plugins.md | sed '/create_field = create/q' >wire.c
    $CC -std=c11 -shared -fPIC -I"$LARMOR_SOURCE/core/include" wire.c -o wire.so
    exits 0 larmor probe case.yaml -L . --set units=si --set 'field={name: wire, current: 5 kA}' --at 2,0,0
    near out Bx 0 0
    near out By 5e-4 5e-18
}

test_the_citation_has_this_version() {
    equal "larmor $(sed -n 's/^version: //p' "$LARMOR_SOURCE/CITATION.cff")" "$(larmor --version)"
}

test_new_never_overwrites() {
    mkdir mine
    echo precious >mine/scenario.yaml
    exits 2 larmor new field mine
    equal "$(ls mine) $(cat mine/scenario.yaml)" "scenario.yaml precious"
    for name in '../up' 'a b' 'a"b' '' 'a;b'; do
        exits 2 larmor new field "$name"
    done
    exits 2 larmor new thing other
}

test_any_valid_name_works() {
    for name in null 3d-Trap; do
        exits 0 larmor new field $name
        exits 0 make -C $name CFLAGS='-O0 -Wall -Wextra -Werror'
        exits 0 larmor run $name/scenario.yaml -L $name --set time.end=1
    done
}

test_the_headers_compile_as_cpp() {
    needs c++
    for header in "$LARMOR_SOURCE"/core/include/larmor/*.h; do
        echo "#include <larmor/${header##*/}>"
    done >all.cpp
    cat >>all.cpp <<'END'
static larmor_vec3 magnetic(const void *, larmor_vec3 r, double) { return {0, 0, cos(r.x)}; }
LARMOR_MAGNETIC(use_magnetic, magnetic)
static bool create(const larmor_setup *, larmor_field *field) { use_magnetic(field); return true; }
const larmor_plugin larmor_descriptor = {
    LARMOR_ABI_VERSION, sizeof(larmor_plugin), LARMOR_KIND_FIELD, "plus", "C++", nullptr, create};
END
    exits 0 c++ -std=c++11 -Wall -Wpedantic -Werror -shared -fPIC -I"$LARMOR_SOURCE/core/include" all.cpp -o plus.so
    exits 0 larmor probe case.yaml -L . --set field=plus --at 0,0,0
    equal "$(tail -n 1 out)" 0,0,0,0,0,0,0,0,0,1
}

test_the_man_page_has_every_command_and_option() {
    needs groff
    exits 0 groff -man -ww -Tascii -P-cbou -rLL=200n "$LARMOR_SOURCE/docs/larmor.1"
    equal "$(cat err)" ""
    mv out page
    larmor --help | awk '/^  [a-z]/ { print $1 }' >commands
    has commands compare
    while read -r command; do
        grep -Eq "^ +$command" page
        for option in $(larmor "$command" --help | grep -oE -- '--[a-z-]+'); do
            has page "$option"
        done
    done <commands
}

# offers WORD... prints what completes the last word.
offers() {
    COMP_WORDS=(larmor "$@")
    COMP_CWORD=$#
    _larmor larmor "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}" || true
    echo "${COMPREPLY[*]}"
}

test_completion() {
    # shellcheck source=/dev/null
    source "$LARMOR_SOURCE/core/cli/completion/larmor"
    equal "$(offers c)" "compare check"
    equal "$(offers run --th)" --threads
    equal "$(offers run a.yaml --method bo)" boris
    equal "$(offers describe radial)" radial
    equal "$(offers plot a.csv --kind x)" "xy xz"
}

run_tests
