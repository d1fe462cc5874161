#!/usr/bin/env bash
# What was written and built for ABI 1 goes on working.
source "$(dirname "$0")/harness.sh"

frozen=$LARMOR_SOURCE/tests/frozen

# build_and_run INCLUDE-FOLDER. From rest in E = 0.5 and B = 1, the orbit is the cycloid
# x = (1 - cos t)/2, y = (sin t - t)/2. The field ends at z = 5.0005.
build_and_run() {
    for kind in field method; do
        $CC -std=c11 -O1 -shared -fPIC -I "$1" "$frozen/$kind.c" -o "frozen-$kind.so"
    done
    echo "7 0.5" >E.txt
    cat >old.yaml <<'END'
field: {name: frozen-field, file: E.txt, corner: [0, 0, 5.0005]}
method: frozen-method
particles: {position: [0, 0, 0], velocity: [0, 0, 1]}
time: {end: 10, step: 0.001}
output: {final: final.csv}
END
    for method in esav frozen-method; do
        exits 0 larmor run old.yaml -L . --method "$method"
        has err "E is 0.5"
        has final.csv outside
        awk -F, 'NR == 1 { for (i = 1; i <= NF; i++) at[$i] = i; next }
            { exit !(($at["x"] - (1 - cos(5.0005)) / 2)^2 + ($at["y"] - (sin(5.0005) - 5.0005) / 2)^2 < 1e-11) }' final.csv
    done
    awk -F, 'NR == 2 { exit ($10 - 5000.5)^2 > 1e-12 }' final.csv # its count of steps
    for method in extrapolation frozen-method; do
        exits 0 larmor run old.yaml -L . --method "$method" --set time.tolerance=1e-6 --set particles.count=9
        awk -F, 'END { exit ($3 - (1 - cos(5.0005)) / 2)^2 + ($4 - (sin(5.0005) - 5.0005) / 2)^2 > 1e-10 }' final.csv
    done
    exits 0 larmor run old.yaml -L . --method guiding-center --set time.tolerance=1e-9
    awk -F, 'END { exit ($3 - 0.5)^2 + ($4 + 5.0005 / 2)^2 + ($2 - 5.0005)^2 > 1e-16 }' final.csv
    echo "8 9" >>E.txt
    exits 2 larmor run old.yaml -L .
    has err "E.txt:2:1: a second row"
}

test_plugins_built_with_the_frozen_header_run() {
    build_and_run "$frozen"
}

test_their_source_builds_with_the_present_header() {
    build_and_run "$LARMOR_SOURCE/core/include"
}

# Every member and constant of the frozen headers, found by their text, keeps its place and value.
test_no_member_has_moved_and_no_constant_has_changed() {
    cat "$frozen"/larmor/*.h | $CC -fpreprocessed -dD -E -P -x c - 2>/dev/null | awk '
        BEGIN { print "#include <larmor/larmor.h>\n#include <larmor/plugin.h>\n#include <stdio.h>\nint main(void) {" }
        function show(what) { printf "printf(\"%s %%zu\\n\", (size_t)%s);\n", what, what }
        /^(typedef )?struct .* \{/ { type = $(NF - 1); next }
        /^typedef enum/ { type = "enum"; next }
        /^}/ { type = "" }
        /^#define LARMOR_[A-Z_]+ [0-9]/ && !/VERSION/ { show($2) }
        type == "enum" && match($0, /LARMOR_[A-Z0-9_]+/) { show(substr($0, RSTART, RLENGTH)); next }
        type && match($0, /\(\*[a-z_]+\)/) { show("offsetof(" type ", " substr($0, RSTART + 2, RLENGTH - 3) ")"); next }
        type && !/\)/ && match($0, /[a-z_]+(\[3\])?; *$/) { sub(/; *$/, ""); show("offsetof(" type ", " substr($0, RSTART) ")") }
        END { print "}" }' >layout.c
    $CC -I "$frozen" layout.c -o before
    $CC -I "$LARMOR_SOURCE/core/include" layout.c -o now
    ./before >before.txt
    has before.txt "offsetof(larmor_setup, refuse_in)"
    has before.txt "offsetof(larmor_summary, lost_fraction_error)"
    has before.txt "LARMOR_TYPE_FILE 8"
    ./now | diff before.txt -
}

run_tests
