#!/usr/bin/env bash
# What was written and built for an ABI goes on working.
source "$(dirname "$0")/harness.sh"

frozen=$LARMOR_SOURCE/tests/frozen
present=$LARMOR_SOURCE/core/include

ends_on_cycloid() {
    near final.csv x '(1 - cos(5.0005)) / 2' "$1"
    near final.csv y '(sin(5.0005) - 5.0005) / 2' "$1"
}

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
        ends_on_cycloid 2e-6
    done
    near final.csv modified_energy 5000.5 1e-6 # its count of steps
    for method in extrapolation frozen-method; do
        exits 0 larmor run old.yaml -L . --method "$method" --set time.tolerance=1e-6 --set particles.count=9
        ends_on_cycloid 7e-6
    done
    exits 0 larmor run old.yaml -L . --method guiding-center --set time.tolerance=1e-9
    near final.csv t 5.0005 5e-9
    near final.csv x 0.5 5e-9
    near final.csv y '-5.0005 / 2' 5e-9
    echo "8 9" >>E.txt
    exits 2 larmor run old.yaml -L .
    has err "E.txt:2:1: a second row"
}

# build_and_run_abi_2 INCLUDE-FOLDER. The same cycloid, for q/m = -2, in a wrapper round the field of
# ABI 1.
build_and_run_abi_2() {
    for name in wrapper adaptive; do
        $CC -std=c11 -O1 -shared -fPIC -I "$1" "$frozen/abi-2/$name.c" -o "frozen-$name.so" -lm
    done
    $CC -std=c11 -O1 -shared -fPIC -I "$frozen" "$frozen/field.c" -o frozen-field.so
    echo "7 -0.25" >E.txt
    cat >old.yaml <<'END'
field: {name: frozen-wrapper, gain: -4, base: {name: frozen-field, file: E.txt, B: 0.125, corner: [0, 0, 5]}}
method: frozen-adaptive
particles: {count: 9, species: {charge: -2, mass: 1}, position: [0, 0, {values: [-1, 0]}], velocity: [0, 0, 1]}
time: {end: 10, tolerance: 1e-7, max_step: 1}
output: {final: final.csv, columns: [depth]}
END
    for method in frozen-adaptive extrapolation; do
        exits 0 larmor run old.yaml -L . --method "$method"
        warns err unlikely-start
        awk -F, 'NR > 1 { t = NR <= 10 ? 6 : 5; off += ($2 - t)^2 + ($3 - (1 - cos(t)) / 2)^2 + ($4 - (sin(t) - t) / 2)^2 + ($NF + 5)^2 }
            END { exit NR != 19 || off > 1e-10 || off ~ /nan/ }' final.csv
    done
    exits 0 larmor run old.yaml -L . --method guiding-center --set time.tolerance=1e-9
    near final.csv x 0.5 7e-9
    near final.csv y -2.5 7e-9
    # Its own estimate takes 4 evaluations, and the core 1 at the end. Doubling would take 9 and 1.
    exits 0 larmor run old.yaml -L . --set time.end=4 --json
    json '.evaluations / (.accepted_steps + .rejected_steps) | . >= 5 and . < 5.1'
    exits 0 larmor check old.yaml -L .
}

# build_abi_3 INCLUDE-FOLDER NAME [SED-SCRIPT]: builds one of the four plugins, perhaps with a change.
build_abi_3() {
    local -A names=([field]=diode [method]=odometer [wrapper]=magnified [interaction]=bath)
    sed "${3:-}" "$frozen/abi-3/$2.c" >plugin.c
    [ -z "${3:-}" ] || ! cmp -s plugin.c "$frozen/abi-3/$2.c" || fail "'$3' changes nothing"
    $CC -std=c11 -O1 -shared -fPIC -I "$1" plugin.c -o "frozen-${names[$2]}.so" -lm
}

write_diode() {
    cat >diode.yaml <<'END'
field: {name: frozen-diode, voltage: -2, Bz: 1}
method: frozen-odometer
particles: {position: [0, 0, 0.25], velocity: [1, 0, 0]}
time: {end: 10, step: 0.001}
output: {final: final.csv, columns: [stop, depth, canonical_angular_momentum, method_path, method_step, method_adoptions]}
END
}

# ends_at COLUMN AWK-EXPRESSION TOLERANCE: for the mean of a column of final.csv.
ends_at() {
    awk -F, -v name="$1" 'NR == 1 { for (i = 1; i <= NF; i++) at[$i] = i; next } { sum += $at[name] }
        END { exit !(name in at && sprintf("%f", sum) !~ /nan/ && (sum / (NR - 1) - ('"$2"'))^2 <= ('"$3"')^2) }' final.csv ||
        fail "$1 is not $2: $(head -n 3 final.csv)"
}

# build_and_run_abi_3 INCLUDE-FOLDER
build_and_run_abi_3() {
    for name in field method wrapper interaction; do
        build_abi_3 "$1" "$name"
    done
    write_diode
    set -- diode.yaml -L .

    # In E = 2 and B = 1, z = 1/4 + t^2, x = sin t and y = cos t - 1. The speed is sqrt(1 + 4 t^2).
    exits 0 larmor run "$@"
    lacks err warning
    has final.csv anode
    ends_at t 'sqrt(0.75)' 1e-12
    ends_at x 'sin(sqrt(0.75))' 2e-7
    ends_at y 'cos(sqrt(0.75)) - 1' 2e-7
    ends_at depth 1 1e-12
    ends_at method_path 'sqrt(0.75) + log(sqrt(3) + 2) / 4' 1e-6
    ends_at method_step 0.001 0
    exits 0 larmor run "$@" --set field.voltage=2
    has final.csv cathode
    ends_at t 0.5 1e-12
    exits 0 larmor run "$@" --set field.voltage=0 --set time.end=0.1
    warns err idle-diode

    # In E = 6 t, z = 1/4 + t^3. Under a tolerance, each particle has a time of its own.
    exits 0 larmor run "$@" --set 'field.voltage=-6*t' --set time.tolerance=1e-7 \
        --set 'particles.position=[0, 0, {values: [0.25, 0.875]}]'
    ends_at t '(0.75^(1 / 3) + 0.5) / 2' 1e-6

    # Twice the size gives E = 1 and B = 1/2, and so the first orbit at twice its size and time.
    local magnified=(--set 'field={name: frozen-magnified, by: 2, base: {name: frozen-diode, voltage: -2, Bz: 1}}'
        --set 'particles.position=[0, 0, 0.5]')
    exits 0 larmor run "$@" "${magnified[@]}"
    lacks err warning
    has final.csv anode
    ends_at t 'sqrt(3)' 1e-12
    ends_at x '2 * sin(sqrt(0.75))' 2e-7
    ends_at depth 1 1e-12
    ends_at canonical_angular_momentum 0 2e-7
    exits 0 larmor check "$@" "${magnified[@]}"
    exits 0 larmor check "$@" --set output= --set 'field={name: frozen-magnified, by: 2, base: {name: formula, B: [-x*z, -y*z, 1 + z^2]}}'

    # With the drag alone, vx = exp(-t). The method's state outlives the force, twice in each step.
    set -- "$@" --set field=uniform --set time.end=1 --set 'output.columns=[kinetic_energy, method_path, method_adoptions]'
    exits 0 larmor run "$@" --set 'interactions={name: frozen-bath, rate: 1}'
    ends_at vx 'exp(-1)' 1e-7
    ends_at method_path '1 - exp(-1)' 2e-7
    ends_at method_adoptions 2000 0

    # With the noise, each part of v gains the variance 4 (1 - exp(-2 t)). The tolerances are four
    # standard errors.
    set -- "$@" --set 'interactions={name: frozen-bath, rate: 1, spread: 2}' --set time.step=0.005
    exits 0 larmor run "$@" --set particles.count=4000
    lacks err warning
    ends_at vx 'exp(-1)' 0.12
    ends_at kinetic_energy 'exp(-2) / 2 + 6 * (1 - exp(-2))' 0.28
    exits 0 larmor check "$@"
    has out 'its kicks grow with their duration'
}

test_plugins_built_for_abi_1_run() {
    build_and_run "$frozen"
}

test_plugins_built_for_abi_2_run() {
    build_and_run_abi_2 "$frozen/abi-2"
}

test_plugins_built_for_abi_3_run() {
    build_and_run_abi_3 "$frozen/abi-3"
}

test_their_source_builds_with_the_present_headers() {
    build_and_run "$present"
    build_and_run_abi_2 "$present"
    build_and_run_abi_3 "$present"
}

# Each line has a plugin, a mistake to put in it, a setting, and what `check` must then say.
test_mistakes_with_extensions_are_found() {
    local name mistake setting message
    write_diode
    for name in field method; do
        build_abi_3 "$present" "$name"
    done
    while IFS='|' read -r name mistake setting message; do
        build_abi_3 "$present" "$name" "$mistake"
        larmor check diode.yaml -L . --set output= --set "$setting" >out 2>err || true
        has err "$message"
        build_abi_3 "$present" "$name"
    done <<'END'
field|s/mark(setup, "anode")/mark(setup, "plate")/|field.Bz=1|marks the boundary "plate"
field|s/"voltage", 0, &/"voltage", 1, \&/|field.Bz=1|there is no expression "voltage"
field|s/"a diode has no voltage"/NULL/|field.Bz=1|has no meaning
field|s/{LARMOR_BOUNDARIES, boundaries}/&, {LARMOR_FAULTS, boundaries}/|field.Bz=1|is not among its warnings
field|s/{LARMOR_BOUNDARIES, boundaries}/&, {"larmor.placement", (const char *const[4]){"axes"}}/|field.Bz=1|its placement names a parameter
method|s/.adopt = adopt/0/|field.Bz=1|set its .adopt
wrapper|s/field->least_reach =/field->domain = 0, field->self_marking = 0, &/|field={name: frozen-magnified, by: 2, base: {name: frozen-diode, voltage: 1}}|its base's .domain
wrapper|s/field->least_reach =/field->electric = 0, field->potential = 0, &/|field={name: frozen-magnified, by: 2, base: {name: frozen-diode, voltage: 1}}|its base's .electric
interaction|s/, self->rate}/, 0}/|interactions={name: frozen-bath, rate: 1, spread: 1}|their rate is 0
interaction|s/set_kick(interaction)/&, interaction->kick_centers = interaction->kick, interaction->kick = 0/|interactions={name: frozen-bath, rate: 1, spread: 1}|has no form for particles
END
}

# The outputs have room for a short name, and could not tell "done" from the status.
test_a_boundary_is_named_as_a_stop_is() {
    local name longest
    longest=$(printf '%060d' 7)
    write_diode
    set -- run diode.yaml -L . --method boris --set output.columns=stop
    for name in "${longest}0" Done outside ''; do
        build_abi_3 "$present" field "s/\"anode\"/\"$name\"/"
        exits 2 larmor "$@"
        has err "one of its boundaries cannot name a stop"
    done
    build_abi_3 "$present" field "s/\"anode\"/\"$longest\"/"
    exits 0 larmor "$@"
    has final.csv "stopped,$longest"
}

# The core compares a second instance with the first, and for that the field must have its scratch.
test_two_fields_that_ask_for_no_scratch_add_up() {
    build_abi_3 "$present" field
    exits 0 larmor probe case.yaml -L . --at 0,0,0.5 \
        --set 'field=[{name: frozen-diode, voltage: 2 + sin(t)}, {name: frozen-diode, voltage: 3 + t*exp(t) + t*cos(t)}]'
    cp out final.csv
    ends_at Ez -5 0
}

# The scalar applies only before t = 1/2, and the field takes one time in a call. The force is 1 where
# it applies, so a particle that starts at t0 gains the speed 1/2 - t0, whatever the others' times.
test_a_scalars_marks_are_those_of_each_points_own_time() {
    build_abi_3 "$present" field 's/reads_times = true/reads_times = false/
        s/value\[i\] = .*/value[i] = self->gap, points->marks[i] |= points->t > 0.5;/'
    build_abi_3 "$present" interaction 's/set_force(interaction)/interaction->force = push/
        /^static bool create/i static void push(const void *self, const larmor_bodies *bodies, larmor_vectors *a) {\
            bodies->scalar(bodies, "depth", a->x);\
            for (size_t i = 0; i < bodies->count; i++) larmor_set(a, i, larmor_vec(a->x[i] == 1, 0, 0)); }'
    write_diode
    set -- diode.yaml -L . --method boris --set 'field.voltage=1e-30*t' --set field.Bz=0 --set output.columns= \
        --set 'interactions={name: frozen-bath, rate: 1}' --set 'time={end: 1, tolerance: 1e-6, max_step: 0.1}'
    exits 0 larmor run "$@"
    ends_at vx 1.5 1e-4
    sed -n 2p final.csv >alone
    exits 0 larmor run "$@" --threads 1 --set 'particles.start_time={values: [0, 0.25, 0.45]}'
    ends_at vx '1.5 - 0.7 / 3' 1e-4
    equal "$(sed -n 2p final.csv | cut -d, -f1-8)" "$(cut -d, -f1-8 alone)"
}

test_the_wrapper_in_the_manual_works() {
    {
        echo '#include <larmor/wrapper.h>'
        blocks c docs/plugins.md | sed '1,/create_field = create/d'
        echo 'static bool create(const larmor_setup *setup, larmor_field *field) {
            struct reversed *self = setup->allocate(setup, sizeof *self);
            self->base = setup->value(setup, "base")->field;
            wrap(self, LARMOR_BASE_STAYS, field);
            return true; }
        static const larmor_parameter table[] = {{"base", LARMOR_TYPE_FIELD, .required = true}, {0}};
        const larmor_plugin larmor_descriptor = {LARMOR_PLUGIN_HEADER, LARMOR_KIND_FIELD, "reversed", "-B", table, create};'
    } >reversed.c
    $CC -std=c11 -shared -fPIC -I "$present" reversed.c -o reversed.so -lm
    set -- case.yaml -L . --set 'field={name: reversed, base: {name: formula, U: x, A: [0, x + x^3, 0]}}'
    exits 0 larmor check "$@"
    exits 0 larmor probe "$@" --at 1,0,0
    cp out final.csv
    ends_at Bz -4 0
    ends_at Ex -1 0
}

test_the_headers_compile_as_cpp() {
    command -v c++ >/dev/null || skip "there is no C++ compiler"
    for header in "$present"/larmor/*.h; do
        echo "#include <larmor/${header##*/}>"
    done >all.cpp
    cat >>all.cpp <<'END'
extern const larmor_parameter table[] = {LARMOR_INTERVAL_PARAMETER, {}};
struct same { const larmor_field *base; };
static void answer(const same *self, const larmor_points *points, const larmor_request *request)
{
    larmor_ask(self->base, points, request);
}
LARMOR_WRAPPER(wrap, same, answer)
void use(const same *self, larmor_field *field) { wrap(self, LARMOR_BASE_STAYS, field); }
END
    exits 0 c++ -std=c++20 -Wall -Wpedantic -Werror -fsyntax-only -I "$present" all.cpp
}

without_comments() {
    cat "$@" | $CC -fpreprocessed -dD -E -P -x c - 2>/dev/null
}

# compare_layout INCLUDE-FOLDER PATTERN: every member and constant of a release's headers keeps its
# place and value, and the structures that the pattern matches keep their size.
compare_layout() {
    command -v python3 >/dev/null || skip "there is no Python"
    python3 "$frozen/layout.py" "$CC" "$1" "$2" >layout.c
    $CC -I "$1" layout.c -o before -lm
    $CC -I "$present" layout.c -o now -lm
    ./before >before.txt
    has before.txt "offsetof(larmor_setup, refuse_in)"
    has before.txt "offsetof(larmor_summary, lost_fraction_error)"
    has before.txt "offsetof(larmor_summary, stopped)"
    has before.txt "LARMOR_TYPE_FILE 8"
    ./now | diff before.txt -
}

test_no_member_has_moved_and_no_constant_has_changed() {
    local elements='larmor_(parameter|cell|column|named_scalar)'
    compare_layout "$frozen" "$elements"
    compare_layout "$frozen/abi-2" "$elements"
    has before.txt "offsetof(larmor_method, subdivide)"
    has before.txt "offsetof(larmor_batch, inverse_c2)"
    has before.txt "LARMOR_CENTER_STATE 3"
    # From ABI 3 on, only what the library makes and returns may grow.
    compare_layout "$frozen/abi-3" 'larmor_(?!(summary|particle|rows|histogram)$).*'
    has before.txt "sizeof(larmor_method)"
    has before.txt "offsetof(larmor_interaction, kick_centers)"
    has before.txt "offsetof(larmor_uncertainty, on_parts)"
    has before.txt "LARMOR_FIRST_STEP larmor.first-step"
}

# C refuses a second declaration with another type.
test_every_function_keeps_its_prototype_and_is_exported() {
    for release in "$frozen" "$frozen/abi-2" "$frozen/abi-3"; do
        echo '#include <larmor/larmor.h>' >again.c
        without_comments "$release/larmor/larmor.h" | sed -n '/^LARMOR_API/{:more;/;/!{N;bmore};p}' >>again.c
        $CC -Werror -I "$present" -c again.c
        grep -oE 'larmor_[a-z_]+\(' again.c | tr -d '(' | sort >wanted
        has wanted larmor_run_execute
        nm -D --defined-only "$LARMOR_BUILD/.libs/liblarmor.so.1" | awk '{ print $3 }' | sort >exported
        equal "$(comm -23 wanted exported)" ""
    done
}

public_names() {
    without_comments "$1"/larmor/*.h | grep -oiE '\blarmor_[a-z0-9_]+' | sort -u
}

test_no_helper_has_gone() {
    sort -u <(public_names "$frozen/abi-2") <(public_names "$frozen/abi-3") >wanted
    has wanted larmor_strang_step
    has wanted LARMOR_WRAPPER
    equal "$(public_names "$present" | comm -23 wanted -)" ""
}

run_tests
